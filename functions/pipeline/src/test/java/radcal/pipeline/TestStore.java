package radcal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Sounding;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.maintenance.CoefficientEditor;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A folder store to upload to, drain and look into. */
public final class TestStore {
    public final Path root;
    public final Store store;

    public TestStore(Path root) throws IOException {
        this.root = Files.createDirectories(root);
        store = new FolderStore(root);
    }

    public TestStore put(String key, byte[] bytes) {
        store.write(key, bytes);
        return this;
    }

    public TestStore put(String key, String text) {
        return put(key, text.getBytes(UTF_8));
    }

    public TestStore put(String key, Path file) throws IOException {
        return put(key, Files.readAllBytes(file));
    }

    /** A sounder's granule, with its background beside it. */
    public TestStore put(String key, Sounding pass) throws IOException {
        SounderWriter.write(place(key), pass.footprints(), pass.observed(), "observed_radiance");
        SounderWriter.write(
                place(key + ".background.nc"),
                pass.footprints(),
                pass.background().orElseThrow(),
                "simulated_brightness_temperature");
        return this;
    }

    /** Copies the keys under some prefixes from another folder. */
    public TestStore copy(Path from, String... prefixes) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String key = from.relativize(file).toString();
                if (Stream.of(prefixes).anyMatch(key::startsWith)) {
                    put(key, file);
                }
            }
        }
        return this;
    }

    /** Copies the keys in a ZIP archive among the test resources. */
    public TestStore unzip(String resource) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(TestStore.class.getResourceAsStream("/" + resource))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    put(entry.getName(), zip.readAllBytes());
                }
            }
        }
        return this;
    }

    /** The path for a tool to write a key at. */
    public Path place(String key) throws IOException {
        Files.createDirectories(root.resolve(key).getParent());
        return root.resolve(key);
    }

    private TestStore all(boolean stale) {
        assertThat(Functions.drain(store, null, (upload, queued) -> {})
                        .all(stale)
                        .faults())
                .isEmpty();
        return this;
    }

    public TestStore drain() {
        return all(false);
    }

    public TestStore reprocess() {
        return all(true);
    }

    /** Handles one event, and whatever it wakes, as the service would. */
    public JsonNode event(String key) {
        Deque<Upload> due = new ArrayDeque<>(List.of(Upload.of(key).orElseThrow()));
        Pipeline pipeline = Functions.pipeline(store, due::add);
        while (!due.isEmpty()) {
            pipeline.process(due.remove(), false);
        }
        return result(key);
    }

    public TestStore withdrawing(Consumer<Withdrawals> change) {
        return byHand(drain -> change.accept(new Withdrawals(drain)));
    }

    public TestStore edit(Consumer<CoefficientEditor> change) {
        return byHand(drain -> change.accept(new CoefficientEditor(drain)));
    }

    private TestStore byHand(Consumer<Drain> change) {
        Drain drain = Functions.drain(store, null, (upload, queued) -> {});
        change.accept(drain);
        assertThat(drain.only(List.of()).faults()).isEmpty();
        return this;
    }

    /** The messages of the open alerts. */
    public List<String> alerts() {
        return AlertBook.open(store).stream().map(InstrumentAlert::message).toList();
    }

    public List<Period> periods(String instrument, String kind) {
        return List.copyOf(new Catalogue(store, instrument)
                .timeline(kind)
                .inForce()
                .periods()
                .values());
    }

    public boolean stale(String key) {
        return Functions.pipeline(store, upload -> {})
                .stale(RunRecord.read(store, Upload.of(key).orElseThrow()).orElseThrow());
    }

    public JsonNode json(String key) {
        return Json.parse(store.read(key)
                .orElseThrow(() -> new AssertionError("no " + key))
                .bytes());
    }

    public JsonNode result(String key) {
        return json(Upload.of(key).orElseThrow().product(RunRecord.FILE));
    }

    /** An upload's result, which must have a status and words in its message. */
    public JsonNode expect(String key, String status, String... words) {
        JsonNode result = result(key);
        assertThat(result.path("status").asText())
                .as("%s: %s", key, result.path("message"))
                .isEqualTo(status);
        for (String word : words) {
            assertThat(result.path("message").asText()).as(key).contains(word);
        }
        return result;
    }

    /** The codes of an upload's warnings. */
    public List<String> codes(String key) {
        return result(key).path("notices").findValuesAsText("code");
    }

    public Path product(String key, String name) {
        return root.resolve(Upload.of(key).orElseThrow().product(name));
    }

    public double[] values(String key, String product, String variable) {
        return values(product(key, product), variable);
    }

    public static double[] values(Path path, String variable) {
        try (Scratch scratch = new Scratch();
                ArrayFile file = ArrayFile.open(InputFile.of(path, scratch))) {
            return file.require(variable).values();
        }
    }

    /** A column of a product; an empty cell is NaN. */
    public double[] column(String key, String product, String column) throws IOException {
        List<String> lines = Files.readAllLines(product(key, product));
        int index = List.of(lines.get(0).split(",")).indexOf(column);
        return lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1)[index])
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    public List<String> keys(String prefix) {
        return store.list(prefix).map(Store.Entry::key).toList();
    }

    /** The hash of every series and newest set of coefficients. The record of alerts is a history, and so is not among them. */
    public Map<String, String> published() {
        return Stream.concat(
                        keys("monitor/").stream().filter(key -> !Keys.ALERT_BOOK.fits(key)),
                        keys("coefficients/").stream()
                                .filter(key -> key.contains("/latest.") || key.endsWith("/reanalysis.nc")))
                .collect(Collectors.toMap(key -> key, key -> store.tag(key).orElseThrow()));
    }

    public static double worst(double[] found, double[] expected) {
        assertThat(found).hasSameSizeAs(expected).isNotEmpty();
        return IntStream.range(0, found.length)
                .mapToDouble(i -> Math.abs(found[i] - expected[i]))
                .max()
                .orElseThrow();
    }
}
