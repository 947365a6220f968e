package radcal.pipeline.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Footprints;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Apodization;
import radcal.pipeline.TestStore;

/** Instruments whose background has weather and seasons, with one fault each. */
public final class SimulatedWatch {
    public static final LocalDate FIRST = LocalDate.of(2023, 1, 1);
    static final double[] CHANNELS = {670, 700, 740, 810, 830, 850, 870, 890, 1040, 1350, 1500, 1650, 2200};

    private SimulatedWatch() {}

    /** What is added to O−B, in kelvin. Minus infinity in the first channel takes a footprint out of the latitudes that count. */
    public interface Fault {
        double at(int day, int fov, double wavenumber);
    }

    /** Days of a series with a memory of 2 to 8 days and a yearly cycle. */
    static double[] weather(int days, double size, double season, Random random) {
        double memory = Math.exp(-1 / (2 + 6 * random.nextDouble()));
        double phase = 2 * Math.PI * random.nextDouble();
        double[] values = new double[days];
        double state = size * random.nextGaussian();
        for (int day = 0; day < days; day++) {
            state = memory * state + Math.sqrt(1 - memory * memory) * size * random.nextGaussian();
            values[day] = state + season * Math.sin(phase + 2 * Math.PI * day / 365);
        }
        return values;
    }

    /**
     * Writes some days of a sounder into one upload. The seed sets its size, noise and cloud, and the model's weather, which is least in the
     * carbon dioxide channels and most in the water vapour ones. Another {@code sounder} sees the same model.
     */
    public static void sounder(
            TestStore store, String key, int seed, int sounder, double offsetCm, int[] days, Fault fault)
            throws IOException {
        sounder(store, key, seed, sounder, offsetCm, days, 1, fault);
    }

    /** The same with a day's footprints some seconds apart. */
    public static void sounder(
            TestStore store, String key, int seed, int sounder, double offsetCm, int[] days, double apart, Fault fault)
            throws IOException {
        Random climate = new Random(7919L * seed + 13);
        double scale = 0.7 + 0.6 * climate.nextDouble();
        double[][] model = {
            weather(400, 0.03 * scale, 0.05 * scale, climate),
            weather(400, 0.06 * scale, 0.1 * scale, climate),
            weather(400, 0.1 * scale, 0.15 * scale, climate)
        };
        double[] cloud = weather(400, 0.12, 0.1, climate);
        int perDay = 72 + 9 * climate.nextInt(12);
        int count = perDay * days.length;
        Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);
        Map.<Footprints.Field, IntToDoubleFunction>of(
                        Footprints.Field.TIME,
                        f -> Times.of(FIRST.plusDays(days[f / perDay])) + 3600 + apart * (f % perDay),
                        Footprints.Field.LATITUDE,
                        f -> fault.at(days[f / perDay], 1 + f % 9, CHANNELS[0]) == Double.NEGATIVE_INFINITY ? 80 : 10,
                        Footprints.Field.LONGITUDE,
                        f -> 140,
                        Footprints.Field.OCEAN,
                        f -> 1,
                        Footprints.Field.FOV,
                        f -> 1 + f % 9,
                        Footprints.Field.SCAN_POSITION,
                        f -> 1)
                .forEach((field, value) -> fields.put(
                        field, IntStream.range(0, count).mapToDouble(value).toArray()));
        double[] channels = Arrays.stream(CHANNELS).map(v -> v + offsetCm).toArray();
        Spectra background = new Spectra(channels, Apodization.HAMMING, true, (f, out) -> Arrays.fill(out, 298));
        Spectra observed = new Spectra(channels, Apodization.HAMMING, true, (f, out) -> {
            int day = days[f / perDay];
            SplittableRandom random = new SplittableRandom(((seed * 7L + sounder) * 1000 + day) * 1000 + f % perDay);
            double cooling = random.nextDouble() < 0.45 + cloud[day] ? 40 * random.nextDouble() : 0;
            double surface = 0.3 * random.nextGaussian();
            for (int k = 0; k < out.length; k++) {
                int kind = CHANNELS[k] < 800 ? 0 : CHANNELS[k] > 1300 && CHANNELS[k] < 1700 ? 2 : 1;
                out[k] = (float) (298
                        + model[kind][day]
                        + scale * (kind == 0 ? 0.08 : 0.2) * random.nextGaussian()
                        + (kind == 1 ? surface - cooling : 0)
                        + fault.at(day, 1 + f % 9, CHANNELS[k]));
            }
        });
        Footprints footprints = new Footprints(count, fields);
        SounderWriter.write(store.place(key), footprints, observed.asRadiance(), "observed_radiance");
        SounderWriter.write(
                store.place(key + ".background.nc"), footprints, background, "simulated_brightness_temperature");
    }

    /** A table of pairs whose share of cold scenes follows the seasons, from an imager with a gain error of 1 % and a yearly cycle of 0.2 K. */
    public static String pairs(int seed, int days, IntToDoubleFunction fault) {
        Random random = new Random(104_729L * seed + 7);
        double[] shared = weather(days, 0.03 * random.nextDouble(), 0.2, random);
        double[] cold = weather(days, 0.05, 0.25, random);
        int perDay = 20 + random.nextInt(60);
        double daily = 0.02 + 0.04 * random.nextDouble();
        StringBuilder table = new StringBuilder(
                "time,band,monitored_radiance,reference_radiance,reference_zenith,monitored_zenith,monitored_rstd,reference_rstd\n");
        for (int day = 0; day < days; day++) {
            double bias = shared[day] + daily * random.nextGaussian() + fault.applyAsDouble(day);
            for (int pair = 0; pair < perDay; pair++) {
                double kelvin = random.nextDouble() < 0.35 + cold[day]
                        ? 220 + 30 * random.nextDouble()
                        : 275 + 25 * random.nextDouble();
                double noise = 0.15 * Planck.slope(926, 300) * random.nextGaussian();
                table.append(Text.of(
                        "{},ir,{},{},20,20,0.002,0.002\n",
                        Times.iso(Times.of(FIRST.plusDays(day)) + pair),
                        1.01 * Planck.radiance(926, kelvin + bias) - 0.9 + noise,
                        Planck.radiance(926, kelvin)));
            }
        }
        return table.toString();
    }

    /** The same as a table for each day, by its key in some folder. */
    public static SortedMap<String, byte[]> dailyPairs(String folder, int seed, int days, IntToDoubleFunction fault) {
        List<String> lines = pairs(seed, days, fault).lines().toList();
        SortedMap<String, byte[]> tables = new TreeMap<>();
        lines.stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        line -> line.substring(0, 10), Collectors.joining("\n", lines.get(0) + "\n", "\n")))
                .forEach((date, table) -> tables.put(folder + date + ".csv", table.getBytes(UTF_8)));
        return tables;
    }
}
