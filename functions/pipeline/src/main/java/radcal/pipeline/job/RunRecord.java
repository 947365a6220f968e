package radcal.pipeline.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import radcal.core.Notice;
import radcal.pipeline.document.Inline;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Software;
import radcal.pipeline.document.Tree;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * A {@code result.json}: written last, and the commit of a run.
 *
 * @param coefficients the versions taken, by kind
 * @param coefficientPeriods every version taken, with its period and source
 * @param notices the warnings, each with its code; empty in a result that an earlier release wrote
 * @param published the versions written, by kind
 * @param figures the function's own
 * @param products the names of the files beside the record, the report first
 */
public record RunRecord(
        int format,
        String status,
        String message,
        String function,
        String instrument,
        RunRecord.Input input,
        SortedMap<String, String> coefficients,
        List<RunRecord.Use> coefficientPeriods,
        List<String> warnings,
        List<Notice> notices,
        Optional<SortedMap<String, String>> published,
        @Inline Tree figures,
        List<String> products,
        String software,
        String finished,
        String settingsVersion,
        Tree settings,
        List<Dependency> dependencies) {
    private static final Tree NOTHING = Tree.empty();
    public static final String FILE = "result.json";
    public static final String REPORT = "report.html";
    public static final String DONE = "done";
    public static final String WAITING = "waiting";
    public static final String REJECTED = "rejected";

    /** Never stored: a withdrawn upload's last result stays as it was. */
    public static final String WITHDRAWN = "withdrawn";

    /** Never stored either: the upload's file has been deleted, and what it contributed still counts. */
    public static final String GONE = "gone";

    /** A version that was taken; {@code fallback} says that none held at the time, and this was the nearest. */
    public record Use(
            String kind,
            String version,
            Optional<String> validFrom,
            Optional<String> validTo,
            Optional<String> campaign,
            String source,
            boolean pinned,
            boolean fallback) {}

    /** What stands for the record of a withdrawn upload. */
    public static RunRecord withdrawn(Upload upload) {
        return new RunRecord(
                Json.FORMAT,
                WITHDRAWN,
                "This upload is withdrawn, and is not run until radcal restore puts it back.",
                upload.function(),
                upload.instrument(),
                new Input(upload.key(), 0, "", ""),
                new TreeMap<>(),
                List.of(),
                List.of(),
                List.of(),
                Optional.empty(),
                Tree.empty(),
                List.of(),
                Software.VERSION,
                "",
                "",
                Tree.empty(),
                List.of());
    }

    /** As much of a done run as tells whether it still stands, with its verdict. */
    public static RunRecord gist(
            Input input,
            String message,
            String finished,
            String settingsVersion,
            SortedMap<String, String> coefficients,
            List<Use> uses,
            List<Dependency> dependencies) {
        Upload upload = Upload.of(input.key).orElseThrow();
        return new RunRecord(
                Json.FORMAT,
                DONE,
                message,
                upload.function(),
                upload.instrument(),
                input,
                coefficients,
                uses,
                List.of(),
                List.of(),
                Optional.empty(),
                NOTHING,
                List.of(),
                "",
                finished,
                settingsVersion,
                NOTHING,
                dependencies);
    }

    public RunRecord gist() {
        return gist(input, message, finished, settingsVersion, coefficients, coefficientPeriods, dependencies);
    }

    /** The upload's identity: {@code version} is the store's, and {@code digest} the hash of its content. */
    public record Input(String key, long size, String version, String digest) {}

    /** An upload's record, if it has one. One that a power cut has left unreadable counts as none. */
    public static Optional<RunRecord> read(Store store, Upload upload) {
        return store.read(upload.product(FILE))
                .flatMap(blob -> Tree.parseIfWhole(blob.bytes()))
                .map(document -> document.as(RunRecord.class))
                .filter(record -> !record.status.isEmpty());
    }

    /** The upload whose record has some key; empty for any other key. */
    public static Optional<Upload> uploadOf(String key) {
        return Optional.of(key)
                .filter(unused -> Keys.PRODUCT.isAbove(key) && key.endsWith("/" + FILE))
                .flatMap(unused -> Upload.of(Keys.UPLOAD.folder()
                        + key.substring(Keys.PRODUCT.folder().length(), key.length() - FILE.length() - 1)));
    }

    public Upload upload() {
        return Upload.of(input.key).orElseThrow();
    }

    private record Versions(Input input, List<Dependency> dependencies) {}

    /**
     * Notes the versions that the same upload and its partners have after being touched or copied, so that they need not be read
     * again to tell. The caller holds the upload's claim.
     */
    public void relocate(Store store, Store.Entry entry) {
        List<Dependency> now = dependencies.stream()
                .map(one -> Keys.UPLOAD.isAbove(one.key()) && !one.digest().isEmpty()
                        ? store.head(one.key())
                                .filter(unused -> !one.changed(store, this, Optional.empty()))
                                .map(partner ->
                                        new Dependency(one.key(), partner.version(), one.digest(), one.partner()))
                                .orElse(one)
                        : one)
                .toList();
        String key = upload().product(FILE);
        store.read(key)
                .ifPresent(blob -> store.swap(
                        key,
                        Json.pretty(Tree.parse(blob.bytes())
                                .with(new Versions(
                                        new Input(input.key, input.size, entry.version(), input.digest), now))),
                        blob.tag()));
    }

    /** The dependencies whose change runs the upload again unaided. */
    public List<Dependency> followed() {
        return dependencies.stream()
                .filter(one -> one.partner() || status.equals(WAITING))
                .toList();
    }

    /** Closes a run's report with the provenance, and gives its page. */
    public byte[] page(Report report) {
        if (status.equals(REJECTED)) {
            report.clear();
        }
        List<List<?>> rows = new ArrayList<>(List.of(
                List.of("Input", input.key),
                List.of("Size and hash", input.size + " bytes, " + input.digest),
                List.of("Software", software),
                List.of("Finished", finished),
                List.of("Settings version", settingsVersion)));
        coefficientPeriods.forEach(use -> rows.add(List.of(
                "Used " + use.kind,
                use.version + ", " + use.source + (use.pinned ? ", pinned" : "")
                        + (use.fallback ? ", as a fallback" : ""))));
        published.ifPresent(all -> all.forEach((kind, version) -> rows.add(List.of("Published " + kind, version))));
        Stream.concat(Stream.of(FILE), products.stream().skip(1))
                .forEach(name -> rows.add(List.of("Product", new Cell.Link(name, name))));
        report.section("Provenance", "").table("", List.of("What", "Value"), rows);
        return report.ofRun(status, message, warnings, settings.toString());
    }
}
