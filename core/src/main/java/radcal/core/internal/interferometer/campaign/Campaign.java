package radcal.core.internal.interferometer.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.internal.interferometer.align.FringeSlipSearch;
import radcal.core.internal.interferometer.align.ImaginaryResidual;
import radcal.core.internal.interferometer.align.NoiseSpectrum;
import radcal.core.internal.interferometer.linearity.DcModel;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/** A blackbody campaign's views, grouped by source temperature and read into each detector's points. */
public final class Campaign {
    private static final double SAME_SOURCE_KELVIN = 0.5;
    private static final int PROBES = 4;

    /** Where DN depends on the curvature, each round about halves the error, until it changes by less than this share. */
    private static final double SETTLED = 1e-4;

    private static final int MOST_ROUNDS = 30;

    /** The source temperatures, rising. */
    public final double[] kelvins;

    private final Granule granule;
    private final Settings settings;
    private final Sources sources;
    private final Findings survey;
    private final List<int[]> plateaus = new ArrayList<>();

    public Campaign(Recording recording, Settings settings, Findings survey) {
        granule = recording.granule();
        this.settings = settings;
        this.survey = survey;
        sources = new Sources(recording, settings);
        int[] external = granule.indices(ViewType.EXTERNAL);
        int[] warm = Arrays.stream(external.length > 0 ? external : granule.indices(ViewType.INTERNAL))
                .boxed()
                .sorted(Comparator.comparingDouble(this::kelvinOf))
                .mapToInt(v -> v)
                .toArray();
        for (int from = 0, to = 0; from < warm.length; from = to) {
            while (to < warm.length && kelvinOf(warm[to]) - kelvinOf(warm[from]) <= SAME_SOURCE_KELVIN) {
                to++;
            }
            plateaus.add(Arrays.copyOfRange(warm, from, to));
        }
        kelvins = plateaus.stream()
                .mapToDouble(views -> Moments.of(
                                Arrays.stream(views).mapToDouble(this::kelvinOf).toArray())
                        .mean())
                .toArray();
    }

    private double kelvinOf(int view) {
        return granule.views().get(view).kelvin();
    }

    private int[] inSweep(int[] views, int sweep) {
        return Arrays.stream(views)
                .filter(v -> granule.views().get(v).sweep() == sweep)
                .toArray();
    }

    /** One sweep's views of the three warmest sources, warmest first. */
    public int[] warmest(int sweep) {
        return IntStream.range(0, plateaus.size())
                .mapToObj(t -> inSweep(plateaus.get(plateaus.size() - 1 - t), sweep))
                .filter(views -> views.length > 0)
                .limit(3)
                .mapToInt(views -> views[0])
                .toArray();
    }

    /** Empty for a detector that is live in neither sweep. */
    public Optional<LabPoints> measure(int detector, Interferogram buffer) {
        return measure(detector, buffer, false);
    }

    /** With {@code expands} where a first fit has shown that μ is negative, which reverses what the artefact says of the polarity. */
    private Optional<LabPoints> measure(int detector, Interferogram buffer, boolean expands) {
        List<LabPoints.Sweep> sweeps = new ArrayList<>();
        for (int sweep = 0; sweep < 2; sweep++) {
            if (warmest(sweep).length > 0) {
                int direction = sweep;
                survey.open(detector, sweep, warmest(sweep), granule.indices(ViewType.COLD, sweep), buffer)
                        .ifPresent(reader -> survey.add(read(reader, direction, expands, sweeps)));
            }
        }
        if (sweeps.isEmpty()) {
            return Optional.empty();
        }
        // A source close to a warm cold one would divide noise by next to nothing.
        double cold = granule.views().get(granule.indices(ViewType.COLD)[0]).kelvin();
        double halfway = (cold + kelvins[kelvins.length - 1]) / 2;
        IntPredicate forResponse = t -> kelvins[t] > settings.responseKelvin() && !(kelvins[t] < halfway);
        LabPoints points = LabPoints.of(sweeps, settings, kelvins.length, forResponse, 0);
        double curvature = 0;
        for (int round = sweeps.get(0).levels().needsRounds() ? MOST_ROUNDS : 1; round > 0; round--) {
            double assumed = curvature;
            curvature = points.fit(points.received(), points.rows(t -> true))
                    .map(fit -> fit.coefficient(1) / fit.coefficient(0))
                    .orElse(0.0);
            points = LabPoints.of(sweeps, settings, kelvins.length, forResponse, curvature);
            if (Math.abs(curvature - assumed) <= SETTLED * Math.abs(curvature)) {
                break;
            }
        }
        if (!expands && curvature * points.sign() < 0 && sweeps.get(0).levels().hasStrongArtefact()) {
            return measure(detector, buffer, true);
        }
        sweeps.forEach(sweep -> sweep.levels().remarkOn(detector, true, survey));
        return Optional.of(points);
    }

    private Findings.State read(FrontEnd reader, int sweep, boolean expands, List<LabPoints.Sweep> into) {
        int[] coldViews = granule.indices(ViewType.COLD, sweep);
        FringeSlipSearch alignment = new FringeSlipSearch(reader);
        List<Reading> colds = Reading.without(alignment.group(coldViews), Reading.UNFIT);
        int faulty = coldViews.length - colds.size();
        TreeMap<Integer, List<Reading>> groups = new TreeMap<>();
        for (int t = 0; t < kelvins.length; t++) {
            int[] views = inSweep(plateaus.get(t), sweep);
            List<Reading> clean = Reading.without(alignment.group(views), Reading.UNFIT);
            faulty += views.length - clean.size();
            if (!clean.isEmpty()) {
                groups.put(t, clean);
            }
        }
        if (colds.isEmpty() || groups.isEmpty()) {
            return Findings.State.DEAD;
        }
        List<Reading> hots = groups.lastEntry().getValue();
        List<List<Reading>> cooler =
                List.copyOf(groups.headMap(groups.lastKey()).values());
        int probes = Math.min(PROBES, cooler.size());
        int coldSlip = alignment.coldSlip(
                hots,
                colds,
                IntStream.range(0, probes)
                        .mapToObj(p -> cooler.get((2 * p + 1) * cooler.size() / (2 * probes))
                                .get(0))
                        .toList(),
                sources);
        colds = coldSlip == 0 ? colds : reader.reread(colds, coldSlip);
        Reading cold = Reading.mean(colds);
        Reading hot = Reading.mean(hots);
        ImaginaryResidual reference = new ImaginaryResidual(
                hot.spectrum,
                cold.spectrum,
                NoiseSpectrum.of(hots, colds, reader).scale(hots, colds, sources, settings),
                settings);
        TreeMap<Integer, Reading> warm = new TreeMap<>();
        Map<Integer, Sources.Source> radiances = new HashMap<>();
        groups.forEach((t, group) -> {
            Reading mean = Reading.mean(group);
            int slip = alignment.slipOf(mean.spectrum, reference.fit(mean.spectrum), reference);
            warm.put(t, slip == 0 ? mean : Reading.mean(reader.reread(group, slip)));
            radiances.put(t, sources.mean(group));
        });
        // Both sweeps' counts are averaged, so the second takes the sign of the first.
        int sign = into.isEmpty() ? settings.polarity().sign : into.get(0).levels().sign;
        DcModel levels = new DcModel(hot, cold, reader.sampling, granule.modulationEfficiency(), sign, expands);
        if (levels.state == Findings.State.LIVE) {
            levels.requireDc();

            into.add(new LabPoints.Sweep(levels, cold, sources.mean(colds), warm, radiances, faulty));
        }
        return levels.state;
    }
}
