package radcal.core.nonlinearity.spectrometer;

/** Windows that are sums of cosines. */
final class Taper {
    private Taper() {}

    /** The weight at a place from −1 to 1, for the amplitudes of the constant and of each harmonic. */
    static double cosines(double[] amplitudes, double place) {
        double weight = 0;
        for (int harmonic = 0; harmonic < amplitudes.length; harmonic++) {
            weight += amplitudes[harmonic] * Math.cos(harmonic * Math.PI * place);
        }
        return weight;
    }
}
