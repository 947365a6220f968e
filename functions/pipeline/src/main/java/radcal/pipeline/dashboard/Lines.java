package radcal.pipeline.dashboard;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.matchup.overpass.OverpassSums;
import radcal.core.omb.OmbFigures;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.series.GainDay;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.series.OverpassDay;
import radcal.pipeline.series.ScanDay;
import radcal.pipeline.series.ShiftSums;
import radcal.pipeline.series.SiteDay;
import radcal.pipeline.series.TrackedDay;
import radcal.pipeline.series.WatchedDays;
import radcal.pipeline.store.Store;

/** Every daily series of an instrument, by name. A series is read only when it is asked for. */
public final class Lines {
    private static final String RADIANCE = "mW/(m² sr cm⁻¹)";

    private final Mission mission;
    private final Profile profile;
    private final Map<String, Supplier<Stream<Line>>> series = new LinkedHashMap<>();

    public Lines(Store store, String instrument, Profile profile) {
        this(new Mission(store, instrument, true), profile);
    }

    Lines(Mission mission, Profile profile) {
        this.mission = mission;
        this.profile = profile;
        interferometer();
        blackbody();
        define(
                "bias",
                "Bias",
                "K",
                name -> (profile.has("imager") ? profile.imager().references() : List.<String>of())
                        .stream()
                                .flatMap(reference -> Stream.concat(
                                        mission.pairs(reference).entrySet().stream()
                                                .map(band -> Line.of(
                                                        name,
                                                        band.getKey() + " against " + reference,
                                                        band.getValue(),
                                                        day -> day.overall().mean(),
                                                        profile.imager().biasLimitK())),
                                        figures(WatchedDays.imported(mission.documents, mission.instrument, reference))
                                                .entrySet()
                                                .stream()
                                                .map(band -> Line.of(
                                                        name,
                                                        band.getKey() + " against " + reference
                                                                + WatchedDays.AS_IMPORTED,
                                                        band.getValue(),
                                                        value -> value,
                                                        profile.imager().biasLimitK())))));
        if (profile.has("sounder")) {
            sounder();
        }
    }

    private void define(String name, String title, String unit, Function<Line.Series, Stream<Line>> lines) {
        series.put(name, () -> lines.apply(new Line.Series(name, title, unit)));
    }

    private Stream<Line> byBand(Line.Series kind, ToDoubleFunction<GranuleDay> value) {
        return mission.bands().stream()
                .map(band -> Line.of(
                        kind,
                        band,
                        mission.granules(band),
                        value,
                        kind.name().equals("noise") ? Gauge.nednLimit(profile, band) : Double.NaN));
    }

    private void interferometer() {
        define("noise", "Noise of the median detector", RADIANCE, name -> byBand(name, GranuleDay::nedn));
        define("linear-gain", "Linear gain", RADIANCE + " per count", name -> byBand(name, GranuleDay::a1));
        define(
                "response-drift",
                "Drift of the spectral response",
                "share of the peak",
                name -> byBand(name, GranuleDay::responseDrift));
        define(
                "ageing",
                "Non-linearity against the one in use",
                "% of μ",
                name -> mission.bands().stream()
                        .flatMap(band -> mission.granules(band).values().stream()
                                .flatMap(day -> day.newest().aged().keySet().stream())
                                .distinct()
                                .sorted()
                                .map(detector -> Line.of(
                                        name,
                                        band + " detector " + detector,
                                        mission.granules(band),
                                        day -> day.newest().changeOf(detector),
                                        Double.NaN))));
        define(
                "tracked",
                "Tracked non-linearity",
                "% of μ",
                name -> mission.bands().stream()
                        .map(band -> Line.of(
                                name,
                                band,
                                mission.days(TrackedDay.series(mission.instrument, band)),
                                TrackedDay::changePercent,
                                Double.NaN)));
        define(
                "quadratic-term",
                "Quadratic term",
                "per unit of the file",
                name -> mission.scans().values().stream()
                        .flatMap(day -> day.records().keySet().stream())
                        .distinct()
                        .sorted()
                        .map(record -> Line.of(
                                name,
                                record,
                                mission.scans(),
                                day -> Optional.ofNullable(day.records().get(record))
                                        .map(ScanDay.Term::quadratic)
                                        .orElse(Double.NaN),
                                Double.NaN)));
    }

    private void blackbody() {
        define(
                "gain",
                "Gain",
                RADIANCE + " per count",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(name, channel, mission.gains(channel), GainDay::gain, Double.NaN)));
        define(
                "t-ebb",
                "T_EBB",
                "K",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(name, channel, mission.gains(channel), GainDay::tEbb, Double.NaN)));
        define(
                "site-bias",
                "Bias left at the site",
                "K",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(
                                name,
                                channel,
                                mission.days(SiteDay.series(mission.instrument, channel)),
                                SiteDay::errorK,
                                profile.has("ebb") ? profile.ebb().biasLimitK() : Double.NaN)));
        define(
                "blackbody-change",
                "Change of the blackbody",
                "K",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(
                                name,
                                channel,
                                mission.days(SiteDay.series(mission.instrument, channel)),
                                SiteDay::changeK,
                                Double.NaN)));
        series.put("telemetry", () -> mission.channels().stream().flatMap(this::telemetry));
    }

    private void sounder() {
        OmbSeries omb = new OmbSeries(mission.instrument);
        define(
                "omb",
                "O−B of a key channel",
                "K",
                name -> mission.keyChannels().values().stream()
                        .flatMap(Arrays::stream)
                        .map(OmbSeries.KeyChannel::wavenumber)
                        .distinct()
                        .sorted()
                        .map(wavenumber -> Line.of(
                                name,
                                Text.of("{} cm⁻¹", wavenumber),
                                mission.keyChannels(),
                                day -> Arrays.stream(day)
                                        .filter(one -> one.wavenumber() == wavenumber)
                                        .mapToDouble(OmbSeries.KeyChannel::meanK)
                                        .findFirst()
                                        .orElse(Double.NaN),
                                profile.sounder().biasLimitK())));
        series.put("omb-watched", this::watchedOmb);
        series.put(
                "overpass",
                () -> figures(OverpassDay.watched(mission.documents, mission.instrument)).entrySet().stream()
                        .map(one -> new Line(
                                "overpass",
                                one.getKey(),
                                "Difference at overpasses: " + OverpassSums.title(one.getKey()),
                                "K",
                                one.getValue(),
                                profile.sounder().biasLimitK())));
        define(
                "double-difference",
                "Double difference",
                "K",
                name -> Stream.of(Line.of(
                        name,
                        "all channels",
                        mission.days(omb.differences()),
                        OmbSeries.MeanDifference::meanK,
                        Double.NaN)));
        define("spectral-shift", "Spectral shift", "ppm", name -> {
            SortedMap<String, ShiftSums[]> days = mission.days(ShiftSums.series(mission.instrument));
            return Arrays.stream(ShiftSums.sum(List.copyOf(days.values())))
                    .map(band -> Line.of(
                            name,
                            band.name(),
                            days,
                            day -> Arrays.stream(day)
                                    .filter(one -> one.sameBand(band))
                                    .mapToDouble(one -> one.total().value())
                                    .findFirst()
                                    .orElse(Double.NaN),
                            profile.sounder().largestShiftPpm()));
        });
    }

    private SortedMap<String, SortedMap<String, Double>> figures(WatchedDays watched) {
        SortedMap<String, SortedMap<String, Double>> figures = new TreeMap<>();
        mission.days(watched.days())
                .forEach((date, day) -> day.figures()
                        .forEach((figure, value) -> figures.computeIfAbsent(figure, unused -> new TreeMap<>())
                                .put(date, value.value())));
        return figures;
    }

    private Stream<Line> telemetry(String channel) {
        return figures(new WatchedDays(mission.documents, mission.instrument, "ebb-" + channel)).entrySet().stream()
                .map(one -> new Line(
                        "telemetry",
                        channel + " " + one.getKey(),
                        TelemetryHours.title(one.getKey()) + ": " + channel,
                        TelemetryHours.unit(one.getKey()),
                        one.getValue(),
                        Double.NaN));
    }

    private Stream<Line> watchedOmb() {
        return figures(new WatchedDays(mission.documents, mission.instrument, "omb")).entrySet().stream()
                .map(one -> new Line(
                        "omb-watched",
                        one.getKey(),
                        OmbFigures.title(one.getKey()),
                        OmbFigures.unit(one.getKey()),
                        one.getValue(),
                        one.getKey().matches("(bias|channel) .*")
                                ? profile.sounder().biasLimitK()
                                : one.getKey().startsWith(OmbFigures.GROSS)
                                        ? profile.sounder().grossK()
                                        : Double.NaN));
    }

    /** The lines of a series that have data. */
    public List<Line> of(String name) {
        return series.getOrDefault(name, Stream::empty)
                .get()
                .filter(line -> !line.days().isEmpty())
                .toList();
    }

    /** What a sounder's days show even if all their footprints were screened. */
    Optional<Line> unscreened() {
        return of("omb-watched").stream()
                .filter(line -> line.subject().equals(OmbFigures.WARM_END))
                .findFirst();
    }

    /** The names of those that have data. */
    public List<String> names() {
        return series.keySet().stream().filter(name -> !of(name).isEmpty()).toList();
    }

    /** The line that shows what an alert is about. One of an earlier release names no series, and takes the nearest. */
    Optional<Line> evidence(InstrumentAlert alert) {
        String subject = alert.subject();
        String watched = alert.series().orElse("");
        Map.Entry<String, String> wanted =
                switch (alert.type()) {
                    case InstrumentAlert.OMB, InstrumentAlert.MODEL ->
                        Map.entry(watched.isEmpty() ? "omb" : "omb-watched", watched);
                    case InstrumentAlert.TELEMETRY -> Map.entry("telemetry", subject + " " + watched);
                    case InstrumentAlert.OVERPASS -> Map.entry("overpass", watched);
                    case InstrumentAlert.NOISE -> Map.entry("noise", subject);
                    case InstrumentAlert.AGEING ->
                        Map.entry("ageing", subject.split(" ", -1)[0] + " detector " + watched.replaceAll("\\D", ""));
                    case InstrumentAlert.SHIFT -> Map.entry("spectral-shift", subject);
                    case InstrumentAlert.GAP ->
                        Map.entry(
                                Stream.of("omb", "overpass", "bias", "gain", "noise", "quadratic-term")
                                        .filter(name -> !of(name).isEmpty())
                                        .findFirst()
                                        .orElse(""),
                                "");
                    default ->
                        switch (alert.function()) {
                            case "ebb" -> Map.entry("blackbody-change", subject);
                            case "matchup" -> Map.entry("bias", subject);
                            case "orbit" ->
                                Map.entry(
                                        subject.endsWith(" gain") ? "linear-gain" : "response-drift",
                                        subject.replaceFirst(" \\w+$", ""));
                            default -> Map.entry("quadratic-term", watched);
                        };
                };
        return of(wanted.getKey()).stream()
                .min(Comparator.comparing(line -> !line.subject().equals(wanted.getValue())));
    }
}
