package radcal.core.spectrum;

import radcal.core.internal.fft.Rows;

/**
 * The N samples that are transformed, less their constant level. They are dealt into rows, sample n at row n mod D, so
 * that filters become loops over whole rows at one index: the only loops that Java 17 vectorises.
 */
public final class Window {
    private static final int WING = 128;
    final float[][] rows;
    final int length;
    final int columns;
    private float level;

    /** For windows of {@code length} samples, in a number of rows that is a multiple of four. */
    Window(int length, int rowCount) {
        this.length = length;
        columns = (length + rowCount - 1) / rowCount;
        rows = new float[rowCount][columns + 1];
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
        for (int p = 0; p < stride; p += 4) {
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
        float[] sums = new float[columns];
        for (float[] row : rows) {
            if (squared) {
                Rows.addProduct(sums, 0, columns, row, row);
            } else {
                Rows.add(sums, row);
            }
        }
        double[] means = new double[stretches];
        int whole = length / rows.length;
        for (int s = 0; s < stretches; s++) {
            int from = s * whole / stretches;
            int to = (s + 1) * whole / stretches;
            for (int m = from; m < to; m++) {
                means[s] += sums[m];
            }
            means[s] /= (to - from) * rows.length;
        }
        return means;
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
