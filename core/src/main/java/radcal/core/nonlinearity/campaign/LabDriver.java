package radcal.core.nonlinearity.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.spectrum.Interferogram;

/** The non-linearity parameter of each detector from a blackbody campaign (sections 2.2 and 3.2 of Guo et al.). */
public final class LabDriver {
    private final Granule granule;
    private final Settings settings;
    private final Plateaus plateaus;
    private final Findings findings;
    private final Campaign campaign;

    public LabDriver(Recording recording, Settings settings) {
        this.settings = settings;
        granule = recording.granule();
        plateaus = Plateaus.of(granule);
        findings = new Findings(granule, settings);
        campaign = new Campaign(recording, settings, plateaus, findings);
    }

    public static double[] plateaus(Granule granule) {
        return Plateaus.of(granule).kelvins();
    }

    /** Fits every detector, after leaving out the source temperatures that all detectors disagree with. */
    public Lab.Result fit() {
        plateaus.check();
        int[] numbers = granule.detectors();
        double[] kelvins = plateaus.kelvins();

        Map<Integer, Campaign.Settled> points = new ConcurrentSkipListMap<>();
        Parallel.forEach(
                numbers.length,
                () -> new Interferogram(granule.samples()),
                (buffer, d) -> campaign.measure(d, buffer).ifPresent(found -> points.put(d, found)));
        findings.check();

        CampaignChecks checks = new CampaignChecks(kelvins, settings);
        int[] screened = checks.goodTemperatures(
                points.values().stream().map(Campaign.Settled::points).toList());
        int[] kept = screened.length < kelvins.length && checks.allClose(points.values())
                ? IntStream.range(0, kelvins.length).toArray()
                : screened;
        IntPredicate good = t -> Arrays.binarySearch(kept, t) >= 0;

        Map<Integer, LabFit> tried = new TreeMap<>();
        points.forEach((d, found) ->
                LabFit.of(found, found.points().rows(good), kelvins, settings).ifPresent(fit -> tried.put(d, fit)));
        checks.requireMu(List.copyOf(tried.values()), kept);
        tried.forEach((d, fit) -> fit.remark().ifPresent(remark -> findings.remark(remark, d)));

        Map<Integer, Lab.Fit> fits = new ConcurrentSkipListMap<>();
        Parallel.forEach(
                numbers.length,
                d -> Optional.ofNullable(tried.get(d))
                        .filter(fit -> fit.closes() && fit.determined())
                        .ifPresent(fit -> fits.put(d, fit.result(numbers[d]))));
        return new Lab.Result(
                kelvins,
                IntStream.range(0, kelvins.length)
                        .filter(good.negate())
                        .mapToObj(t -> kelvins[t])
                        .toList(),
                List.copyOf(fits.values()),
                IntStream.range(0, numbers.length)
                        .filter(d -> !fits.containsKey(d))
                        .mapToObj(d -> numbers[d])
                        .toList(),
                findings.notices());
    }
}
