package radcal.core.matchup.collocation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.Vector;
import radcal.core.omb.Footprints;

/**
 * A cap of the Earth and a span of time that hold a scene, by which its partners find it without opening it.
 *
 * @param radiusKm in a straight line from the middle
 * @param start seconds since 1970
 */
public record Outline(Place middle, double radiusKm, double start, double end) {
    public static final double REACH_KM = 3000;

    /** Of the scenes of one file. */
    public static Outline of(List<Scene> scenes) {
        List<Grid> grids = scenes.stream().map(Scene::grid).distinct().toList();
        List<Place> places =
                grids.stream().flatMap(grid -> grid.lattice(33).stream()).toList();
        DoubleSummaryStatistics times =
                Arrays.stream(Scene.moments(scenes)).filter(Double::isFinite).summaryStatistics();
        if (places.isEmpty()) {
            throw InputException.of("no pixel of the scene has a place on the Earth. Check its coordinates.");
        }
        List<Vector> points = places.stream().map(Vector::of).toList();
        ToDoubleFunction<Place> reach = place -> {
            Vector from = Vector.of(place);
            double most = 0;
            for (Vector point : points) {
                most = Math.max(most, point.distance(from));
            }
            return most;
        };
        Place middle = grids.stream()
                .flatMap(grid -> grid.lattice(5).stream())
                .map(place -> Map.entry(place, reach.applyAsDouble(place)))
                .min(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(places.get(0));
        // A disk reaches beyond the last pixels of the lattice that have a place.
        return new Outline(
                new Place(Math.rint(100 * middle.latitude()) / 100, Math.rint(100 * middle.longitude()) / 100),
                Math.ceil(1.3 * reach.applyAsDouble(middle) + 2),
                times.getMin(),
                times.getMax());
    }

    /** Of a granule's footprints; empty if none has a place. */
    public static Optional<Outline> of(Footprints footprints) {
        List<Place> places = IntStream.range(0, footprints.count())
                .mapToObj(f -> place(footprints, f))
                .filter(place -> !Double.isNaN(place.latitude() + place.longitude()))
                .toList();
        if (places.isEmpty()) {
            return Optional.empty();
        }
        Place middle = places.get(places.size() / 2);
        Vector from = Vector.of(middle);
        DoubleSummaryStatistics times = footprints.range(Footprints.Field.TIME);
        return Optional.of(new Outline(
                middle,
                Math.ceil(places.stream()
                        .mapToDouble(place -> Vector.of(place).distance(from))
                        .max()
                        .orElseThrow()),
                times.getMin(),
                times.getMax()));
    }

    public static Place place(Footprints footprints, int f) {
        return new Place(footprints.at(Footprints.Field.LATITUDE, f), footprints.at(Footprints.Field.LONGITUDE, f));
    }

    /** Few of some places, such that each of the rest lies within some kilometres of one. Those that are not known are passed over. */
    public static List<Place> covering(Stream<Place> places, double kilometres) {
        Deque<Vector> middles = new ArrayDeque<>();
        List<Place> chosen = new ArrayList<>();
        places.forEachOrdered(place -> {
            Vector point = Vector.of(place);
            if (point.known() && middles.stream().noneMatch(middle -> point.distance(middle) <= kilometres)) {
                middles.push(point);
                chosen.add(place);
            }
        });
        return chosen;
    }

    /** Whether a place lies within some kilometres of the cap. */
    public boolean isNear(Place place, double kilometres) {
        return Vector.of(place).distance(Vector.of(middle)) <= radiusKm + kilometres;
    }

    /** Whether the cap may hold one of the places that some others are {@link #covering} within {@link #REACH_KM}. */
    public boolean mayHold(List<Place> covering) {
        return covering.stream().anyMatch(place -> isNear(place, REACH_KM));
    }

    public boolean meets(Outline other, double seconds) {
        return isNear(other.middle, other.radiusKm) && start <= other.end + seconds && other.start <= end + seconds;
    }

    /** How far apart the middles of two spans are. */
    public double secondsFrom(Outline other) {
        return Math.abs(start + end - other.start - other.end) / 2;
    }
}
