package radcal.core.spectrum;

/** Windows that are sums of cosines. */
public final class Taper {
    private Taper() {}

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
