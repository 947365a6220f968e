package radcal.core.nonlinearity.scan;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import radcal.core.nonlinearity.Recording;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Rows;

/**
 * The window of a decimated record, which ends between two samples. With about one sample to a channel, weighting the last samples
 * costs 0.15 K at the ends of the band. So the record is interpolated round each end, and integrated exactly up to it: a sample at n
 * counts by ∫ h(s)·exp(−2πi·(f − f₀)·s) ds up to s = end − n, for a kernel h that passes the alias round f₀.
 */
final class DecimatedWindow {
    /** The samples on each side of an end that the kernel reaches. It then passes all but the outer 7 % of the alias. */
    private static final int REACH = 12;

    private static final GaussIntegrator CELL = new GaussIntegratorFactory().legendre(6, 0, 1);

    private final float[] weights;
    private final Readout readout;
    private final Alias alias;

    /** The samples near an end, and for each the real and then the imaginary part of what it adds to its plain weight, by channel. */
    private final int[] near;

    private final float[][] rows;
    private final float[] forRe;
    private final float[] forIm;

    /** For records of so many samples that are so many of the laser's late. */
    DecimatedWindow(Readout readout, Alias alias, Sides sides, int count, int slip) {
        this.readout = readout;
        this.alias = alias;
        double factor = readout.recording().decimation().factor();
        double half = 0.5 / readout.sampling().cycles();
        double zero = alias.burst() + slip;
        double[] ends = {(zero - half) / factor, (zero + half) / factor};
        weights = new float[count];
        for (int n = 0; n < count; n++) {
            weights[n] = n > ends[0] && n <= ends[1] ? (float) sides.weight(factor * n - zero) : 0;
        }
        List<Integer> samples = new ArrayList<>();
        List<float[]> all = new ArrayList<>();
        for (int side = -1; side <= 1; side += 2) {
            double weight = side * sides.weight(side * half);
            if (Math.abs(weight) > 1e-9) {
                end(ends[(side + 1) / 2], weight, count, samples, all);
            }
        }
        near = samples.stream().mapToInt(n -> n).toArray();
        while (all.size() % 4 != 0) {
            all.add(new float[readout.settings().wide().count()]);
        }
        rows = all.toArray(float[][]::new);
        forRe = new float[rows.length];
        forIm = new float[rows.length];
    }

    /** Lists the samples round one end, each with what it adds. */
    private void end(double end, double weight, int count, List<Integer> samples, List<float[]> all) {
        Recording.Decimation decimation = readout.recording().decimation();
        // A real record has half the room, since its band is mirrored.
        int stretch = decimation.complex() ? 1 : 2;
        int reach = REACH * stretch;
        int channels = readout.settings().wide().count();
        double step = decimation.factor() * readout.sampling().cycles();
        double below = -step * (alias.first() + alias.end() - 1) / 2;
        List<Spectrum> upTo = new ArrayList<>();
        Spectrum sum = Spectrum.zero(channels);
        int last = (int) Math.floor(end) + reach;
        for (int n = last; n >= last - 2 * reach; n--) {
            for (int node = 0; node < CELL.getNumberOfPoints(); node++) {
                double s = end - n - CELL.getPoint(node);
                double bell = Math.max(0, 1 - Math.pow(s / reach, 2));
                double sinc = Math.abs(s) < 1e-9 ? 1 : Math.sin(Math.PI * s / stretch) / (Math.PI * s / stretch);
                sum.add(wave(CELL.getWeight(node) * sinc * bell * bell, -below * s, -step * s, channels), 1);
            }
            upTo.add(new Spectrum(sum.re().clone(), sum.im().clone()));
        }
        for (int n = Math.max(0, last - 2 * reach + 1); n <= Math.min(count - 1, last); n++) {
            Spectrum share = upTo.get(last - n);
            for (int k = 0; k < channels; k++) {
                // The kernel is even, so its whole integral is real. Outside the alias it is next to nothing.
                float whole = k >= alias.first() && k < alias.end() ? sum.re()[k] : Float.POSITIVE_INFINITY;
                share.re()[k] = share.re()[k] / whole - (n <= end ? 1 : 0);
                share.im()[k] /= whole;
            }
            int fromMiddle = n - count / 2;
            Spectrum phase =
                    wave(weight, -step * readout.settings().wide().first() * fromMiddle, -step * fromMiddle, channels);
            Rows.rotate(share.re(), share.im(), phase.re(), phase.im());
            samples.add(n);
            all.add(share.re());
            all.add(share.im());
        }
    }

    /** A complex wave along the channels, with its first phase and its step in cycles. */
    private static Spectrum wave(double size, double first, double step, int channels) {
        Spectrum wave = Spectrum.zero(channels);
        double stepCos = Math.cos(2 * Math.PI * step);
        double stepSin = Math.sin(2 * Math.PI * step);
        double cos = size * Math.cos(2 * Math.PI * first);
        double sin = size * Math.sin(2 * Math.PI * first);
        for (int k = 0; k < channels; k++) {
            wave.re()[k] = (float) cos;
            wave.im()[k] = (float) sin;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
        return wave;
    }

    /** Writes a part of a record under the plain weights. */
    void weigh(float[] part, float[] out) {
        for (int n = 0; n < out.length; n++) {
            out[n] = weights[n] * part[n];
        }
    }

    /** Adds to the transform of that what the samples round the two ends owe it. */
    void finish(Spectrum samples, Spectrum out) {
        for (int i = 0; i < near.length; i++) {
            forRe[2 * i] = samples.re()[near[i]];
            forRe[2 * i + 1] = -samples.im()[near[i]];
            forIm[2 * i] = samples.im()[near[i]];
            forIm[2 * i + 1] = samples.re()[near[i]];
        }
        for (int row = 0; row < rows.length; row += 4) {
            Rows.accumulate(out.re(), alias.first(), alias.end(), rows, row, forRe, row);
            Rows.accumulate(out.im(), alias.first(), alias.end(), rows, row, forIm, row);
        }
    }
}
