package radcal.core.nonlinearity.flight;

import static radcal.core.statistics.Sums.dot;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/**
 * How far a granule's space views lie from its blackbody views, for each detector: 1 − Σ cold·hot / Σ hot² round the burst. It does
 * not change with the gain, and the Moon lowers it. So a granule whose space views are all lit can find a darker neighbour
 * before either is calibrated.
 *
 * @param least what its darkest view surely reaches
 * @param most what another must pass to be surely darker
 */
public record ColdViewContrast(double[] least, double[] most) {
    /** Optics that warm by a kelvin or two change it by this share. */
    private static final double DRIFT = 0.003;

    /** The views' scatter, as from jitter, is taken as so many times the usual gap between two of them. */
    private static final double GAPS = 6;

    private static final int VIEWS = 4;
    private static final int REACH = 256;

    /** Empty unless one sweep has views of both space and a blackbody. */
    public static Optional<ColdViewContrast> of(Granule granule) {
        return IntStream.range(0, 2)
                .boxed()
                .flatMap(sweep -> {
                    int[] hots = granule.indices(ViewType.INTERNAL, sweep);
                    int[] colds = Arrays.stream(granule.indices(ViewType.COLD, sweep))
                            .filter(view -> granule.views().get(view).isSpace())
                            .toArray();
                    return hots.length == 0 || colds.length == 0
                            ? Stream.empty()
                            : Stream.of(of(granule, hots[hots.length / 2], colds));
                })
                .findFirst();
    }

    private static ColdViewContrast of(Granule granule, int hot, int[] colds) {
        ColdViewContrast found =
                new ColdViewContrast(new double[granule.detectors().length], new double[granule.detectors().length]);
        int count = Math.min(VIEWS, colds.length);
        Parallel.forEach(found.least.length, () -> new Interferogram(granule.samples()), (buffer, detector) -> {
            granule.counts().read(hot, detector, buffer);
            int from = Math.max(0, burst(buffer) - REACH);
            double[] bright = about(buffer, from);
            double[] values = new double[count];
            for (int i = 0; i < count; i++) {
                granule.counts().read(colds[i * (colds.length - 1) / Math.max(1, count - 1)], detector, buffer);
                values[i] = 1 - dot(about(buffer, from), bright) / dot(bright, bright);
            }
            double[] sorted =
                    Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
            double darkest = sorted.length == 0 ? Double.NaN : sorted[sorted.length - 1];
            double scatter = sorted.length < 2
                    ? 0
                    : GAPS
                            * Moments.median(IntStream.range(1, sorted.length)
                                    .mapToDouble(i -> sorted[i] - sorted[i - 1])
                                    .toArray());
            found.least[detector] = Math.rint(1e5 * (darkest - scatter)) / 1e5;
            found.most[detector] = Math.rint(1e5 * (darkest + scatter + DRIFT * Math.abs(darkest))) / 1e5;
        });
        return found;
    }

    /** Where the counts change most. Every third sample is enough to land within the burst. */
    private static int burst(Interferogram record) {
        int burst = 0;
        float most = 0;
        for (int i = 2; i < record.length(); i += 3) {
            float change = Math.abs(record.at(i) - record.at(i - 2));
            if (change > most) {
                most = change;
                burst = i;
            }
        }
        return burst;
    }

    private static double[] about(Interferogram record, int from) {
        double[] counts = new double[Math.min(2 * REACH, record.length() - from)];
        double mean = 0;
        for (int i = 0; i < counts.length; i++) {
            counts[i] = record.at(from + i);
            mean += counts[i] / counts.length;
        }
        for (int i = 0; i < counts.length; i++) {
            counts[i] -= mean;
        }
        return counts;
    }
}
