package radcal.core.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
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

    private static final double GAUSSIAN_WIDTH = 0.5;
    private static final double EXTENSION = 20;
    private static final double UNTRUSTED_CHANNELS = 8;
    private static final double SLACK = 0.02;

    /** So many evenly spaced channels are a band, whatever the step of the others. */
    private static final int LEAST_BAND = 32;

    private static final int MOST_LENGTHS = 20_000;
    private static final double SAME_SCALE = 1e-7;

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

    /** The stretches of evenly spaced channels, as first and end index. A short one must have the commonest step. */
    public static List<int[]> bands(double[] from) {
        double step = Moments.median(IntStream.range(1, from.length)
                .mapToDouble(k -> from[k] - from[k - 1])
                .toArray());
        List<int[]> bands = new ArrayList<>();
        for (int start = 0, end = 1; start < from.length; start = end++) {
            int own = end < from.length ? endOfBand(from, start, from[end] - from[start]) : end;
            end = own - start >= LEAST_BAND ? own : endOfBand(from, start, step);
            bands.add(new int[] {start, end});
        }
        return bands;
    }

    private static int endOfBand(double[] from, int start, double step) {
        int end = start + 1;
        while (end < from.length && step > 0 && Math.abs(from[end] - from[end - 1] - step) <= SLACK * step) {
            end++;
        }
        return end;
    }

    /** IASI to the 0.625 cm⁻¹ grid. */
    public static Resampling fromGaussian(double[] from) {
        int n = from.length;
        double step = n < 2 ? 0 : (from[n - 1] - from[0]) / (n - 1);
        if (bands(from).size() != 1 || !(step < STEP) || step < 0.01 || from[n - 1] - from[0] <= EXTENSION) {
            throw InputException.of(
                    "Gaussian-apodised spectra need every channel of an even grid, such as IASI's 0.25 cm⁻¹, to be converted; these are {} channels from {} to {} cm⁻¹. Upload whole spectra.",
                    n,
                    from[0],
                    from[n - 1]);
        }
        return coarsened(from, Apodization.GAUSSIAN, 0, STEP);
    }

    /** One whole band to Hamming-apodised channels of the same or a wider step, through some {@code origin}: taper mirrored ends, transform, divide out the band's own apodisation, cut at the shorter path, apply Hamming and transform back. The outer 8 channels are left out, and so are those on each side of a missing one. */
    public static Resampling coarsened(double[] from, Apodization apodization, double origin, double wider) {
        int n = from.length;
        double step = (from[n - 1] - from[0]) / (n - 1);
        double untrusted = UNTRUSTED_CHANNELS * wider;
        int coarse = length(from[n - 1] - from[0], step, wider);
        double period = coarse * wider;
        int fine = Math.max(coarse, (int) Math.round(period / step));
        double[] grid = Arrays.stream(ChannelGrid.between(
                                from[0] + untrusted - origin,
                                Math.max(from[0] + untrusted, from[n - 1] - untrusted) - origin,
                                wider)
                        .wavenumbers())
                .map(v -> v + origin)
                .toArray();
        int pad = Math.min(n, (int) (EXTENSION / step));
        double lowest = grid.length == 0 ? from[0] : grid[0];
        double shift = lowest - from[0];
        double[] filter = new double[coarse + 2];
        for (int j = 0; j <= coarse / 2; j++) {
            double path = j / period;
            double own =
                    switch (apodization) {
                        case GAUSSIAN -> Math.exp(-Math.pow(Math.PI * GAUSSIAN_WIDTH * path, 2) / (4 * Math.log(2)));
                        case HAMMING -> hammingAt(path, step);
                        default -> 1;
                    };
            double gain = hammingAt(path, wider) / own * coarse / fine;
            filter[2 * j] = gain * Math.cos(2 * Math.PI * path * shift);
            filter[2 * j + 1] = gain * Math.sin(2 * Math.PI * path * shift);
        }
        double[] taper = IntStream.range(0, pad)
                .mapToDouble(k -> 0.5 + 0.5 * Math.cos(Math.PI * k / pad))
                .toArray();
        return new Resampling(grid, () -> {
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
                narrow[1] = fine == coarse
                        ? wide[1] * filter[coarse]
                        : wide[coarse] * filter[coarse] - wide[coarse + 1] * filter[coarse + 1];
                for (int i = 2; i < coarse; i += 2) {
                    narrow[i] = wide[i] * filter[i] - wide[i + 1] * filter[i + 1];
                    narrow[i + 1] = wide[i] * filter[i + 1] + wide[i + 1] * filter[i];
                }
                Plans.doubles(coarse).realInverse(narrow, true);
                for (int k = 0; k < out.length; k++) {
                    out[k] = (float) narrow[k];
                }
                for (int[] gap : gaps) {
                    int first = (int) Math.max(0, Math.ceil((from[gap[0]] - untrusted - lowest) / wider));
                    int last = (int) Math.min(out.length - 1, Math.floor((from[gap[1]] + untrusted - lowest) / wider));
                    Arrays.fill(out, Math.min(first, last + 1), last + 1, Float.NaN);
                }
            };
        });
    }

    private static double hammingAt(double path, double step) {
        return MIDDLE + 2 * SIDE * Math.cos(2 * Math.PI * path * step);
    }

    /** A number of the wider channels that spans a whole, even number of the finer ones, as nearly as one can be found. */
    private static int length(double span, double step, double wider) {
        // Over twice the span, or the tails of strong long-wave lines wrap round into the faint short waves.
        int least = RowFft.powerOfTwoFrom((int) (2 * (span + 2 * EXTENSION) / wider));
        int best = least;
        IntToDoubleFunction miss =
                length -> Math.abs(Math.IEEEremainder(length * wider / step, 2)) * step / (length * wider);
        for (int length = least + 2;
                length < least + MOST_LENGTHS && miss.applyAsDouble(best) > SAME_SCALE;
                length += 2) {
            best = miss.applyAsDouble(length) < miss.applyAsDouble(best) ? length : best;
        }
        return best;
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
