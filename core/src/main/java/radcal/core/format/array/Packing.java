package radcal.core.format.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** From stored numbers to values: scale and offset, with fills and values outside the valid range as NaN. */
final class Packing {
    private static final double DEFAULT_FLOAT_FILL = 9.969209968386869e36;
    /** Just under netCDF's default fill, so that one comparison finds that too. */
    private static final double LARGEST_FLOAT = 9e36;

    final boolean scaled;
    private final double scale;
    private final double offset;
    private final double[] fills;
    private final double low;
    private final double high;

    Packing(Attributes attributes, NumberType type, boolean applyScale) {
        boolean agency = attributes.has("Slope");
        double slope = attributes.number(agency ? "Slope" : "scale_factor", 1);
        scale = !applyScale || (agency && slope == 0) ? 1 : slope;
        offset = !applyScale ? 0 : attributes.number(agency ? "Intercept" : "add_offset", 0);
        scaled = scale != 1 || offset != 0;
        List<Double> marks = new ArrayList<>(List.of(undeclaredFill(type)));
        for (String name : List.of("_FillValue", "FillValue", "missing_value")) {
            for (double mark : attributes.numbers(name)) {
                marks.add(mark);
            }
        }
        fills = new double[marks.size()];
        for (int i = 0; i < fills.length; i++) {
            fills[i] = stored(marks.get(i), type);
        }
        // Agency files give valid_range now in stored and now in physical units, so their readers judge it themselves.
        double[] range = agency ? new double[0] : attributes.numbers("valid_range");
        double least = range.length == 2 ? range[0] : attributes.number("valid_min", Double.NEGATIVE_INFINITY);
        double most = range.length == 2 ? range[1] : attributes.number("valid_max", Double.POSITIVE_INFINITY);
        double[] packed = {(least - offset) / scale, (most - offset) / scale};
        Optional<NumberType> stated = Stream.of("valid_range", "valid_min", "valid_max")
                .flatMap(name -> attributes.type(name).stream())
                .findFirst();
        if (scaled && stated.isPresent() && isUnpacked(stated.get(), type, most - least, packed)) {
            low = Math.min(packed[0], packed[1]) - 0.5;
            high = Math.max(packed[0], packed[1]) + 0.5;
        } else {
            low = stored(least, type);
            high = stored(most, type);
        }
    }

    /** netCDF's default fill. That of a 64-bit integer is as good as xarray's "not a time", and that of 16 bits may be a count. */
    private static double undeclaredFill(NumberType type) {
        return switch (type) {
            case INT -> -2147483647.0;
            case UINT -> 4294967295.0;
            case LONG -> -0x1p63;
            case ULONG -> 0x1p64;
            default -> DEFAULT_FLOAT_FILL;
        };
    }

    /**
     * Whether a valid range is in the variable's unit. CF wants it in stored numbers and in their type, but xarray packs a variable
     * and leaves its attributes as they were. Such a range has another type, and is about as wide as what can be stored.
     */
    private static boolean isUnpacked(NumberType stated, NumberType type, double width, double[] packed) {
        return type.whole()
                && (!stated.whole() || (stated.size != type.size && width < 1000))
                && Arrays.stream(packed)
                        .allMatch(end -> Double.isInfinite(end) || Math.abs(end) <= Math.scalb(2.0, 8 * type.size));
    }

    private static double stored(double mark, NumberType type) {
        if (type == NumberType.FLOAT) {
            return (float) mark;
        }
        return !type.signed && mark < 0 && mark >= -Math.scalb(1.0, 8 * type.size - 1)
                ? mark + Math.scalb(1.0, 8 * type.size)
                : mark;
    }

    /** Unpacks stored floats in place. */
    void unpack(float[] values, int from, int to) {
        if (scaled || fills.length > 2) {
            for (int i = from; i < to; i++) {
                values[i] = (float) unpack(values[i]);
            }
            return;
        }
        float fill = (float) fills[fills.length - 1];
        float least = (float) Math.max(low, -LARGEST_FLOAT);
        float most = (float) Math.min(high, LARGEST_FLOAT);
        if (least == -most && most == (float) LARGEST_FLOAT && !(Math.abs(fill) < most)) {
            Missing.beyond(0, most, 1, 0, values, from, to);
            return;
        }
        for (int i = from; i < to; i++) {
            if (!(values[i] >= least && values[i] <= most) || values[i] == fill) {
                values[i] = Float.NaN;
            }
        }
    }

    double unpack(double raw) {
        for (double fill : fills) {
            if (raw == fill) {
                return Double.NaN;
            }
        }
        return raw >= low && raw <= high && Double.isFinite(raw) ? raw * scale + offset : Double.NaN;
    }
}
