package radcal.pipeline.dashboard;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Times;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.report.Chart;

/** The starts of an instrument's periods and alerts, for the plots that they bear on. */
record Marks(Catalogue catalogue, List<String> kinds, List<InstrumentAlert> alerts) {
    /** Of some alerts, and of the periods of some kinds of coefficients, in order of time. */
    List<Chart.Mark> of(Predicate<InstrumentAlert> concerns, String... wanted) {
        return Stream.concat(
                        Stream.of(wanted).filter(kinds::contains).flatMap(this::periods),
                        alerts.stream()
                                .filter(concerns)
                                .map(alert -> new Chart.Mark(
                                        Times.of(alert.since()),
                                        Chart.Event.ALERT,
                                        Links.name(alert) + (alert.open() ? " alert" : " alert, closed"))))
                .sorted(Comparator.comparingDouble(Chart.Mark::time))
                .toList();
    }

    /** A fit that states its end holds for a day or so, and the others until something changes. */
    private Stream<Chart.Mark> periods(String kind) {
        Timeline timeline = catalogue.timeline(kind);
        Set<String> daily = timeline.fitted().stream()
                .filter(period -> period.validTo().isPresent())
                .map(Period::version)
                .collect(Collectors.toSet());
        return timeline.inForce().periods().values().stream()
                .filter(period -> period.validFrom().isPresent())
                .map(period -> daily.contains(period.version())
                        ? new Chart.Mark(period.from(), Chart.Event.DAY, "")
                        : new Chart.Mark(
                                period.from(),
                                Chart.Event.PERIOD,
                                (period.source().equals(Period.FITTED) ? "new " : "imported ") + kind));
    }
}
