package radcal.pipeline.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.flight.ColdViewContrast;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.profile.RecordLayout;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/**
 * What others need to know of a granule's calibration views without opening it.
 *
 * @param from the time of the first, in seconds since 1970
 * @param layout the hash of its exact sampling
 * @param records what must be alike for another granule to use them; an entry without it serves only the same layout
 * @param kept whether a copy of the file is kept, which outlasts the upload
 * @param marks by detector, the {@link ColdViewContrast} that its space views surely have; empty if that is unknown
 * @param outdoneBy the contrast from which another's are surely darker
 */
record ListedViews(
        String digest,
        double from,
        double to,
        String layout,
        Optional<RecordLayout> records,
        boolean kept,
        List<ListedViews.Group> groups,
        double[] marks,
        double[] outdoneBy)
        implements TimeIndex.Entry {
    static final List<ViewType> TYPES = List.of(ViewType.COLD, ViewType.INTERNAL);

    /** The views of one source in one sweep, with the times of the first and the last. */
    record Group(boolean hot, int sweep, double from, double to) {
        boolean sameKind(Group other) {
            return hot == other.hot && sweep == other.sweep;
        }
    }

    /** Empty for a granule without calibration views. */
    static Optional<ListedViews> of(
            Granule granule, String digest, Layout layout, boolean kept, Optional<ColdViewContrast> contrast) {
        List<Group> groups = new ArrayList<>();
        for (int sweep = 0; sweep < 2; sweep++) {
            for (ViewType type : TYPES) {
                group(granule, type == ViewType.INTERNAL, sweep, Set.of(type)).ifPresent(groups::add);
            }
        }
        return groups.isEmpty()
                ? Optional.empty()
                : Optional.of(new ListedViews(
                        digest,
                        groups.stream().mapToDouble(Group::from).min().orElseThrow(),
                        groups.stream().mapToDouble(Group::to).max().orElseThrow(),
                        layout.exact,
                        Optional.of(layout.records),
                        kept,
                        groups,
                        contrast.map(ColdViewContrast::least).orElse(new double[0]),
                        contrast.map(ColdViewContrast::most).orElse(new double[0])));
    }

    /** The times of a sweep's views of some types, as a group of one source. */
    static Optional<Group> group(Granule granule, boolean hot, int sweep, Set<ViewType> types) {
        DoubleSummaryStatistics times = granule.views().stream()
                .filter(view -> view.sweep() == sweep && types.contains(view.type()))
                .mapToDouble(Granule.View::time)
                .summaryStatistics();
        return Optional.of(new Group(hot, sweep, times.getMin(), times.getMax()))
                .filter(unused -> times.getCount() > 0);
    }

    /** Both of a granule's layouts. */
    record Layout(String exact, RecordLayout records) {
        static Layout of(Recording recording, boolean dcLevel) {
            return new Layout(layout(recording, dcLevel), RecordLayout.of(recording, dcLevel));
        }

        boolean takes(ListedViews views) {
            return views.layout.equals(exact)
                    || views.records.filter(records::isLike).isPresent();
        }
    }

    private static String layout(Recording recording, boolean dcLevel) {
        Granule granule = recording.granule();
        return Digest.of(Arrays.toString(granule.detectors()) + granule.samples() + " " + (float) granule.laserMicrons()
                + dcLevel
                + Arrays.stream(granule.cosTheta())
                        .flatMapToDouble(Arrays::stream)
                        .mapToObj(cos -> (float) cos)
                        .toList()
                + (recording.bandPassed()
                        ? recording.decimation().factor() + " "
                                + recording.decimation().complex()
                        : "")
                + (recording.polarisation().product() != 0 ? "polarised" : ""));
    }

    Optional<Group> like(Group wanted) {
        return groups.stream().filter(wanted::sameKind).findFirst();
    }

    boolean darkerThan(ListedViews other) {
        return new Layout(layout, records.orElseThrow()).takes(other)
                && new Dependency.Above(from, to, other.outdoneBy).passedBy(from, to, marks);
    }

    String key() {
        return Keys.KEPT_VIEWS.of(digest);
    }
}
