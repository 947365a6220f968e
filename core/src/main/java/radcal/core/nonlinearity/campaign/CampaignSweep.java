package radcal.core.nonlinearity.campaign;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.align.FringeSlipSearch;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.calibrate.JointAlignment;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.linearity.DcModel;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;

/**
 * One sweep of a detector in a campaign: the clean views of the cold source and of each temperature, in step with each other.
 *
 * @param views the cold and the warmest ones, as they were read
 * @param warm by the index of their temperature
 * @param faultyViews how many were left out by quality control
 */
record CampaignSweep(
        FrontEnd frontEnd,
        AlignedViews views,
        List<RawScan> colds,
        NavigableMap<Integer, List<RawScan>> warm,
        int faultyViews) {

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
        AlignedViews views = AlignedViews.of(
                frontEnd,
                sources,
                warm.lastEntry().getValue(),
                cleanColds,
                warm.headMap(warm.lastKey()).values().stream()
                        .mapToInt(group -> group.get(0).view())
                        .toArray());
        ImaginaryResidual reference = search.against(views.hots(), views.colds(), sources);
        warm.put(warm.lastKey(), views.hots());
        warm.headMap(warm.lastKey()).replaceAll((t, group) -> {
            Spectrum mean = RawScan.mean(group).spectrum();
            return frontEnd.reread(
                    group, new FringeSlipSearch(frontEnd, views.jitter()).slipOf(mean, reference.fit(mean), reference));
        });
        return Optional.of(new CampaignSweep(frontEnd, views, views.colds(), warm, faulty));
    }

    /** With every view aligned to a fraction of a sample, as a granule's are, for some terms; this very sweep if it shows no jitter. */
    CampaignSweep aligned(Sources sources, Terms terms) {
        SweepCalibration calibration = JointAlignment.of(frontEnd, sources, views, terms, Mode.ITERATIVE);
        AlignedViews found = calibration.views();
        if (found.jitter().steady()) {
            return this;
        }
        NavigableMap<Integer, List<RawScan>> moved = new TreeMap<>();
        warm.forEach((t, group) -> moved.put(
                t,
                t.equals(warm.lastKey())
                        ? found.hots()
                        : group.stream()
                                .map(scan -> calibration.aligned(scan.view()))
                                .toList()));
        return new CampaignSweep(frontEnd, views, found.colds(), moved, faultyViews);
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
        RawScan warmest = warm.lastEntry().getValue().get(0);
        Spectrum squared = Spectrum.zero(cold.spectrum().re().length);
        frontEnd.transform(warmest.view(), warmest.slip(), warmest.delay(), new FrontEnd.Weights(0, 1, 0), squared);
        return new LabPoints.Sweep(
                dc, frontEnd.sampling(), squared, cold, sources.mean(colds), means, radiances, faultyViews);
    }
}
