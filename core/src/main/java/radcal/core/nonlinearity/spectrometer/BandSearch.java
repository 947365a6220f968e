package radcal.core.nonlinearity.spectrometer;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.nonlinearity.Granule;
import radcal.core.spectrum.Interferogram;

/**
 * The band and the finest step that a granule's own records allow, for a spectrometer whose profile gives neither.
 *
 * @param wideCm all that the detectors see
 * @param validCm where they see enough to calibrate
 * @param stepCm the finest round step whose window fits on both sides of the burst
 */
public record BandSearch(double[] wideCm, double[] validCm, double stepCm) {
    /** The bands end where the spectrum of the warmest source falls to these shares of its peak. */
    private static final double WIDE_SHARE = 0.005;

    private static final double VALID_SHARE = 0.05;

    /** Edges are rounded to this many cm⁻¹, so that most granules of an instrument get the same channels. */
    private static final double ROUND_CM = 10;

    private static final double[] ROUND_STEPS = {1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10};
    private static final int MOST_CHANNELS = 20_000;

    /** From the warmest source's view, whose burst may wander by so many samples in other views. */
    public static BandSearch of(Granule granule, int wander) {
        int warmest = IntStream.range(0, granule.views().size())
                .boxed()
                .max(Comparator.comparingDouble(
                        view -> granule.views().get(view).kelvin() > 0
                                ? granule.views().get(view).kelvin()
                                : 0))
                .orElseThrow();
        double spacing = 1e-4 * granule.laserMicrons();
        DoubleSummaryStatistics wide = new DoubleSummaryStatistics();
        DoubleSummaryStatistics valid = new DoubleSummaryStatistics();
        int side = granule.samples();
        Interferogram buffer = new Interferogram(granule.samples());
        for (int detector = 0; detector < granule.detectors().length; detector++) {
            granule.counts().read(warmest, detector, buffer);
            double[] counts =
                    IntStream.range(0, buffer.length()).mapToDouble(buffer::at).toArray();
            HighPassed highPassed = HighPassed.of(counts);
            if (highPassed.hasBurst()
                    && !highPassed.isSpike(highPassed.burst())
                    && highPassed.shortSide() >= ArtefactFit.LEAST_SIDE + wander) {
                ArtefactFit fit = ArtefactFit.of(counts, spacing, highPassed);
                Arrays.stream(fit.band(WIDE_SHARE)).forEach(wide);
                Arrays.stream(fit.band(VALID_SHARE)).forEach(valid);
                side = Math.min(side, highPassed.shortSide() - wander);
            }
        }
        if (wide.getCount() == 0) {
            throw InputException.of(
                    "view {}, the warmest, has no clean centre burst to find the band from. Give the band under interferometer.bands in the profile.",
                    warmest);
        }
        double[] wideCm = {
            Math.max(ROUND_CM, down(wide.getMin())),
            Math.min(down(wide.getMax()) + ROUND_CM, down(0.5 / spacing) - ROUND_CM)
        };
        double[] validCm = {
            Math.max(wideCm[0], down(valid.getMin())), Math.min(wideCm[1], down(valid.getMax()) + ROUND_CM)
        };
        return new BandSearch(
                wideCm, validCm, roundUp(Math.max(0.5 / (side * spacing), (validCm[1] - validCm[0]) / MOST_CHANNELS)));
    }

    private static double down(double wavenumber) {
        return ROUND_CM * Math.floor(wavenumber / ROUND_CM);
    }

    private static double roundUp(double step) {
        double decade = Math.pow(10, Math.floor(Math.log10(step)));
        return Text.rounded(
                decade
                        * Arrays.stream(ROUND_STEPS)
                                .filter(round -> round * decade >= step)
                                .findFirst()
                                .orElse(10),
                3);
    }
}
