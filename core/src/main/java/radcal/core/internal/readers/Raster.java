package radcal.core.internal.readers;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import radcal.core.format.Quantity;
import radcal.core.format.array.Variable;

/** A variable by line and column whose values are asked for singly, from any thread. The stretches that were read last are kept. */
final class Raster {
    private static final int STRETCH = 256;
    private static final int KEPT = 8191;

    private final Variable variable;
    private final DoubleUnaryOperator unit;
    private final AtomicReferenceArray<@Nullable Stretch> kept = new AtomicReferenceArray<>(KEPT);

    private record Stretch(int number, float[] values) {}

    private Raster(Variable variable, DoubleUnaryOperator unit) {
        this.variable = variable;
        this.unit = unit;
    }

    /** In degrees. */
    static Raster ofAngles(Variable variable) {
        return new Raster(variable, variable.unit(Quantity.ANGLE));
    }

    double at(int line, int column) {
        int columns = variable.length(1);
        int number = line * (columns / STRETCH + 1) + column / STRETCH;
        Stretch stretch = kept.get(number % KEPT);
        if (stretch == null || stretch.number != number) {
            int from = column / STRETCH * STRETCH;
            stretch = new Stretch(number, new float[Math.min(STRETCH, columns - from)]);
            variable.read(stretch.values, from, line);
            kept.set(number % KEPT, stretch);
        }
        return unit.applyAsDouble(stretch.values[column % STRETCH]);
    }
}
