package radcal.pipeline.dashboard;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import radcal.core.Text;
import radcal.core.monitoring.Figure;
import radcal.core.omb.OmbFigures;
import radcal.core.statistics.Moments;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.series.OverpassDay;
import radcal.pipeline.series.ScanDay;
import radcal.pipeline.series.SiteDay;
import radcal.pipeline.series.WatchedDays;

/**
 * One figure that tells whether an instrument is well.
 *
 * @param days its values by ISO date; there is at least one, and all are finite
 * @param limit on its size; NaN if there is none
 * @param signed whether it is a bias in kelvin, and not a noise
 */
record Gauge(String name, SortedMap<String, Double> days, double limit, boolean signed) {
    static final String UNSCREENED = "O−B of the warmest footprints, of which none was clear";

    /** The days of a small trend. */
    static final int DAYS = 60;

    /** A site's own error on one day is too large to judge by, so the latest few days are taken together. */
    private static final int SITE_DAYS = 5;

    /** The gauges of an instrument's series that have data. */
    static List<Gauge> of(Mission mission, Profile profile) {
        List<Gauge> gauges = new ArrayList<>();
        if (profile.has("interferometer")) {
            for (String band : mission.bands()) {
                gauges.add(new Gauge(
                        "noise of band " + band,
                        values(mission.granules(band), GranuleDay::nedn),
                        nednLimit(profile, band),
                        false));
            }
        }
        gauges.add(new Gauge(
                "distortion of the centre burst in %",
                values(
                        mission.scans(),
                        day -> day.records().values().stream()
                                .mapToDouble(ScanDay.Term::distortionPercent)
                                .max()
                                .orElse(Double.NaN)),
                Double.NaN,
                false));
        if (profile.has("ebb")) {
            for (String channel : mission.channels()) {
                gauges.add(new Gauge(
                        "bias of " + channel + " at the site, over " + SITE_DAYS + " days with rows",
                        smoothed(values(mission.days(SiteDay.series(mission.instrument, channel)), SiteDay::errorK)),
                        profile.ebb().biasLimitK(),
                        true));
            }
        }
        if (profile.has("imager")) {
            for (String reference : profile.imager().references()) {
                Set<String> withheld = mission.withheld(reference).keySet();
                mission.pairs(reference)
                        .forEach((band, days) -> gauges.add(new Gauge(
                                "bias of " + band + " against " + reference,
                                values(days, day -> day.overall().mean()),
                                withheld.contains(band)
                                        ? Double.NaN
                                        : profile.imager().biasLimitK(),
                                true)));
            }
        }
        if (profile.has("sounder")) {
            gauges.add(new Gauge(
                    "difference from " + profile.sounder().reference() + " at overpasses",
                    values(mission.overpasses(), OverpassDay::differenceK),
                    profile.sounder().biasLimitK(),
                    true));
            SortedMap<Double, SortedMap<String, OmbSeries.KeyChannel>> channels = new TreeMap<>();
            mission.keyChannels()
                    .forEach((date, figures) -> Arrays.stream(figures)
                            .forEach(one -> channels.computeIfAbsent(one.wavenumber(), unused -> new TreeMap<>())
                                    .put(date, one)));
            channels.forEach((wavenumber, days) -> gauges.add(new Gauge(
                    Text.of("O−B at {} cm⁻¹", wavenumber),
                    values(days, OmbSeries.KeyChannel::meanK),
                    profile.sounder().biasLimitK(),
                    true)));
        }
        gauges.removeIf(gauge -> gauge.days.isEmpty());
        return gauges;
    }

    /** For a sounder whose newest day has no clear footprint. Cloud does that too, so it has a limit only while there is an {@code alert}. */
    static Optional<Gauge> unscreened(Mission mission, Profile profile, boolean alert) {
        if (!profile.has("sounder") || !mission.isWatched()) {
            return Optional.empty();
        }
        SortedMap<String, Double> days = values(
                mission.days(new WatchedDays(mission.documents, mission.instrument, "omb").days(), 3),
                day -> Optional.ofNullable(day.figures().get(OmbFigures.WARM_END))
                        .map(Figure::value)
                        .orElse(Double.NaN));
        return days.isEmpty() || !mission.keyChannels().tailMap(days.lastKey()).isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Gauge(UNSCREENED, days, alert ? profile.sounder().biasLimitK() : Double.NaN, true));
    }

    /** A band's noise specification; NaN if there is none. */
    static double nednLimit(Profile profile, String band) {
        return profile.interferometer().bands().entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(band))
                .mapToDouble(entry -> entry.getValue().nednLimit())
                .findFirst()
                .orElse(Double.NaN);
    }

    private static <T> SortedMap<String, Double> values(SortedMap<String, T> days, ToDoubleFunction<T> value) {
        SortedMap<String, Double> values = new TreeMap<>();
        days.forEach((date, day) -> values.put(date, value.applyAsDouble(day)));
        values.values().removeIf(one -> !Double.isFinite(one));
        return values;
    }

    private static SortedMap<String, Double> smoothed(SortedMap<String, Double> days) {
        double[] all = days.values().stream().mapToDouble(value -> value).toArray();
        SortedMap<String, Double> medians = new TreeMap<>();
        for (String date : days.keySet()) {
            int end = medians.size() + 1;
            medians.put(date, Moments.median(Arrays.copyOfRange(all, Math.max(0, end - SITE_DAYS), end)));
        }
        return medians;
    }

    LocalDate last() {
        return LocalDate.parse(days.lastKey());
    }

    private double latest() {
        return requireNonNull(days.get(days.lastKey()));
    }

    /** The latest value as a share of the limit; 0 without one. */
    double load() {
        return Double.isNaN(limit) ? 0 : Math.abs(latest()) / limit;
    }

    /** The latest value beside the limit. */
    String words() {
        return signed
                ? Report.signed(Math.rint(100 * latest()) / 100)
                        + (Double.isNaN(limit) ? " K, no limit" : Text.of(" K, limit ±{}", limit))
                : Text.digits(latest(), 2) + (Double.isNaN(limit) ? ", no limit" : Text.of(", limit {}", limit));
    }

    /** The newest values, with the limit on each side that they reach. */
    Cell.Trend trend() {
        SortedMap<String, Double> recent =
                days.tailMap(last().minusDays(DAYS - 1).toString());
        double[] values = recent.values().stream().mapToDouble(value -> value).toArray();
        return new Cell.Trend(
                Text.of("{}, from {} to {}; a dashed line is its limit", name, recent.firstKey(), recent.lastKey()),
                Mission.times(recent),
                values,
                DoubleStream.of(limit, -limit)
                        .filter(level -> Arrays.stream(values).anyMatch(value -> value * level > 0))
                        .toArray());
    }
}
