package radcal.core.nonlinearity.calibrate;

import java.util.List;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.AlignedViews;
import radcal.core.nonlinearity.align.ColdDelay;
import radcal.core.nonlinearity.align.FringeSlipSearch;
import radcal.core.nonlinearity.align.SubsampleAlignment;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnd;

/**
 * Aligns the cold views with the hot ones to a fraction of a sample. That takes linear views, and linearising takes aligned ones, so the two are
 * settled in turn.
 */
public final class JointAlignment {
    /** Jitter that only the scenes show must divide their misfit by this, or it is some other fault. */
    private static final double EXPLAINED = 10;

    /** A wrong μ gives scenes less of a delay than this, in samples. */
    private static final double LEAST_IN_SCENES = 0.03;

    /** The most further rounds, and the delay in samples under which another would change nothing. */
    private static final int ROUNDS = 3;

    private static final double SETTLED = 0.1;

    private static final double SUSPECT = Math.log(FringeSlipSearch.SUSPECT);

    private JointAlignment() {}

    /** The calibration in some mode, on views that are aligned as well as the data allows. */
    public static SweepCalibration of(FrontEnd frontEnd, Sources sources, AlignedViews read, Known known, Mode mode) {
        if (read.coldSlip() != 0 && !frontEnd.settings().freeRunning()) {
            // That slip was found on raw views, whose artefacts inside the band have an imaginary part too.
            AlignedViews unmoved = read.withoutColdSlip(frontEnd);
            if (misfit(frontEnd, sources, unmoved, known, mode)
                    <= Math.min(SUSPECT, misfit(frontEnd, sources, read, known, mode))) {
                return aligned(frontEnd, sources, unmoved, known, mode);
            }
        }
        return aligned(frontEnd, sources, read, known, mode);
    }

    private static double misfit(FrontEnd frontEnd, Sources sources, AlignedViews views, Known known, Mode mode) {
        return ColdDelay.misfit(new SweepCalibration(frontEnd, sources, views, known, mode, true)
                .probes(views.probes(), views.jitter()));
    }

    private static SweepCalibration aligned(
            FrontEnd frontEnd, Sources sources, AlignedViews read, Known known, Mode mode) {
        SubsampleAlignment seen = read.jitter();
        SweepCalibration first = new SweepCalibration(frontEnd, sources, read, known, mode, !seen.steady());
        if (first.state() != SweepState.LIVE
                || (seen.steady() && ColdDelay.misfit(first.probes(read.probes(), seen)) < SUSPECT)) {
            return first;
        }
        AlignedViews views = read.withMoreProbes(frontEnd);
        SubsampleAlignment assumed =
                seen.steady() ? new SubsampleAlignment(SubsampleAlignment.SOUGHT, frontEnd.sampling()) : seen;
        List<ColdDelay.Probe> probes = first.probes(views.probes(), assumed);
        ColdDelay delay = search(probes, views, assumed, frontEnd.settings());
        if (probes.isEmpty() || (seen.steady() && !showsJitter(delay, first.probes(views.probes(), seen), views))) {
            return seen.steady() ? first : new SweepCalibration(frontEnd, sources, read, known, mode);
        }
        views = views.withColdsAdvanced(delay, assumed, frontEnd);
        // The probes were made linear with a cold view that was out of step.
        for (int round = 0;
                round < ROUNDS && Math.abs(delay.whole() + delay.offset()) + Math.abs(delay.slope()) > SETTLED;
                round++) {
            SweepCalibration draft = new SweepCalibration(frontEnd, sources, views, known, mode, true);
            delay = ColdDelay.of(draft.probes(views.probes(), assumed), assumed, new int[] {0});
            views = views.withColdsAdvanced(delay, assumed, frontEnd);
        }
        return new SweepCalibration(frontEnd, sources, views, known, mode);
    }

    /** The cold views' delay near no slip. As without jitter, all slips are searched only if the probes then still fit badly. */
    private static ColdDelay search(
            List<ColdDelay.Probe> probes, AlignedViews views, SubsampleAlignment assumed, Settings settings) {
        int none = settings.freeRunning() ? 0 : -views.coldSlip();
        int[] starts = assumed.explains(1) ? new int[] {none, none - 1, none + 1} : new int[] {none};
        ColdDelay near = ColdDelay.of(probes, assumed, starts);
        if (near.misfit() < SUSPECT && none == 0) {
            return near;
        }
        int likely = views.likelySlip().getAsInt() - views.coldSlip();
        return IntStream.of(starts).anyMatch(start -> start == likely)
                ? near
                : near.orBetter(ColdDelay.of(probes, assumed, new int[] {likely}));
    }

    /** Whether the scenes prove a jitter that the calibration views did not show. */
    private static boolean showsJitter(ColdDelay delay, List<ColdDelay.Probe> unaligned, AlignedViews views) {
        double before = ColdDelay.misfit(unaligned);
        // One scene cannot outvote blackbody views that are steady among themselves. A single blackbody view has no
        // vote.
        boolean heard = unaligned.size() > 1 || Faults.best(views.hots()).size() == 1;
        return heard
                && delay.misfit() < before - Math.min(Math.log(EXPLAINED), 0.2 + before / 2)
                && delay.usual() > LEAST_IN_SCENES;
    }
}
