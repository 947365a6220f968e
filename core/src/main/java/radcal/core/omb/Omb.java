package radcal.core.omb;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Parallel;

/** Screens a granule and sums its O−B in the paper's groups, in one pass and in flat memory. */
public final class Omb {
    /** The groups of the statistics. Latitude, scene temperature and glint bins are 10 wide, and labelled by their lower edge. */
    public static final List<String> GROUPS =
            List.of("all", "fov", "scan_position", "daylight", "orbit_node", "latitude", "scene_temperature", "glint");

    private static final int BIN = 10;
    private static final int KELVIN_BINS = 50;
    private static final int BLOCK = 16;

    private static final double LARGEST_DEPARTURE = 200;
    private final Footprints footprints;
    private final Spectra observed;
    private final Spectra simulated;
    private final Screening screening;
    private final BiConsumer<Integer, float[]> sink;
    private final double[] wavenumbers;
    private final int[] window;
    private final int firstGlint;
    private final Map<String, Integer> removed = new ConcurrentSkipListMap<>();
    private final float[] windowDeparture;

    /**
     * A granule's outcome.
     *
     * @param removed footprints by the first test that they failed; {@code glint} counts those dropped from the short-wave channels only
     * @param windowDeparture each footprint's mean O−B in the window channels; NaN if it is not clear
     * @param windowChannels how many of the window channels the spectra have
     */
    public record Result(
            Departures departures,
            int clear,
            Map<String, Integer> removed,
            float[] windowDeparture,
            int windowChannels) {}

    private Omb(
            Footprints footprints,
            Spectra observed,
            Spectra background,
            Screening screening,
            BiConsumer<Integer, float[]> sink) {
        this.footprints = footprints;
        this.observed = observed;
        this.screening = screening;
        this.sink = sink;
        // Rounded, so that granules with single- and double-precision wavenumbers merge.
        wavenumbers = Arrays.stream(observed.wavenumbers())
                .map(v -> Math.rint(v * 1000) / 1000)
                .toArray();
        int[] matched = Arrays.stream(wavenumbers)
                .mapToInt(v -> Spectra.indexOf(background.wavenumbers(), v, Spectra.SAME_CHANNEL))
                .toArray();
        if (Arrays.stream(matched).allMatch(k -> k < 0)) {
            throw InputException.of(
                    "the background's channels (from {} cm⁻¹) match none of the observed ones (from {} cm⁻¹). Simulate the instrument's own channels.",
                    background.wavenumbers()[0],
                    wavenumbers[0]);
        }
        simulated = background.select(matched);
        Misnumbering.check(footprints.count(), observed, simulated);
        window = Arrays.stream(screening.window(observed, background))
                .mapToInt(v -> Spectra.indexOf(wavenumbers, v, Spectra.SAME_CHANNEL))
                .toArray();
        if (window.length == 0 && screening.windowChannels().length > 0) {
            throw InputException.of(
                    "no channel near the window channels {} cm⁻¹ is in both observation and background, so cloud cannot be screened. Include them, or set sounder.screening.window_channels in the profile.",
                    Arrays.stream(screening.windowChannels()).boxed().toList());
        }
        firstGlint = (int) Arrays.stream(wavenumbers)
                .filter(v -> v < screening.glintFromCm())
                .count();
        windowDeparture = new float[footprints.count()];
        Arrays.fill(windowDeparture, Float.NaN);
    }

    /**
     * Compares two sets of Hamming-apodised brightness temperatures.
     *
     * @param sink is handed every observed spectrum, from several threads
     * @param daily is handed each UTC day's sums
     */
    public static Result compare(
            Footprints footprints,
            Spectra observed,
            Spectra background,
            Screening screening,
            BiConsumer<Integer, float[]> sink,
            BiConsumer<LocalDate, Departures> daily) {
        return new Omb(footprints, observed, background, screening, sink).run(daily);
    }

    private Result run(BiConsumer<LocalDate, Departures> daily) {
        Departures total = new Departures(wavenumbers);
        IntStream.range(0, footprints.count())
                .boxed()
                .collect(Collectors.groupingBy(
                        f -> (long) Math.floor(footprints.at(Footprints.Field.TIME, f) / 86_400),
                        TreeMap::new,
                        Collectors.toList()))
                .forEach((day, members) -> {
                    List<Worker> workers = new CopyOnWriteArrayList<>();
                    Parallel.forEach(
                            (members.size() + BLOCK - 1) / BLOCK,
                            () -> {
                                Worker worker = new Worker();
                                workers.add(worker);
                                return worker;
                            },
                            (worker, block) -> members.subList(
                                            block * BLOCK, Math.min(members.size(), (block + 1) * BLOCK))
                                    .forEach(worker::take));
                    Departures ofDay = workers.remove(0).sums;
                    workers.forEach(worker -> ofDay.absorb(worker.sums, 1));
                    // Every clear footprint has a latitude.
                    ofDay.group("latitude")
                            .values()
                            .forEach(band -> ofDay.at(Departures.ALL).add(band));
                    total.absorb(ofDay, 1);
                    if (!ofDay.bins().isEmpty()) {
                        daily.accept(LocalDate.ofEpochDay(day), ofDay);
                    }
                });
        int unclear = removed.values().stream().mapToInt(count -> count).sum() - removed.getOrDefault("glint", 0);
        return new Result(total, footprints.count() - unclear, removed, windowDeparture, window.length);
    }

    private final class Worker {
        private final Departures sums = new Departures(wavenumbers);
        private final float[] seen = new float[wavenumbers.length];
        private final float[] modelled = new float[wavenumbers.length];
        private final Departures.Sums one = Departures.Sums.zero(wavenumbers.length);
        private final Departures.@Nullable Sums[] byKelvin = new Departures.Sums[KELVIN_BINS];

        void take(int f) {
            observed.rows().read(f, seen);
            sink.accept(f, seen);
            String reason = screening.reason(footprints, f);
            if (reason.isEmpty()) {
                simulated.rows().read(f, modelled);
                reason = screening.reason(window, seen, modelled);
            }
            if (!reason.isEmpty()) {
                removed.merge(reason, 1, Integer::sum);
                return;
            }
            double departure = 0;
            for (int k : window) {
                departure += (seen[k] - modelled[k]) / window.length;
            }
            windowDeparture[f] = (float) departure;
            quantise();
            glint(footprints.glint(f));

            String fov = label(footprints.at(Footprints.Field.FOV, f), 1);
            String scan = label(footprints.at(Footprints.Field.SCAN_POSITION, f), 1);
            double ascending = footprints.at(Footprints.Field.ASCENDING, f);
            add("fov", fov);
            add("scan_position", scan);
            add("daylight", screening.daylight(footprints.at(Footprints.Field.SOLAR_ZENITH, f)));
            add("orbit_node", Double.isNaN(ascending) ? "" : ascending != 0 ? "ascending" : "descending");
            add("latitude", label(footprints.at(Footprints.Field.LATITUDE, f), BIN));
            if (!fov.isEmpty() && !scan.isEmpty()) {
                sums.at(new Departures.Bin(Departures.JOINT, fov + " " + scan)).count()[0]++;
            }
            bySceneTemperature();
        }

        private void quantise() {
            for (int k = 0; k < seen.length; k++) {
                double difference = (double) seen[k] - modelled[k];
                boolean known = Math.abs(difference) < LARGEST_DEPARTURE;
                one.count()[k] = known ? 1 : 0;
                one.sum()[k] = known ? (long) Math.rint(difference * Departures.SCALE) : 0;
                one.squares()[k] = known ? (long) Math.rint(difference * difference * Departures.SCALE) : 0;
            }
        }

        /** Takes what the glint cubic needs, then drops the short-wave channels of a footprint that may see glint. */
        private void glint(double angle) {
            if (!Double.isNaN(angle)) {
                add("glint", label(angle, BIN));
                for (int power = 0; power < GlintCubic.POWERS && firstGlint < seen.length; power++) {
                    Departures.Sums moments =
                            sums.at(new Departures.Bin(Departures.GLINT_POWER, Integer.toString(power)));
                    double weight = Math.pow(GlintCubic.scaled(angle), power) * GlintCubic.FINER;
                    long whole = Math.round(weight * Departures.SCALE);
                    for (int k = firstGlint; k < seen.length; k++) {
                        moments.count()[k] += one.count()[k];
                        moments.sum()[k] += (long) Math.rint(weight * (double) one.sum()[k]);
                        moments.squares()[k] += one.count()[k] * whole;
                    }
                }
            }
            if (!(angle >= screening.glintDeg()) && screening.glintDeg() > 0 && firstGlint < seen.length) {
                removed.merge("glint", 1, Integer::sum);
                for (long[] term : List.of(one.count(), one.sum(), one.squares())) {
                    Arrays.fill(term, firstGlint, seen.length, 0);
                }
            }
        }

        private void add(String group, String label) {
            if (!label.isEmpty()) {
                sums.at(new Departures.Bin(group, label)).add(one);
            }
        }

        private String label(double value, int width) {
            return Double.isNaN(value) ? "" : Integer.toString((int) Math.floor(value / width) * width);
        }

        private void bySceneTemperature() {
            for (int k = 0; k < seen.length; k++) {
                if (one.count()[k] != 0) {
                    int bin = Math.max(0, Math.min(KELVIN_BINS - 1, (int) seen[k] / BIN));
                    Departures.Sums into = byKelvin[bin];
                    if (into == null) {
                        into = sums.at(new Departures.Bin("scene_temperature", Integer.toString(bin * BIN)));
                        byKelvin[bin] = into;
                    }
                    into.count()[k]++;
                    into.sum()[k] += one.sum()[k];
                    into.squares()[k] += one.squares()[k];
                }
            }
        }
    }
}
