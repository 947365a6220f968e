package radcal.core.spectrum;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Windows that are sums of cosines. */
public final class Taper {
    private static final Map<List<Integer>, double[]> HANN = new ConcurrentHashMap<>();

    private Taper() {}

    /** The first so many weights of Hann's window, for one that ends so many samples after its start. Do not change them. */
    public static double[] hann(int count, int span) {
        return HANN.computeIfAbsent(
                List.of(count, span),
                unused -> IntStream.range(0, count)
                        .mapToDouble(i -> hann((double) i / span))
                        .toArray());
    }

    /** Hann's window at a share of its length: 0 at both ends, and 1 in the middle. */
    public static double hann(double share) {
        return 0.5 - 0.5 * Math.cos(2 * Math.PI * share);
    }

    /** The weight at a place from −1 to 1, for the amplitudes of the constant and of each harmonic. */
    public static double cosines(double[] amplitudes, double place) {
        double weight = 0;
        for (int harmonic = 0; harmonic < amplitudes.length; harmonic++) {
            weight += amplitudes[harmonic] * Math.cos(harmonic * Math.PI * place);
        }
        return weight;
    }
}
