package radcal.core.nonlinearity.campaign;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.nonlinearity.Settings;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Outliers;

/** What all detectors together say of a campaign, whose sources are at some rising temperatures. */
record CampaignChecks(double[] kelvins, Settings settings) {
    /** A source that is off by less than so many of its standard uncertainties, or by less than so many kelvin, is not called wrong. */
    private static final double HARMLESS_UNCERTAINTIES = 4;

    private static final double LEAST_HARMLESS_KELVIN = 0.2;

    /** Two terms hide most of a wrong source at an end, so they must close to this share of a source's uncertainty. */
    private static final double CLOSED_UNCERTAINTIES = 0.6;
    /** The least range of the warm sources' radiance, over the warmest's. Within less, a line fits as well as a curve. */
    private static final double LEAST_SPAN = 0.25;

    /** Refuses a campaign that determines μ for at most half of its live detectors. */
    void requireMu(List<LabFit> all, int[] kept) {
        if (all.isEmpty()) {
            throw InputException.of(
                    "no detector has clean views whose counts follow the source over three temperatures. Check target_temperature, and the counts for clipping, spikes and gaps.");
        }
        double coolest = kelvins[kept[0]];
        double warmest = kelvins[kept[kept.length - 1]];
        double middle = LabFit.middle(settings);
        double span = 1 - Planck.radiance(middle, coolest) / Planck.radiance(middle, warmest);
        if (span < LEAST_SPAN) {
            throw InputException.of(
                    "the sources span too little to determine μ: from {} to {} K their radiance changes by {} %, and {} % is needed. Nothing is published. Add colder or warmer sources.",
                    coolest, warmest, Math.round(100 * span), 100 * LEAST_SPAN);
        }
        if (2 * all.stream().filter(LabFit::closes).count() <= all.size()) {
            throw InputException.of(
                    "the fit does not close: the sources scatter by {} K about the quadratic, so μ cannot be determined. Nothing is published. Check target_temperature and its unit, that the instrument was steady, and that largest_slip covers the burst's wander.",
                    Text.digits(
                            Moments.median(all.stream()
                                    .mapToDouble(LabFit::scatterKelvin)
                                    .toArray()),
                            2));
        }
        if (2 * all.stream().filter(fit -> fit.closes() && fit.determined()).count() <= all.size()) {
            throw InputException.of(
                    "the sources from {} to {} K span too little, or are too few or too uncertain, to determine μ: the non-linearity at 300 K stays in doubt by {} %. Nothing is published. Add colder sources, or more of them. If the campaign took hours, add cold and internal views at every plateau.",
                    coolest,
                    warmest,
                    Text.digits(
                            100
                                    * Moments.median(all.stream()
                                            .mapToDouble(LabFit::doubt)
                                            .toArray()),
                            2));
        }
    }

    /** A wrong source shows in every detector, so the median residual across detectors is screened. */
    int[] goodTemperatures(List<LabPoints> detectors) {
        List<double[]> residuals = detectors.stream()
                .flatMap(
                        points -> points.fit(points.received(), points.rows(t -> true)).map(points::residuals).stream())
                .toList();
        double[] common = median(residuals);
        double[] received = median(detectors.stream().map(LabPoints::total).toList());
        int[] rows = IntStream.range(0, kelvins.length)
                .filter(t -> Double.isFinite(common[t]))
                .toArray();
        double harmless = Math.max(LEAST_HARMLESS_KELVIN, HARMLESS_UNCERTAINTIES * settings.kelvinUncertainty());
        double[] counts = median(detectors.stream().map(LabPoints::risingCounts).toList());
        int[] kept = Outliers.keep(
                Arrays.stream(rows)
                        .mapToObj(t -> new double[] {counts[t], counts[t] * counts[t]})
                        .toArray(double[][]::new),
                Arrays.stream(rows).mapToDouble(t -> common[t]).toArray(),
                i -> harmless * LabFit.slope(received[rows[i]], kelvins[rows[i]], settings));
        return IntStream.range(0, kelvins.length)
                .filter(t -> Double.isNaN(common[t]) || Arrays.binarySearch(kept, Arrays.binarySearch(rows, t)) >= 0)
                .toArray();
    }

    /** Whether two terms describe all sources. One that the quadratic misses is then not wrong. */
    boolean allClose(Collection<Campaign.Settled> detectors) {
        return Moments.median(detectors.stream()
                        .filter(one -> one.points().rows(t -> true).length >= LabPoints.LEAST_TEMPERATURES)
                        .map(one -> new InBandFit(one.inBand(), one.points().rows(t -> true), kelvins, settings))
                        .mapToDouble(fit -> fit.polynomial()
                                .map(both -> fit.scatter(both).rms())
                                .orElse(Double.NaN))
                        .toArray())
                < CLOSED_UNCERTAINTIES * settings.kelvinUncertainty();
    }

    private double[] median(List<double[]> series) {
        return IntStream.range(0, kelvins.length)
                .mapToDouble(t -> Moments.median(
                        series.stream().mapToDouble(values -> values[t]).toArray()))
                .toArray();
    }
}
