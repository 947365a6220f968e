package radcal.core.omb;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Parallel;

/** Screens a granule and sums its O−B in the paper's groups, in one pass and in flat memory. */
public final class Omb {
    /** The groups of the statistics. Latitude, scene temperature and glint bins are 10 wide, and labelled by their lower edge. */
    public static final List<String> GROUPS =
            List.of("all", "fov", "scan_position", "daylight", "orbit_node", "latitude", "scene_temperature", "glint");

    private static final int BLOCK = 16;

    /** The noise is estimated from so many clear footprints, sought among ten times as many. */
    private static final int SAMPLES = 48;

    private final ChannelLoops loops;
    private final BrightnessTemperature conversion;
    private final FaintChannels faint;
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
    private final float[] unscreened;
    private final int[] keys;
    private final float[][] keyDepartures;
    private final double[] backgroundSums;

    /**
     * A granule's outcome.
     *
     * @param removed footprints by the first test that they failed; {@code glint} counts those dropped from the short-wave channels only
     * @param windowDeparture each footprint's mean O−B in the window channels; NaN if it is not clear
     * @param windowChannels how many of the window channels the spectra have
     * @param unscreened the same before cloud is screened; NaN for a footprint that its place rules out, and minus infinity for one that lacks a window channel
     * @param simulatedK the mean background of the values that count, by channel
     */
    public record Result(
            Departures departures,
            int clear,
            Map<String, Integer> removed,
            float[] windowDeparture,
            int windowChannels,
            float[] unscreened,
            double[] simulatedK,
            KeyDepartures keyChannels) {}

    private Omb(
            Footprints footprints,
            Spectra observed,
            Spectra background,
            Screening screening,
            double[] keyChannelsCm,
            BiConsumer<Integer, float[]> sink) {
        loops = ChannelLoops.forValues((long) footprints.count() * observed.wavenumbers().length);
        conversion = new BrightnessTemperature(observed.wavenumbers(), loops);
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
        Misnumbering.check(footprints.count(), observed.asKelvin(), simulated);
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
        unscreened = windowDeparture.clone();
        faint = new FaintChannels(wavenumbers, observed.kelvin(), samples());
        keys = OmbFigures.keyChannels(keyChannelsCm, wavenumbers);
        keyDepartures =
                Arrays.stream(keys).mapToObj(unused -> windowDeparture.clone()).toArray(float[][]::new);
        backgroundSums = new double[wavenumbers.length];
    }

    private void read(int f, float[] given, float[] seen) {
        observed.rows().read(f, given);
        System.arraycopy(given, 0, seen, 0, seen.length);
        if (!observed.kelvin()) {
            conversion.apply(seen);
        }
    }

    /** The observed and the simulated spectrum of some clear footprints, from runs of neighbours all over the granule. */
    private List<float[][]> samples() {
        List<float[][]> samples = new ArrayList<>();
        float[] seen = new float[wavenumbers.length];
        int tries = Math.min(footprints.count(), 10 * SAMPLES);
        for (int i = 0; i < tries && samples.size() < SAMPLES; i++) {
            int f = tries == footprints.count()
                    ? i
                    : (int) ((long) (i / 4 % 12) * footprints.count() / 12 + i % 4 + i / 48 * 4L);
            if (f < footprints.count() && screening.reason(footprints, f).isEmpty()) {
                float[][] both = new float[2][wavenumbers.length];
                read(f, both[0], seen);
                simulated.rows().read(f, both[1]);
                if (screening.reason(window, seen, both[1]).isEmpty()) {
                    samples.add(both);
                }
            }
        }
        return samples;
    }

    /**
     * Compares Hamming-apodised spectra with a background of brightness temperatures. Give them as radiance where the file has that,
     * since faint values are then compared without bias.
     *
     * @param repeated the footprints that another granule gives, which the days' sums leave out
     * @param sink is handed every observed spectrum, from several threads
     * @param daily is handed each UTC day's sums
     */
    public static Result compare(
            Footprints footprints,
            Spectra observed,
            Spectra background,
            Screening screening,
            double[] keyChannelsCm,
            IntPredicate repeated,
            BiConsumer<Integer, float[]> sink,
            BiConsumer<LocalDate, Departures> daily) {
        return new Omb(footprints, observed, background, screening, keyChannelsCm, sink).run(repeated, daily);
    }

    private Result run(IntPredicate repeated, BiConsumer<LocalDate, Departures> daily) {
        Departures total = new Departures(wavenumbers);
        IntStream.range(0, footprints.count())
                .filter(repeated.negate())
                .boxed()
                .collect(Collectors.groupingBy(
                        f -> (long) Math.floor(footprints.at(Footprints.Field.TIME, f) / 86_400),
                        TreeMap::new,
                        Collectors.toList()))
                .forEach((day, members) -> {
                    Departures ofDay = sum(members);
                    total.absorb(ofDay, 1);
                    if (!ofDay.bins().isEmpty()) {
                        daily.accept(LocalDate.ofEpochDay(day), ofDay);
                    }
                });
        Optional.of(IntStream.range(0, footprints.count())
                        .filter(repeated)
                        .boxed()
                        .toList())
                .filter(members -> !members.isEmpty())
                .ifPresent(members -> total.absorb(sum(members), 1));
        int unclear = removed.values().stream().mapToInt(count -> count).sum() - removed.getOrDefault("glint", 0);
        long[] counts = total.at(Departures.ALL).count();
        Arrays.setAll(backgroundSums, k -> backgroundSums[k] / (double) counts[k]);
        return new Result(
                total,
                footprints.count() - unclear,
                removed,
                windowDeparture,
                window.length,
                unscreened,
                backgroundSums,
                new KeyDepartures(
                        footprints,
                        Arrays.stream(keys).mapToDouble(k -> wavenumbers[k]).toArray(),
                        keyDepartures));
    }

    private Departures sum(List<Integer> members) {
        List<Worker> workers = new CopyOnWriteArrayList<>();
        Parallel.forEach(
                (members.size() + BLOCK - 1) / BLOCK,
                () -> {
                    Worker worker = new Worker();
                    workers.add(worker);
                    return worker;
                },
                (worker, block) -> members.subList(block * BLOCK, Math.min(members.size(), (block + 1) * BLOCK))
                        .forEach(worker::take));
        workers.forEach(worker -> Arrays.setAll(backgroundSums, k -> backgroundSums[k] + worker.backgrounds[k]));
        Departures sums = workers.remove(0).sums.finish();
        workers.forEach(worker -> sums.absorb(worker.sums.finish(), 1));
        // Every clear footprint has a latitude.
        sums.group("latitude").values().forEach(band -> sums.at(Departures.ALL).add(band));
        return sums;
    }

    private final class Worker {
        private final GroupSums sums = new GroupSums(wavenumbers, firstGlint, loops);
        private final float[] seen = new float[wavenumbers.length];
        private final float[] modelled = new float[wavenumbers.length];

        private final float[] given = new float[wavenumbers.length];
        private final float[] background = new float[wavenumbers.length];
        private final double[] backgrounds = new double[wavenumbers.length];

        void take(int f) {
            read(f, given, seen);
            sink.accept(f, seen);
            String reason = screening.reason(footprints, f);
            if (reason.isEmpty()) {
                simulated.rows().read(f, modelled);
                reason = screening.reason(window, seen, modelled);
                double departure = 0;
                for (int k : window) {
                    departure += (seen[k] - modelled[k]) / window.length;
                }
                unscreened[f] = Double.isNaN(departure) ? Float.NEGATIVE_INFINITY : (float) departure;
            }
            if (!reason.isEmpty()) {
                removed.merge(reason, 1, Integer::sum);
                return;
            }
            windowDeparture[f] = unscreened[f];
            System.arraycopy(modelled, 0, background, 0, background.length);
            faint.linearise(given, seen, modelled);
            group(f);
        }

        private void group(int f) {
            double glint = footprints.glint(f);
            boolean glinted = footprints.glinted(f, glint, screening.glintDeg()) && firstGlint < seen.length;
            if (glinted) {
                removed.merge("glint", 1, Integer::sum);
            }
            sums.take(seen, modelled, glint, glinted);
            sums.addBackground(background, backgrounds);
            for (int c = 0; c < keys.length; c++) {
                keyDepartures[c][f] = glinted && keys[c] >= firstGlint ? Float.NaN : seen[keys[c]] - modelled[keys[c]];
            }
            Departures.Bin fov = GroupSums.bin("fov", footprints.at(Footprints.Field.FOV, f), 1);
            Departures.Bin scan = GroupSums.bin("scan_position", footprints.at(Footprints.Field.SCAN_POSITION, f), 1);
            sums.add(fov);
            sums.add(scan);
            sums.countJointly(fov, scan);

            sums.addAsNeighbours(List.of(
                    new Departures.Bin("daylight", screening.daylight(footprints.at(Footprints.Field.SOLAR_ZENITH, f))),
                    new Departures.Bin("orbit_node", footprints.node(f)),
                    GroupSums.bin("latitude", footprints.at(Footprints.Field.LATITUDE, f), GroupSums.BIN)));
        }
    }
}
