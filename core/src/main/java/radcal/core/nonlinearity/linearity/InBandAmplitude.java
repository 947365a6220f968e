package radcal.core.nonlinearity.linearity;

import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * A view's summed amplitude inside the band, in counts: 2·Δν·Δx·Σ Re[C·e^(−iφ)], where φ is the phase of warm less cold. It is the height that
 * its burst would have without dispersion. Projecting on that phase keeps noise from adding to it.
 */
public final class InBandAmplitude {
    private final Spectrum phase;
    private final double scale;
    private final int sign;

    /** The weights of the samples round zero path difference that give the same sum. */
    private final double[] kernel;

    /** Over some of the wide channels, with the sign that the counts take as the flux rises. */
    public InBandAmplitude(RawScan warm, RawScan cold, Sampling sampling, ChannelGrid channels, int sign) {
        this.sign = sign;
        scale = 2 * sign * sampling.cycles();
        phase = Spectrum.zero(sampling.grid().count());
        phase.add(warm.spectrum(), 1);
        phase.add(cold.spectrum(), -1);
        for (int k = 0; k < phase.re().length; k++) {
            int place = sampling.grid().first() + k - channels.first();
            float size = place >= 0 && place < channels.count()
                    ? (float) Math.max(Math.sqrt(phase.power(k)), Float.MIN_NORMAL)
                    : Float.POSITIVE_INFINITY;
            phase.re()[k] /= size;
            phase.im()[k] /= size;
        }
        kernel = warm.centre().length == 0 ? new double[0] : kernel(BurstReading.net(warm, cold), sampling, channels);
    }

    /** Turns a burst into the record that has its phase and a modulus of 1 inside the band, and nothing outside. */
    private static double[] kernel(double[] burst, Sampling sampling, ChannelGrid channels) {
        DoubleFFT_1D fft = new DoubleFFT_1D(burst.length);
        fft.realForward(burst);
        for (int bin = 0; bin < burst.length / 2; bin++) {
            double wavenumber = bin / (burst.length * sampling.spacing());
            double size = Math.hypot(burst[2 * bin], burst[2 * bin + 1]);
            // A bin counts by the share of it that lies inside the band.
            double inside = Math.min(wavenumber - channels.wavenumber(0), channels.last() - wavenumber)
                            * burst.length
                            * sampling.spacing()
                    + 0.5;
            double weight = size > 0 && bin > 0 ? Math.max(0, Math.min(1, inside)) / size : 0;
            burst[2 * bin] *= weight;
            burst[2 * bin + 1] *= weight;
        }
        fft.realInverse(burst, true);
        return burst;
    }

    /** A channel's part in phase with warm less cold; 0 outside the channels that are summed. */
    public double along(Spectrum view, int k) {
        return view.re()[k] * phase.re()[k] + view.im()[k] * phase.im()[k];
    }

    public double of(Spectrum view) {
        double sum = 0;
        for (int k = 0; k < phase.re().length; k++) {
            sum += along(view, k);
        }
        return scale * sum;
    }

    /** The same of the square, or the cube, of the counts round zero path difference. */
    public double ofPower(double[] centre, int power) {
        double sum = 0;
        for (int i = 0; i < Math.min(kernel.length, centre.length); i++) {
            sum += kernel[i] * centre[i] * centre[i] * (power == 3 ? centre[i] : 1);
        }
        return sign * sum;
    }
}
