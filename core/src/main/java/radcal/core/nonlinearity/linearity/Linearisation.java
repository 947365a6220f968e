package radcal.core.nonlinearity.linearity;

import radcal.core.Warning;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quadratic;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;

/**
 * The polynomial that makes one detector and sweep linear, from its mean hot and cold views (section 2.3 of Guo et al.).
 *
 * @param received the blackbody's radiance at zero path difference (Eq. 5), net of the {@code floor} that the cold source gives
 * @param flags those that every scene gets
 */
public record Linearisation(
        DcModel dc,
        Orbit.Coefficients coefficients,
        CountPolynomial polynomial,
        double received,
        double floor,
        int flags,
        Set<Warning> remarks) {
    /** The responsivity hardly depends on b, and DN a little more. So many rounds settle both to a part in a million. */
    private static final int ROUNDS = 2;

    private static final int MORE_ROUNDS = 4;

    private static final Terms LINEAR = new Terms(new Mu(0, 0), 0);

    /** For the views' own sources. Without the terms that its mode needs, a detector is flagged and left as it is. */
    public static Linearisation of(
            List<RawScan> hots,
            List<RawScan> colds,
            Sources sources,
            FrontEnd frontEnd,
            @Nullable Terms terms,
            Mode mode) {
        Settings settings = frontEnd.settings();
        RawScan hot = RawScan.mean(hots);
        boolean expands = terms != null && terms.mu().expands();
        DcModel dc = new DcModel(
                hot,
                RawScan.mean(colds),
                frontEnd.sampling(),
                frontEnd.recording().granule().modulationEfficiency(),
                settings.polarity(),
                expands);
        Set<Warning> remarks = EnumSet.noneOf(Warning.class);
        dc.burst().againstClassical().filter(unused -> mode == Mode.CLASSICAL).ifPresent(remarks::add);
        boolean uncorrected = (mode.needsMu() && terms == null) || !remarks.isEmpty();
        if (mode.needsMu() && expands) {
            remarks.add(Warning.NEGATIVE_MU);
        }
        Mode used = uncorrected || dc.state() != SweepState.LIVE ? Mode.NONE : mode;
        if (used != Mode.NONE) {
            dc.requireDc();
        }
        float[] upper = sources.mean(hots).radiance();
        float[] lower = sources.mean(colds).radiance();
        Terms known = terms == null ? LINEAR : terms;
        double curvature = 0;
        for (int round = 1; ; round++) {
            Responsivity responsivity =
                    new Responsivity(upper.length).add(dc.signal(hot, curvature, settings), upper, lower);
            double floor = responsivity.received(lower);
            double received = responsivity.received(upper) - floor;
            double counts = dc.counts(hot, curvature);
            double mu = known.mu().above(floor).value();
            CountPolynomial whole = CountPolynomial.through(known, received, floor, counts);
            Quadratic quadratic =
                    switch (used) {
                        case ITERATIVE ->
                            known.cubic() == 0
                                    ? Quadratic.iterate(mu, received, counts, settings.sigma())
                                    : whole.quadratic(received, counts);
                        case TRACKED -> whole.quadratic(received, counts);
                        case NO_ITERATION ->
                            Quadratic.direct(mu + Terms.CUBE_AS_SQUARE * known.cubic() * received, received, counts);
                        case CLASSICAL ->
                            CountPolynomial.withCurvature(
                                    dc.burst().classical().about(dc.excess(hot, curvature)), received, counts);
                        case NONE -> CountPolynomial.withCurvature(0, received, counts);
                    };
            Linearisation found = new Linearisation(
                    dc,
                    new Orbit.Coefficients(quadratic, received / counts, counts, dc.acOnly(), responsivity.outline()),
                    new CountPolynomial(
                            quadratic.a1(),
                            quadratic.curvature(),
                            (used == Mode.TRACKED || used == Mode.ITERATIVE) && quadratic.converged() ? whole.c() : 0),
                    received,
                    floor,
                    (uncorrected ? Quality.NO_MU.mask() : 0)
                            | (quadratic.converged() ? 0 : Quality.NO_CONVERGENCE.mask()),
                    remarks);
            if (round == (dc.needsRounds() ? MORE_ROUNDS : ROUNDS)) {
                return found;
            }
            curvature = found.curvature();
        }
    }

    /** The b that alone would give the blackbody's counts the same linear signal. */
    public double curvature() {
        return polynomial.b() + polynomial.c() * coefficients.counts();
    }

    /** By how much b changes for a change of μ. */
    public double curvatureOf(double mu) {
        return mu * coefficients.gain() / (1 + 2 * curvature() * coefficients.counts());
    }

    /** A view's DC count above the cold view's total. */
    public double excess(RawScan scan) {
        return dc.excess(scan, curvature());
    }

    /** Transforms a calibration view anew, with its counts made linear. */
    public LinearScan apply(RawScan scan, FrontEnd frontEnd) {
        double excess = excess(scan);
        Spectrum linear = Spectrum.zero(scan.spectrum().re().length);
        frontEnd.transform(scan.view(), scan.slip(), scan.delay(), polynomial.about(excess), linear);
        return new LinearScan(scan, excess, linear);
    }

    /** A view with the gain at its DC count, which is most of the correction, and all that bears on its phase. */
    public LinearScan applyGain(RawScan scan) {
        double excess = excess(scan);
        Spectrum linear = Spectrum.zero(scan.spectrum().re().length);
        linear.add(scan.spectrum(), (float) polynomial.gain(excess));
        return new LinearScan(scan, excess, linear);
    }

    /** What the artefacts of some views say of the non-linearity, starting from some μ; empty where they can say nothing. */
    public Optional<Evidence> evidence(List<RawScan> views, Mu start) {
        return dc.state() != SweepState.LIVE
                ? Optional.empty()
                : new OutOfBandFit(
                                views.stream()
                                        .flatMap(view -> dc.artefacts(view, excess(view)).stream())
                                        .toList(),
                                received,
                                floor,
                                coefficients.counts())
                        .evidence(start);
    }
}
