package radcal.core.internal.interferometer.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.model.SweepState;
import radcal.core.internal.interferometer.scan.FrontEnds;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Interferogram;

/** Reads a blackbody campaign into each detector's points. It serves all threads. */
final class Campaign {
    /** Where DN depends on the curvature, each round about halves the error, until it changes by less than this share. */
    private static final double SETTLED = 1e-4;

    private static final int MOST_ROUNDS = 30;

    private final Granule granule;
    private final Settings settings;
    private final Plateaus plateaus;
    private final Sources sources;
    private final Findings findings;
    private final FrontEnds frontEnds;

    /** A detector's points once they agree with the b that they give. */
    private record Settled(LabPoints points, double curvature, List<LabPoints.Sweep> sweeps) {}

    Campaign(Recording recording, Settings settings, Plateaus plateaus, Findings findings) {
        this.settings = settings;
        this.plateaus = plateaus;
        this.findings = findings;
        granule = recording.granule();
        sources = new Sources(recording, settings);
        frontEnds = new FrontEnds(recording, settings, findings);
    }

    /** For a detector, by index; empty if it is live in neither sweep. */
    Optional<LabPoints> measure(int detector, Interferogram buffer) {
        List<CampaignSweep> read = IntStream.range(0, 2)
                .boxed()
                .flatMap(sweep -> read(detector, sweep, buffer).stream())
                .toList();
        Optional<Settled> first = settle(live(read, false, findings::add));
        // A negative μ reverses what the artefact says of the polarity.
        boolean expands = first.filter(found -> found.curvature * found.points.sign() < 0
                        && found.sweeps.get(0).dc().burst().hasStrongArtefact())
                .isPresent();
        Optional<Settled> settled = expands ? settle(live(read, true, state -> {})) : first;
        settled.ifPresent(found -> found.sweeps.forEach(
                sweep -> sweep.dc().remarks(true).forEach(remark -> findings.remark(remark, detector))));
        return settled.map(Settled::points);
    }

    private Optional<CampaignSweep> read(int detector, int sweep, Interferogram buffer) {
        int[] warmest = plateaus.warmest(sweep);
        return warmest.length == 0
                ? Optional.empty()
                : frontEnds
                        .open(detector, sweep, warmest, granule.indices(ViewType.COLD, sweep), buffer)
                        .flatMap(frontEnd -> {
                            Optional<CampaignSweep> read = CampaignSweep.read(frontEnd, sources, plateaus, sweep);
                            if (read.isEmpty()) {
                                findings.add(SweepState.DEAD);
                            }
                            return read;
                        });
    }

    private List<LabPoints.Sweep> live(List<CampaignSweep> read, boolean expands, Consumer<SweepState> states) {
        List<LabPoints.Sweep> live = new ArrayList<>();
        for (CampaignSweep sweep : read) {
            // Both sweeps' counts are averaged, so the second takes the sign of the first.
            LabPoints.Sweep means = sweep.means(
                    sources,
                    live.isEmpty()
                            ? settings.polarity()
                            : live.get(0).dc().burst().sign() > 0 ? Polarity.RISING : Polarity.FALLING,
                    expands);
            states.accept(means.dc().state());
            if (means.dc().state() == SweepState.LIVE) {
                means.dc().requireDc();
                live.add(means);
            }
        }
        return live;
    }

    private Optional<Settled> settle(List<LabPoints.Sweep> sweeps) {
        if (sweeps.isEmpty()) {
            return Optional.empty();
        }
        double[] kelvins = plateaus.kelvins();
        // A source close to a warm cold one would divide noise by next to nothing.
        double halfway =
                (granule.views().get(granule.indices(ViewType.COLD)[0]).kelvin() + kelvins[kelvins.length - 1]) / 2;
        IntPredicate forResponse = t -> kelvins[t] > settings.responseKelvin() && !(kelvins[t] < halfway);
        LabPoints points = LabPoints.of(sweeps, settings, kelvins.length, forResponse, 0);
        double curvature = 0;
        for (int round = sweeps.get(0).dc().needsRounds() ? MOST_ROUNDS : 1; round > 0; round--) {
            double assumed = curvature;
            curvature = points.fit(points.received(), points.rows(t -> true))
                    .map(fit -> fit.coefficient(1) / fit.coefficient(0))
                    .orElse(0.0);
            points = LabPoints.of(sweeps, settings, kelvins.length, forResponse, curvature);
            if (Math.abs(curvature - assumed) <= SETTLED * Math.abs(curvature)) {
                break;
            }
        }
        return Optional.of(new Settled(points, curvature, sweeps));
    }
}
