package radcal.core.nonlinearity;

import radcal.core.spectrum.ChannelGrid;

/**
 * How one band is processed.
 *
 * @param wide the channels that the detector responds to
 * @param valid the channels of the product, inside {@code wide}
 * @param sigma relative change of a1 at which the iteration stops
 * @param windowSeconds how far before and after a scene its calibration views may lie
 * @param largestSlip samples
 * @param imaginaryLimit imaginary part, relative to the blackbody signal, that is flagged
 * @param kelvinUncertainty standard uncertainty of a blackbody's temperature
 * @param emissivityUncertainty standard uncertainty of its emissivity
 * @param dcUncertainty relative standard uncertainty of a DC level estimated from AC counts
 * @param responseKelvin sources above this temperature give the laboratory response
 * @param plainTransform whether to use the reference transform
 * @param freeRunning whether the burst lands on another sample in every scan, so that aligning is no fault
 */
public record Settings(
        ChannelGrid wide,
        ChannelGrid valid,
        Mode mode,
        double sigma,
        double windowSeconds,
        int largestSlip,
        double imaginaryLimit,
        double kelvinUncertainty,
        double emissivityUncertainty,
        double dcUncertainty,
        double responseKelvin,
        boolean plainTransform,
        boolean freeRunning,
        Polarity polarity) {

    /** The paper's settings for a band. */
    public static Settings of(ChannelGrid wide, ChannelGrid valid) {
        return new Settings(
                wide, valid, Mode.ITERATIVE, 1e-6, 900, 20, 0.01, 0.05, 0.002, 0.02, 290, false, false, Polarity.AUTO);
    }

    /** These settings with another mode and transform. */
    public Settings with(Mode otherMode, boolean plain) {
        return new Settings(
                wide,
                valid,
                otherMode,
                sigma,
                windowSeconds,
                largestSlip,
                imaginaryLimit,
                kelvinUncertainty,
                emissivityUncertainty,
                dcUncertainty,
                responseKelvin,
                plain,
                freeRunning,
                polarity);
    }

    /** The place of the first valid channel among the wide ones. */
    public int firstValid() {
        return valid.first() - wide.first();
    }

    public int endValid() {
        return firstValid() + valid.count();
    }
}
