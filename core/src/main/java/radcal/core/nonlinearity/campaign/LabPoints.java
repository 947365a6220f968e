package radcal.core.nonlinearity.campaign;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
import radcal.core.nonlinearity.linearity.OutOfBandFit;
import radcal.core.nonlinearity.linearity.Responsivity;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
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
 * @param artefacts of the warmest sources; they serve once the curvature is settled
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
        double[] outline,
        double classicalB2,
        double classicalMu,
        int faultyViews,
        List<OutOfBandFit.View> artefacts) {
    /** Two terms and one degree of freedom. */
    static final int LEAST_TEMPERATURES = 3;

    /** An artefact grows with the square of the signal, so only the warmest sources have one worth fitting. */
    private static final int SOURCES_FOR_ARTEFACTS = 4;

    /** One sweep of a detector: the mean clean scan of the cold source, and of each temperature that has one, with the spectrum of the square of the warmest's AC counts. */
    record Sweep(
            DcModel dc,
            Sampling sampling,
            Spectrum warmestSquared,
            RawScan cold,
            SourceRadiance coldSource,
            TreeMap<Integer, RawScan> warm,
            Map<Integer, SourceRadiance> sources,
            int faultyViews) {}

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
        Responsivity response = new Responsivity(sweeps.get(0).coldSource.radiance().length);
        for (Sweep sweep : sweeps) {
            boolean any = sweep.warm.keySet().stream().anyMatch(forResponse::test);
            sweep.warm.forEach((t, scan) -> {
                if (any ? forResponse.test(t) : t.equals(sweep.warm.lastKey())) {
                    response.add(
                            sweep.dc.signal(scan, curvature, settings),
                            requireNonNull(sweep.sources.get(t)).radiance(),
                            sweep.coldSource.radiance());
                }
            });
        }
        Point[] points = new Point[temperatures];
        Arrays.fill(points, new Point(0, 0, 0, 0, 0));
        for (Sweep sweep : sweeps) {
            double floor = response.received(sweep.coldSource.radiance());
            sweep.warm.forEach((t, scan) -> {
                SourceRadiance source = requireNonNull(sweep.sources.get(t));
                points[t] = points[t].plus(
                        sweep.dc.counts(scan, curvature),
                        response.received(source.radiance()) - floor,
                        response.received(source.byKelvin()),
                        response.received(source.byEmissivity()));
            });
        }
        double[] counts = means(points, Point::counts);
        double[] received = means(points, Point::received);
        Sweep first = sweeps.get(0);
        int top = first.warm.lastKey();
        RawScan warmest = first.warm.lastEntry().getValue();
        ClassicalEstimate classical = first.dc.burst().classical();
        double mu = CountPolynomial.withCurvature(
                        classical.about(first.dc.excess(warmest, curvature)), received[top], counts[top])
                .mu();
        double floor = response.received(first.coldSource.radiance());
        return new LabPoints(
                counts,
                received,
                means(points, Point::byKelvin),
                means(points, Point::byEmissivity),
                floor,
                Math.hypot(
                        response.received(first.coldSource.byKelvin()),
                        response.received(first.coldSource.byEmissivity())),
                warmest.noise(),
                first.dc.burst().sign(),
                response.outline(),
                first.dc.acOnly() ? Double.NaN : classical.about(warmest.level()),
                new Mu(mu, 0).above(-floor).value(),
                sweeps.stream().mapToInt(Sweep::faultyViews).sum(),
                sweeps.stream()
                        .flatMap(sweep -> sweep.warm.descendingMap().values().stream()
                                .limit(curvature == 0 ? 0 : SOURCES_FOR_ARTEFACTS)
                                .flatMap(scan -> sweep.dc.artefacts(scan, sweep.dc.excess(scan, curvature)).stream()))
                        .toList());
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
