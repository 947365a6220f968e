package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.report.Cell;
import radcal.pipeline.store.Store;

/** What the dashboard's pages share: their addresses, and the navigation between them. */
final class Links {
    static final List<String> STATES = List.of(
            "new", RunRecord.WAITING, RunRecord.REJECTED, "stale", RunRecord.WITHDRAWN, RunRecord.GONE, RunRecord.DONE);
    static final List<Cell.Link> NAVIGATION = Stream.concat(
                    Stream.of(
                            new Cell.Link("Overview", "/"),
                            new Cell.Link("Alerts", "/alerts"),
                            new Cell.Link("Log", "/log"),
                            new Cell.Link("All runs", "/runs")),
                    STATES.stream()
                            .map(state -> new Cell.Link(
                                    Character.toUpperCase(state.charAt(0)) + state.substring(1),
                                    "/runs?status=" + state)))
            .toList();

    private Links() {}

    /** The navigation with the way to an instrument's page. */
    static List<Cell.Link> with(String instrument) {
        return Stream.concat(
                        NAVIGATION.stream(),
                        Stream.of(new Cell.Link(instrument, href("/instrument", "name", instrument))))
                .toList();
    }

    static String href(String path, String... parameters) {
        return path
                + IntStream.range(0, parameters.length / 2)
                        .mapToObj(i -> parameters[2 * i] + "=" + URLEncoder.encode(parameters[2 * i + 1], UTF_8))
                        .collect(Collectors.joining("&", "?", ""));
    }

    static Cell.Link versionLink(String instrument, String kind, String version) {
        return new Cell.Link(
                version, href("/coefficients", "instrument", instrument, "kind", kind, "version", version));
    }

    static Cell.Link file(String text, String key) {
        return new Cell.Link(
                text,
                "/files/" + URLEncoder.encode(key, UTF_8).replace("+", "%20").replace("%2F", "/"));
    }

    static String when(Store.Entry entry) {
        return when(entry.modified().truncatedTo(ChronoUnit.SECONDS).toString());
    }

    /** An ISO instant as pages show it. */
    static String when(String instant) {
        return instant.replace('T', ' ').replace("Z", "");
    }

    /** An alert's type as pages show it. */
    static String name(InstrumentAlert alert) {
        return alert.type().equals(InstrumentAlert.OMB) ? "O−B" : alert.type().replace('_', ' ');
    }
}
