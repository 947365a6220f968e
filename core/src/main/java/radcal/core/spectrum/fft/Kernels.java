package radcal.core.spectrum.fft;

import java.util.Optional;

/**
 *  The inner loops of the fast transform, in plain Java or on vector lanes. The two agree to rounding. What they make serves
 * one thread.
 */
public interface Kernels {
    /** The columns of zeros that a filter may read past a row's end. */
    int PADDING = 80;

    /** In loops that the compiler vectorises as far as it can. They are at full speed within milliseconds. */
    static Kernels plain() {
        return new RowKernels();
    }

    /** A complex FFT of the first elements of two arrays, in place. */
    interface Fft {
        void forward(float[] re, float[] im);
    }

    /** A step that writes a complex row. */
    interface Step {
        void apply(float[] re, float[] im);
    }

    /** Unpacks 16-bit codes and deals them into rows, sample n at row n mod D. */
    interface Dealer {
        /** Writes so many columns, less a level; false if the codes must be looked up one by one instead. */
        boolean deal(short[] codes, int start, int columns, LinearCodes line, float level);
    }

    /** For some rows with their padding; empty where a table is as fast. */
    default Optional<Dealer> dealer(float[][] rows) {
        return Optional.empty();
    }

    /** For a length that is a power of two. */
    Fft fft(int length);

    /**
     * Writes weighted sums of neighbouring bins.
     *
     * @param bins a power of two of them, and then the first ones again, as many as a sum has weights
     * @param first each sum's first bin
     * @param weights as many for each sum, one sum after another
     */
    Step interpolation(ComplexRow bins, int[] first, float[] weights);

    /**
     * Filters samples that are dealt into D rows, and keeps one in D: output m is Σ tap(b·D + p)·row(p)[m + b + 1 − B] over B
     * blocks of taps. The rows are zero from {@code columns} on.
     */
    Step filter(float[][] rows, int columns, ComplexRow taps);
}
