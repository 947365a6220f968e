package radcal.pipeline.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.Notice;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Parsed;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Tree;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a run leaves: its products, the figures and warnings of its result, and its report. */
public final class Outputs {
    private static final int MOST_WARNINGS = 200;

    /** A run with a smaller upload and product ends too soon for another to gain by starting beside it. */
    private static final long LARGE_BYTES = 4 << 20;

    /** A smaller product waits in memory. */
    private static final int SMALL_BYTES = 1 << 18;

    private static final int FEW_ROWS = 2000;

    private Consumer<Notice> listener = notice -> {};
    private Consumer<Stage> stages = stage -> {};

    private final Map<String, Path> files = new HashMap<>();

    /** What stores each product under a key. */
    private final Map<String, Consumer<String>> products = new LinkedHashMap<>();

    private final Set<Notice> notices = new LinkedHashSet<>();
    private Tree figures = Tree.empty();

    private Optional<Boolean> usable = Optional.empty();

    private final Store store;
    private final Upload upload;
    private final Scratch scratch;
    private final List<Runnable> prepared = new ArrayList<>();
    private final Report report;

    private record Rows(int rows, List<Integer> badLines) {}

    Outputs(Store store, Upload upload, Scratch scratch) {
        this.store = store;
        this.upload = upload;
        this.scratch = scratch;
        report = new Report(upload.name(), upload.function() + " · " + upload.instrument());
    }

    public Report report() {
        return report;
    }

    /** The path to write a product to. Products reach the store whole, when the run ends. */
    public Path product(String name) {
        Path file = files.computeIfAbsent(name, unused -> scratch.newFile());
        products.put(name, key -> store.write(key, file));
        return file;
    }

    /** Says that all cores are about to work on a file. The next upload may then be opened, so the caller must hold no turn. */
    public void computing(InputFile file) {
        if (file.path().toFile().length() >= LARGE_BYTES) {
            stages.accept(Stage.COMPUTING);
        }
    }

    /** Says, from any thread, that much has been added to a product since the last time, so that the disk can catch up. */
    public void grown(Path product) {
        store.prepareGrowing(product);
    }

    /** Says that a large product will change no more, so that it can be on its way while the run makes the others. The
     * next upload may then start, so the caller must hold no turn. */
    public void finished(String name) {
        prepared.add(store.prepare(upload.product(name), product(name)));
        if (product(name).toFile().length() >= LARGE_BYTES) {
            stages.accept(Stage.FINISHING);
        }
    }

    /** Gives up the products that are on their way and have not been stored. */
    public void abandon() {
        prepared.forEach(Runnable::run);
    }

    public void product(String name, byte[] bytes) {
        if (bytes.length < SMALL_BYTES) {
            products.put(name, key -> store.write(key, bytes));
            return;
        }
        try {
            Files.write(product(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a table with a header and so many rows. A long one is made on all cores. */
    public void table(String name, Csv header, int rows, ObjIntConsumer<Csv> row) {
        if (rows < FEW_ROWS) {
            IntStream.range(0, rows).forEach(r -> row.accept(header, r));
            product(name, header.bytes());
        } else {
            header.write(product(name), rows, row);
            grown(product(name));
        }
    }

    /** Writes a record as a JSON product. */
    public void document(String name, Record content) {
        product(name, Json.pretty(Json.document(content)));
    }

    /** Adds a record's components to the top level of the result. */
    public void result(Record components) {
        figures = figures.with(components);
    }

    /** Says whether any of the upload's measurements could be used. */
    public void usable(boolean any) {
        usable = Optional.of(any);
    }

    /** Does some work, and tells of each warning that it gives. */
    <T> T noting(Consumer<Notice> told, Supplier<T> work) {
        listener = told;
        try {
            return work.get();
        } finally {
            listener = notice -> {};
        }
    }

    public void warn(Notice notice) {
        listener.accept(notice);
        notices.add(
                notices.size() < MOST_WARNINGS
                        ? notice
                        : Warning.MORE_WARNINGS.of("There are more warnings than are listed."));
    }

    void warn(Warning kind, String text) {
        warn(kind.saying(text));
    }

    /** How many of the warnings are alerts. */
    public int alerts() {
        return (int) notices.stream()
                .filter(notice -> notice.code().equals(Warning.ALERT.saying("").code()))
                .count();
    }

    /** The warnings' texts. */
    public List<String> warnings() {
        return notices.stream().map(Notice::text).toList();
    }

    /** The values of a table's good rows, with a warning for each bad one. */
    public <T> List<T> goodRows(Parsed<T> rows) {
        rows.problems().values().forEach(problem -> warn(Warning.ROW_LEFT_OUT, problem + " The row is left out."));
        result(new Rows(
                rows.size(), rows.problems().keySet().stream().map(rows::line).toList()));
        return rows.values();
    }

    /** Has the run tell when it enters a stage. */
    public void onStage(Consumer<Stage> told) {
        stages = told;
    }

    /** What stores each of the products so far under a key, by name. */
    public Map<String, Consumer<String>> products() {
        return products;
    }

    public List<Notice> notices() {
        return List.copyOf(notices);
    }

    public Tree figures() {
        return figures;
    }

    /** Empty for an upload that measures nothing by itself, such as a background. */
    public Optional<Boolean> usable() {
        return usable;
    }
}
