package radcal.core.spectrum.fft;

/** Turns each element of a complex row by an angle that grows evenly along it, as a delay does to a spectrum. */
public final class PhaseRamp {
    /** So many factors are made one from another. The rest are those turned as a whole, in loops that vectorise. */
    private static final int SEED = 64;

    private static final ThreadLocal<float[][]> FACTORS = ThreadLocal.withInitial(() -> new float[2][0]);

    private PhaseRamp() {}

    /** Element k, of the first so many, is turned by (first + k) times a step in radians. */
    public static void apply(float[] re, float[] im, int count, int first, double step) {
        float[][] factors = FACTORS.get();
        if (factors[0].length < count) {
            factors[0] = new float[count];
            factors[1] = new float[count];
        }
        seed(factors[0], factors[1], Math.min(count, SEED), first, step);
        for (int done = SEED; done < count; done *= 2) {
            int more = Math.min(done, count - done);
            System.arraycopy(factors[0], 0, factors[0], done, more);
            System.arraycopy(factors[1], 0, factors[1], done, more);
            Rows.rotate(factors[0], factors[1], done, done + more, (float) Math.cos(step * done), (float)
                    Math.sin(step * done));
        }
        Rows.rotate(re, im, count, factors[0], factors[1]);
    }

    private static void seed(float[] re, float[] im, int count, int first, double step) {
        double stepCos = Math.cos(step);
        double stepSin = Math.sin(step);
        double cos = Math.cos(step * first);
        double sin = Math.sin(step * first);
        for (int k = 0; k < count; k++) {
            re[k] = (float) cos;
            im[k] = (float) sin;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }
}
