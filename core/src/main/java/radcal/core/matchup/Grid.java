package radcal.core.matchup;

import java.util.List;
import java.util.stream.IntStream;

/** Where the pixels of an image lie. Lines and columns count from 0 at the centre of the first pixel. */
public interface Grid {
    /** A position on a grid. */
    record Pixel(double line, double column) {}

    /** The Earth's mean radius. */
    double EARTH_KM = 6371;

    /** What lies nowhere on a grid. */
    Pixel NOWHERE = new Pixel(Double.NaN, Double.NaN);

    int lines();

    int columns();

    /** NaN for a pixel that has no place, as one in space. */
    Place place(int line, int column);

    /** The position of a place, which may lie a little outside the image; {@link #NOWHERE} for one that is far from it. */
    Pixel pixel(Place place);

    default boolean contains(Pixel pixel) {
        return pixel.line() > -0.5
                && pixel.line() < lines() - 0.5
                && pixel.column() > -0.5
                && pixel.column() < columns() - 0.5;
    }

    /** The places of an even lattice of so many pixels a side, of those that have one. */
    default List<Place> lattice(int side) {
        return IntStream.range(0, side * side)
                .mapToObj(
                        i -> place((lines() - 1) * (i / side) / (side - 1), (columns() - 1) * (i % side) / (side - 1)))
                .filter(place -> !Double.isNaN(place.latitude() + place.longitude()))
                .toList();
    }

    /** The length of its middle column on the ground. */
    default double lengthKm() {
        List<Vector> track = IntStream.rangeClosed(0, 64)
                .mapToObj(i -> Vector.of(place((lines() - 1) * i / 64, columns() / 2)))
                .filter(Vector::known)
                .toList();
        return IntStream.range(1, track.size())
                .mapToDouble(i -> track.get(i).minus(track.get(i - 1)).length())
                .sum();
    }
}
