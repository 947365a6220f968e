package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.omb.Departures;
import radcal.core.omb.Footprints;
import radcal.core.omb.Omb;
import radcal.core.omb.OmbFigures;
import radcal.core.omb.Spectra;
import radcal.core.statistics.Moments;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Maps;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.OmbSeries;

/** The plots of a sounder's O−B. */
public final class SounderReport {
    private static final String OMB = "O−B (K)";

    private SounderReport() {}

    private static SortedMap<Integer, double[]> againstCentre(Departures departures, SounderProfile profile) {
        SortedMap<Integer, double[]> differences = new TreeMap<>();
        Departures.Sums centre =
                departures.bins().get(new Departures.Bin("fov", Integer.toString(profile.centreFov())));
        if (centre != null) {
            departures
                    .group("fov")
                    .forEach((bin, sums) ->
                            differences.put((int) bin.number(), each(departures, k -> sums.mean(k) - centre.mean(k))));
        }
        return differences;
    }

    /** Each FOV's bias against the centre FOV's, as the mean over channels. */
    static Map<Integer, Double> fovAgainstCentre(Departures departures, SounderProfile profile) {
        return againstCentre(departures, profile).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, fov -> Moments.of(fov.getValue()).mean()));
    }

    private static double[] each(Departures departures, IntToDoubleFunction value) {
        return IntStream.range(0, departures.wavenumbers().length)
                .mapToDouble(value)
                .toArray();
    }

    /** Adds what there is to show while a granule waits for its background. */
    static void observed(Report report, Footprints footprints, Spectra spectra) {
        report.figure("Footprints", Integer.toString(footprints.count()));
        report.figure("Channels", Integer.toString(spectra.wavenumbers().length));
        Chart chart = Chart.spectrum("Hamming-apodised spectra", "Brightness temperature (K)");
        float[] row = new float[spectra.wavenumbers().length];
        IntStream.of(0, footprints.count() / 2).distinct().forEach(f -> {
            spectra.rows().read(f, row);
            chart.line(
                    "footprint " + f,
                    spectra.wavenumbers(),
                    IntStream.range(0, row.length).mapToDouble(k -> row[k]).toArray());
        });
        report.section("Observed", "Footprints are counted from 0.")
                .chart(chart)
                .chart(new Chart("Footprints", "Longitude (°E)", "Latitude (°N)")
                        .points(
                                "footprints",
                                IntStream.range(0, footprints.count()).boxed().toList(),
                                f -> footprints.at(Footprints.Field.LONGITUDE, f),
                                f -> footprints.at(Footprints.Field.LATITUDE, f)));
    }

    /** Adds a granule's statistics and the monitoring as it stands. */
    static void write(
            Report report, SounderProfile profile, Footprints footprints, Omb.Result result, OmbMonitor.State state) {
        Departures departures = result.departures();
        Departures.Sums all = departures.at(Departures.ALL);
        double[] x = departures.wavenumbers();
        report.figure("Clear footprints", result.clear() + " of " + footprints.count());
        report.figure("Median O−B", Report.signed(Moments.median(each(departures, all::mean))) + " K");
        report.figure("Median STD", Text.digits(Moments.median(each(departures, all::std)), 2) + " K");

        report.section(
                        "O−B spectrum",
                        "Observed less simulated brightness temperature in clear sky; the shading is one standard deviation.")
                .chart(Chart.spectrum("Mean spectra", "Brightness temperature (K)")
                        .line("observed", x, each(departures, k -> result.simulatedK()[k] + all.mean(k)))
                        .line("simulated", x, result.simulatedK()))
                .chart(Chart.spectrum("Mean and spread", OMB)
                        .band("mean", x, each(departures, all::mean), "STD", each(departures, all::std)))
                .chart(Maps.of(
                        "Map of O−B in the window channels",
                        IntStream.range(0, footprints.count()).boxed().toList(),
                        f -> footprints.at(Footprints.Field.LONGITUDE, f),
                        f -> footprints.at(Footprints.Field.LATITUDE, f),
                        f -> result.windowDeparture()[f]))
                .table(
                        "Footprints removed, by the first test failed",
                        List.of("Test", "Footprints"),
                        result.removed().entrySet().stream()
                                .map(test -> List.of(
                                        test.getKey().equals("glint")
                                                ? "glint (short waves only)"
                                                : test.getKey().replace('_', ' '),
                                        test.getValue()))
                                .toList());

        int[] keys = OmbFigures.keyChannels(profile.keyChannelsCm(), x);
        Chart consistency = new Chart("FOV less FOV " + profile.centreFov(), "FOV", "Difference of O−B (K)").whole();
        List<Map.Entry<Integer, double[]>> fovs =
                List.copyOf(againstCentre(departures, profile).entrySet());
        for (int k : keys) {
            consistency.points(name(x[k]), fovs, Map.Entry::getKey, fov -> fov.getValue()[k]);
        }
        report.section(
                        "By group",
                        "Mean O−B of the profile's key channels; statistics.csv has every channel. Glint bins are taken before glint screening.")
                .chart(group(departures, keys, "fov", "FOV", 0))
                .chart(consistency)
                .chart(group(departures, keys, "scan_position", "Scan position", 0))
                .chart(group(departures, keys, "latitude", "Latitude (°N)", 5))
                .chart(group(departures, keys, "scene_temperature", "Scene temperature (K)", 5))
                .chart(group(departures, keys, "glint", "Glint angle (°)", 5))
                .chart(group(departures, keys, "orbit_node", "Orbit node", 0))
                .chart(group(departures, keys, "daylight", "Daylight", 0));

        Report.Section section = report.section(
                        "Across granules",
                        "As it stood when this granule was added. Stability needs two days, and the double difference the reference sounder on the same day.")
                .chart(series(state.days()));
        state.stability().ifPresent(found -> stability(found).forEach(section::chart));
        state.doubleDifference()
                .ifPresent(found -> section.chart(
                        Chart.spectrum("Double difference against " + found.reference(), "Difference of mean O−B (K)")
                                .line(
                                        "double difference",
                                        found.channels().wavenumber(),
                                        found.channels().valueK())));
    }

    static String name(double wavenumber) {
        return Text.digits(wavenumber, 7) + " cm⁻¹";
    }

    private static Chart group(Departures departures, int[] keys, String group, String label, double toMiddle) {
        List<Map.Entry<Departures.Bin, Departures.Sums>> bins =
                List.copyOf(departures.group(group).entrySet());
        boolean words = bins.stream().anyMatch(bin -> Double.isNaN(bin.getKey().number()));
        Chart chart = new Chart(label.replaceFirst(" \\(.*", ""), label, OMB).whole();
        if (words) {
            chart.categories(bins.stream().map(bin -> bin.getKey().label()).toList());
        }
        double[] x = IntStream.range(0, bins.size())
                .mapToDouble(b -> words ? b : bins.get(b).getKey().number() + toMiddle)
                .toArray();
        for (int k : keys) {
            chart.marked(
                    name(departures.wavenumbers()[k]),
                    x,
                    bins.stream().mapToDouble(bin -> bin.getValue().mean(k)).toArray());
        }
        return chart;
    }

    /** Of all footprints, and of each field of view. */
    public static List<Chart> stability(OmbSeries.Stability stability) {
        String label = "STD of daily means (K)";
        Chart byFov =
                new Chart("Stability by field of view", "FOV", label).whole().fromZero();
        stability.byFov().stream()
                .collect(Collectors.groupingBy(OmbSeries.OfFov::wavenumber, TreeMap::new, Collectors.toList()))
                .forEach((wavenumber, fovs) ->
                        byFov.points(name(wavenumber), fovs, OmbSeries.OfFov::fov, OmbSeries.OfFov::valueK));
        return List.of(
                Chart.spectrum("Stability over 7 days", label)
                        .line(
                                "stability",
                                stability.channels().wavenumber(),
                                stability.channels().valueK()),
                byFov);
    }

    /** The daily means of the key channels, from their figures by date. */
    public static Chart series(SortedMap<String, OmbSeries.KeyChannel[]> days) {
        Map<Double, SortedMap<Double, Double>> channels = new TreeMap<>();
        days.forEach((date, figures) -> Arrays.stream(figures)
                .forEach(channel -> channels.computeIfAbsent(channel.wavenumber(), unused -> new TreeMap<>())
                        .put(Times.of(LocalDate.parse(date)), channel.meanK())));
        Chart chart = Chart.overTime("Daily mean", OMB);
        channels.forEach((wavenumber, means) -> chart.marked(
                name(wavenumber),
                means.keySet().stream().mapToDouble(time -> time).toArray(),
                means.values().stream().mapToDouble(mean -> mean).toArray()));
        return chart;
    }
}
