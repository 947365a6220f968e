package radcal.pipeline.matchup.sounder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.store.Upload;

/**
 * Finds the footprints that a granule shares with others of its sounder. Each counts once, for a file of weeks or months, or else the one
 * with more channels, or else with more footprints, or else with the earlier name, and so whatever the order of the uploads.
 */
final class Overlaps {
    /** Formats round times to seconds and places to a few metres, and a sounder's footprints are kilometres apart. */
    private static final double SAME_SECONDS = 2;

    private static final double SAME_DEGREES = 0.005;

    private static final Comparator<Map.Entry<Upload, ListedGranule>> FIRST =
            Comparator.<Map.Entry<Upload, ListedGranule>>comparingInt(
                            one -> -one.getValue().channels())
                    .thenComparingInt(one -> -one.getValue().compared())
                    .thenComparing(one -> one.getKey().name());

    private Overlaps() {}

    /** Those of a run's granule that another gives. The run is repeated when an upload of the same times comes or goes. */
    static BitSet repeated(Run run, Sounding sounding, ListedGranule own) {
        Map.Entry<Upload, ListedGranule> self = Map.entry(run.inputs().upload(), own);
        Predicate<Map.Entry<Upload, ListedGranule>> ahead = one -> FIRST.compare(one, self) < 0;
        boolean isLong = ListedGranule.isLong(sounding.footprints());
        List<Upload> others = overlapping(run, ListedGranule.BY_DAY, sounding, own, one -> !isLong || ahead.test(one));
        if (!isLong) {
            others.addAll(overlapping(run, ListedGranule.BY_QUARTER_HOUR, sounding, own, ahead));
        }
        BitSet repeated = new BitSet();
        others.forEach(upload -> run.inputs().partner(upload).ifPresent(content -> {
            try (Recognised file = run.inputs().recognised(upload, content)) {
                BitSet shared =
                        shared(sounding, Granules.read(file.read(Content.SOUNDING), run.instrument(), run.profile()));
                if (!shared.isEmpty()) {
                    run.warn(
                            Warning.FOOTPRINTS_REPEATED,
                            "{} has {} of this granule too, so the series and the correction take them from there.",
                            upload.name(),
                            Text.count(shared.cardinality(), "footprint"));
                }
                repeated.or(shared);
            }
        }));
        return repeated;
    }

    /** The granules in an index whose times overlap a run's own, and that pass a test. */
    private static List<Upload> overlapping(
            Run run,
            TimeIndex<ListedGranule> index,
            Sounding sounding,
            ListedGranule own,
            Predicate<Map.Entry<Upload, ListedGranule>> test) {
        List<Upload> others = new ArrayList<>();
        index.choose(run, ListedGranule.times(sounding.footprints()), 0, listed -> {
            // The same content under two names gives the same sums, which count once by themselves.
            listed.entrySet().stream()
                    .filter(one -> one.getValue().compared() > 0
                            && one.getValue().from() <= own.to()
                            && own.from() <= one.getValue().to()
                            && !one.getValue().digest().equals(own.digest()))
                    .filter(test)
                    .forEach(one -> others.add(one.getKey()));
            return new Dependency.Span(own.from(), own.to(), Optional.empty());
        });
        return others;
    }

    /** For a run that fails, and so overlaps nothing. */
    static void unfollow(Run run) {
        ListedGranule.BY_DAY.unfollow(run);
        ListedGranule.BY_QUARTER_HOUR.unfollow(run);
    }

    /** None if the other has a different band. */
    private static BitSet shared(Sounding own, Sounding other) {
        DoubleSummaryStatistics band =
                Arrays.stream(other.observed().wavenumbers()).summaryStatistics();
        double[] channels = own.observed().wavenumbers();
        BitSet shared = new BitSet();
        if (2
                        * Arrays.stream(channels)
                                .filter(v -> v >= band.getMin() - 0.01 && v <= band.getMax() + 0.01)
                                .count()
                <= channels.length) {
            return shared;
        }
        Footprints ours = own.footprints();
        Footprints theirs = other.footprints();
        Map<Long, List<Integer>> byLatitude = IntStream.range(0, theirs.count())
                .boxed()
                .collect(
                        Collectors.groupingBy(f -> Math.round(theirs.at(Footprints.Field.LATITUDE, f) / SAME_DEGREES)));
        IntStream.range(0, ours.count())
                .filter(f -> LongStream.rangeClosed(-1, 1)
                        .mapToObj(step -> byLatitude.getOrDefault(
                                Math.round(ours.at(Footprints.Field.LATITUDE, f) / SAME_DEGREES) + step, List.of()))
                        .flatMap(List::stream)
                        .anyMatch(g -> {
                            ToDoubleFunction<Footprints.Field> apart = field -> ours.at(field, f) - theirs.at(field, g);
                            return Math.abs(apart.applyAsDouble(Footprints.Field.TIME)) <= SAME_SECONDS
                                    && Math.abs(apart.applyAsDouble(Footprints.Field.LATITUDE)) <= SAME_DEGREES
                                    && Math.abs(Math.IEEEremainder(
                                                    apart.applyAsDouble(Footprints.Field.LONGITUDE), 360))
                                            <= SAME_DEGREES;
                        }))
                .forEach(shared::set);
        return shared;
    }
}
