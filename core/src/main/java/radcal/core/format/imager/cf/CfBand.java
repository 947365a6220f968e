package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.Variable;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Scene;

/**
 * A band of a CF file, with its values in kelvin or in the radiance of its conversion.
 *
 * @param values by step, line and column, without what the file's flags mark as bad
 */
record CfBand(Scene.Channel channel, CfGrid grid, Variable values, float scale, float offset, float least, float most) {
    /** Beyond these temperatures, a value is a fill that was not declared, or is in another unit. */
    private static final double COLDEST = 100;

    private static final double HOTTEST = 500;

    /** Per metre, the radiance of any scene is far above this by wavelength, and far below it by wavenumber. */
    private static final double BY_WAVELENGTH = 10;

    /**
     * @param measured the image with its flags
     * @param perMicron the conversion's radiance for 1 W/(m² sr µm)
     * @param gain what the conversion's radiance is to be multiplied by
     */
    static CfBand of(
            String name, CfVariable image, Variable measured, Band conversion, DoubleSupplier perMicron, double gain) {
        image.derived().ifPresent(what -> {
            throw image.fault(
                    "it is {}, and not what the imager measured at the top of the atmosphere. Upload level 1 brightness temperatures or radiances.",
                    what);
        });
        CfGrid grid = CfGrid.of(image);
        Variable values = grid.plane(measured);
        Quantity quantity = quantity(image, values);
        boolean kelvin = quantity == Quantity.TEMPERATURE;
        DoubleUnaryOperator unit = values.unit(quantity);
        double factor =
                kelvin ? 1 : gain * (quantity == Quantity.RADIANCE ? conversion.unit() : perMicron.getAsDouble());
        return new CfBand(
                new Scene.Channel(name, image.name(), kelvin, conversion),
                grid,
                values,
                (float) (factor * (unit.applyAsDouble(1) - unit.applyAsDouble(0))),
                (float) unit.applyAsDouble(0),
                // Noise takes the radiance of a cold scene below zero.
                (float) (kelvin ? COLDEST : -conversion.radiance(300) / 10),
                (float) (kelvin ? HOTTEST : conversion.radiance(HOTTEST)));
    }

    private static Quantity quantity(CfVariable image, Variable values) {
        String standard = image.declared().standardName();
        List<Quantity> fitting = image.quantities();
        if (fitting.isEmpty()
                && (!image.declared().unit().isEmpty()
                        || image.attributes().text("calibration").equals("counts"))) {
            throw image.fault(
                    "the unit {} is neither a temperature nor a spectral radiance. Use K, mW/(m2 sr cm-1) or W/(m2 sr um).",
                    Text.quote(image.declared().unit()));
        }
        if (fitting.size() > 1) {
            return rows(values)
                                    .flatMapToDouble(Arrays::stream)
                                    .filter(value -> value > 0)
                                    .findFirst()
                                    .orElse(0)
                            > BY_WAVELENGTH
                    ? Quantity.RADIANCE_PER_MICRON
                    : Quantity.RADIANCE;
        }
        return !fitting.isEmpty()
                ? fitting.get(0)
                : standard.endsWith("wavelength")
                        ? Quantity.RADIANCE_PER_MICRON
                        : standard.contains("radiance") || image.name().equalsIgnoreCase("Rad")
                                ? Quantity.RADIANCE
                                : Quantity.TEMPERATURE;
    }

    private static Stream<double[]> rows(Variable values) {
        return IntStream.range(0, values.length(0) * values.length(1)).mapToObj(row -> {
            double[] out = new double[values.length(2)];
            values.read(out, 0, row / values.length(1), row % values.length(1));
            return out;
        });
    }

    void read(int step, int line, float[] out) {
        values.read(out, 0, step, line);
        for (int i = 0; i < out.length; i++) {
            float value = out[i] * scale + offset;
            out[i] = value >= least && value <= most ? value : Float.NaN;
        }
    }

    /** As {@link Scene.Pixels#whyNone}. */
    String whyNone() {
        Function<Variable, OptionalDouble> any = some -> rows(some)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .findFirst();
        OptionalDouble left = any.apply(values);
        if (left.isPresent()) {
            return Text.of(
                    "values such as {} in the unit {} are of no scene between {} and {} K, so check its units",
                    left.getAsDouble(),
                    Text.quote(values.attributes().text("units")),
                    COLDEST,
                    HOTTEST);
        }
        return any.apply(values.unflagged()).isPresent()
                ? Text.of("each is marked as bad by {}", values.flags())
                : Stream.of("valid_range", "valid_min", "valid_max").anyMatch(values.attributes()::has)
                        ? "each is a fill value, or lies outside its valid range"
                        : "each is a fill value";
    }
}
