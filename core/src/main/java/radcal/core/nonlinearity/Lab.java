package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.internal.interferometer.campaign.Campaign;
import radcal.core.internal.interferometer.campaign.LabFit;
import radcal.core.internal.interferometer.campaign.LabPoints;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Outliers;

/** The non-linearity parameter of each detector from a blackbody campaign (sections 2.2 and 3.2). */
public final class Lab {
    public static final int LEAST_TEMPERATURES = 3;
    private static final double HARMLESS_UNCERTAINTIES = 4;
    private static final double LEAST_HARMLESS_KELVIN = 0.2;
    /** The least range of the warm sources' radiance, over the warmest's. Within less, a line fits as well as a curve. */
    private static final double LEAST_SPAN = 0.25;

    private final Granule granule;
    private final Settings settings;
    private final Findings survey;
    private final Campaign campaign;
    private final double[] kelvins;

    /**
     * One detector's fit. The arrays of points run over {@link Result#kelvins}.
     *
     * @param detector its number
     * @param residualKelvin stated less fitted source temperature
     * @param outline the spectral response in equal stretches of the wide band, with a peak of 1
     * @param faultyViews views left out as spiked, clipped or missing
     * @param baseline empty where the band leaves no room for artefacts
     */
    public record Fit(
            int detector,
            double a1,
            double a2,
            Mu mu,
            double classicalB2,
            double classicalMu,
            double[] counts,
            double[] received,
            double[] residualKelvin,
            double[] outline,
            Subsets subsets,
            int faultyViews,
            Optional<Baseline> baseline) {
        /** Without a baseline. */
        public Fit(
                int detector,
                double a1,
                double a2,
                Mu mu,
                double classicalB2,
                double classicalMu,
                double[] counts,
                double[] received,
                double[] residualKelvin,
                double[] outline,
                Subsets subsets,
                int faultyViews) {
            this(
                    detector,
                    a1,
                    a2,
                    mu,
                    classicalB2,
                    classicalMu,
                    counts,
                    received,
                    residualKelvin,
                    outline,
                    subsets,
                    faultyViews,
                    Optional.empty());
        }
    }

    /**
     * A campaign's outcome.
     *
     * @param kelvins the source temperatures, rising
     * @param excludedKelvins those found to be wrong
     * @param failed numbers of the detectors that gave no fit
     * @param remarks what a user should know, in sentences
     */
    public record Result(
            double[] kelvins,
            List<Double> excludedKelvins,
            List<Fit> fits,
            List<Integer> failed,
            List<String> remarks) {
        /** Without remarks. */
        public Result(double[] kelvins, List<Double> excludedKelvins, List<Fit> fits, List<Integer> failed) {
            this(kelvins, excludedKelvins, fits, failed, List.of());
        }
    }

    private Lab(Recording recording, Settings settings) {
        granule = recording.granule();
        this.settings = settings;
        survey = new Findings(granule, settings);
        campaign = new Campaign(recording, settings, survey);
        kelvins = campaign.kelvins;
    }

    /** Fits every detector, after leaving out the source temperatures that all detectors disagree with. */
    public static Result fit(Granule granule, Settings settings) {
        return fit(Recording.of(granule), settings);
    }

    /** The same with all that is known of the recording. */
    public static Result fit(Recording recording, Settings settings) {
        Lab lab = new Lab(recording, settings);
        lab.check();
        return lab.run();
    }

    private void check() {
        Limit.TEMPERATURES.check(kelvins.length);
        if (kelvins.length < LEAST_TEMPERATURES) {
            throw InputException.of(
                    "the blackbody was viewed at {} ({} K), and the fit needs at least three temperatures. {}",
                    Text.count(kelvins.length, "temperature"),
                    Arrays.stream(kelvins).boxed().toList(),
                    granule.indices(ViewType.SCENE).length > 0
                            ? "The file has scenes: if it is an in-orbit granule, upload it under in/orbit/."
                            : "Upload the whole campaign in one file.");
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            if (granule.indices(ViewType.COLD, sweep).length == 0 && campaign.warmest(sweep).length > 0) {
                throw InputException.of("sweep {} has no cold view (view_type 1) to subtract. Add one.", sweep);
            }
        }
    }

    private Result run() {
        int detectors = granule.detectors().length;

        Map<Integer, LabPoints> points = new ConcurrentSkipListMap<>();
        Parallel.forEach(
                detectors,
                () -> new Interferogram(granule.samples()),
                (buffer, d) -> campaign.measure(d, buffer).ifPresent(found -> points.put(d, found)));
        survey.check();
        int[] kept = screen(List.copyOf(points.values()));
        IntPredicate good = t -> Arrays.binarySearch(kept, t) >= 0;
        Map<Integer, LabFit> tried = new TreeMap<>();
        points.forEach((d, found) ->
                LabFit.of(found, found.rows(good), kelvins, settings).ifPresent(fit -> tried.put(d, fit)));
        judge(tried, kept);
        Map<Integer, Fit> fits = new ConcurrentSkipListMap<>();
        Parallel.forEach(
                detectors,
                d -> Optional.ofNullable(tried.get(d))
                        .filter(fit -> fit.closes() && fit.determined())
                        .ifPresent(fit -> fits.put(d, fit.result(granule.detectors()[d]))));
        return new Result(
                kelvins,
                IntStream.range(0, kelvins.length)
                        .filter(good.negate())
                        .mapToObj(t -> kelvins[t])
                        .toList(),
                List.copyOf(fits.values()),
                IntStream.range(0, detectors)
                        .filter(d -> !fits.containsKey(d))
                        .mapToObj(d -> granule.detectors()[d])
                        .toList(),
                survey.remarks());
    }

    /** Refuses a campaign that determines μ for at most half of its live detectors, and remarks on the odd one. */
    private void judge(Map<Integer, LabFit> fits, int[] kept) {
        if (fits.isEmpty()) {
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
        List<LabFit> all = List.copyOf(fits.values());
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
                    "the sources from {} to {} K span too little, or are too few or too uncertain, to determine μ: the non-linearity at 300 K stays in doubt by {} %. Nothing is published. Add colder sources, or more of them.",
                    coolest,
                    warmest,
                    Text.digits(
                            100
                                    * Moments.median(all.stream()
                                            .mapToDouble(LabFit::doubt)
                                            .toArray()),
                            2));
        }
        fits.forEach((d, fit) -> {
            if (!fit.closes() || !fit.determined()) {
                survey.remark(fit.closes() ? Findings.Remark.UNDETERMINED : Findings.Remark.NOT_CLOSED, d);
            } else if (fit.expands()) {
                survey.remark(Findings.Remark.EXPANDS, d);
            }
        });
    }

    /** A wrong source shows in every detector, so the median residual across detectors is screened. */
    private int[] screen(List<LabPoints> detectors) {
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

    private double[] median(List<double[]> series) {
        return IntStream.range(0, kelvins.length)
                .mapToDouble(t -> Moments.median(
                        series.stream().mapToDouble(values -> values[t]).toArray()))
                .toArray();
    }
}
