package radcal.pipeline.ebb;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.pipeline.series.WatchedDays;

/**
 * How a channel's telemetry is watched. Only steps count: a response declines with age, and temperatures follow the seasons.
 *
 * @param events the days on which the instrument is known to have changed
 */
record TelemetryPlan(List<LocalDate> events) implements WatchedDays.Plan {
    /** The least step of the counts, as a share of the blackbody's signal. It is 0.6 K at 11 µm. */
    static final double COUNTS_STEP = 0.01;

    private static final double BLACKBODY_STEP_KELVIN = 0.5;
    private static final double MIRROR_STEP_KELVIN = 2;

    /** One whole day is enough for a change of so many least steps. */
    private static final double JUMP = 4;

    static String quantity(String series) {
        return series.replace(TelemetryHours.PARTIAL, "");
    }

    @Override
    public String version() {
        return events.toString();
    }

    @Override
    public Rule rule(String series) {
        double step = !series.startsWith("t_")
                ? COUNTS_STEP
                : quantity(series).equals(TelemetryHours.BLACKBODY) ? BLACKBODY_STEP_KELVIN : MIRROR_STEP_KELVIN;
        boolean partial = series.endsWith(TelemetryHours.PARTIAL);
        return Rule.steps(step)
                .withPointsBefore(5)
                .withPointsAfter(partial ? 3 : 2)
                .withJump(partial ? Double.NaN : JUMP * step)
                .amongMany(Rule.SIGMAS)
                .withEvents(events);
    }

    @Override
    public Map<String, Point> points(
            double day, WatchedDays.Day figures, boolean newest, Optional<WatchedDays.Day> before) {
        Map<String, Point> points = new TreeMap<>();
        figures.figures().forEach((series, figure) -> {
            Point point = Point.of(day, figure.value(), figure.error());
            points.put(
                    series,
                    series.startsWith("t_")
                            ? point
                            : point.relativeTo(figures.figures()
                                    .getOrDefault(series.replace(TelemetryHours.SPACE, TelemetryHours.RESPONSE), figure)
                                    .value()));
        });
        return points;
    }
}
