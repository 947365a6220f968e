package radcal.core.spectrum;

/** The inner loop of every filter, kept this small so that the JIT compiler vectorises it. */
final class Rows {
    private Rows() {}

    static void accumulate(
            float[] sum,
            int count,
            float[] a,
            float[] b,
            float[] c,
            float[] d,
            float wa,
            float wb,
            float wc,
            float wd) {
        for (int m = 0; m < count; m++) {
            sum[m] += (wa * a[m] + wb * b[m]) + (wc * c[m] + wd * d[m]);
        }
    }
}
