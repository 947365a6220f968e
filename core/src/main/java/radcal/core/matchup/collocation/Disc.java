package radcal.core.matchup.collocation;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import radcal.core.matchup.Grid;

/** A disc on the ground as the pixels whose centres lie in it, which are an ellipse on the grid. */
record Disc(Grid.Pixel centre, double downSquared, double mixed, double acrossSquared, double radiusKm) {
    static Disc of(Grid.Pixel centre, Tangent tangent, double radiusKm) {
        return new Disc(
                centre,
                tangent.down().dot(tangent.down()),
                tangent.down().dot(tangent.across()),
                tangent.across().dot(tangent.across()),
                radiusKm);
    }

    private double reach(double other) {
        return radiusKm * Math.sqrt(other / (downSquared * acrossSquared - mixed * mixed));
    }

    int firstLine() {
        return (int) Math.ceil(centre.line() - reach(acrossSquared));
    }

    int lastLine() {
        return (int) Math.floor(centre.line() + reach(acrossSquared));
    }

    boolean liesIn(Grid grid) {
        return Stream.of(-1, 1)
                .allMatch(side -> grid.contains(new Grid.Pixel(
                        centre.line() + side * reach(acrossSquared), centre.column() + side * reach(downSquared))));
    }

    /** Adds its share of a stretch of a line to an area's sums. */
    void add(int line, int column, float[] values, DoubleUnaryOperator radiance, PixelSums sums, int area) {
        double down = line - centre.line();
        double half = Math.sqrt(
                        mixed * down * mixed * down - acrossSquared * (downSquared * down * down - radiusKm * radiusKm))
                / acrossSquared;
        double middle = centre.column() - mixed * down / acrossSquared - column;
        if (half >= 0) {
            sums.add(
                    area,
                    values,
                    Math.max(0, (int) Math.ceil(middle - half)),
                    Math.min(values.length, (int) Math.floor(middle + half) + 1),
                    radiance);
        }
    }
}
