package radcal.pipeline.matchup.sounder;

import static java.util.Objects.requireNonNull;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.BandSpectra;
import radcal.core.matchup.collocation.Outline;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Upload;

/**
 * What others know of a sounder's granule without opening it.
 *
 * @param places every footprint lies within {@link Outline#REACH_KM} of one of these
 * @param from its first time in seconds since 1970; NaN for one that an earlier release listed
 * @param compared its footprints if it has a background, and else 0
 */
public record ListedGranule(String digest, List<Place> places, double from, double to, int channels, int compared)
        implements TimeIndex.Entry {
    static final TimeIndex<ListedGranule> BY_QUARTER_HOUR = new TimeIndex<>("soundings", 900, ListedGranule.class);

    /** For a file of weeks or months, which would be listed under too many quarters of an hour. */
    static final TimeIndex<ListedGranule> BY_DAY = new TimeIndex<>("long-soundings", Times.DAY, ListedGranule.class);

    private static final int FIRST_GRANULES = 4;
    /** Those that have had a granule with whole spectra. */
    private static final Keyed<Boolean> SOUNDERS =
            Keyed.ledger(Keys.INDEX.of("all", "spectra", "sounders"), Boolean.class);

    /** Lists a run's granule for the imagers that it may be a reference of, and for the granules that it may overlap. */
    static ListedGranule add(Run run, Sounding sounding) {
        Footprints footprints = sounding.footprints();
        // Rounding to whole degrees moves a place by up to 80 km.
        List<Place> places = Outline.covering(
                IntStream.range(0, footprints.count())
                        .mapToObj(f -> new Place(
                                Math.rint(footprints.at(Footprints.Field.LATITUDE, f)),
                                Math.rint(footprints.at(Footprints.Field.LONGITUDE, f))))
                        .distinct(),
                Outline.REACH_KM - 100);
        DoubleSummaryStatistics times = footprints.range(Footprints.Field.TIME);
        ListedGranule listed = new ListedGranule(
                run.inputs().digest(),
                places,
                Math.floor(times.getMin()),
                times.getMax(),
                sounding.observed().wavenumbers().length,
                sounding.background().isPresent() ? footprints.count() : 0);
        (isLong(footprints) ? BY_DAY : BY_QUARTER_HOUR).add(run, times(footprints), listed);
        if (BandSpectra.isWhole(sounding)) {
            String rank = Times.iso(listed.from) + " " + listed.digest;
            SortedMap<String, String> first = run.ledgers().documents().entries(first(run.instrument()));
            if (first.containsKey(run.inputs().upload().name())
                    || first.values().stream()
                                    .filter(other -> other.compareTo(rank) < 0)
                                    .count()
                            < FIRST_GRANULES) {
                TimeIndex.publish(run, run.ledgers().contribute(Map.of(first(run.instrument()), rank)));
                run.ledgers().documents().edit(SOUNDERS, unused -> Map.of(run.instrument(), Optional.of(true)));
                TimeIndex.publish(run, Set.of(SOUNDERS.key()));
            }
        }
        return listed;
    }

    private static Keyed<String> first(String sounder) {
        return Keyed.ledger(Keys.INDEX.of(sounder, "spectra", "first"), String.class);
    }

    /** The earliest few granules with whole spectra of each sounder, in whatever order they came. The run is repeated when they change. */
    public static List<Upload> first(Run run) {
        return run.inputs().partners(SOUNDERS).keySet().stream()
                .flatMap(sounder -> run.inputs().partners(first(sounder)).entrySet().stream()
                        .sorted(Map.Entry.comparingByValue())
                        .limit(FIRST_GRANULES)
                        .map(one -> Upload.of("matchup", sounder, one.getKey())))
                .toList();
    }

    static double[] times(Footprints footprints) {
        return requireNonNull(footprints.fields().get(Footprints.Field.TIME));
    }

    /** Whether a granule is listed {@link #BY_DAY}. */
    static boolean isLong(Footprints footprints) {
        return !BY_QUARTER_HOUR.takes(times(footprints), 0);
    }

    /** A sounder's granules near some times that may reach a scene. The run is repeated when another arrives. */
    public static SortedMap<Upload, ListedGranule> near(
            Run run, String sounder, double[] times, double reach, Outline scene) {
        SortedMap<Upload, ListedGranule> found = BY_QUARTER_HOUR.find(run, sounder, times, reach, scene);
        found.putAll(BY_DAY.find(run, sounder, times, reach, scene));
        found.values().removeIf(listed -> !scene.mayHold(listed.places));
        return found;
    }

    private static Keyed<String> uses(Upload granule) {
        return Keyed.ledger(Keys.INDEX.of(granule.instrument(), "served", Digest.of(granule.key())), String.class);
    }

    /** Notes that a granule has been the reference of a run's scene or granule, so that it need not wait for a background. */
    public static void served(Run run, Upload granule) {
        TimeIndex.publish(run, run.ledgers().contribute(Map.of(uses(granule), run.instrument())));
    }

    /** The instruments whose reference a run's granule has been. The run is repeated when that changes. */
    static List<String> users(Run run) {
        return run.inputs().partners(uses(run.inputs().upload())).values().stream()
                .distinct()
                .sorted()
                .toList();
    }
}
