package radcal.pipeline.matchup.sounder;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.monitoring.Figure;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.omb.Alert;
import radcal.core.omb.Coverage;
import radcal.core.omb.OmbFigures;
import radcal.core.statistics.Moments;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.series.WatchedDays;

/** How each of a sounder's figures is watched. */
record OmbPlan(SounderProfile profile) implements WatchedDays.Plan {
    /** A difference is free of the model's error, so this share of the least step of the bias counts there. */
    private static final double OF_DIFFERENCE = 2.0 / 3;

    /** The newest day is judged once it has this share of the day before's footprints. Less may be all of one region, or all at night. */
    private static final double FILLED = 0.5;

    /** One overcast day is weather. */
    private static final int DAYS_WITHOUT_CLEAR_SKY = 3;

    /** A part of the sounder has failed when it loses this share of its values. */
    private static final double LOST = 0.6;

    /** A field of view with under this share of the others' values gives next to nothing. */
    private static final double NEXT_TO_NOTHING = 0.2;

    /** The error of a field of view's coverage where three clear footprints are due. Fewer may all be under cloud. */
    private static final double VAGUEST_COVERAGE = 0.58;

    @Override
    public String version() {
        return List.of(
                        profile.alerts(),
                        profile.events(),
                        profile.biasLimitK(),
                        profile.grossK(),
                        profile.driftK(),
                        profile.seasonK(),
                        profile.screening().withinK(),
                        profile.screening().dropFovs())
                .toString();
    }

    /** The hard limit of the warm end, which clear-sky noise alone puts above the bias. */
    double warmEndLimit() {
        return Math.max(profile.biasLimitK(), profile.screening().withinK() / 2);
    }

    Rule steps(double size) {
        return Rule.steps(size)
                .withPointsBefore(Math.max(2, profile.alerts().leastDays()))
                .amongMany(profile.alerts().sigmas())
                .withEvents(profile.events());
    }

    @Override
    public Rule rule(String series) {
        Alert.Rule least = profile.alerts();
        return switch (kind(series)) {
            case OmbFigures.BIAS, OmbFigures.CHANNEL ->
                steps(least.biasK()).withJump(profile.biasLimitK()).withDrift(profile.driftK(), profile.seasonK());
            case OmbFigures.FOV, OmbFigures.DIFFERENCE, OmbFigures.FOLLOWER ->
                steps(OF_DIFFERENCE * least.biasK())
                        .withJump(profile.biasLimitK())
                        .withDrift(OF_DIFFERENCE * profile.driftK(), 0);
            case OmbFigures.GROSS -> Rule.LIMITS;
            case OmbFigures.SPREAD -> steps(least.spreadShare());
            case OmbFigures.WARM_END ->
                steps(warmEndLimit()).withJump(warmEndLimit()).withPointsBeyond(2);
            case OmbFigures.YIELD -> steps(least.countShare()).withPointsBeyond(DAYS_WITHOUT_CLEAR_SKY);
            case Coverage.OF_FOV, Coverage.OF_BAND ->
                steps(LOST).withJump(LOST).withPointsBeyond(DAYS_WITHOUT_CLEAR_SKY);
            default -> steps(least.countShare());
        };
    }

    private static double count(WatchedDays.Day day) {
        return Optional.ofNullable(day.figures().get(OmbFigures.COUNT))
                .map(Figure::value)
                .orElse(0.0);
    }

    @Override
    public Map<String, Point> points(
            double day, WatchedDays.Day figures, boolean newest, Optional<WatchedDays.Day> before) {
        Map<String, Point> points = new TreeMap<>();
        if (before.isEmpty() || count(figures) >= FILLED * count(before.get())) {
            figures.figures()
                    .forEach((series, figure) ->
                            points.put(series, point(series, Point.of(day, figure.value(), figure.error()))));
        }
        // The newest day lacks its last granules, and perhaps the file of a band.
        points.keySet()
                .removeIf(series -> newest && (series.equals(OmbFigures.COUNT) || series.startsWith(Coverage.OF_BAND)));
        return points;
    }

    /** A field of view or a band that is gone from the files covers nothing. One that the profile drops is within its limit. */
    @Override
    public Optional<Point> missing(double day, String series, Map<String, Point> others) {
        String kind = kind(series);
        if (kind.equals(OmbFigures.GROSS) && others.containsKey(OmbFigures.BIAS + stretch(series))) {
            return Optional.of(Point.of(day, Double.NaN, Double.NaN).withLimitRatio(0));
        }
        if (!kind.equals(Coverage.OF_FOV) && !kind.equals(Coverage.OF_BAND)) {
            return Optional.empty();
        }
        if (profile.screening().dropFovs().stream().anyMatch(fov -> series.equals(Coverage.OF_FOV + fov))) {
            return Optional.of(Point.of(day, Double.NaN, Double.NaN).withLimitRatio(0));
        }
        double error = Moments.median(others.entrySet().stream()
                .filter(other -> other.getKey().startsWith(kind))
                .mapToDouble(other -> other.getValue().error())
                .toArray());
        return Optional.of(Point.of(day, 0, error)).filter(unused -> error <= VAGUEST_COVERAGE);
    }

    private static String kind(String series) {
        int space = series.indexOf(' ');
        return space < 0 ? series : series.substring(0, space + 1);
    }

    private Point point(String series, Point plain) {
        return switch (kind(series)) {
            case OmbFigures.CHANNEL -> plain.limitedTo(profile.biasLimitK());
            case OmbFigures.GROSS -> plain.limitedTo(profile.grossK());
            case OmbFigures.WARM_END -> plain.limitedTo(warmEndLimit());
            case OmbFigures.YIELD -> plain.relativeTo(plain.value()).withLimitRatio(plain.value() == 0 ? 2 : 0);
            case OmbFigures.SPREAD, OmbFigures.COUNT -> plain.relativeTo(plain.value());
            case Coverage.OF_FOV ->
                plain.error() > VAGUEST_COVERAGE
                        ? plain
                        : plain.withLimitRatio(plain.value() < NEXT_TO_NOTHING ? 2 : 0);
            default -> plain;
        };
    }

    /** The stretch of a bias or of a key channel, by its lower edge. */
    static int stretch(String series) {
        return OmbFigures.stretchOf(
                Double.parseDouble(series.substring(series.indexOf(' ') + 1)), OmbFigures.STRETCH_CM);
    }

    static boolean ofBias(String series) {
        return series.startsWith(OmbFigures.BIAS) || series.startsWith(OmbFigures.CHANNEL);
    }

    @Override
    public Optional<String> witness(String series) {
        return ofBias(series)
                ? Optional.of(
                        (profile.reference().isEmpty() ? OmbFigures.FOLLOWER : OmbFigures.DIFFERENCE) + stretch(series))
                : Optional.empty();
    }
}
