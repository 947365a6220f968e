package radcal.core.spectrum;

import radcal.core.spectrum.fft.PhaseRamp;

/**
 * How one detector samples one sweep.
 *
 * @param grid the channels wanted
 * @param spacing path difference between samples, cm: the laser wavelength times cos θ
 */
public record Sampling(ChannelGrid grid, double spacing) {
    /** The N samples of Eq. 8 of Guo et al. */
    public int length() {
        return (int) (1 / cycles() + 0.5);
    }

    /** Cycles per sample between one channel and the next. */
    public double cycles() {
        return grid.step() * spacing;
    }

    /** Writes the spectrum that {@code from} would have had with its window {@code samples} later. */
    public void shift(Spectrum from, double samples, Spectrum to) {
        System.arraycopy(from.re(), 0, to.re(), 0, grid.count());
        System.arraycopy(from.im(), 0, to.im(), 0, grid.count());
        PhaseRamp.apply(to.re(), to.im(), grid.count(), grid.first(), 2 * Math.PI * cycles() * samples);
    }

    /** Whether the band is so wide that the second harmonic of its lower end lies inside it. */
    public boolean spansAnOctave() {
        return grid.last() > 2 * grid.wavenumber(0);
    }
}
