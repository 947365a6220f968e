package radcal.core.nonlinearity.campaign;

import static java.util.Objects.requireNonNull;

import java.util.List;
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
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;

/**
 * One sweep of a detector in a campaign: the clean views of each source, in step with each other and in order of time.
 *
 * @param views the cold ones and those that the others are aligned with, as they were read
 * @param warm by the index of their temperature, or under {@link Plateaus#INTERNAL}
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
        for (int t = Plateaus.INTERNAL; t < plateaus.kelvins().length; t++) {
            List<RawScan> clean = Faults.without(search.group(plateaus.of(t, sweep)), Faults.UNFIT);
            faulty += plateaus.of(t, sweep).length - clean.size();
            if (!clean.isEmpty()) {
                warm.put(t, clean);
            }
        }
        if (cleanColds.isEmpty() || warm.tailMap(0).isEmpty()) {
            return Optional.empty();
        }
        int hot = hot(warm);
        AlignedViews views = AlignedViews.of(
                frontEnd,
                sources,
                requireNonNull(warm.get(hot)),
                cleanColds,
                warm.entrySet().stream()
                        .filter(one -> one.getKey() != hot)
                        .mapToInt(one -> one.getValue().get(0).view())
                        .toArray());
        ImaginaryResidual reference = search.against(views.hots(), views.colds(), sources);
        warm.replaceAll((t, group) -> {
            Spectrum mean = RawScan.mean(group).spectrum();
            return t == hot
                    ? views.hots()
                    : frontEnd.reread(
                            group,
                            new FringeSlipSearch(frontEnd, views.jitter())
                                    .slipOf(mean, reference.fit(mean), reference));
        });
        return Optional.of(new CampaignSweep(frontEnd, views, views.colds(), warm, faulty));
    }

    /** The source that the others are aligned with. The internal one is there at every plateau, and so follows the drift. */
    private static int hot(NavigableMap<Integer, List<RawScan>> warm) {
        return warm.containsKey(Plateaus.INTERNAL) ? Plateaus.INTERNAL : warm.lastKey();
    }

    /** With every view aligned to a fraction of a sample, as a granule's are, for some terms; this very sweep if they are so already. */
    CampaignSweep aligned(Sources sources, Terms terms) {
        SweepCalibration calibration = JointAlignment.of(frontEnd, sources, views, Known.of(terms), Mode.ITERATIVE);
        AlignedViews found = calibration.views();
        if (found.jitter().steady() && found.coldSlip() == views.coldSlip()) {
            return this;
        }
        NavigableMap<Integer, List<RawScan>> moved = new TreeMap<>();
        warm.forEach((t, group) -> moved.put(
                t,
                t == hot(warm)
                        ? found.hots()
                        : group.stream()
                                .map(scan -> calibration.aligned(scan.view()))
                                .toList()));
        return new CampaignSweep(frontEnd, views, found.colds(), moved, faultyViews);
    }

    /** Its means, free of drift, with the DC model of some polarity. */
    LabPoints.Sweep means(Sources sources, Polarity polarity, boolean expands) {
        ChamberDrift drift = new ChamberDrift(
                colds,
                warm.getOrDefault(Plateaus.INTERNAL, List.of()),
                warm.tailMap(0).values().stream().flatMap(List::stream).toList(),
                sources,
                frontEnd);
        TreeMap<Integer, ChamberDrift.Steadied> means = new TreeMap<>();
        warm.tailMap(0).forEach((t, group) -> means.put(t, drift.steadied(group)));
        DcModel dc = new DcModel(
                means.lastEntry().getValue().seen().scan(),
                drift.cold().scan(),
                frontEnd.sampling(),
                frontEnd.recording().granule().modulationEfficiency(),
                polarity,
                expands);
        return new LabPoints.Sweep(this, drift, dc, means);
    }
}
