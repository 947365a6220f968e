package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Cell;
import radcal.pipeline.series.Arrivals;
import radcal.pipeline.store.Failures;

/**
 * How an instrument is doing.
 *
 * @param profile absent if it has none that can be read, which {@code problem} then explains
 * @param states of its alerts, open and closed, the worst first
 * @param newest the last day with data
 * @param useless the newest upload, if it gave no usable data
 */
record Health(
        String instrument,
        Optional<Profile> profile,
        String problem,
        List<Gauge> gauges,
        List<AlertState> states,
        Optional<LocalDate> newest,
        Optional<Arrivals.Useless> useless) {
    /** By the gravest alert that nobody has seen, then by any other trouble, then by the nearness to a limit. */
    static final Comparator<Health> WORST_FIRST = Comparator.<Health>comparingInt(one -> -one.states.stream()
                    .filter(AlertState::unacknowledged)
                    .mapToInt(state -> state.alert().rank())
                    .max()
                    .orElse(0))
            .thenComparing(one -> !one.needsALook())
            .thenComparingDouble(one -> -one.worst().map(Gauge::load).orElse(-1.0))
            .thenComparing(Health::instrument);

    List<InstrumentAlert> alerts() {
        return states.stream().map(AlertState::alert).toList();
    }

    /** Damage to one instrument's documents is its problem, and hides no other. */
    static Health of(Mission mission, Pipeline pipeline) {
        try {
            return read(mission, pipeline);
        } catch (Damaged e) {
            return new Health(
                    mission.instrument,
                    Optional.empty(),
                    Failures.describe(e),
                    List.of(),
                    List.of(),
                    Optional.empty(),
                    Optional.empty());
        }
    }

    private static Health read(Mission mission, Pipeline pipeline) {
        List<AlertState> alerts = mission.alerts();
        try {
            Profile profile = pipeline.profile(mission.instrument);
            List<Gauge> gauges = new ArrayList<>(Gauge.of(mission, profile));
            Optional<Arrivals.Useless> useless = mission.arrivals().unusable();
            if (useless.isPresent() || gauges.isEmpty()) {
                Gauge.unscreened(
                                mission,
                                profile,
                                alerts.stream().anyMatch(state -> state.alert().needsALook()))
                        .ifPresent(gauges::add);
            }
            Stream<LocalDate> telemetry = mission.channels().stream()
                    .map(mission::gains)
                    .filter(days -> !days.isEmpty())
                    .map(days -> LocalDate.parse(days.lastKey()));
            return new Health(
                    mission.instrument,
                    Optional.of(profile),
                    "",
                    gauges,
                    alerts,
                    Stream.concat(gauges.stream().map(Gauge::last), telemetry).max(Comparator.naturalOrder()),
                    useless);
        } catch (InputException e) {
            return new Health(
                    mission.instrument,
                    Optional.empty(),
                    String.valueOf(e.getMessage()),
                    List.of(),
                    alerts,
                    Optional.empty(),
                    Optional.empty());
        }
    }

    List<InstrumentAlert> open() {
        return alerts().stream().filter(InstrumentAlert::open).toList();
    }

    /** The gauge nearest to its limit, or farthest beyond it, of those that are still being measured. */
    Optional<Gauge> worst() {
        return gauges.stream()
                .map(Gauge::last)
                .max(Comparator.naturalOrder())
                .flatMap(last -> gauges.stream()
                        .filter(gauge -> gauge.last().isAfter(last.minusDays(Gauge.DAYS)))
                        .max(Comparator.comparing((Gauge gauge) -> gauge.name().equals(Gauge.UNSCREENED))
                                .thenComparingDouble(Gauge::load)));
    }

    private boolean over() {
        return worst().filter(gauge -> gauge.load() > 1).isPresent();
    }

    boolean needsALook() {
        return over() || alerted() || !problem.isEmpty() || useless.isPresent();
    }

    private boolean alerted() {
        return alerts().stream().anyMatch(InstrumentAlert::needsALook);
    }

    /** What is wrong apart from the alerts, in a sentence; blank if nothing is. */
    String trouble() {
        return useless.map(upload -> Text.of(
                        "The newest upload, {}, {}.",
                        upload.key(),
                        upload.status().equals(RunRecord.DONE) ? "gave no usable data" : "is " + upload.status()))
                .orElse(problem);
    }

    Cell.Badge badge() {
        if (alerted()
                && states.stream().noneMatch(AlertState::unacknowledged)
                && trouble().isEmpty()) {
            return new Cell.Badge(over() ? "over limit, acknowledged" : "acknowledged", "warning");
        }
        if (needsALook()) {
            return new Cell.Badge(
                    over()
                            ? "over limit"
                            : alerted()
                                    ? "alert"
                                    : useless.isPresent()
                                            ? "no usable data"
                                            : problem.contains("radcal rebuild") ? "damaged" : "no profile",
                    "bad");
        }
        return worst().map(gauge -> Double.isNaN(gauge.limit())
                        ? new Cell.Badge("no alert", "plain")
                        : new Cell.Badge("well", "good"))
                .orElse(new Cell.Badge("not measured", "plain"));
    }

    /** How old the newest data is on some day. */
    String age(LocalDate today) {
        return newest.map(day -> ChronoUnit.DAYS.between(day, today))
                .map(days -> days < 0
                        ? "dated in the future"
                        : days == 0
                                ? "today"
                                : (days < 730
                                                ? Text.count(days, "day")
                                                : Text.of("{} years", Math.rint((double) days / 36.525) / 10))
                                        + " old")
                .orElse("none");
    }
}
