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
import radcal.core.InputException;
import radcal.core.Parallel;

/** Screens a granule and sums its O−B in the paper's groups, in one pass and in flat memory. */
public final class Omb {
    /** The groups of the statistics. Latitude, scene temperature and glint bins are 10 wide, and labelled by their lower edge. */
    public static final List<String> GROUPS =
            List.of("all", "fov", "scan_position", "daylight", "orbit_node", "latitude", "scene_temperature", "glint");

    private static final int BLOCK = 16;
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

    /**
     * A granule's outcome.
     *
     * @param removed footprints by the first test that they failed; {@code glint} counts those dropped from the short-wave channels only
     * @param windowDeparture each footprint's mean O−B in the window channels; NaN if it is not clear
     * @param windowChannels how many of the window channels the spectra have
     * @param unscreened the same before cloud is screened; NaN for a footprint that its place rules out, and minus infinity for one that lacks a window channel
     */
    public record Result(
            Departures departures,
            int clear,
            Map<String, Integer> removed,
            float[] windowDeparture,
            int windowChannels,
            float[] unscreened) {
        /** Where nothing is known of the footprints that are not clear. */
        public Result(
                Departures departures,
                int clear,
                Map<String, Integer> removed,
                float[] windowDeparture,
                int windowChannels) {
            this(departures, clear, removed, windowDeparture, windowChannels, windowDeparture);
        }
    }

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
        unscreened = windowDeparture.clone();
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
                    Departures ofDay = workers.remove(0).sums.finish();
                    workers.forEach(worker -> ofDay.absorb(worker.sums.finish(), 1));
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
        return new Result(total, footprints.count() - unclear, removed, windowDeparture, window.length, unscreened);
    }

    private final class Worker {
        private final GroupSums sums = new GroupSums(wavenumbers, firstGlint);
        private final float[] seen = new float[wavenumbers.length];
        private final float[] modelled = new float[wavenumbers.length];

        void take(int f) {
            observed.rows().read(f, seen);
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
            group(f);
        }

        private void group(int f) {
            double glint = footprints.glint(f);
            boolean glinted = !(glint >= screening.glintDeg()) && screening.glintDeg() > 0 && firstGlint < seen.length;
            if (glinted) {
                removed.merge("glint", 1, Integer::sum);
            }
            sums.take(seen, modelled, glint, glinted);
            Departures.Bin fov = GroupSums.bin("fov", footprints.at(Footprints.Field.FOV, f), 1);
            Departures.Bin scan = GroupSums.bin("scan_position", footprints.at(Footprints.Field.SCAN_POSITION, f), 1);
            sums.add(fov);
            sums.add(scan);
            sums.countJointly(fov, scan);
            double ascending = footprints.at(Footprints.Field.ASCENDING, f);
            sums.addAsNeighbours(List.of(
                    new Departures.Bin("daylight", screening.daylight(footprints.at(Footprints.Field.SOLAR_ZENITH, f))),
                    new Departures.Bin(
                            "orbit_node", Double.isNaN(ascending) ? "" : ascending != 0 ? "ascending" : "descending"),
                    GroupSums.bin("latitude", footprints.at(Footprints.Field.LATITUDE, f), GroupSums.BIN)));
        }
    }
}
