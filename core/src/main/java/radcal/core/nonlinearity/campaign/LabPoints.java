package radcal.core.nonlinearity.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.ClassicalEstimate;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.DcModel;
import radcal.core.nonlinearity.linearity.HigherTerms;
import radcal.core.nonlinearity.linearity.Responsivity;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.statistics.Regression;

/**
 * One detector's points for the fit of Eq. 10, one for each source temperature, with both sweeps averaged. A temperature
 * without a clean view has NaN counts.
 *
 * @param byKelvin the change of the received radiance for one standard uncertainty of the source's temperature
 * @param byEmissivity the same for its emissivity
 * @param floor the radiance received from the cold source, which {@code received} is net of
 * @param floorUncertainty from that source's temperature and emissivity
 * @param noise of one sample, counts
 * @param sign 1 where counts rise with the flux, and −1 where they fall
 * @param classicalB2 Eq. 18 on the warmest source; NaN for AC-only counts
 * @param classicalMu its equivalent μ (Eq. 20)
 * @param faultyViews views left out by quality control
 *
 */
record LabPoints(
        double[] counts,
        double[] received,
        double[] byKelvin,
        double[] byEmissivity,
        double floor,
        double floorUncertainty,
        double noise,
        int sign,

        double classicalB2,
        double classicalMu,
        int faultyViews) {
    /** Two terms and one degree of freedom. */
    static final int LEAST_TEMPERATURES = 3;

    /** One sweep of a detector: the mean clean scan of each temperature that has one. */
    record Sweep(CampaignSweep views, ChamberDrift drift, DcModel dc, TreeMap<Integer, ChamberDrift.Steadied> warm) {
        Sweep withCube(double c, double counts) {
            return new Sweep(views, drift, dc.withCube(c, counts), warm);
        }

        RawScan warmest() {
            return warm.lastEntry().getValue().seen().scan();
        }

        /** Of the warmest source. */
        HigherTerms higherTerms(double curvature) {
            return HigherTerms.of(
                    views.frontEnd(),
                    dc,
                    views.warm().lastEntry().getValue().get(0),
                    views.colds().get(views.colds().size() - 1),
                    curvature);
        }

        float[] coldRadiance() {
            return drift.cold().source().radiance();
        }
    }

    /** One temperature's sums over sweeps. */
    private record Point(double counts, double received, double byKelvin, double byEmissivity, int sweeps) {
        Point plus(double moreCounts, double moreReceived, double moreByKelvin, double moreByEmissivity) {
            return new Point(
                    counts + moreCounts,
                    received + moreReceived,
                    byKelvin + moreByKelvin,
                    byEmissivity + moreByEmissivity,
                    sweeps + 1);
        }
    }

    private static double[] means(Point[] points, ToDoubleFunction<Point> sum) {
        return Arrays.stream(points)
                .mapToDouble(point -> sum.applyAsDouble(point) / point.sweeps)
                .toArray();
    }

    /**
     * The points for an assumed curvature, which only the response and an estimated DC level depend on.
     *
     * @param forResponse whether a temperature, by index, serves to estimate the response
     */
    static LabPoints of(
            List<Sweep> sweeps, Settings settings, int temperatures, IntPredicate forResponse, double curvature) {
        Responsivity response = new Responsivity(sweeps.get(0).coldRadiance().length);
        for (Sweep sweep : sweeps) {
            boolean any = sweep.warm.keySet().stream().anyMatch(forResponse::test);
            sweep.warm.forEach((t, mean) -> {
                if (any ? forResponse.test(t) : t.equals(sweep.warm.lastKey())) {
                    response.add(
                            sweep.dc.signal(mean.seen().scan(), curvature, settings),
                            mean.seen().source().radiance(),
                            sweep.coldRadiance());
                }
            });
        }
        Point[] points = new Point[temperatures];
        Arrays.fill(points, new Point(0, 0, 0, 0, 0));
        for (Sweep sweep : sweeps) {
            double floor = response.received(sweep.coldRadiance());
            sweep.warm.forEach((t, mean) -> {
                SourceRadiance source = mean.seen().source();
                points[t] = points[t].plus(
                        sweep.dc.counts(mean.seen().scan(), curvature),
                        response.received(source.radiance()) - floor,
                        response.received(source.byKelvin()),
                        response.received(source.byEmissivity()));
            });
        }
        double[] counts = means(points, Point::counts);
        double[] received = means(points, Point::received);
        Sweep first = sweeps.get(0);
        int top = first.warm.lastKey();
        RawScan warmest = first.warmest();
        ClassicalEstimate classical = first.dc.burst().classical();
        double mu = CountPolynomial.withCurvature(
                        classical.about(first.dc.excess(warmest, curvature)), received[top], counts[top])
                .mu();
        double floor = response.received(first.coldRadiance());
        return new LabPoints(
                counts,
                received,
                means(points, Point::byKelvin),
                means(points, Point::byEmissivity),
                floor,
                Math.hypot(
                        response.received(first.drift.cold().source().byKelvin()),
                        response.received(first.drift.cold().source().byEmissivity())),
                warmest.noise(),
                first.dc.burst().sign(),
                first.dc.acOnly() ? Double.NaN : classical.about(warmest.level()),
                new Mu(mu, 0).above(-floor).value(),
                sweeps.stream().mapToInt(sweep -> sweep.views.faultyViews()).sum());
    }

    /** The received radiance with the cold source's. */
    double[] total() {
        return Arrays.stream(received).map(net -> net + floor).toArray();
    }

    /** The counts as a detector would give them whose counts rise. */
    double[] risingCounts() {
        return Arrays.stream(counts).map(dn -> sign * dn).toArray();
    }

    /** The temperatures, by index, that have a point and pass a test. */
    int[] rows(IntPredicate wanted) {
        return IntStream.range(0, counts.length)
                .filter(t -> Double.isFinite(counts[t] + received[t]) && wanted.test(t))
                .toArray();
    }

    /** The fit through the origin of some values, by temperature, to DN and DN²; empty with under three points. */
    Optional<Regression> fit(double[] values, int[] rows) {
        return rows.length < LEAST_TEMPERATURES
                ? Optional.empty()
                : Regression.of(
                        Arrays.stream(counts)
                                .mapToObj(dn -> new double[] {dn, dn * dn})
                                .toArray(double[][]::new),
                        values,
                        rows);
    }

    /** Received less fitted radiance, by temperature. */
    double[] residuals(Regression fit) {
        double[] residuals = new double[counts.length];
        Arrays.setAll(residuals, t -> received[t] - fit.predict(counts[t], counts[t] * counts[t]));
        return residuals;
    }
}
