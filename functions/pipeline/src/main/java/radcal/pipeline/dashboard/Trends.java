package radcal.pipeline.dashboard;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.matchup.PairSums;
import radcal.core.statistics.Moments;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.document.Documents;
import radcal.pipeline.matchup.sounder.OverpassMonitor;
import radcal.pipeline.matchup.sounder.ShiftMonitor;
import radcal.pipeline.matchup.sounder.SounderReport;
import radcal.pipeline.orbit.Tracking;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;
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

/** An instrument's whole mission, as plots of its daily series. */
record Trends(Report report, Mission mission, Health health, Marks marks) {
    private static final String MARKED =
            " A level dashed line is a limit. Dashed upright lines and small ticks mark where new coefficients start, and solid lines where an alert does.";
    private static final int MOST_DETECTORS = 8;

    void write(Store store, List<String> kinds) {
        mission.bands().forEach(this::granules);
        scans();
        mission.channels().forEach(this::blackbody);
        kinds.stream().filter(kind -> kind.startsWith(ImagerCorrection.PREFIX)).forEach(this::bias);
        doubleDifferences(kinds.stream()
                .filter(kind -> kind.startsWith(ImagerCorrection.PREFIX))
                .map(kind -> kind.substring(ImagerCorrection.PREFIX.length()))
                .toList());
        health.profile().ifPresent(profile -> imported(new Lines(mission, profile)));
        overpasses();
        if (!mission.keyChannels().isEmpty()
                || health.gauges().stream().anyMatch(gauge -> gauge.name().equals(Gauge.UNSCREENED))) {
            sounder(store);
        }
    }

    private static <T> double[] values(SortedMap<String, T> days, ToDoubleFunction<T> value) {
        return days.values().stream().mapToDouble(value).toArray();
    }

    private static <T> Chart daily(String title, String label, SortedMap<String, T> days, ToDoubleFunction<T> value) {
        return Chart.overTime(title, label).points("daily value", Mission.times(days), values(days, value));
    }

    /** Adds a profile's limit to a plot, and for a bias its negative too, where the plot has something to hold it against. */
    private Chart limited(
            Chart chart, SortedMap<String, ?> days, String section, ToDoubleFunction<Profile> limit, boolean signed) {
        health.profile()
                .filter(profile -> profile.has(section) && !chart.isEmpty())
                .ifPresent(profile -> {
                    chart.limit(signed ? "upper limit" : "limit", Mission.times(days), limit.applyAsDouble(profile));
                    if (signed) {
                        chart.limit("lower limit", Mission.times(days), -limit.applyAsDouble(profile));
                    }
                });
        return chart;
    }

    private void granules(String band) {
        SortedMap<String, GranuleDay> days = mission.granules(band);
        List<Chart.Mark> events = marks.of(
                alert -> Set.of("lab", "orbit").contains(alert.function())
                        && alert.subject().matches("(.*[ -])?" + Pattern.quote(band) + "( .*)?"),
                Nonlinearity.kind(band).name(),
                TrackedTerms.kind(band).name());
        Report.Section section = report.section("Band " + band, "Each point is the mean of a day's granules." + MARKED);
        Stream.of(
                        limited(
                                daily("Noise of the median detector", "NEdN (mW/(m² sr cm⁻¹))", days, GranuleDay::nedn)
                                        .fromZero(),
                                days,
                                "interferometer",
                                profile -> Gauge.nednLimit(profile, band),
                                false),
                        ageing(days),
                        Tracking.chart(band, mission.days(TrackedDay.series(mission.instrument, band))),
                        daily("Linear gain a1", "Radiance per count", days, GranuleDay::a1),
                        daily("Drift of the spectral response", "Share of its peak", days, GranuleDay::responseDrift)
                                .fromZero())
                .forEach(chart -> section.chart(chart.marks(events)));
    }

    /** The detectors whose non-linearity has strayed the farthest.  */
    private static Chart ageing(SortedMap<String, GranuleDay> days) {
        Chart chart = Chart.overTime("Ageing", "μ against the one in use (%)").fromZero();
        days.values().stream()
                .flatMap(day -> day.newest().aged().entrySet().stream())
                .sorted(Comparator.comparingDouble(one -> -Math.abs(one.getValue())))
                .map(Map.Entry::getKey)
                .distinct()
                .limit(MOST_DETECTORS)
                .sorted()
                .forEach(detector -> chart.points(
                        "detector " + detector,
                        Mission.times(days),
                        values(days, day -> day.newest().changeOf(detector))));
        return chart;
    }

    private void scans() {
        SortedMap<String, ScanDay> days = mission.scans();
        Chart terms = Chart.overTime("Quadratic term", "Per unit of the file");
        Chart distortions = Chart.overTime("Distortion of the centre burst", "Share of its height (%)")
                .fromZero();
        days.values().stream()
                .flatMap(day -> day.records().keySet().stream())
                .distinct()
                .sorted()
                .forEach(name -> {
                    List<ScanDay.Term> points = days.values().stream()
                            .flatMap(day -> Stream.ofNullable(day.records().get(name)))
                            .toList();
                    terms.points(name, points, ScanDay.Term::time, ScanDay.Term::quadratic);
                    distortions.points(name, points, ScanDay.Term::time, ScanDay.Term::distortionPercent);
                });
        report.section(
                        "Non-linearity of single files",
                        "Each point is the mean of a day's files. The term follows the detector and the amplifier's gain, and the distortion also follows the amount of light.")
                .chart(terms)
                .chart(distortions);
    }

    private void blackbody(String channel) {
        SortedMap<String, SiteDay> sites = mission.days(SiteDay.series(mission.instrument, channel));
        SortedMap<String, GainDay> gains = mission.gains(channel);
        List<Chart.Mark> events = marks.of(
                alert -> alert.function().equals("ebb") && alert.subject().equals(channel),
                Kind.ebb(channel).name());
        Report.Section section = report.section(
                "Channel " + channel,
                "T_EBB is the temperature that the onboard blackbody appears to have through the optics." + MARKED);
        Stream.of(
                        daily(
                                "Change of the blackbody",
                                "Site less the earliest transform (K)",
                                sites,
                                SiteDay::changeK),
                        limited(
                                daily(
                                        "Bias left after calibration",
                                        "Site less the transform in force (K)",
                                        sites,
                                        SiteDay::errorK),
                                sites,
                                "ebb",
                                profile -> profile.ebb().biasLimitK(),
                                true),
                        daily("Gain", "mW/(m² sr cm⁻¹) per count", gains, GainDay::gain),
                        daily("T_EBB", "Temperature (K)", gains, GainDay::tEbb))
                .forEach(chart -> section.chart(chart.marks(events)));
    }

    /** Of an imager's first reference with each other one. */
    private void doubleDifferences(List<String> references) {
        references.stream().skip(1).forEach(other -> {
            Chart chart = Chart.overTime(other + " less " + references.get(0), "Double difference (K)");
            SortedMap<String, SortedMap<String, PairSums>> second = mission.pairs(other);
            mission.pairs(references.get(0)).forEach((band, first) -> {
                SortedMap<String, Double> days = new TreeMap<>();
                second.getOrDefault(band, new TreeMap<>())
                        .forEach((date, sums) -> Optional.ofNullable(first.get(date))
                                .ifPresent(own -> days.put(
                                        date,
                                        own.overall().mean() - sums.overall().mean())));
                chart.points(band, Mission.times(days), values(days, value -> value));
            });
            if (!chart.isEmpty()) {
                report.section(
                                "Double difference with " + other,
                                "The imager's own bias drops out of the difference of its daily biases against two references.")
                        .chart(chart);
            }
        });
    }

    private void bias(String kind) {
        String reference = kind.substring(ImagerCorrection.PREFIX.length());
        Report.Section section = report.section(
                "Bias against " + reference,
                "Each point is a day's mean, with or without the correction for the view angle." + MARKED);
        mission.pairs(reference).forEach((band, days) -> {
            Chart chart = Chart.overTime(band, "Monitored less reference (K)");
            for (String light : List.of("day", "night", "unknown")) {
                String name = light.replace("unknown", "day or night");
                chart.points(
                                name,
                                Mission.times(days),
                                values(
                                        days,
                                        day -> day.bias()
                                                .getOrDefault(light, Moments.NONE)
                                                .mean()))
                        .points(
                                name + ", before correction",
                                Mission.times(days),
                                values(
                                        days,
                                        day -> day.uncorrected()
                                                .getOrDefault(light, Moments.NONE)
                                                .mean()));
            }
            section.chart(limited(
                            chart, days, "imager", profile -> profile.imager().biasLimitK(), true)
                    .marks(marks.of(alert -> alert.subject().equals(band + " against " + reference), kind)));
        });
    }

    private void imported(Lines lines) {
        Report.Section section = report.section(
                "Imported bias", "Each point is the bias at the standard scene of an imported correction." + MARKED);
        lines.of("bias").stream()
                .filter(line -> line.subject().endsWith(WatchedDays.AS_IMPORTED))
                .forEach(line -> section.chart(
                        line.chart().marks(marks.of(alert -> alert.subject().equals(line.subject())))));
    }

    private void overpasses() {
        SortedMap<String, OverpassDay> days = mission.overpasses();
        if (!days.isEmpty()) {
            report.section(
                            "Overpasses with the reference sounder",
                            "Each point is a day's mean over the places that both saw." + MARKED)
                    .chart(limited(
                                    OverpassMonitor.chart(
                                            mission.days(OverpassDay.watched(mission.documents, mission.instrument)
                                                    .days())),
                                    days,
                                    "sounder",
                                    profile -> profile.sounder().biasLimitK(),
                                    true)
                            .marks(marks.of(alert -> alert.type().equals(InstrumentAlert.OVERPASS))))
                    .budget(
                            "Budget of " + days.lastKey(),
                            requireNonNull(days.get(days.lastKey())).budgetK());
        }
    }

    private void sounder(Store store) {
        OmbSeries series = new OmbSeries(mission.instrument);
        List<Chart.Mark> events = marks.of(alert -> alert.type().equals(InstrumentAlert.OMB), SounderBias.KIND.name());
        Report.Section section = report.section(
                        "Observation less background (O−B)",
                        "The background is what a model simulates for the same clear footprints." + MARKED)
                .chart(OmbMap.of(mission.strips()).marks(events))
                .chart(limited(
                                SounderReport.series(mission.keyChannels()),
                                mission.keyChannels(),
                                "sounder",
                                profile -> profile.sounder().biasLimitK(),
                                true)
                        .marks(events))
                .chart(differences(mission.days(series.differences())).marks(events))
                .chart(ShiftMonitor.chart(mission.days(ShiftSums.series(mission.instrument)))
                        .marks(marks.of(
                                alert -> alert.type().equals(InstrumentAlert.SHIFT), SpectralScale.KIND.name())));
        health.profile()
                .flatMap(profile -> new Lines(mission, profile).unscreened())
                .ifPresent(line -> section.chart(line.chart().marks(events)));
        new Documents(store)
                .read(series.stability(), OmbSeries.Stability.class)
                .ifPresent(found -> SounderReport.stability(found).forEach(section::chart));
    }

    private static Chart differences(SortedMap<String, OmbSeries.MeanDifference> days) {
        Chart chart = Chart.overTime("Double difference", "O−B less the reference sounder's (K)")
                .points("all channels", Mission.times(days), values(days, OmbSeries.MeanDifference::meanK));
        days.values().stream()
                .flatMap(day -> day.stretchesK().keySet().stream())
                .distinct()
                .sorted()
                .forEach(from -> chart.line(
                        Text.of("{} to {} cm⁻¹", from, from + OmbSeries.MeanDifference.STRETCH_CM),
                        Mission.times(days),
                        values(days, day -> day.stretchesK().getOrDefault(from, Double.NaN))));
        return chart;
    }
}
