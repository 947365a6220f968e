package radcal.core.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.spectrum.fft.RowFft;
import radcal.core.statistics.Moments;

/**
 * From a sounder's own channels to Hamming-apodised ones.
 *
 * @param wavenumbers the channels that come out
 * @param workers each gives a conversion of radiance for one thread
 */
public record Resampling(double[] wavenumbers, Supplier<BiConsumer<float[], float[]>> workers) {
    private static final float SIDE = 0.23f;
    private static final float MIDDLE = 0.54f;
    private static final double STEP = 0.625;
    private static final double LARGEST_PATH = 0.8;
    private static final double GAUSSIAN_WIDTH = 0.5;
    private static final double EXTENSION = 20;
    private static final double UNTRUSTED_END = 5;
    private static final double SLACK = 0.02;

    /** Hamming's (0.23, 0.54, 0.23) within each evenly spaced band, less {@code guard} channels, at least one, at its ends. */
    public static Resampling hamming(double[] from, int guard) {
        List<int[]> bands = bands(from);
        bands.removeIf(band -> band[1] - band[0] <= 2 * guard);
        double[] out = bands.stream()
                .flatMapToDouble(band -> Arrays.stream(from, band[0] + guard, band[1] - guard))
                .toArray();
        if (out.length < (from.length - 2 * guard * bands.size()) || out.length == 0) {
            throw InputException.of(
                    "unapodised channels must be evenly spaced neighbours to be apodised, and only {} of {} are. Upload whole bands, or apodise first and set apodization to hamming.",
                    out.length,
                    from.length);
        }
        return new Resampling(out, () -> (in, apodised) -> {
            int at = 0;
            for (int[] band : bands) {
                at = smooth(in, band[0] + guard, band[1] - guard, apodised, at);
            }
        });
    }

    private static int smooth(float[] in, int from, int to, float[] out, int at) {
        for (int k = from; k < to; k++) {
            out[at + k - from] = SIDE * (in[k - 1] + in[k + 1]) + MIDDLE * in[k];
        }
        return at + to - from;
    }

    /** The stretches of channels at the commonest step, as first and end index. */
    private static List<int[]> bands(double[] from) {
        double step = Moments.median(IntStream.range(1, from.length)
                .mapToDouble(k -> from[k] - from[k - 1])
                .toArray());
        List<int[]> bands = new ArrayList<>();
        for (int start = 0, end = 1; start < from.length; start = end++) {
            while (end < from.length && Math.abs(from[end] - from[end - 1] - step) <= SLACK * step) {
                end++;
            }
            bands.add(new int[] {start, end});
        }
        return bands;
    }

    /**
     * IASI to the 0.625 cm⁻¹ grid: taper mirrored ends, transform, divide out the Gaussian, cut at 0.8 cm, apply Hamming and
     * transform back. The outer 5 cm⁻¹ are left out, and so are those on each side of a missing channel.
     */
    public static Resampling fromGaussian(double[] from) {
        int n = from.length;
        double step = n < 2 ? 0 : (from[n - 1] - from[0]) / (n - 1);
        // Over twice the span, or the tails of strong long-wave lines wrap round into the faint short waves.
        int coarse = RowFft.powerOfTwoFrom((int) (2 * (Math.abs(from[n - 1] - from[0]) + 2 * EXTENSION) / STEP));
        double period = coarse * STEP;
        int fine = (int) Math.round(period / step);
        if (bands(from).size() != 1
                || !(step < STEP)
                || step < 0.01
                || from[n - 1] - from[0] <= EXTENSION
                || Math.abs(period / fine - step) * n > SLACK * step) {
            throw InputException.of(
                    "Gaussian-apodised spectra need every channel of an even grid, such as IASI's 0.25 cm⁻¹, to be converted; these are {} channels from {} to {} cm⁻¹. Upload whole spectra.",
                    n,
                    from[0],
                    from[n - 1]);
        }
        ChannelGrid grid = ChannelGrid.between(from[0] + UNTRUSTED_END, from[n - 1] - UNTRUSTED_END, STEP);
        int pad = (int) (EXTENSION / step);
        double shift = grid.wavenumber(0) - from[0];
        double[] filter = new double[coarse + 2];
        for (int j = 0; j <= coarse / 2; j++) {
            double path = j / period;
            double gain = (MIDDLE + 2 * SIDE * Math.cos(Math.PI * path / LARGEST_PATH))
                    * Math.exp(Math.pow(Math.PI * GAUSSIAN_WIDTH * path, 2) / (4 * Math.log(2)))
                    * coarse
                    / fine;
            filter[2 * j] = gain * Math.cos(2 * Math.PI * path * shift);
            filter[2 * j + 1] = gain * Math.sin(2 * Math.PI * path * shift);
        }
        double[] taper = IntStream.range(0, pad)
                .mapToDouble(k -> 0.5 + 0.5 * Math.cos(Math.PI * k / pad))
                .toArray();
        return new Resampling(grid.wavenumbers(), () -> {
            double[] wide = new double[fine];
            double[] narrow = new double[coarse];
            return (in, out) -> {
                Arrays.fill(wide, n, fine, 0);
                List<int[]> gaps = bridge(in, wide, n);
                for (int k = 1; k < pad; k++) {
                    wide[fine - k] = taper[k] * wide[k];
                    wide[n - 1 + k] = taper[k] * wide[n - 1 - k];
                }
                Plans.doubles(fine).realForward(wide);
                narrow[0] = wide[0] * filter[0];
                narrow[1] = wide[coarse] * filter[coarse] - wide[coarse + 1] * filter[coarse + 1];
                for (int i = 2; i < coarse; i += 2) {
                    narrow[i] = wide[i] * filter[i] - wide[i + 1] * filter[i + 1];
                    narrow[i + 1] = wide[i] * filter[i + 1] + wide[i + 1] * filter[i];
                }
                Plans.doubles(coarse).realInverse(narrow, true);
                for (int k = 0; k < out.length; k++) {
                    out[k] = (float) narrow[k];
                }
                for (int[] gap : gaps) {
                    int first =
                            (int) Math.max(0, Math.ceil((from[gap[0]] - UNTRUSTED_END - grid.wavenumber(0)) / STEP));
                    int last = (int) Math.min(
                            out.length - 1, Math.floor((from[gap[1]] + UNTRUSTED_END - grid.wavenumber(0)) / STEP));
                    Arrays.fill(out, Math.min(first, last + 1), last + 1, Float.NaN);
                }
            };
        });
    }

    /** Copies so many channels with straight lines across the missing ones, and returns the first and last channel of each gap. */
    private static List<int[]> bridge(float[] in, double[] out, int count) {
        List<int[]> gaps = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            out[k] = in[k];
            if (Float.isNaN(in[k])) {
                int end = k;
                while (end < count && Float.isNaN(in[end])) {
                    end++;
                }
                double after = end < count ? in[end] : k > 0 ? in[k - 1] : 0;
                double before = k > 0 ? in[k - 1] : after;
                for (int i = k; i < end; i++) {
                    out[i] = before + (after - before) * (i - k + 1) / (end - k + 1);
                }
                gaps.add(new int[] {k, end - 1});
                k = end - 1;
            }
        }
        return gaps;
    }
}
