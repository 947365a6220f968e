package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.Telemetry;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.document.Inline;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.EbbProfile;

/** Imports and compares a channel's transform. */
record TransformRules(String channel) implements KindRules<EbbFit> {
    private static final double COLDEST_MIRROR = 200;
    private static final double WARMEST_MIRROR = 340;
    private static final double LARGEST_DIFFERENCE_KELVIN = 30;

    /** A refit that moves nothing by this share of its uncertainty leaves products fresh. */
    private static final double NEGLIGIBLE = 0.1;

    /** Beyond so many mirrors, the corners of their ranges are too many to try. */
    private static final int MOST_MIRRORS = 10;

    /** A transform may stand alone, or under {@code transform} as in a version. */
    private record Given(
            Optional<EbbProfile.Published> transform,
            @Inline EbbProfile.Published alone,
            Map<String, Double> budgetK) {}

    @Override
    public Kind<EbbFit> kind() {
        return Kind.ebb(channel);
    }

    @Override
    public EbbFit read(Run run, Tree json) {
        Given file = json.asUsers(Given.class);
        EbbProfile.Published given = file.transform.orElse(file.alone);
        double lowest = KindRules.within("intercept", given.intercept(), -1e4, 1e4);
        double highest = lowest;
        for (Map.Entry<String, Double> slope : given.slopes().entrySet()) {
            if (!run.profile().ebb().mirrors().contains(slope.getKey())) {
                throw InputException.of(
                        "the mirror {} is not among the profile's, {}. Correct it.",
                        Text.quote(slope.getKey()),
                        run.profile().ebb().mirrors());
            }
            double value = KindRules.within("the slope of " + slope.getKey(), slope.getValue(), -20, 20);
            lowest += value * (value > 0 ? COLDEST_MIRROR : WARMEST_MIRROR);
            highest += value * (value > 0 ? WARMEST_MIRROR : COLDEST_MIRROR);
        }
        if (lowest > LARGEST_DIFFERENCE_KELVIN || highest < -LARGEST_DIFFERENCE_KELVIN) {
            throw InputException.of(
                    "no mirror temperatures from {} to {} K bring T_EBB within {} K of the blackbody's. Give the intercept for temperatures in kelvin.",
                    COLDEST_MIRROR,
                    WARMEST_MIRROR,
                    LARGEST_DIFFERENCE_KELVIN);
        }
        EbbTransform transform = new EbbTransform(
                "imported",
                given.intercept(),
                given.slopes(),
                KindRules.within("scatter_k", given.scatterK(), 0, 10),
                null);
        return new EbbFit(transform, "it was imported", List.of(), List.of(), List.of(), List.of())
                .with(KindRules.budget(file.budgetK));
    }

    @Override
    public void changed(Run run) {
        SiteMonitor.publish(run, channel, Sites.fits(run, channel, Set.of()));
        new TelemetryMonitor(run, channel).watch();
    }

    @Override
    public Map<String, Double> changeK(Run run, EbbFit from, EbbFit to) {
        EbbTransform before = from.transform();
        EbbTransform after = to.transform();
        if (before == null || after == null) {
            return Map.of();
        }
        List<Telemetry> rows = Stream.of(from, to)
                .flatMap(fit -> fit.points().stream())
                .map(EbbFit.Point::telemetry)
                .toList();
        if (rows.isEmpty()) {
            return before.slopes().equals(after.slopes())
                    ? Map.of("T_EBB", after.intercept() - before.intercept())
                    : Map.of();
        }
        Moments change = Moments.of(rows, row -> after.difference(row) - before.difference(row));
        return new TreeMap<>(
                Map.of("T_EBB, mean over the site rows", change.mean(), "T_EBB, RMS over the site rows", change.rms()));
    }

    /** Whether T_EBB and its uncertainty are nearly the same in the middle and at every corner of the mirrors' ranges. */
    static boolean alike(EbbTransform before, EbbTransform after) {
        EbbTransform.Domain domain = after.domain();
        if (domain == null
                || before.domain() == null
                || !before.slopes().keySet().equals(after.slopes().keySet())
                || after.slopes().size() > MOST_MIRRORS) {
            return false;
        }
        List<String> mirrors = List.copyOf(after.slopes().keySet());
        return IntStream.rangeClosed(-1, (1 << mirrors.size()) - 1).allMatch(corner -> {
            SortedMap<String, Double> kelvins = new TreeMap<>();
            for (int m = 0; m < mirrors.size(); m++) {
                kelvins.put(
                        mirrors.get(m),
                        corner < 0
                                ? domain.centre()[m]
                                : requireNonNull(domain.ranges().get(mirrors.get(m)))[(corner >> m) & 1]);
            }
            Telemetry row = new Telemetry(0, 0, 1, 0, kelvins);
            double uncertainty = before.uncertainty(row);
            return Math.max(
                            Math.abs(after.difference(row) - before.difference(row)),
                            Math.abs(after.uncertainty(row) - uncertainty))
                    < NEGLIGIBLE * uncertainty;
        });
    }
}
