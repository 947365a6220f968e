package radcal.pipeline.ebb;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import radcal.core.Times;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.SiteDay;

/** A channel's site rows by day, against the transforms in force. */
final class SiteMonitor {
    private SiteMonitor() {}

    private record Row(double errorK, double changeK) {}

    static void publish(Run run, String channel, Function<Documents.Sources, SiteHistory.Outcome> fit) {
        Keyed<SiteDay> series = SiteDay.series(run.instrument(), channel);
        run.ledgers().documents().edit(series, sources -> {
            Map<String, Optional<SiteDay>> days = new TreeMap<>();
            series.names(sources.own()).forEach(date -> days.put(date, Optional.empty()));
            rows(run, channel, fit.apply(sources).points(), sources)
                    .forEach((date, rows) -> days.put(
                            date,
                            Optional.of(
                                    new SiteDay(rows.size(), median(rows, Row::errorK), median(rows, Row::changeK)))));
            return days;
        });
    }

    private static Map<String, List<Row>> rows(
            Run run, String channel, List<EbbFit.Point> points, Documents.Sources sources) {
        Catalogue catalogue = run.coefficients().catalogue();
        Holdings holdings =
                catalogue.timeline(Kind.ebb(channel).name(), sources).inForce();
        Map<String, Optional<EbbTransform>> versions = new HashMap<>();
        Function<Optional<Period>, Optional<EbbTransform>> transform =
                period -> period.flatMap(found -> versions.computeIfAbsent(
                                found.version(),
                                version -> Optional.ofNullable(catalogue
                                        .version(Kind.ebb(channel), version)
                                        .content()
                                        .transform())))
                        .or(() -> run.profile().ebb().published(channel));
        Optional<EbbTransform> earliest = transform.apply(holdings.nearest(Double.NEGATIVE_INFINITY));
        Map<String, List<Row>> days = new TreeMap<>();
        for (EbbFit.Point view : points) {
            double measured = view.differenceK();
            ToDoubleFunction<Optional<EbbTransform>> against = used ->
                    used.map(one -> measured - one.difference(view.telemetry())).orElse(Double.NaN);
            days.computeIfAbsent(Times.date(view.telemetry().time()).toString(), unused -> new ArrayList<>())
                    .add(new Row(
                            against.applyAsDouble(
                                    transform.apply(holdings.at(view.telemetry().time()))),
                            against.applyAsDouble(earliest)));
        }
        return days;
    }

    private static double median(List<Row> rows, ToDoubleFunction<Row> kelvin) {
        return Math.rint(1000 * Moments.median(rows.stream().mapToDouble(kelvin).toArray())) / 1000;
    }
}
