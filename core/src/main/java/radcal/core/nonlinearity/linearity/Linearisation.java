package radcal.core.nonlinearity.linearity;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radcal.core.Warning;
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
    /** The responsivity and DN depend a little on b. The first number of rounds settles a draft, and the second all to a part in ten thousand. */
    private static final int ROUNDS = 2;

    private static final int MORE_ROUNDS = 5;

    private static final Terms LINEAR = new Terms(new Mu(0, 0), 0);

    /** For the views' own sources. Without the terms that its mode needs, a detector is flagged and left as it is.
     *
     * @param modulation the laboratory's, as its {@link Anchor} had it; may be NaN
     * @param draft whether the gain at each DC level will do */
    public static Linearisation of(
            List<RawScan> hots,
            List<RawScan> colds,
            Sources sources,
            FrontEnd frontEnd,
            @Nullable Terms terms,
            Mode mode,
            double modulation,
            boolean draft) {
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
        Anchor.Views views = new Anchor.Views(
                settings,
                hot,
                sources.mean(hots).radiance(),
                sources.mean(colds).radiance());
        CountPolynomial polynomial = new CountPolynomial(1, 0, 0);
        Spectrum higher = Spectrum.zero(settings.wide().count());
        int rounds = used == Mode.NONE ? 1 : draft && !dc.needsRounds() ? ROUNDS : MORE_ROUNDS;
        Terms known = terms == null ? LINEAR : terms;
        double curvature = 0;
        for (int round = 1; ; round++) {
            if (round == rounds - 2 && !draft) {
                higher = HigherTerms.of(polynomial, frontEnd, dc, hots.get(0), colds.get(0), curvature);
            }
            dc = used.needsMu() ? dc.at(modulation, hot, curvature) : dc;
            Anchor anchor = views.measure(dc, polynomial, curvature, higher);
            double floor = anchor.floor();
            double received = anchor.received();
            double counts = anchor.counts();
            double mu = known.mu().above(floor).value();
            CountPolynomial whole = anchor.polynomial(known);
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
                    new Orbit.Coefficients(quadratic, received / counts, counts, dc.acOnly(), anchor.outline()),
                    new CountPolynomial(
                            quadratic.a1(),
                            quadratic.curvature(),
                            (used == Mode.TRACKED || used == Mode.ITERATIVE) && quadratic.converged() ? whole.c() : 0),
                    received,
                    floor,
                    (uncorrected ? Quality.NO_MU.mask() : 0)
                            | (quadratic.converged() ? 0 : Quality.NO_CONVERGENCE.mask()),
                    remarks);
            if (round == rounds) {
                return found;
            }
            curvature = found.curvature();
            polynomial = found.polynomial;
            dc = dc.withCube(polynomial.c(), counts);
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
                        .fit(start)
                        .map(OutOfBandFit.Result::evidence);
    }
}
