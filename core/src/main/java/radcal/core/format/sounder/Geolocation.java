package radcal.core.format.sounder;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.Limit;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.omb.Footprints;
import radcal.core.statistics.Moments;

/** Gathers a granule's footprint fields, converting their units and refusing impossible values. */
final class Geolocation {
    private final ArrayFile file;
    private final int count;
    private final Axis[] axes;
    private final Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);

    /** For footprints laid out along some axes. */
    Geolocation(ArrayFile file, Axis... axes) {
        this.file = file;
        this.axes = axes;
        double product = Arrays.stream(axes).mapToDouble(Axis::length).reduce(1, (a, b) -> a * b);
        Limit.FOOTPRINTS.check(product);
        count = (int) product;
        if (count == 0) {
            throw file.fault("the granule has no footprints. Upload one with data.");
        }
    }

    /** Takes a field from the first of some variables; time and position must be there. A field may lack the inner axes. */
    Geolocation take(Footprints.Field field, String... paths) {
        boolean needed = field == Footprints.Field.TIME
                || field == Footprints.Field.LATITUDE
                || field == Footprints.Field.LONGITUDE;
        (needed ? Optional.of(file.require(paths)) : file.find(paths)).ifPresent(found -> {
            Variable variable = found.size() == 1
                    ? found
                    : axes.length > 1 && found.size() == axes[0].length() ? found.as(axes[0]) : found.as(axes);
            double[] values =
                    switch (field) {
                        case TIME -> variable.times();
                        case FOV, SCAN_POSITION -> within(variable, variable.values(), 0, 10_000);
                        case ASCENDING, OCEAN -> within(variable, variable.values(), 0, 1);
                        case LATITUDE -> within(variable, variable.values(Quantity.ANGLE), -90, 90);
                        case SOLAR_ZENITH -> within(variable, variable.values(Quantity.ANGLE), 0, 180);
                        case SENSOR_ZENITH -> within(variable, variable.values(Quantity.ANGLE), -90, 90);
                        default -> within(variable, variable.values(Quantity.ANGLE), -360, 360);
                    };
            put(field, f -> values[f / (count / values.length)]);
        });
        return this;
    }

    /** Agencies mark a missing value by one out of range; when most are, the unit or the layout is wrong. */
    private static double[] within(Variable variable, double[] values, double low, double high) {
        double[] outside = Arrays.stream(values)
                .filter(value -> value < low || value > high)
                .toArray();
        if (2 * outside.length > values.length) {
            throw variable.fault(
                    "most values, such as {}, are outside {} to {}. Check its units and scale.", outside[0], low, high);
        }
        if (outside.length > 0) {
            variable.assume("In {}, values outside {} to {} are taken as missing.", variable.name(), low, high);
        }
        return Arrays.stream(values)
                .map(value -> value < low || value > high ? Double.NaN : value)
                .toArray();
    }

    /** Takes the four angles, whose names are a pattern with {who} for the Sun or the sensor and {angle}. */
    Geolocation angles(String pattern, String sun, String sensor, String zenith, String azimuth) {
        BinaryOperator<String> name =
                (who, angle) -> pattern.replace("{who}", who).replace("{angle}", angle);
        return take(Footprints.Field.SOLAR_ZENITH, name.apply(sun, zenith))
                .take(Footprints.Field.SOLAR_AZIMUTH, name.apply(sun, azimuth))
                .take(Footprints.Field.SENSOR_ZENITH, name.apply(sensor, zenith))
                .take(Footprints.Field.SENSOR_AZIMUTH, name.apply(sensor, azimuth));
    }

    Geolocation put(Footprints.Field field, IntToDoubleFunction value) {
        fields.put(field, IntStream.range(0, count).mapToDouble(value).toArray());
        return this;
    }

    /** Takes the orbit's node from how the mean latitude changes along the first axis. */
    Geolocation nodeFromTrack() {
        int scans = axes[0].length();
        int each = count / scans;
        file.source()
                .inventory()
                .assume("Whether the orbit ascends is taken from the change of latitude along the track.");
        double[] latitudes = requireNonNull(fields.get(Footprints.Field.LATITUDE));
        double[] track = IntStream.range(0, scans)
                .mapToDouble(s -> Moments.of(Arrays.copyOfRange(latitudes, s * each, (s + 1) * each))
                        .mean())
                .toArray();
        return scans < 2
                ? this
                : put(
                        Footprints.Field.ASCENDING,
                        f -> Math.max(
                                0,
                                Math.signum(
                                        track[Math.min(scans - 1, f / each + 1)] - track[Math.max(0, f / each - 1)])));
    }

    Footprints footprints() {
        Footprints footprints = new Footprints(count, fields);
        if (footprints.range(Footprints.Field.TIME).getCount() == 0) {
            throw file.fault("no footprint has a time. Check the time variable and its fill value.");
        }
        return footprints;
    }
}
