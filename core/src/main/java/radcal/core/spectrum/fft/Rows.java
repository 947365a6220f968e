package radcal.core.spectrum.fft;

/** The inner loops of the filters and the FFT, kept this small so that the JIT compiler vectorises them. */
public final class Rows {
    private Rows() {}

    /** Adds four rows from {@code row} on, with weights from {@code weight} on, between two columns. */
    public static void accumulate(float[] sum, int from, int to, float[][] rows, int row, float[] weights, int weight) {
        float[] a = rows[row];
        float[] b = rows[row + 1];
        float[] c = rows[row + 2];
        float[] d = rows[row + 3];
        float wa = weights[weight];
        float wb = weights[weight + 1];
        float wc = weights[weight + 2];
        float wd = weights[weight + 3];
        for (int m = from; m < to; m++) {
            sum[m] += (wa * a[m] + wb * b[m]) + (wc * c[m] + wd * d[m]);
        }
    }

    /** Adds a product of two rows between two columns. */
    public static void addProduct(float[] sum, int from, int to, float[] a, float[] b) {
        for (int m = from; m < to; m++) {
            sum[m] += a[m] * b[m];
        }
    }

    /** The sum between two columns, in four parts, since one would wait for each addition in turn. */
    public static double sum(float[] row, int from, int to) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        int m = from;
        for (; m < to - 3; m += 4) {
            s0 += row[m];
            s1 += row[m + 1];
            s2 += row[m + 2];
            s3 += row[m + 3];
        }
        for (; m < to; m++) {
            s0 += row[m];
        }
        return (double) s0 + s1 + s2 + s3;
    }

    /** Multiplies one row by another. */
    public static void multiply(float[] row, float[] by) {
        for (int m = 0; m < row.length; m++) {
            row[m] *= by[m];
        }
    }

    public static void quadratic(float[] row, float gain, float square) {
        for (int m = 0; m < row.length; m++) {
            row[m] *= gain + square * row[m];
        }
    }

    public static void cubic(float[] row, float gain, float square, float cube) {
        for (int m = 0; m < row.length; m++) {
            row[m] *= gain + row[m] * (square + cube * row[m]);
        }
    }

    /** Multiplies one complex row by another. */
    public static void rotate(float[] re, float[] im, float[] byRe, float[] byIm) {
        rotate(re, im, re.length, byRe, byIm);
    }

    static void rotate(float[] re, float[] im, int count, float[] byRe, float[] byIm) {
        for (int m = 0; m < count; m++) {
            float a = re[m];
            float b = im[m];
            float c = byRe[m];
            float d = byIm[m];
            re[m] = a * c - b * d;
            im[m] = a * d + b * c;
        }
    }

    /** Multiplies a complex row by one number. */
    public static void rotate(float[] re, float[] im, float cos, float sin) {
        rotate(re, im, 0, re.length, cos, sin);
    }

    static void rotate(float[] re, float[] im, int from, int to, float cos, float sin) {
        for (int m = from; m < to; m++) {
            float a = re[m];
            float b = im[m];
            re[m] = a * cos - b * sin;
            im[m] = a * sin + b * cos;
        }
    }

    /** Replaces two rows by their sum and their difference. A whole complex butterfly is too long a loop to be vectorised. */
    public static void butterfly(float[] upper, float[] lower) {
        for (int m = 0; m < upper.length; m++) {
            float a = upper[m];
            float b = lower[m];
            upper[m] = a + b;
            lower[m] = a - b;
        }
    }

    /** Adds one row to another between two columns. */
    public static void add(float[] sum, int from, int to, float[] row) {
        for (int m = from; m < to; m++) {
            sum[m] += row[m];
        }
    }
}
