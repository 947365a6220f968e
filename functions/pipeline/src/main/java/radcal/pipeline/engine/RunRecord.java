package radcal.pipeline.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Inline;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Tree;
import radcal.pipeline.store.Upload;

/**
 * A {@code result.json}: written last, and the commit of a run.
 *
 * @param coefficients the versions taken, by kind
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
        List<String> warnings,
        Optional<SortedMap<String, String>> published,
        @Inline Tree figures,
        List<String> products,
        String software,
        String finished,
        String settingsVersion,
        Tree settings,
        List<Dependency> dependencies) {
    public static final String FILE = "result.json";
    public static final String REPORT = "report.html";
    public static final String DONE = "done";
    public static final String WAITING = "waiting";
    public static final String REJECTED = "rejected";

    /** The upload's identity: {@code version} is the store's, and {@code digest} the hash of its content. */
    public record Input(String key, long size, String version, String digest) {}

    /** An upload's record, if it has one. One that a power cut has left unreadable counts as none. */
    public static Optional<RunRecord> read(Store store, Upload upload) {
        return store.read(upload.product(FILE))
                .flatMap(blob -> Tree.parseIfWhole(blob.bytes()))
                .map(document -> document.as(RunRecord.class))
                .filter(record -> !record.status.isEmpty());
    }

    public Upload upload() {
        return Upload.of(input.key).orElseThrow();
    }

    /** The dependencies whose change runs the upload again unaided. */
    List<Dependency> followed() {
        return dependencies.stream()
                .filter(one -> one.partner() || status.equals(WAITING))
                .toList();
    }

    /** Closes a run's report with the provenance, and gives its page. */
    byte[] page(Report report) {
        if (status.equals(REJECTED)) {
            report.clear();
        }
        List<List<?>> rows = new ArrayList<>(List.of(
                List.of("Input", input.key),
                List.of("Size and hash", input.size + " bytes, " + input.digest),
                List.of("Software", software),
                List.of("Finished", finished),
                List.of("Settings version", settingsVersion)));
        coefficients.forEach((kind, version) -> rows.add(List.of("Used " + kind, version)));
        published.ifPresent(all -> all.forEach((kind, version) -> rows.add(List.of("Published " + kind, version))));
        Stream.concat(Stream.of(FILE), products.stream().skip(1))
                .forEach(name -> rows.add(List.of("Product", new Report.Link(name, name))));
        report.section("Provenance", "").table("", List.of("What", "Value"), rows);
        return report.ofRun(status, message, warnings, settings.toString());
    }
}
