package radcal.core.nonlinearity.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radcal.core.Warning;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Closure;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Subsets;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.linearity.Anchor;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.OutOfBandFit;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Regression;

/** One detector's fit of Eq. 10, or its {@link InBandFit} where that closes better, with the judgement of whether its points determine μ. */
final class LabFit {
    /**
     * μ is determined when it stands this many standard uncertainties clear of zero.
     */
    private static final double CLEAR = 3;
    /**
     * It is also determined, as a linear detector's is, when its uncertainty is at most this share of non-linearity at a
     * 300 K scene. That leaves about 0.4 K in a calibrated spectrum.
     */
    private static final double LARGEST_DOUBT = 0.01;

    private static final double SCENE_KELVIN = 300;
    /** Under this, a scatter about the fit is accepted whatever the thermometers and the noise promise. */
    private static final double CLOSED_KELVIN = 0.25;

    private static final double CLOSED_DEVIATIONS = 5;

    /** The paper's μ stays unless another closes better by so many kelvin. */
    private static final double BETTER_KELVIN = 1e-4;

    private final LabPoints points;
    private final int[] rows;
    private final Regression fit;
    private final double[] kelvins;
    private final Settings settings;
    private final Mu mu;
    private final Closure closure;
    private final Anchor anchor;
    private final Baseline baseline;
    /** What the best fit inside the band leaves of the sources. */
    private final double inBandKelvin;

    private LabFit(
            Campaign.Settled settled,
            Anchors.Source source,
            int[] rows,
            Regression fit,
            double[] kelvins,
            Settings settings) {
        this.rows = rows;
        this.fit = fit;
        this.kelvins = kelvins;
        this.settings = settings;
        points = settled.points();
        anchor = source.anchor();
        double a1 = fit.coefficient(0);
        double a2 = fit.coefficient(1);
        InBandFit inBand = new InBandFit(settled.inBand(), rows, kelvins, settings);
        Optional<InBandFit.Fitted> quadratic = inBand.quadratic(anchor);
        double drift = quadratic.map(InBandFit.Fitted::drift).orElse(0.0);
        Mu above = new Mu(a2 / (a1 * a1), Math.sqrt(variance(-2 * a2 / (a1 * a1 * a1), 1 / (a1 * a1))))
                .above(-points.floor());
        Terms paper = new Terms(new Mu(above.value(), Math.hypot(above.uncertainty(), drift)), 0);
        Function<List<OutOfBandFit.View>, Optional<OutOfBandFit.Result>> outOfBand = views -> new OutOfBandFit(
                        views, anchor.received(), anchor.floor(), anchor.counts())
                .fit(quadratic.map(InBandFit.Fitted::terms).orElse(paper).mu());
        Optional<OutOfBandFit.Result> artefacts =
                outOfBand.apply(settled.anchors().artefacts());
        TwoEstimates.Sources sources = inBand.through(anchor);
        Optional<InBandFit.Fitted> better = inBand.cubic(
                        anchor,
                        artefacts
                                .filter(found -> TwoEstimates.showCubic(found, paper.mu()))
                                .isPresent())
                .or(() -> quadratic)
                .filter(found -> sources.scatter(found.terms()) < sources.scatter(paper) - BETTER_KELVIN);
        InBandFit.Fitted best = better.orElse(new InBandFit.Fitted(
                paper,
                quadratic.map(InBandFit.Fitted::noise).orElse(0.0),
                drift,
                quadratic.map(InBandFit.Fitted::gradient).orElse(0.0)));
        inBandKelvin = sources.scatter(best.terms());
        // Views that are aligned while the optics drift can be off by any amount, where the blackbody all but cancels
        // their emission.
        TwoEstimates both = TwoEstimates.of(
                best, sources, settled.jittered() ? Double.POSITIVE_INFINITY : settings.kelvinUncertainty(), artefacts);
        Terms terms = both.terms();
        InBandFit.Residuals left = inBand.closure(anchor.polynomial(terms));
        closure = new Closure(
                paper.mu(),
                better.isPresent() && !both.fromArtefacts(),
                Optional.of(terms).filter(found -> found.cubic() != 0),
                left.rms(),
                inBand.closure(anchor.polynomial(paper)).rms(),
                inBand.closure(new CountPolynomial(1, 0, 0)).rms(),
                left.kelvin(),
                both.fromArtefacts(),
                asOne(best.terms()).value(),
                artefacts
                        .map(found -> found.evidence().alone(paper.mu()))
                        .map(found -> asOne(new Terms(new Mu(found.mu(), 0), found.nu()))
                                .value())
                        .orElse(Double.NaN));
        mu = asOne(terms);
        baseline = both.baseline(
                outOfBand.apply(source.artefacts()).map(OutOfBandFit.Result::evidence),
                points.total()[warmest()],
                anchor.modulation(),
                Math.sqrt(Math.max(0, left.rms() * left.rms() - Math.pow(sources.noise(), 2))),
                drift);
    }

    /** The one number that stands for both terms. */
    private Mu asOne(Terms terms) {
        return new Mu(
                terms.mu().value() + Baseline.CUBE_IN_FIT * terms.cubic() * points.total()[warmest()],
                terms.mu().uncertainty());
    }

    /** The fit to some of the points; empty where they are too few, or the counts go against the source. */
    static Optional<LabFit> of(Campaign.Settled settled, int[] rows, double[] kelvins, Settings settings) {
        LabPoints points = settled.points();
        return points.fit(points.received(), rows)
                .filter(fit -> fit.coefficient(0) * points.sign() > 0)
                .flatMap(fit -> settled.anchors().among(rows).map(source -> {
                    LabFit first = new LabFit(settled, source, rows, fit, kelvins, settings);
                    // The source was measured with the polynomial of all temperatures, which need not be the one that
                    // serves.
                    return new LabFit(
                            settled,
                            source.under(first.anchor.polynomial(
                                    first.closure.cubic().orElse(new Terms(first.mu, 0)))),
                            rows,
                            fit,
                            kelvins,
                            settings);
                }));
    }

    /** The change per kelvin of a received radiance, from Planck's law at the middle of the band. */
    static double slope(double received, double kelvin, Settings settings) {
        return received * Planck.slope(middle(settings), kelvin) / Planck.radiance(middle(settings), kelvin);
    }

    static double middle(Settings settings) {
        return settings.valid().wavenumber(settings.valid().count() / 2);
    }

    private double variance(double... gradient) {
        // Few points can line up by chance, so their scatter is never taken as less than the thermometer's doubt.
        double[][] inverse = fit.inverse();
        double thermometer = 0;
        for (int t : rows) {
            double dn = points.counts()[t];
            double weight = gradient[0] * (inverse[0][0] + inverse[0][1] * dn) * dn
                    + gradient[1] * (inverse[1][0] + inverse[1][1] * dn) * dn;
            thermometer += Math.pow(weight * points.byKelvin()[t], 2);
        }
        double variance = Math.max(thermometer, fit.leverage(gradient) * fit.scatter() * fit.scatter());
        // Errors that all points share leave no residual: the cold view's noise, and each source's temperature and
        // emissivity.
        double[] coldView = new double[kelvins.length];
        Arrays.fill(coldView, Math.hypot(fit.scatter(), points.floorUncertainty()));
        for (double[] shared : List.of(coldView, points.byKelvin(), points.byEmissivity())) {
            variance += Math.pow(points.fit(shared, rows).orElseThrow().predict(gradient), 2);
        }
        return variance;
    }

    private int warmest() {
        return rows[rows.length - 1];
    }

    /** The scatter about the fit, in kelvin at the warmest source. */
    double scatterKelvin() {
        return fit.scatter() / slope(points.total()[warmest()], kelvins[warmest()], settings);
    }

    /** Whether the quadratic describes the points, as far as the thermometers and the noise allow. */
    boolean closes() {
        return Math.min(scatterKelvin(), closure.cubic().isPresent() ? inBandKelvin : Double.POSITIVE_INFINITY)
                        <= Math.max(CLOSED_KELVIN, CLOSED_DEVIATIONS * settings.kelvinUncertainty())
                || fit.scatter() <= CLOSED_DEVIATIONS * Math.abs(fit.coefficient(0)) * points.noise();
    }

    /** The standard uncertainty of μ, as a share of non-linearity at a 300 K scene. */
    double doubt() {
        double scene =
                Planck.radiance(middle(settings), SCENE_KELVIN) / Planck.radiance(middle(settings), kelvins[warmest()]);
        return mu.uncertainty() * points.total()[warmest()] * scene;
    }

    /** What a user should know of this fit. */
    Optional<Warning> remark() {
        return !closes()
                ? Optional.of(Warning.FIT_NOT_CLOSED)
                : !determined()
                        ? Optional.of(Warning.MU_UNDETERMINED)
                        : Optional.of(Warning.NEGATIVE_MU).filter(unused -> mu.expands());
    }

    boolean determined() {
        return doubt() <= LARGEST_DOUBT || Math.abs(mu.value()) >= CLEAR * mu.uncertainty();
    }

    Lab.Fit result(int detector) {
        double[] residuals = points.residuals(fit);
        double[] total = points.total();
        Arrays.setAll(residuals, t -> residuals[t] / slope(total[t], kelvins[t], settings));
        return new Lab.Fit(
                detector,
                fit.coefficient(0),
                fit.coefficient(1),
                mu,
                points.classicalB2(),
                points.classicalMu(),
                points.counts(),
                points.received(),
                residuals,
                anchor.outline(),
                Subsets.of(
                        Arrays.stream(rows).mapToDouble(t -> points.counts()[t]).toArray(),
                        Arrays.stream(rows)
                                .mapToDouble(t -> points.received()[t])
                                .toArray()),
                points.faultyViews(),
                Optional.of(baseline),
                Optional.of(closure));
    }
}
