package radcal.core.nonlinearity.linearity;

import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;

/**
 * What the square and the cube of the counts add to a warm view's spectrum less the cold one's, for any polynomial. On a wide band much of
 * that lies inside the band, and an instrument at room temperature gives most of it in the cold view.
 */
public record HigherTerms(Spectrum byB, Spectrum byC) {
    /** From one view of each source, as it was read. */
    public static HigherTerms of(FrontEnd frontEnd, DcModel dc, RawScan warm, RawScan cold, double curvature) {
        double unit = 1 / dc.counts(warm, curvature);
        HigherTerms terms = new HigherTerms(
                of(new CountPolynomial(1, unit, 0), frontEnd, dc, warm, cold, curvature),
                of(new CountPolynomial(1, 0, unit * unit), frontEnd, dc, warm, cold, curvature));
        terms.byB.scale((float) (1 / unit));
        terms.byC.scale((float) (1 / (unit * unit)));
        return terms;
    }

    /** The same for one polynomial, at half the cost. */
    static Spectrum of(
            CountPolynomial polynomial, FrontEnd frontEnd, DcModel dc, RawScan warm, RawScan cold, double curvature) {
        Spectrum sum = Spectrum.zero(warm.spectrum().re().length);
        Spectrum linear = Spectrum.zero(warm.spectrum().re().length);
        for (int sign = 1; sign >= -1; sign -= 2) {
            RawScan scan = sign > 0 ? warm : cold;
            FrontEnd.Weights weights = polynomial.about(dc.excess(scan, curvature));
            frontEnd.transform(scan.view(), scan.slip(), scan.delay(), weights, linear);
            sum.add(linear, sign);
            sum.add(scan.spectrum(), (float) (-sign * weights.gain()));
        }
        return sum;
    }

    public Spectrum of(CountPolynomial polynomial) {
        Spectrum sum = Spectrum.zero(byB.re().length);
        sum.add(byB, (float) polynomial.b());
        sum.add(byC, (float) polynomial.c());
        return sum;
    }
}
