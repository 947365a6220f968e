package radcal.core.spectrum;

/** A complex spectrum, as a buffer that transforms write into. */
public record Spectrum(float[] re, float[] im) {
    public static Spectrum zero(int channels) {
        return new Spectrum(new float[channels], new float[channels]);
    }

    /** Multiplies this spectrum by a factor. */
    public void scale(float factor) {
        for (int k = 0; k < re.length; k++) {
            re[k] *= factor;
        }
        for (int k = 0; k < im.length; k++) {
            im[k] *= factor;
        }
    }

    /** Adds a multiple of another spectrum to this one. */
    public void add(Spectrum other, float factor) {
        add(re, other.re, factor);
        add(im, other.im, factor);
    }

    private static void add(float[] sum, float[] term, float factor) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * term[k];
        }
    }

    /** The largest magnitude. */
    public double peak() {
        float most = 0;
        for (int k = 0; k < re.length; k++) {
            float power = re[k] * re[k] + im[k] * im[k];
            if (!(power <= most)) {
                most = power;
            }
        }
        return Math.sqrt(most);
    }

    /** The squared magnitude of a channel. */
    public double power(int k) {
        return (double) re[k] * re[k] + (double) im[k] * im[k];
    }
}
