package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Snapshot;
import radcal.pipeline.store.Store;

/** Read-only pages on a store: the health of its instruments, their missions and coefficients, and runs. */
public record Dashboard(Store store, Pipeline pipeline) {
    /** The page at a path, with its query's parameters, which are blank if absent; empty if there is none. */
    public Optional<byte[]> page(String path, UnaryOperator<String> query) {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        return switch (path) {
            case "/" -> Optional.of(new OverviewPage(store, pipeline).html(today));
            case "/runs" ->
                Optional.of(new RunsPage(
                                store,
                                pipeline,
                                query.apply("status"),
                                query.apply("instrument"),
                                query.apply("q").strip())
                        .html(query.apply("after"), query.apply("time")));
            case "/instrument" ->
                Optional.of(query.apply("name"))
                        .filter(this::known)
                        .map(name -> new InstrumentPage(new Snapshot(store), pipeline, name).html(today));
            case "/coefficients" ->
                new CoefficientsPage(store)
                        .html(
                                query.apply("instrument"),
                                query.apply("kind"),
                                query.apply("version"),
                                query.apply("page"));
            default -> Optional.empty();
        };
    }

    private boolean known(String instrument) {
        return !instrument.isEmpty()
                && !instrument.startsWith(".")
                && Stream.concat(
                                Stream.of("coefficients/", "monitor/"),
                                pipeline.functions().stream().map(function -> "in/" + function + "/"))
                        .anyMatch(prefix -> store.folders(prefix).contains(instrument));
    }
}
