package radcal.core.omb;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Where, when and how each footprint of a granule was seen. A field that a format lacks is absent, and reads as NaN. */
public record Footprints(int count, Map<Footprints.Field, double[]> fields) {
    /** Times are seconds since 1970, angles degrees, and {@code ASCENDING} and {@code OCEAN} 1 or 0. */
    public enum Field {
        TIME,
        LATITUDE,
        LONGITUDE,
        FOV,
        SCAN_POSITION,
        SOLAR_ZENITH,
        SOLAR_AZIMUTH,
        SENSOR_ZENITH,
        SENSOR_AZIMUTH,
        ASCENDING,
        OCEAN;

        /** The name of the variable in files. */
        public String variable() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public double at(Field field, int footprint) {
        double[] values = fields.get(field);
        return values == null ? Double.NaN : values[footprint];
    }

    /** The part of the orbit in a word; blank if it is unknown. */
    String node(int footprint) {
        double ascending = at(Field.ASCENDING, footprint);
        return Double.isNaN(ascending) ? "" : ascending != 0 ? "ascending" : "descending";
    }

    /** The extremes of a field's known values. */
    public DoubleSummaryStatistics range(Field field) {
        return IntStream.range(0, count)
                .mapToDouble(f -> at(field, f))
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    /** Whether the Sun's mirror image may lie within some degrees of the view. Without azimuths, the two zenith angles still say how near it can be. */
    public boolean glinted(int footprint, double glint, double degrees) {
        double sun = at(Field.SOLAR_ZENITH, footprint);
        double least = !Double.isNaN(glint)
                ? glint
                : sun >= 90 ? 180 : Math.abs(sun - Math.abs(at(Field.SENSOR_ZENITH, footprint)));
        return !(least >= degrees) && degrees > 0;
    }

    /** The angle between the view and the Sun's mirror image, degrees (Eq. 5). */
    public double glint(int footprint) {
        double sun = Math.toRadians(at(Field.SOLAR_ZENITH, footprint));
        double view = Math.toRadians(at(Field.SENSOR_ZENITH, footprint));
        double turn = Math.toRadians(at(Field.SOLAR_AZIMUTH, footprint) - at(Field.SENSOR_AZIMUTH, footprint));
        return Math.toDegrees(Math.acos(Math.max(
                -1, Math.min(1, Math.cos(sun) * Math.cos(view) - Math.sin(sun) * Math.sin(view) * Math.cos(turn)))));
    }
}
