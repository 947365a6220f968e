package radcal.core.internal.interferometer.campaign;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.internal.interferometer.align.FringeSlipSearch;
import radcal.core.internal.interferometer.align.ImaginaryResidual;
import radcal.core.internal.interferometer.linearity.DcModel;
import radcal.core.internal.interferometer.model.Faults;
import radcal.core.internal.interferometer.model.RawScan;
import radcal.core.internal.interferometer.model.SourceRadiance;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Spectrum;

/**
 * One sweep of a detector in a campaign: the clean views of the cold source and of each temperature, in step with each other.
 *
 * @param warm by the index of their temperature
 * @param faultyViews how many were left out by quality control
 */
record CampaignSweep(
        FrontEnd frontEnd, List<RawScan> colds, NavigableMap<Integer, List<RawScan>> warm, int faultyViews) {
    /** So many cooler sources tell how the cold views lie against the warmest ones. */
    private static final int PROBES = 4;

    /** Empty if the cold source, or every warm one, has no clean view. */
    static Optional<CampaignSweep> read(FrontEnd frontEnd, Sources sources, Plateaus plateaus, int sweep) {
        FringeSlipSearch search = new FringeSlipSearch(frontEnd);
        int[] coldViews = plateaus.granule().indices(ViewType.COLD, sweep);
        List<RawScan> cleanColds = Faults.without(search.group(coldViews), Faults.UNFIT);
        int faulty = coldViews.length - cleanColds.size();
        NavigableMap<Integer, List<RawScan>> warm = new TreeMap<>();
        for (int t = 0; t < plateaus.kelvins().length; t++) {
            List<RawScan> clean = Faults.without(search.group(plateaus.of(t, sweep)), Faults.UNFIT);
            faulty += plateaus.of(t, sweep).length - clean.size();
            if (!clean.isEmpty()) {
                warm.put(t, clean);
            }
        }
        if (cleanColds.isEmpty() || warm.isEmpty()) {
            return Optional.empty();
        }
        List<RawScan> hots = warm.lastEntry().getValue();
        List<List<RawScan>> cooler = List.copyOf(warm.headMap(warm.lastKey()).values());
        int count = Math.min(PROBES, cooler.size());
        List<RawScan> probes = IntStream.range(0, count)
                .mapToObj(p ->
                        cooler.get((2 * p + 1) * cooler.size() / (2 * count)).get(0))
                .toList();
        List<RawScan> colds = frontEnd.reread(cleanColds, search.coldSlip(hots, cleanColds, probes, sources));
        ImaginaryResidual reference = search.against(hots, colds, sources);
        warm.replaceAll((t, group) -> {
            Spectrum mean = RawScan.mean(group).spectrum();
            return frontEnd.reread(group, search.slipOf(mean, reference.fit(mean), reference));
        });
        return Optional.of(new CampaignSweep(frontEnd, colds, warm, faulty));
    }

    /** Its means, with the DC model of some polarity. */
    LabPoints.Sweep means(Sources sources, Polarity polarity, boolean expands) {
        TreeMap<Integer, RawScan> means = new TreeMap<>();
        Map<Integer, SourceRadiance> radiances = new HashMap<>();
        warm.forEach((t, group) -> {
            means.put(t, RawScan.mean(group));
            radiances.put(t, sources.mean(group));
        });
        RawScan cold = RawScan.mean(colds);
        DcModel dc = new DcModel(
                means.lastEntry().getValue(),
                cold,
                frontEnd.sampling(),
                frontEnd.recording().granule().modulationEfficiency(),
                polarity,
                expands);
        return new LabPoints.Sweep(dc, cold, sources.mean(colds), means, radiances, faultyViews);
    }
}
