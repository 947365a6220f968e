package radcal.core.spectrum.fft;

import java.util.Arrays;

/**
 * Σ z(n)·exp(−2πi·f·(n − middle)) for a row of complex samples at any frequencies f, by a non-uniform FFT: the samples are
 * tapered, transformed, and interpolated with a Kaiser-Bessel kernel that the taper undoes. An instance serves one thread.
 */
public final class Gridding {
    public static final double LEAST_OVERSAMPLING = 1.25;
    static final int WIDTH = 8;

    private final float[] taper;

    private final Kernels.Fft fft;
    private final float[] re;
    private final float[] im;
    private final Kernels.Step interpolation;

    /** For so many samples, and frequencies in cycles per sample. The middle sample is {@code samples / 2}. */
    public Gridding(int samples, double[] frequencies, Kernels kernels) {
        int size = RowFft.powerOfTwoFrom((int) Math.ceil(LEAST_OVERSAMPLING * samples));
        KaiserBessel kernel = KaiserBessel.of(WIDTH, (double) size / samples);
        taper = kernel.taper(samples, size);

        fft = kernels.fft(size);
        re = new float[size + WIDTH];
        im = new float[size + WIDTH];
        int[] firstBin = new int[frequencies.length];
        float[] weights = new float[frequencies.length * WIDTH];
        for (int k = 0; k < frequencies.length; k++) {
            int from = (int) Math.ceil(frequencies[k] * size - WIDTH / 2.0);
            firstBin[k] = from & (size - 1);
            for (int j = 0; j < WIDTH; j++) {
                weights[k * WIDTH + j] = (float) kernel.at(from + j - frequencies[k] * size);
            }
        }
        interpolation = kernels.interpolation(new ComplexRow(re, im), firstBin, weights);
    }

    /** Writes the transform of some samples, which it changes. */
    public void transform(float[] samplesRe, float[] samplesIm, float[] outRe, float[] outIm) {
        centre(samplesRe, re);
        centre(samplesIm, im);
        fft.forward(re, im);
        System.arraycopy(re, 0, re, re.length - WIDTH, WIDTH);
        System.arraycopy(im, 0, im, im.length - WIDTH, WIDTH);
        interpolation.apply(outRe, outIm);
    }

    /** Tapers the samples, and turns them so that the middle one is the FFT's first. */
    private void centre(float[] samples, float[] turned) {
        int middle = taper.length / 2;
        int size = turned.length - WIDTH;
        Rows.multiply(samples, taper);
        System.arraycopy(samples, middle, turned, 0, taper.length - middle);
        Arrays.fill(turned, taper.length - middle, size - middle, 0);
        System.arraycopy(samples, 0, turned, size - middle, middle);
    }
}
