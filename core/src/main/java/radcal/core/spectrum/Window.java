package radcal.core.spectrum;

import java.util.Arrays;
import java.util.Optional;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.Rows;

/**
 * The N samples that are transformed, less their constant level. They are dealt into rows, sample n at row n mod D, so
 * that filters become loops over whole rows at one index: the only loops that Java 17 vectorises.
 */
public final class Window {
    private static final int WING = 128;
    private static final float[] ONES = {1, 1, 1, 1};
    final float[][] rows;
    final int length;
    final int columns;
    private final Optional<Kernels.Dealer> dealer;
    private final float[] sums;
    private float level;

    /** For windows of {@code length} samples, in a number of rows that is a multiple of four. */
    Window(int length, int rowCount, Kernels kernels) {
        this.length = length;
        columns = (length + rowCount - 1) / rowCount;
        rows = new float[rowCount][columns + Kernels.PADDING];
        dealer = kernels.dealer(rows);
        sums = new float[columns];
    }

    /**
     * Takes the samples from {@code start} on. The level must go: N samples are not a whole number of periods of the exact
     * grid, so a constant would leak into every channel.
     */
    public void load(Interferogram record, int start) {
        int wing = Math.min(WING, length / 4);
        double sum = 0;
        for (int i = 0; i < wing; i++) {
            sum += record.at(start + i) + record.at(start + length - 1 - i);
        }
        level = (float) (sum / (2 * wing));
        int stride = rows.length;
        int whole = Math.min(columns + 1, (record.length() - start) / stride);
        boolean dealt = dealer.isPresent() && record.deal(dealer.get(), start, whole, level);
        for (int p = 0; p < stride && !dealt; p += 4) {
            record.deal(start + p, stride, whole, level, rows[p], rows[p + 1], rows[p + 2], rows[p + 3]);
        }
        for (int n = whole * stride; n < (columns + 1) * stride; n++) {
            rows[n % stride][n / stride] = start + n < record.length() ? record.at(start + n) - level : 0;
        }
    }

    /** The constant level of the record, counts; NaN if its wings have a missing sample. */
    public double level() {
        return level;
    }

    /** Replaces each sample u by {@code gain·u + square·u²}. */
    public void linearise(float gain, float square) {
        for (float[] row : rows) {
            Rows.quadratic(row, gain, square);
        }
    }

    /** Replaces each sample u by {@code gain·u + square·u² + cube·u³}. */
    public void linearise(float gain, float square, float cube) {
        if (cube == 0) {
            linearise(gain, square);
            return;
        }
        for (float[] row : rows) {
            Rows.cubic(row, gain, square, cube);
        }
    }

    /** The mean of the samples, or of their squares, in each of some equal stretches. */
    public double[] means(int stretches, boolean squared) {
        Arrays.fill(sums, 0);
        for (int p = 0; p < rows.length; p++) {
            if (squared) {
                Rows.addProduct(sums, 0, columns, rows[p], rows[p]);
            } else if (p % 4 == 0) {
                Rows.accumulate(sums, 0, columns, rows, p, ONES, 0);
            }
        }
        double[] means = new double[stretches];
        int whole = length / rows.length;
        for (int s = 0; s < stretches; s++) {
            int from = s * whole / stretches;
            int to = (s + 1) * whole / stretches;
            means[s] = Rows.sum(sums, from, to) / ((to - from) * rows.length);
        }
        return means;
    }

    /** The summed square of the samples, but for the last few. */
    public double power() {
        return means(1, true)[0] * (length - length % rows.length);
    }

    float at(int n) {
        return rows[n % rows.length][n / rows.length];
    }

    /** Clears the samples past the window's end, which only the spike search looks at. */
    void trim() {
        for (int n = length; n < (columns + 1) * rows.length; n++) {
            rows[n % rows.length][n / rows.length] = 0;
        }
    }
}
