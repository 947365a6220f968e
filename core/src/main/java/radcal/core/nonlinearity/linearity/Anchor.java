package radcal.core.nonlinearity.linearity;

import java.util.List;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Spectrum;
import radcal.core.statistics.Moments;

/**
 * The blackbody through which μ and the polynomial of the counts are turned into each other. A campaign and a granule both measure it here,
 * so that the granule gets the very polynomial that the campaign proved.
 *
 * @param received its radiance at zero path difference (Eq. 5 of Guo et al.), net of the {@code floor} that the cold source gives
 * @param counts its DN
 * @param outline the spectral response in equal stretches of the wide band, with a peak of 1
 * @param modulation the height of its burst over its DC level; NaN unless the records show both
 */
public record Anchor(double received, double floor, double counts, double[] outline, double modulation) {
    /**
     * The mean view of a blackbody, with the radiances of both sources.
     */
    public record Views(Settings settings, RawScan mean, float[] upper, float[] lower) {

        /** For a polynomial with its {@link HigherTerms}, and the b that stands for it. */
        public Anchor measure(DcModel dc, CountPolynomial polynomial, double curvature, Spectrum higher) {
            Responsivity response = new Responsivity(upper.length)
                    .add(dc.signal(mean, polynomial, curvature, higher, settings), upper, lower);
            double floor = response.received(lower);
            return new Anchor(
                    response.received(upper) - floor,
                    floor,
                    dc.counts(mean, curvature),
                    response.outline(),
                    dc.modulation(mean, curvature));
        }
    }

    /** The mean over some sweeps. */
    public static Anchor mean(List<Anchor> all) {
        return new Anchor(
                Moments.of(all, Anchor::received).mean(),
                Moments.of(all, Anchor::floor).mean(),
                Moments.of(all, Anchor::counts).mean(),
                IntStream.range(0, all.get(0).outline.length)
                        .mapToDouble(p -> Moments.of(all, one -> one.outline[p]).mean())
                        .toArray(),
                Moments.of(all, Anchor::modulation).mean());
    }

    /** The polynomial that some terms give. */
    public CountPolynomial polynomial(Terms terms) {
        return CountPolynomial.through(terms, received, floor, counts);
    }

    /** The radiance for a count near zero, for a polynomial's b and c. */
    public double a1(double b, double c) {
        return received / (counts * (1 + counts * (b + c * counts)));
    }

    /** The reverse of {@link #polynomial}, with an uncertainty of b/a1. */
    public Terms terms(double b, double c, double uncertainty) {
        double a1 = a1(b, c);
        double cubic = c / (a1 * a1);
        return new Terms(new Mu(b / a1 - 3 * cubic * floor, uncertainty).above(-floor), cubic);
    }
}
