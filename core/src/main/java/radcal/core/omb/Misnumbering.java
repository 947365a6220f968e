package radcal.core.omb;

import java.util.Arrays;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.radiometry.Planck;

/** The net under every reader: a background whose channels are counted wrongly fits far better a few channels along. */
final class Misnumbering {
    private static final int FOOTPRINTS = 32;
    private static final int STRETCH = 192;
    private static final int LEAST_CHANNELS = 48;
    private static final int REACH = 16;

    /** The share of the lines' power in O−B that is worth a search, and the share of that which a shift must leave at most. */
    private static final double SUSPECT = 0.2;

    private static final double LEFT = 0.2;

    private Misnumbering() {}

    /** Refuses brightness temperatures, on the same channels, whose O−B loses its lines when one is moved by whole channels. */
    static void check(int count, Spectra observed, Spectra simulated) {
        MeanPair mean = MeanPair.of(
                observed,
                simulated,
                MeanPair.sample(IntStream.range(0, count).boxed().toList(), FOOTPRINTS));
        double[] v = mean.wavenumbers();
        double[] seen = lines(v, mean.observed());
        double[] modelled = lines(v, mean.simulated());
        for (int from = 0; from < v.length; from += STRETCH / 2) {
            int to = Math.min(v.length, from + STRETCH);
            double unmoved = distance(seen, modelled, from, to, 0);
            if (unmoved > SUSPECT * distance(new double[v.length], modelled, from, to, 0)) {
                int best = 0;
                double least = LEFT * unmoved;
                for (int shift = -REACH; shift <= REACH; shift++) {
                    double found = distance(seen, modelled, from, to, shift);
                    best = found < least ? shift : best;
                    least = found < least ? found : least;
                }
                if (best != 0) {
                    throw InputException.of(
                            "from {} to {} cm⁻¹ the lines of the background lie {} {} than the observed ones, so the channels do not match. Check the wavenumbers of both, or sounder.model_channels: a model leaves out guard channels.",
                            v[from],
                            v[to - 1],
                            Text.count(Math.abs(best), "channel"),
                            best > 0 ? "higher" : "lower");
                }
            }
        }
    }

    /** The second differences in kelvin; NaN across a gap. */
    private static double[] lines(double[] v, double[] radiance) {
        double[] kelvin = new double[v.length];
        Arrays.setAll(kelvin, k -> Planck.temperature(v[k], radiance[k]));
        double[] lines = new double[v.length];
        Arrays.setAll(
                lines,
                k -> k == 0 || k == v.length - 1 || Math.abs(v[k + 1] - 2 * v[k] + v[k - 1]) > (v[k + 1] - v[k - 1]) / 4
                        ? Double.NaN
                        : kelvin[k + 1] - 2 * kelvin[k] + kelvin[k - 1]);
        return lines;
    }

    /** The mean squared difference, with a floor of (0.01 K)²; NaN over too few channels. */
    private static double distance(double[] seen, double[] modelled, int from, int to, int shift) {
        double sum = 0;
        int count = 0;
        for (int k = Math.max(from, -shift); k < Math.min(to, modelled.length - shift); k++) {
            double difference = seen[k] - modelled[k + shift];
            if (!Double.isNaN(difference)) {
                sum += difference * difference;
                count++;
            }
        }
        return count < LEAST_CHANNELS ? Double.NaN : sum / count + 1e-4;
    }
}
