package radcal.pipeline.matchup.sounder;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.omb.Departures;
import radcal.core.omb.KeyDepartures;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Maps;
import radcal.pipeline.report.Report;

/** The plots of a granule's key channels by place, and by two groups at once. */
final class KeyChannelPlots {
    private static final String OMB = "O−B (K)";
    private static final int MOST_LINES = 9;

    private KeyChannelPlots() {}

    static void write(
            Report report,
            double[] channels,
            Map<String, List<KeyDepartures.Crossed>> crossed,
            List<KeyDepartures.Crossed> cells) {
        Report.Section maps =
                report.section("Maps of the key channels", "The mean O−B in cells of one degree, as in map.csv.");
        Report.Section fovs = report.section(
                "Field of view against scan position",
                "The mean and the standard deviation of O−B in each key channel, for up to " + MOST_LINES
                        + " fields of view.");
        Report.Section nodes = report.section("Orbit node against scan position and daylight", "Mean O−B.");
        Function<String, List<KeyDepartures.Crossed>> group = name -> crossed.getOrDefault(name, List.of());
        List<KeyDepartures.Crossed> daylight = group.apply(KeyDepartures.NODE_DAYLIGHT);
        Chart byDaylight = new Chart("Orbit node and daylight", "Orbit node and daylight", OMB)
                .whole()
                .categories(daylight.stream()
                        .map(bin -> bin.first().label() + ", " + bin.second().label())
                        .toList());
        for (int channel = 0; channel < channels.length; channel++) {
            int c = channel;
            String name = SounderReport.name(channels[c]);
            maps.chart(Maps.of(
                    "O−B at " + name,
                    cells,
                    cell -> cell.second().number() + 0.5,
                    cell -> cell.first().number() + 0.5,
                    cell -> cell.sums().mean(c)));
            fovs.chart(byScan(
                            "Mean at " + name, OMB, "FOV ", group.apply(KeyDepartures.FOV_SCAN), sums -> sums.mean(c)))
                    .chart(byScan(
                            "Spread at " + name,
                            "STD of O−B (K)",
                            "FOV ",
                            group.apply(KeyDepartures.FOV_SCAN),
                            sums -> sums.count()[c] < 2 ? Double.NaN : sums.std(c)));
            nodes.chart(byScan("Mean at " + name, OMB, "", group.apply(KeyDepartures.NODE_SCAN), sums -> sums.mean(c)));
            byDaylight.points(
                    name,
                    IntStream.range(0, daylight.size()).boxed().toList(),
                    b -> b,
                    b -> daylight.get(b).sums().mean(c));
        }
        nodes.chart(byDaylight);
    }

    private static Chart byScan(
            String title,
            String label,
            String prefix,
            List<KeyDepartures.Crossed> bins,
            ToDoubleFunction<Departures.Sums> value) {
        Chart chart = new Chart(title, "Scan position", label).whole();
        bins.stream()
                .collect(Collectors.groupingBy(bin -> bin.first().label(), LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .limit(MOST_LINES)
                .forEach(line -> chart.marked(
                        prefix + line.getKey(),
                        line.getValue().stream()
                                .mapToDouble(bin -> bin.second().number())
                                .toArray(),
                        line.getValue().stream()
                                .mapToDouble(bin -> value.applyAsDouble(bin.sums()))
                                .toArray()));
        return chart;
    }
}
