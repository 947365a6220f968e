package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.pipeline.report.Chart;
import radcal.pipeline.series.OmbSeries;

/** A sounder's O−B as a map of channel against day. */
final class OmbMap {
    /** A long mission is averaged over several days a column, to keep the page small. */
    private static final int MOST_CELLS = 200_000;

    private OmbMap() {}

    static Chart of(SortedMap<String, OmbSeries.Strip> days) {
        double step = OmbSeries.Strip.STEP_CM;
        List<OmbSeries.Strip> filled =
                days.values().stream().filter(strip -> strip.meanK().length > 0).toList();
        double from = filled.stream().mapToDouble(OmbSeries.Strip::fromCm).min().orElse(0);
        ToIntFunction<OmbSeries.Strip> first = strip -> (int) Math.round((strip.fromCm() - from) / step);
        int rows = filled.stream()
                .mapToInt(strip -> first.applyAsInt(strip) + strip.meanK().length)
                .max()
                .orElse(0);
        int span = (int) ((long) days.size() * rows / MOST_CELLS) + 1;
        SortedMap<Long, List<OmbSeries.Strip>> columns = new TreeMap<>();
        days.forEach((date, strip) -> columns.computeIfAbsent(
                        Math.floorDiv(LocalDate.parse(date).toEpochDay(), span), unused -> new ArrayList<>())
                .add(strip));
        double[][] kelvins = columns.values().stream()
                .map(strips -> {
                    double[] sums = new double[rows];
                    int[] counts = new int[rows];
                    for (OmbSeries.Strip strip : strips) {
                        for (int k = 0, row = first.applyAsInt(strip); k < strip.meanK().length; k++, row++) {
                            if (!Double.isNaN(strip.meanK()[k])) {
                                sums[row] += strip.meanK()[k];
                                counts[row]++;
                            }
                        }
                    }
                    Arrays.setAll(sums, row -> sums[row] / counts[row]);
                    return sums;
                })
                .toArray(double[][]::new);
        // A sounder with few channels gets a row for each, where an even scale would leave only hairlines.
        int[] held = IntStream.range(0, rows)
                .filter(row -> Stream.of(kelvins).anyMatch(column -> !Double.isNaN(column[row])))
                .toArray();
        int[] shown = 2 * held.length < rows ? held : IntStream.range(0, rows).toArray();
        return Chart.map(
                Text.of(
                        "O−B by channel and day, in means over {} cm⁻¹{}",
                        step,
                        span > 1 ? " and " + span + " days" : ""),
                "O−B",
                columns.keySet().stream()
                        .mapToDouble(column -> (double) column * span * Times.DAY)
                        .toArray(),
                (double) span * Times.DAY,
                Arrays.stream(shown).mapToDouble(row -> from + step * row).toArray(),
                step,
                Stream.of(kelvins)
                        .map(column -> Arrays.stream(shown)
                                .mapToDouble(row -> column[row])
                                .toArray())
                        .toArray(double[][]::new));
    }
}
