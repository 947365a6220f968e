package radcal.core.nonlinearity.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Warning;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.HigherTerms;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.nonlinearity.scan.FrontEnds;
import radcal.core.spectrum.Interferogram;

/** Reads a blackbody campaign into each detector's points. It serves all threads. */
final class Campaign {
    /** Where DN depends on the curvature, each round about halves the error, until it changes by less than this share. */
    private static final double SETTLED = 1e-4;

    private static final int MOST_ROUNDS = 30;

    /** Aligning and fitting are repeated at most so often, until b changes by less than this share. */
    private static final int ALIGNMENTS = 5;

    private static final double ALIGNED = 0.003;

    /** Each round of the fit in the band gains over a digit. */
    private static final int IN_BAND_ROUNDS = 4;

    private final Granule granule;
    private final Settings settings;
    private final Plateaus plateaus;
    private final Sources sources;
    private final Findings findings;
    private final FrontEnds frontEnds;

    /** A detector's points once they agree with the b that they give. */
    record Settled(
            LabPoints points,
            InBandPoints inBand,
            Anchors anchors,
            double curvature,
            Set<Warning> remarks,
            boolean strongArtefact,
            boolean jittered) {}

    Campaign(Recording recording, Settings settings, Plateaus plateaus, Findings findings) {
        this.settings = settings;
        this.plateaus = plateaus;
        this.findings = findings;
        granule = recording.granule();
        sources = new Sources(recording, settings);
        frontEnds = new FrontEnds(recording, settings, findings);
    }

    /** For a detector, by index; empty if it is live in neither sweep. */
    Optional<Settled> measure(int detector, Interferogram buffer) {
        List<CampaignSweep> read = IntStream.range(0, 2)
                .boxed()
                .flatMap(sweep -> read(detector, sweep, buffer).stream())
                .toList();
        Optional<Settled> settled = settle(read, findings::add);
        // Views are aligned with the help of the terms, and the terms need aligned views.
        for (int round = 0; round < ALIGNMENTS && settled.isPresent(); round++) {
            Settled before = settled.get();
            InBandFit fit = inBand(before.inBand, before.points);
            Terms terms = before.anchors
                    .among(before.points.rows(t -> true))
                    .flatMap(source -> fit.cubic(source.anchor(), false).or(() -> fit.quadratic(source.anchor())))
                    .map(InBandFit.Fitted::terms)
                    .orElse(new Terms(new Mu(0, 0), 0));
            List<CampaignSweep> aligned =
                    read.stream().map(sweep -> sweep.aligned(sources, terms)).toList();
            if (aligned.equals(read)) {
                break;
            }
            settled = settle(aligned, state -> {});
            if (settled.filter(after ->
                            Math.abs(after.curvature - before.curvature) <= ALIGNED * Math.abs(after.curvature))
                    .isPresent()) {
                break;
            }
        }
        settled.ifPresent(found -> found.remarks.forEach(remark -> findings.remark(remark, detector)));
        return settled;
    }

    private InBandFit inBand(InBandPoints points, LabPoints zpd) {
        return new InBandFit(points, zpd.rows(t -> true), plateaus.kelvins(), settings);
    }

    private Optional<Settled> settle(List<CampaignSweep> read, Consumer<SweepState> states) {
        Optional<Settled> first = settle(live(read, false, states));
        // A negative μ reverses what the artefact says of the polarity.
        boolean expands = first.filter(found -> found.curvature * found.points.sign() < 0 && found.strongArtefact)
                .isPresent();
        return expands ? settle(live(read, true, state -> {})) : first;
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
        CountPolynomial polynomial = new CountPolynomial(1, curvature, 0);
        double rough = curvature;
        List<HigherTerms> higher =
                sweeps.stream().map(sweep -> sweep.higherTerms(rough)).toList();
        InBandPoints inBand = InBandPoints.of(sweeps, settings, kelvins.length, higher, polynomial, curvature);
        LabPoints.Sweep first = sweeps.get(0);
        RawScan blackbody =
                first.drift().internal().map(ChamberDrift.Seen::scan).orElse(first.warmest());
        for (int round = IN_BAND_ROUNDS; round > 0; round--) {
            polynomial = inBand(inBand, points).polynomial().orElse(polynomial);
            double counts = sweeps.get(0).dc().counts(blackbody, curvature);
            double cube = polynomial.c();
            curvature = polynomial.b() + cube * counts;
            sweeps = sweeps.stream().map(sweep -> sweep.withCube(cube, counts)).toList();
            inBand = InBandPoints.of(sweeps, settings, kelvins.length, higher, polynomial, curvature);
        }
        return Optional.of(new Settled(
                points,
                inBand,
                Anchors.of(sweeps, kelvins, settings, polynomial, curvature),
                curvature,
                sweeps.stream()
                        .flatMap(sweep -> sweep.dc().remarks(true).stream())
                        .collect(Collectors.toSet()),
                sweeps.get(0).dc().burst().hasStrongArtefact(),
                sweeps.get(0).views().colds().stream().anyMatch(scan -> scan.delay() != 0)));
    }
}
