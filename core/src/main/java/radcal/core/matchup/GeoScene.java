package radcal.core.matchup;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import radcal.core.statistics.Moments;

/**
 * A geostationary imager's full disk or region.
 *
 * @param lineTimes seconds since 1970, for each line; NaN where unknown
 */
public record GeoScene(GeoScene.Extent extent, double[] lineTimes, GeoScene.Temperatures temperatures) {
    /** The part of the disk, and the time, that a scene covers. */
    public record Extent(
            double longitude, int firstLine, int firstColumn, int lines, int columns, double start, double end) {
        public Geostationary projection() {
            return new Geostationary(longitude);
        }

        /** Whether a position of the full disk is in the scene. */
        public boolean contains(double line, double column) {
            return line >= firstLine
                    && line <= firstLine + lines - 1
                    && column >= firstColumn
                    && column <= firstColumn + columns - 1;
        }
    }

    /** The source of the pixels. */
    @FunctionalInterface
    public interface Temperatures {
        /** Fills {@code out} with a band's kelvins, NaN for fills, from a line and column of the scene's own array. */
        void read(String band, int line, int column, float[] out);
    }

    /** The radiances of a rectangle of the full disk; NaN outside the scene. */
    double[][] radiances(String band, DoubleUnaryOperator toRadiance, int line, int column, int lines, int columns) {
        double[][] radiances = new double[lines][columns];
        int from = Math.max(column, extent.firstColumn);
        float[] row = new float[Math.max(0, Math.min(column + columns, extent.firstColumn + extent.columns) - from)];
        for (int l = 0; l < lines; l++) {
            Arrays.fill(radiances[l], Double.NaN);
            if (row.length > 0 && extent.contains(line + l, from)) {
                temperatures.read(band, line + l - extent.firstLine, from - extent.firstColumn, row);
                for (int c = 0; c < row.length; c++) {
                    radiances[l][from - column + c] = toRadiance.applyAsDouble(row[c]);
                }
            }
        }
        return radiances;
    }

    /** The time of a line of the full disk that is in the scene. */
    double time(int line) {
        return lineTimes[line - extent.firstLine];
    }

    /** A band's conversion from kelvin, remembered, since a lookup table has few values. */
    static DoubleUnaryOperator remembering(Band band) {
        Map<Double, Double> known = new HashMap<>();
        return kelvin -> known.computeIfAbsent(kelvin, band::radiance);
    }

    /** The values within {@code reach} of a pixel; none if one is missing or off the edge. */
    static Moments around(double[][] image, int line, int column, int reach) {
        if (line < reach || column < reach || line + reach >= image.length || column + reach >= image[0].length) {
            return Moments.NONE;
        }
        Moments moments = Moments.of(IntStream.rangeClosed(line - reach, line + reach)
                .mapToObj(l -> Arrays.copyOfRange(image[l], column - reach, column + reach + 1))
                .flatMapToDouble(Arrays::stream)
                .toArray());
        return moments.count() == (2L * reach + 1) * (2 * reach + 1) ? moments : Moments.NONE;
    }
}
