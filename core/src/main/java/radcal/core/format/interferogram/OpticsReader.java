package radcal.core.format.interferogram;

import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;

/** What an interferogram file says of its instrument: the decimation, the detectors' fields, and each view's pointing. */
final class OpticsReader {
    /** Beyond the field of any interferometer, degrees. */
    private static final double WIDEST_FIELD = 20;

    /** Faster than any satellite approaches the Earth, m/s. */
    private static final double FASTEST = 12_000;

    private static final Map<String, Double> SPEEDS =
            Map.of("", 1.0, "m/s", 1.0, "ms-1", 1.0, "km/s", 1e3, "kms-1", 1e3);

    private OpticsReader() {}

    static Recording read(ArrayFile file, Granule granule, boolean complex) {
        double factor = file.attributes().number("decimation", 1);
        if (!(factor >= 1 && factor <= 1000 && factor == Math.rint(factor))) {
            throw InputException.of(
                    "decimation is {}. Give the whole number of the laser's samples to each one that is kept, from 1 to 1000.",
                    factor);
        }
        Recording recording = Recording.of(granule).withDecimation(new Recording.Decimation((int) factor, complex));
        if (file.has("field_angle") || file.has("field_radius")) {
            Axis detector = Axis.of(granule.detectors().length, "detector");
            double[] angles =
                    within(file.require("field_angle"), detector, Quantity.ANGLE, -WIDEST_FIELD, WIDEST_FIELD, false);
            double[] radii = within(file.require("field_radius"), detector, Quantity.ANGLE, 0, WIDEST_FIELD, false);
            recording = recording.withFields(IntStream.range(0, angles.length)
                    .mapToObj(d -> new Recording.Field(Math.abs(angles[d]), radii[d]))
                    .toList());
        }
        Axis view = Axis.of(granule.views().size(), "view");
        double[] unknown =
                DoubleStream.generate(() -> Double.NaN).limit(view.length()).toArray();
        double[] angles = file.find("scan_angle")
                .map(variable -> within(variable, view, Quantity.ANGLE, -360, 360, true))
                .orElse(unknown);
        double[] mirrors = file.find("mirror_temperature")
                .map(variable -> within(variable, view, Quantity.TEMPERATURE, 100, 500, true))
                .orElse(unknown);
        double[] velocities = file.find("doppler_velocity")
                .map(variable -> velocities(variable.as(view), granule))
                .orElse(new double[view.length()]);
        return recording.withPointing(v -> new Recording.Pointing(angles[v], mirrors[v], velocities[v]));
    }

    /** A single value holds all along the axis. */
    private static double[] within(
            Variable variable, Axis along, Quantity quantity, double low, double high, boolean mayLack) {
        double[] given = (variable.size() == 1 ? variable : variable.as(along)).values(quantity);
        double[] values = IntStream.range(0, along.length())
                .mapToDouble(i -> given[i % given.length])
                .toArray();
        for (int i = 0; i < values.length; i++) {
            if (values[i] < low || values[i] > high || (!mayLack && Double.isNaN(values[i]))) {
                throw variable.fault(
                        "{} index {} has {}, outside {} to {} {}. Check its units.",
                        along.names().get(0),
                        i,
                        values[i],
                        low,
                        high,
                        quantity == Quantity.ANGLE ? "degrees" : "K");
            }
        }
        return values;
    }

    /** The sources move with the instrument, so only a scene's velocity counts. */
    private static double[] velocities(Variable variable, Granule granule) {
        String unit = variable.attributes().text("units");
        Double factor = SPEEDS.get(unit.toLowerCase(Locale.ROOT).replaceAll("[ .^*]", ""));
        if (factor == null) {
            throw variable.fault("the unit {} is not understood. Use m/s or km/s.", Text.quote(unit));
        }
        double[] values = variable.values();
        for (int v = 0; v < values.length; v++) {
            values[v] = granule.views().get(v).type() == ViewType.SCENE ? factor * values[v] : 0;
            if (!(Math.abs(values[v]) <= FASTEST)) {
                throw variable.fault(
                        "view {} has {} m/s, outside ±{}. Give each scene its velocity along the line of sight, or 0.",
                        v,
                        values[v],
                        FASTEST);
            }
        }
        return values;
    }
}
