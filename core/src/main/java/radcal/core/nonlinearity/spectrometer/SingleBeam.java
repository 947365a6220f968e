package radcal.core.nonlinearity.spectrometer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.Taper;
import radcal.core.spectrum.Transform;

/**
 * The single-beam spectra of a file's scans, before and after the correction, on one grid. They are in the file's units per cm⁻¹, under a
 * 3-term Blackman-Harris window. A double-sided scan gives the modulus, and a single-sided one the real part after Mertz's phase correction.
 *
 * @param resolution cm⁻¹, as 0.9 over the largest path difference used
 * @param uncorrected by scan and channel
 */
public record SingleBeam(ChannelGrid grid, double resolution, List<float[]> uncorrected, List<float[]> corrected) {
    private static final double[] BLACKMAN_HARRIS = {0.42323, 0.49755, 0.07922};
    private static final double RESOLUTION_TIMES_PATH = 0.9;
    private static final int CHANNELS_PER_RESOLUTION = 4;
    private static final int MOST_CHANNELS = 1 << 19;

    /** A side that is this share of the other is as good as whole. */
    private static final double NEARLY_WHOLE = 0.9;

    /** At the coarsest of the scans' resolutions, so that sample and reference can be divided. */
    public static SingleBeam of(List<ScanLinearity> scans) {
        double nyquist =
                scans.stream().mapToDouble(one -> one.scan().nyquist()).min().orElseThrow();
        double resolution = Math.max(
                CHANNELS_PER_RESOLUTION * nyquist / MOST_CHANNELS,
                scans.stream().mapToDouble(SingleBeam::resolution).max().orElseThrow());
        ChannelGrid grid = ChannelGrid.between(0, nyquist, resolution / CHANNELS_PER_RESOLUTION);
        List<float[]> uncorrected = new ArrayList<>();
        List<float[]> corrected = new ArrayList<>();
        Map<Double, Transform> transforms = new HashMap<>();
        for (ScanLinearity one : scans) {
            Sampling sampling = new Sampling(grid, one.scan().spacing());
            Transform transform = transforms.computeIfAbsent(sampling.spacing(), unused -> Transform.plain(sampling));
            int reach = (int) (RESOLUTION_TIMES_PATH / resolution / sampling.spacing());
            float[] raw = spectrum(one, 0, 1, reach, sampling, transform);
            uncorrected.add(raw);
            corrected.add(
                    one.applied() == 0 ? raw : spectrum(one, one.applied(), one.gain(), reach, sampling, transform));
        }
        return new SingleBeam(grid, resolution, uncorrected, corrected);
    }

    /** The stated resolution, unless the record is too short for it or the statement makes no sense. */
    private static double resolution(ScanLinearity one) {
        Scan scan = one.scan();
        double finest = RESOLUTION_TIMES_PATH
                / (scan.spacing() * (scan.counts().length - 1 - one.highPassed().shortSide()));
        double stated = scan.header().resolution();
        return stated > finest && stated < scan.nyquist() / ArtefactFit.LEAST_SIDE ? stated : finest;
    }

    private static float[] spectrum(
            ScanLinearity one, double quadratic, double gain, int reach, Sampling sampling, Transform transform) {
        int burst = one.highPassed().burst();
        int shortSide = one.highPassed().shortSide();
        boolean doubleSided = shortSide >= NEARLY_WHOLE * reach;
        int towardsLong = burst == shortSide ? 1 : -1;
        double[] linear = Arrays.stream(one.scan().counts())
                .map(count -> count - one.fit().spectra().level())
                .map(y -> 2 * sampling.spacing() * gain * (y + quadratic * y * y))
                .toArray();
        Spectrum whole = transformed(
                linear,
                burst,
                doubleSided ? Math.min(reach, shortSide) : reach,
                offset -> doubleSided ? 1 : Math.max(0, Math.min(2, 1 + towardsLong * offset / (double) shortSide)),
                sampling,
                transform);
        Spectrum phase = doubleSided ? whole : transformed(linear, burst, shortSide, offset -> 1, sampling, transform);
        float[] spectrum = new float[sampling.grid().count()];
        for (int k = 0; k < spectrum.length; k++) {
            spectrum[k] = (float) (((double) whole.re()[k] * phase.re()[k] + (double) whole.im()[k] * phase.im()[k])
                    / Math.max(Double.MIN_NORMAL, Math.sqrt(phase.power(k))));
        }
        return spectrum;
    }

    /** The transform of the samples within some reach of the burst, under the window and a weight by their offset. */
    private static Spectrum transformed(
            double[] linear, int burst, int reach, IntToDoubleFunction weight, Sampling sampling, Transform transform) {
        Interferogram padded = new Interferogram(sampling.length());
        float[] samples = padded.fillCounts();
        for (int offset = Math.max(-reach, -burst); offset <= reach && burst + offset < linear.length; offset++) {
            samples[samples.length / 2 + offset] = (float) (linear[burst + offset]
                    * weight.applyAsDouble(offset)
                    * Taper.cosines(BLACKMAN_HARRIS, offset / (double) reach));
        }
        transform.window().load(padded, 0);
        Spectrum spectrum = Spectrum.zero(sampling.grid().count());
        transform.apply(spectrum);
        return spectrum;
    }
}
