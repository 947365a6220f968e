package radcal.core.format.imager;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.Limit;
import radcal.core.Times;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Declared;
import radcal.core.matchup.Correction;

/** An agency's GSICS correction, near-real-time or re-analysis. */
public final class GsicsReader {
    /**
     * One channel on one date, with radiance in mW/(m² sr cm⁻¹).
     *
     * @param microns its central wavelength
     */
    public record Channel(String name, double microns, Correction correction) {}

    /** One date, and the span of time that the file says it is valid for, in seconds since 1970. */
    public record Day(double date, double from, double to, List<Channel> channels) {}

    private GsicsReader() {}

    public static boolean recognises(ArrayFile file) {
        return file.has("slope") && file.has("offset") && file.has("channel_name") && file.has("date");
    }

    /** In order of time. A channel is left out on the dates on which it is filled. */
    public static List<Day> read(ArrayFile file) {
        if (!recognises(file)) {
            throw file.fault(
                    "this is no GSICS correction, which has date, channel_name, slope and offset; its variables are {}. Import such a file, or JSON.",
                    file.names());
        }
        List<String> names = Declared.texts(file, "channel_name")
                .orElseThrow(
                        () -> file.fault("channel_name holds no text. Import the file as the agency delivers it."));
        double[] dates = file.require("date").times();
        Axis date = Axis.of(dates.length, "date");
        Axis channel = Axis.of(names.size(), "chan");
        Limit.VALUES.check((double) dates.length * names.size());
        Function<String, double[]> dated = name -> values(file, name, dates.length * names.size(), date, channel);
        double[] valid = file.find("validity_period")
                .map(found -> found.as(date, Axis.of(2, "validity")).times())
                .orElseGet(() -> Arrays.stream(dates)
                        .flatMap(day -> DoubleStream.of(day, day + Times.DAY))
                        .toArray());
        double[] metres = values(file, "central_wavelength", names.size(), channel);
        double[] standard = values(file, "std_scene_tb", names.size(), channel);
        double[] slope = dated.apply("slope");
        double[] offset = dated.apply("offset");
        double[] slopeSe = dated.apply("slope_se");
        double[] offsetSe = dated.apply("offset_se");
        double[] covariance = dated.apply("covariance");
        double[] bias = dated.apply("std_scene_tb_bias");
        double[] biasSe = dated.apply("std_scene_tb_bias_se");
        double[] count = dated.apply("number_of_collocations");
        Map<String, double[]> terms = file.names().stream()
                .filter(name -> name.startsWith(GsicsWriter.BUDGET))
                .collect(Collectors.toMap(name -> name.substring(GsicsWriter.BUDGET.length()), dated));
        double unit = file.require("offset").unit(Quantity.RADIANCE).applyAsDouble(1);
        return IntStream.range(0, dates.length)
                .filter(d -> !Double.isNaN(dates[d] + valid[2 * d] + valid[2 * d + 1]))
                .mapToObj(d -> new Day(
                        dates[d],
                        valid[2 * d],
                        valid[2 * d + 1],
                        IntStream.range(0, names.size())
                                .mapToObj(c -> {
                                    int i = d * names.size() + c;
                                    Map<String, Double> budget = new TreeMap<>();
                                    terms.forEach((name, values) -> budget.put(name, values[i]));
                                    budget.values().removeIf(kelvin -> kelvin.isNaN());
                                    return new Channel(
                                            names.get(c),
                                            1e6 * metres[c],
                                            new Correction(
                                                    (long) count[i],
                                                    slope[i],
                                                    unit * offset[i],
                                                    slopeSe[i],
                                                    unit * offsetSe[i],
                                                    unit * covariance[i],
                                                    standard[c],
                                                    bias[i],
                                                    biasSe[i],
                                                    "",
                                                    budget));
                                })
                                .filter(one -> !Double.isNaN(one.correction.slope() + one.correction.offset()))
                                .toList()))
                .sorted(Comparator.comparingDouble(Day::date))
                .toList();
    }

    private static double[] values(ArrayFile file, String name, int size, Axis... axes) {
        return file.find(name)
                .map(found -> found.as(axes).values())
                .orElseGet(() ->
                        DoubleStream.generate(() -> Double.NaN).limit(size).toArray());
    }
}
