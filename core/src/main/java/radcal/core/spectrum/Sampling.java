package radcal.core.spectrum;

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
        double turn = 2 * Math.PI * cycles() * samples;
        double stepCos = Math.cos(turn);
        double stepSin = Math.sin(turn);
        double cos = Math.cos(turn * grid.first());
        double sin = Math.sin(turn * grid.first());
        for (int k = 0; k < grid.count(); k++) {
            double re = from.re()[k];
            double im = from.im()[k];
            to.re()[k] = (float) (re * cos - im * sin);
            to.im()[k] = (float) (re * sin + im * cos);
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }
}
