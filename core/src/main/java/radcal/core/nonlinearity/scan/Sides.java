package radcal.core.nonlinearity.scan;

import java.util.stream.IntStream;

/**
 * The weights along a record that reaches far on only one side of zero path difference, after Mertz. The part that has both sides
 * gives a complex spectrum of low resolution, on which views are aligned and the phase is taken. The whole record gives the real
 * part, with each path difference counted twice where its mirror image is missing.
 *
 * @param reach the samples that can be used on the short side; negative where that side comes last, and 0 for a double-sided record
 * @param whole whether the weights are those of the whole record
 */
record Sides(double reach, boolean whole) {
    static final Sides DOUBLE = new Sides(0, false);

    /** With fewer samples on the short side, the burst itself is cut. */
    static final int LEAST_REACH = 128;

    boolean single() {
        return reach != 0;
    }

    /** So many samples after zero path difference. Both weights are 1 round the burst, so its exact place does not matter. */
    double weight(double samples) {
        if (!single()) {
            return 1;
        }
        double along = samples / reach;
        double centre = Math.pow(Math.cos(Math.PI / 2 * Math.max(0, Math.min(1, 2 * Math.abs(along) - 1))), 2);
        return whole && along > 0 ? 2 - centre : centre;
    }

    /** The factor by which the weights change the variance of white noise. */
    double noiseGain(int length) {
        return single()
                ? IntStream.range(-length / 2, length / 2)
                                .mapToDouble(n -> Math.pow(weight(n), 2))
                                .sum()
                        / length
                : 1;
    }
}
