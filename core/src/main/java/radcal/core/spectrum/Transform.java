package radcal.core.spectrum;

import radcal.core.spectrum.fft.Lanes;

/**
 * The spectrum of a window on the exact channel grid, with phase zero at sample N/2. Rounding the transform length
 * instead would shift the spectral scale by up to 27 ppm. An instance serves one thread.
 */
public sealed interface Transform permits PlainTransform, FastTransform {
    /** The chirp-z transform in double precision: the reference. */
    static Transform plain(Sampling sampling) {
        return new PlainTransform(sampling);
    }

    /** The fast transform, or the plain one where the band is too wide to gain from decimation. */
    static Transform fast(Sampling sampling) {
        return fast(sampling, 1);
    }

    /** The same for a granule of so many records. Where they are many, it runs on vector lanes if it can. */
    static Transform fast(Sampling sampling, long records) {
        return FastTransform.decimation(sampling) > 0
                ? new FastTransform(sampling, Lanes.forRecords(records))
                : plain(sampling);
    }

    /** The buffer to load before {@link #apply}. */
    Window window();

    /** Transforms the loaded window. */
    void apply(Spectrum out);
}
