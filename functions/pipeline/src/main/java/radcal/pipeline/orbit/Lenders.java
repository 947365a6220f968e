package radcal.pipeline.orbit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.store.Upload;

/** The choice of the neighbours whose calibration views a granule takes: the nearest on each side that needs one. */
final class Lenders {
    private static final int MOST_AMONG_SCENES = 8;

    final SortedMap<Upload, ListedViews> chosen = new TreeMap<>(Comparator.comparing(Upload::key));

    /** The sides, "before" and "after", that are wanted and have no views yet. */
    final SortedSet<String> open = new TreeSet<>(Comparator.reverseOrder());

    /** A source and sweep of which there is no view at all. */
    Optional<ListedViews.Group> missing = Optional.empty();

    /** Whether views lie near that are of no use, since they are of other detectors or sampling. */
    boolean unlike;

    private final List<Need> needs;
    private final double reach;
    private double from = Double.POSITIVE_INFINITY;
    private double to = Double.NEGATIVE_INFINITY;

    /**
     * One source that the scenes of one sweep want.
     *
     * @param scenes with their times
     * @param lacking whether the granule has no view of it
     */
    record Need(ListedViews.Group scenes, boolean lacking, boolean before, boolean after) {}

    Lenders(List<Need> needs, double reach) {
        this.needs = needs;
        this.reach = reach;
    }

    /** What a granule wants: views that it lacks, and views on a side where its scenes run on for over {@code hold} seconds. */
    static List<Need> needs(Granule granule, double hold) {
        List<Need> needs = new ArrayList<>();
        for (int sweep = 0; sweep < 2; sweep++) {
            for (ViewType type : ListedViews.TYPES) {
                Optional<ListedViews.Group> own = ListedViews.group(granule, false, sweep, Set.of(type));
                ListedViews.group(granule, type == ViewType.INTERNAL, sweep, Set.of(ViewType.SCENE, ViewType.EXTERNAL))
                        .map(scenes -> new Need(
                                scenes,
                                own.isEmpty(),
                                own.isEmpty() || scenes.from() < own.get().from() - hold,
                                own.isEmpty() || scenes.to() > own.get().to() + hold))
                        .filter(need -> need.before || need.after)
                        .ifPresent(needs::add);
            }
        }
        return needs;
    }

    /** Chooses among the granules of some layout, and returns the times at which another arrival would change the choice. */
    Dependency.Span choose(
            SortedMap<Upload, ListedViews> listed, ListedViews.Layout layout, Optional<Dependency.Above> darker) {
        for (Need need : needs) {
            ListedViews.Group scenes = need.scenes;
            SortedMap<Upload, ListedViews.Group> near = new TreeMap<>(chosen.comparator());
            listed.forEach((upload, views) -> views.like(scenes)
                    .filter(group -> group.to() >= scenes.from() - reach && group.from() <= scenes.to() + reach)
                    .ifPresent(group -> {
                        if (layout.takes(views)) {
                            near.put(upload, group);
                        } else {
                            unlike = true;
                        }
                    }));
            Consumer<Upload> take = upload -> chosen.put(upload, requireNonNull(listed.get(upload)));
            from = Math.min(from, need.before ? -side(near, -scenes.from(), -1, take) : scenes.from());
            to = Math.max(to, need.after ? side(near, scenes.to(), 1, take) : scenes.to());
            if (need.lacking) {
                near.entrySet().stream()
                        .filter(one -> one.getValue().from() > scenes.from()
                                && one.getValue().to() < scenes.to())
                        .limit(MOST_AMONG_SCENES)
                        .forEach(one -> take.accept(one.getKey()));
                missing = near.isEmpty() && missing.isEmpty() ? Optional.of(scenes) : missing;
            }
        }
        darker.ifPresent(above -> chooseDarker(listed, layout, above));
        return needs.isEmpty() ? new Dependency.Span(0, -1, darker) : new Dependency.Span(from, to, darker);
    }

    /** Takes the nearest granule on each side whose space views are darker than the own, which the Moon may then have lit. */
    private void chooseDarker(
            SortedMap<Upload, ListedViews> listed, ListedViews.Layout layout, Dependency.Above darker) {
        double middle = (darker.from() + darker.to()) / 2;
        listed.entrySet().stream()
                .filter(one -> layout.takes(one.getValue())
                        && darker.passedBy(
                                one.getValue().from(),
                                one.getValue().to(),
                                one.getValue().marks()))
                .collect(Collectors.partitioningBy(
                        one -> one.getValue().from() > middle,
                        Collectors.minBy(Comparator.comparingDouble(
                                one -> Math.abs(one.getValue().from() - middle)))))
                .values()
                .forEach(nearest -> nearest.ifPresent(one -> chosen.put(one.getKey(), one.getValue())));
    }

    /** Takes the nearest group beyond an edge, and returns how far that is. Times are multiplied by the side's sign. */
    private double side(SortedMap<Upload, ListedViews.Group> near, double edge, int sign, Consumer<Upload> take) {
        ToDoubleFunction<ListedViews.Group> far = group -> Math.max(sign * group.from(), sign * group.to());
        Optional<Map.Entry<Upload, ListedViews.Group>> nearest = near.entrySet().stream()
                .filter(one -> far.applyAsDouble(one.getValue()) >= edge)
                .min(Comparator.comparingDouble(one -> far.applyAsDouble(one.getValue())));
        nearest.ifPresentOrElse(one -> take.accept(one.getKey()), () -> open.add(sign < 0 ? "before" : "after"));
        return nearest.map(one -> far.applyAsDouble(one.getValue())).orElse(edge + reach);
    }
}
