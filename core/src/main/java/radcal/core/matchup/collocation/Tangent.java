package radcal.core.matchup.collocation;

import java.util.function.IntFunction;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.Vector;

/** A grid near one pixel, as the steps on the ground from line to line and from column to column. It is NaN where that is unknown. */
record Tangent(Vector down, Vector across) {
    /** Steps are averaged over this reach, since the lines of a scanner with several detectors overlap at the swath's edge. */
    private static final int REACH = 8;

    static Tangent at(Grid grid, int line, int column) {
        return new Tangent(
                step(line, grid.lines(), l -> grid.place(l, column)),
                step(column, grid.columns(), c -> grid.place(line, c)));
    }

    private static Vector step(int at, int length, IntFunction<Place> places) {
        Vector step = new Vector(Double.NaN, Double.NaN, Double.NaN);
        for (int reach = REACH; reach > 0 && !step.known(); reach /= 2) {
            int from = Math.max(0, at - reach);
            int to = Math.min(length - 1, at + reach);
            step = Vector.of(places.apply(to))
                    .minus(Vector.of(places.apply(from)))
                    .times(1.0 / (to - from));
        }
        return step;
    }

    /** The side of a square with a pixel's area. */
    double pixelKm() {
        return Math.sqrt(Math.sqrt(determinant()));
    }

    private double determinant() {
        return down.dot(down) * across.dot(across) - down.dot(across) * down.dot(across);
    }

    /** A step on the ground in lines and columns. */
    Grid.Pixel solve(Vector step) {
        double mixed = down.dot(across);
        return new Grid.Pixel(
                (across.dot(across) * down.dot(step) - mixed * across.dot(step)) / determinant(),
                (down.dot(down) * across.dot(step) - mixed * down.dot(step)) / determinant());
    }
}
