package radcal.core.omb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Parallel;

/** How far one band's spectral scale is off against a background, over all fields of view and by each one's number. */
public record SpectralShift(double fromCm, double toCm, Stretch all, SortedMap<Integer, Stretch> byFov) {
    /** More footprints than this add nothing, since the errors of the background's lines are the same in all. */
    private static final int MOST_FOOTPRINTS = 256;

    /** Channels further apart than this, in cm⁻¹, belong to different bands. */
    private static final double GAP = 30;

    /** A band whose lines leave more doubt than this, in ppm, has no result. */
    private static final double LARGEST_UNCERTAINTY = 100;

    /**
     * Measures each band that lies on an even grid and has lines.
     *
     * @param observed Hamming-apodised brightness temperatures by rising wavenumber, as is the background
     * @param delivered the wavenumbers in the file's order, where a step back starts a band that overlaps the last
     * @param clear whether a footprint counts
     */
    public static List<SpectralShift> of(
            Footprints footprints, Spectra observed, Spectra background, double[] delivered, IntPredicate clear) {
        Map<Integer, List<Integer>> members = IntStream.range(0, footprints.count())
                .filter(clear)
                .boxed()
                .collect(Collectors.groupingBy(f -> (int) footprints.at(Footprints.Field.FOV, f)));
        if (members.isEmpty()) {
            return List.of();
        }
        Spectra simulated = background.on(observed.wavenumbers());
        List<Integer> fovs = List.copyOf(members.keySet());
        SortedMap<Integer, MeanPair> means = new ConcurrentSkipListMap<>();
        Parallel.forEach(
                fovs.size(),
                i -> means.put(
                        fovs.get(i),
                        MeanPair.of(
                                observed,
                                simulated,
                                MeanPair.sample(
                                        requireNonNull(members.get(fovs.get(i))),
                                        Math.max(4, MOST_FOOTPRINTS / fovs.size())))));
        MeanPair mean = MeanPair.mean(means.values());
        double[] v = observed.wavenumbers();
        int[] starts = starts(v, delivered);
        List<SpectralShift> bands = new ArrayList<>();
        for (int b = 0; b + 1 < starts.length; b++) {
            int from = starts[b];
            int to = starts[b + 1];
            Function<MeanPair, Optional<Stretch>> measure = pair -> pair.even(from, to)
                    .flatMap(Stretch::of)
                    .filter(found -> found.ppmUncertainty() < LARGEST_UNCERTAINTY);
            measure.apply(mean).ifPresent(all -> {
                SortedMap<Integer, Stretch> byFov = new ConcurrentSkipListMap<>();
                Parallel.forEach(
                        footprints.fields().containsKey(Footprints.Field.FOV) ? fovs.size() : 0,
                        i -> measure.apply(requireNonNull(means.get(fovs.get(i))))
                                .ifPresent(one -> byFov.put(fovs.get(i), one)));
                bands.add(new SpectralShift(
                        Math.rint(v[from] * 1000) / 1000, Math.rint(v[to - 1] * 1000) / 1000, all, byFov));
            });
        }
        return bands;
    }

    /** The index of each band's first channel, and at the end the number of channels. */
    static int[] starts(double[] rising, double[] delivered) {
        double[] seams = IntStream.range(1, delivered.length)
                .filter(k -> delivered[k] <= delivered[k - 1] && delivered[0] < delivered[delivered.length - 1])
                .mapToDouble(k -> (delivered[k] + delivered[k - 1]) / 2)
                .toArray();
        return IntStream.rangeClosed(0, rising.length)
                .filter(k -> k == 0
                        || k == rising.length
                        || rising[k] - rising[k - 1] > GAP
                        || Arrays.stream(seams).anyMatch(seam -> rising[k - 1] <= seam && seam < rising[k]))
                .toArray();
    }
}
