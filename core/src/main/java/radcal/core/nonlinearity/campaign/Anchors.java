package radcal.core.nonlinearity.campaign;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.linearity.Anchor;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.DcModel;
import radcal.core.nonlinearity.linearity.HigherTerms;
import radcal.core.nonlinearity.linearity.OutOfBandFit;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.nonlinearity.scan.FrontEnd;

/**
 * The sources through which a detector's polynomial may become μ, and the artefacts of its views.
 *
 * @param bySource by the index of the temperature, the best first; there are several, since one may turn out to be wrong
 * @param artefacts of one view of every source
 */
record Anchors(Map<Integer, Anchors.Source> bySource, List<OutOfBandFit.View> artefacts) {
    private static final int CANDIDATES = 3;
    private static final int MOST_VIEWS = 9;

    /** With the artefacts of some of its views and of the cold ones, which are most like those that a granule has. */
    record Source(Anchor anchor, Function<CountPolynomial, Anchor> measure, List<OutOfBandFit.View> artefacts) {
        /** As another polynomial measures it. */
        Source under(CountPolynomial polynomial) {
            return new Source(measure.apply(polynomial), measure, artefacts);
        }
    }

    /** For a polynomial, and the b that stands for it. */
    static Anchors of(
            List<LabPoints.Sweep> sweeps,
            double[] kelvins,
            Settings settings,
            CountPolynomial polynomial,
            double curvature) {
        double wanted = Math.max(settings.responseKelvin(), 0.9 * kelvins[kelvins.length - 1]);
        Map<Integer, Source> bySource = new LinkedHashMap<>();
        List<Integer> shared = sweeps.get(0).views().warm().keySet().stream()
                .filter(t ->
                        sweeps.stream().allMatch(sweep -> sweep.views().warm().containsKey(t)))
                .sorted(Comparator.comparingDouble(t -> t == Plateaus.INTERNAL ? -1 : Math.abs(kelvins[t] - wanted)))
                .toList();
        for (int t : shared.subList(0, Math.min(shared.size(), shared.contains(Plateaus.INTERNAL) ? 1 : CANDIDATES))) {
            List<Function<CountPolynomial, Anchor>> own =
                    sweeps.stream().map(sweep -> anchor(sweep, t, curvature)).toList();
            Function<CountPolynomial, Anchor> measure = other ->
                    Anchor.mean(own.stream().map(one -> one.apply(other)).toList());
            bySource.put(
                    t,
                    new Source(
                            measure.apply(polynomial),
                            measure,
                            sweeps.stream()
                                    .flatMap(sweep -> artefacts(
                                            sweep,
                                            Stream.concat(
                                                    ViewTimes.spread(
                                                            requireNonNull(sweep.views()
                                                                    .warm()
                                                                    .get(t)),
                                                            MOST_VIEWS)
                                                            .stream(),
                                                    ViewTimes.spread(
                                                            sweep.views().colds(), MOST_VIEWS / 3)
                                                            .stream()),
                                            curvature))
                                    .toList()));
        }
        return new Anchors(
                bySource,
                sweeps.stream()
                        .flatMap(sweep -> artefacts(
                                sweep,
                                Stream.concat(Stream.of(sweep.views().colds()), sweep.views().warm().values().stream())
                                        .map(own -> own.get(own.size() / 2)),
                                curvature))
                        .toList());
    }

    /** The answer does not hold the front end, whose buffers are large. */
    private static Function<CountPolynomial, Anchor> anchor(LabPoints.Sweep sweep, int source, double curvature) {
        ChamberDrift.Seen mean = source == Plateaus.INTERNAL
                ? sweep.drift().internal().orElseThrow()
                : requireNonNull(sweep.warm().get(source)).seen();
        List<RawScan> hots = requireNonNull(sweep.views().warm().get(source));
        List<RawScan> colds = sweep.views().colds();
        RawScan hot = hots.get(hots.size() / 2);
        FrontEnd frontEnd = sweep.views().frontEnd();
        DcModel dc = sweep.dc();
        Anchor.Views views = new Anchor.Views(
                frontEnd.settings(),
                mean.scan().withNoise(hot.noise()),
                mean.source().radiance(),
                sweep.coldRadiance());
        double counts = dc.counts(mean.scan(), curvature);
        HigherTerms higher = HigherTerms.of(frontEnd, dc, hot, colds.get(colds.size() / 2), curvature);
        return polynomial ->
                views.measure(dc, polynomial, polynomial.b() + polynomial.c() * counts, higher.of(polynomial));
    }

    private static Stream<OutOfBandFit.View> artefacts(LabPoints.Sweep sweep, Stream<RawScan> views, double curvature) {
        return views.map(sweep.drift()::scaled)
                .flatMap(scan -> sweep.dc().artefacts(scan, sweep.dc().excess(scan, curvature)).stream());
    }

    /** The best source among the temperatures with some indices; empty if all were wrong. */
    Optional<Source> among(int[] rows) {
        return bySource.entrySet().stream()
                .filter(one -> one.getKey() == Plateaus.INTERNAL || Arrays.binarySearch(rows, one.getKey()) >= 0)
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
