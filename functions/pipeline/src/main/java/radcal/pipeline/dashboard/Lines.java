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
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.series.GainDay;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.OmbSeries;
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
    private final Map<String, Function<String, Stream<Line>>> series = new LinkedHashMap<>();

    public Lines(Store store, String instrument, Profile profile) {
        this(new Mission(store, instrument, true), profile);
    }

    Lines(Mission mission, Profile profile) {
        this.mission = mission;
        this.profile = profile;
        interferometer();
        blackbody();
        series.put(
                "bias",
                name -> (profile.has("imager") ? profile.imager().references() : List.<String>of())
                        .stream()
                                .flatMap(reference -> Stream.concat(
                                        mission.pairs(reference).entrySet().stream()
                                                .map(band -> Line.of(
                                                        name,
                                                        band.getKey() + " against " + reference,
                                                        "K",
                                                        band.getValue(),
                                                        day -> day.overall().mean(),
                                                        profile.imager().biasLimitK())),
                                        figures(WatchedDays.imported(mission.documents, mission.instrument, reference))
                                                .entrySet()
                                                .stream()
                                                .map(band -> new Line(
                                                        name,
                                                        band.getKey() + " against " + reference
                                                                + WatchedDays.AS_IMPORTED,
                                                        "K",
                                                        band.getValue(),
                                                        profile.imager().biasLimitK())))));
        if (profile.has("sounder")) {
            sounder();
        }
    }

    private Stream<Line> byBand(String name, String unit, ToDoubleFunction<GranuleDay> value) {
        return mission.bands().stream()
                .map(band -> Line.of(
                        name,
                        band,
                        unit,
                        mission.granules(band),
                        value,
                        name.equals("noise") ? Gauge.nednLimit(profile, band) : Double.NaN));
    }

    private void interferometer() {
        series.put("noise", name -> byBand(name, RADIANCE, GranuleDay::nedn));
        series.put("linear-gain", name -> byBand(name, RADIANCE + " per count", GranuleDay::a1));
        series.put("response-drift", name -> byBand(name, "share of the peak", GranuleDay::responseDrift));
        series.put(
                "ageing",
                name -> mission.bands().stream()
                        .flatMap(band -> mission.granules(band).values().stream()
                                .flatMap(day -> day.newest().aged().keySet().stream())
                                .distinct()
                                .sorted()
                                .map(detector -> Line.of(
                                        name,
                                        band + " detector " + detector,
                                        "% of μ",
                                        mission.granules(band),
                                        day -> day.newest().changeOf(detector),
                                        Double.NaN))));
        series.put(
                "tracked",
                name -> mission.bands().stream()
                        .map(band -> Line.of(
                                name,
                                band,
                                "% of μ",
                                mission.days(TrackedDay.series(mission.instrument, band)),
                                TrackedDay::changePercent,
                                Double.NaN)));
        series.put(
                "quadratic-term",
                name -> mission.scans().values().stream()
                        .flatMap(day -> day.records().keySet().stream())
                        .distinct()
                        .sorted()
                        .map(record -> Line.of(
                                name,
                                record,
                                "per unit of the file",
                                mission.scans(),
                                day -> Optional.ofNullable(day.records().get(record))
                                        .map(ScanDay.Term::quadratic)
                                        .orElse(Double.NaN),
                                Double.NaN)));
    }

    private void blackbody() {
        series.put(
                "gain",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(
                                name,
                                channel,
                                RADIANCE + " per count",
                                mission.gains(channel),
                                GainDay::gain,
                                Double.NaN)));
        series.put(
                "t-ebb",
                name -> mission.channels().stream()
                        .map(channel ->
                                Line.of(name, channel, "K", mission.gains(channel), GainDay::tEbb, Double.NaN)));
        series.put(
                "site-bias",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(
                                name,
                                channel,
                                "K",
                                mission.days(SiteDay.series(mission.instrument, channel)),
                                SiteDay::errorK,
                                profile.has("ebb") ? profile.ebb().biasLimitK() : Double.NaN)));
        series.put(
                "blackbody-change",
                name -> mission.channels().stream()
                        .map(channel -> Line.of(
                                name,
                                channel,
                                "K",
                                mission.days(SiteDay.series(mission.instrument, channel)),
                                SiteDay::changeK,
                                Double.NaN)));
        series.put(
                "telemetry",
                name -> mission.channels().stream().flatMap(channel -> watched(name, "ebb-" + channel, channel + " ")));
    }

    private void sounder() {
        OmbSeries omb = new OmbSeries(mission.instrument);
        series.put(
                "omb",
                name -> mission.keyChannels().values().stream()
                        .flatMap(Arrays::stream)
                        .map(OmbSeries.KeyChannel::wavenumber)
                        .distinct()
                        .sorted()
                        .map(wavenumber -> Line.of(
                                name,
                                Text.of("{} cm⁻¹", wavenumber),
                                "K",
                                mission.keyChannels(),
                                day -> Arrays.stream(day)
                                        .filter(one -> one.wavenumber() == wavenumber)
                                        .mapToDouble(OmbSeries.KeyChannel::meanK)
                                        .findFirst()
                                        .orElse(Double.NaN),
                                profile.sounder().biasLimitK())));
        series.put("omb-watched", name -> watched(name, "omb", ""));
        series.put(
                "double-difference",
                name -> Stream.of(Line.of(
                        name,
                        "all channels",
                        "K",
                        mission.days(omb.differences()),
                        OmbSeries.MeanDifference::meanK,
                        Double.NaN)));
        series.put("spectral-shift", name -> {
            SortedMap<String, ShiftSums[]> days = mission.days(ShiftSums.series(mission.instrument));
            return Arrays.stream(ShiftSums.sum(List.copyOf(days.values())))
                    .map(band -> Line.of(
                            name,
                            band.name(),
                            "ppm",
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

    private Stream<Line> watched(String name, String watch, String prefix) {
        boolean omb = watch.equals("omb");
        return figures(new WatchedDays(mission.documents, mission.instrument, watch)).entrySet().stream()
                .map(one -> new Line(
                        name,
                        prefix + one.getKey(),
                        omb && !one.getKey().matches("yield|count|\\w+_coverage .*") ? "K" : "",
                        one.getValue(),
                        omb && one.getKey().matches("(bias|channel) .*")
                                ? profile.sounder().biasLimitK()
                                : Double.NaN));
    }

    /** The lines of a series that have data. */
    public List<Line> of(String name) {
        return series.getOrDefault(name, unused -> Stream.empty())
                .apply(name)
                .filter(line -> !line.days().isEmpty())
                .toList();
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
                    case InstrumentAlert.NOISE -> Map.entry("noise", subject);
                    case InstrumentAlert.AGEING ->
                        Map.entry("ageing", subject.split(" ", -1)[0] + " detector " + watched.replaceAll("\\D", ""));
                    case InstrumentAlert.SHIFT -> Map.entry("spectral-shift", subject);
                    case InstrumentAlert.GAP ->
                        Map.entry(
                                Stream.of("omb", "bias", "gain", "noise", "quadratic-term")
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
