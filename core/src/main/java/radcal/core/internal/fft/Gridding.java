package radcal.core.internal.fft;

import java.util.Arrays;

/**
 * Σ z(n)·exp(−2πi·f·(n − middle)) for a row of complex samples at any frequencies f, by a non-uniform FFT: the samples are
 * tapered, transformed, and interpolated with a Kaiser-Bessel kernel that the taper undoes. An instance serves one thread.
 */
public final class Gridding {
    public static final double LEAST_OVERSAMPLING = 1.25;
    private static final int WIDTH = 8;

    private final float[] taper;
    private final float[] spare;
    private final RowFft fft;
    private final float[] re;
    private final float[] im;
    private final int[] firstBin;
    private final float[] weights;

    /** For so many samples, and frequencies in cycles per sample. The middle sample is {@code samples / 2}. */
    public Gridding(int samples, double[] frequencies) {
        int size = RowFft.powerOfTwoFrom((int) Math.ceil(LEAST_OVERSAMPLING * samples));
        KaiserBessel kernel = KaiserBessel.of(WIDTH, (double) size / samples);
        taper = kernel.taper(samples, size);
        spare = new float[samples];
        fft = new RowFft(size);
        re = new float[size + WIDTH];
        im = new float[size + WIDTH];
        firstBin = new int[frequencies.length];
        weights = new float[frequencies.length * WIDTH];
        for (int k = 0; k < frequencies.length; k++) {
            int from = (int) Math.ceil(frequencies[k] * size - WIDTH / 2.0);
            firstBin[k] = from & (size - 1);
            for (int j = 0; j < WIDTH; j++) {
                weights[k * WIDTH + j] = (float) kernel.at(from + j - frequencies[k] * size);
            }
        }
    }

    /** Starts a new row of zeros. */
    public void clear() {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
    }

    /** Adds a stretch of samples to the row's real or imaginary part. */
    public void add(boolean imaginary, float[] samples, int from, int to) {
        Rows.addProduct(imaginary ? im : re, from, to, samples, taper);
    }

    /** Writes the row's transform. */
    public void transform(float[] outRe, float[] outIm) {
        centre(re);
        centre(im);
        fft.forward(re, im);
        System.arraycopy(re, 0, re, re.length - WIDTH, WIDTH);
        System.arraycopy(im, 0, im, im.length - WIDTH, WIDTH);
        interpolate(re, outRe);
        interpolate(im, outIm);
    }

    /** Turns the samples so that the middle one is the FFT's first. */
    private void centre(float[] values) {
        int middle = spare.length / 2;
        int size = values.length - WIDTH;
        System.arraycopy(values, 0, spare, 0, middle);
        System.arraycopy(values, middle, values, 0, spare.length - middle);
        Arrays.fill(values, spare.length - middle, size - middle, 0);
        System.arraycopy(spare, 0, values, size - middle, middle);
    }

    private void interpolate(float[] bins, float[] out) {
        float[] w = weights;
        for (int k = 0; k < out.length; k++) {
            int b = firstBin[k];
            int j = k * WIDTH;
            out[k] = ((w[j] * bins[b] + w[j + 1] * bins[b + 1]) + (w[j + 2] * bins[b + 2] + w[j + 3] * bins[b + 3]))
                    + ((w[j + 4] * bins[b + 4] + w[j + 5] * bins[b + 5])
                            + (w[j + 6] * bins[b + 6] + w[j + 7] * bins[b + 7]));
        }
    }
}
