package radcal.core.format.imager.cf;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import radcal.core.format.array.Variable;
import radcal.core.matchup.collocation.Scene;

/** One time step of a variable by step, line and column, whose values are asked for singly, from any thread. The stretches that were read last are kept. */
final class Raster implements Scene.ByPixel {
    private static final int STRETCH = 256;
    private static final int KEPT = 4093;

    private final Variable variable;
    private final int step;
    private final int columns;
    private final DoubleUnaryOperator unit;
    private final AtomicReferenceArray<@Nullable Stretch> kept = new AtomicReferenceArray<>(KEPT);

    private record Stretch(int number, double[] values) {}

    Raster(Variable variable, int step, int columns, DoubleUnaryOperator unit) {
        this.variable = variable;
        this.step = step;
        this.columns = columns;
        this.unit = unit;
    }

    @Override
    public double at(int line, int column) {
        int number = line * (columns / STRETCH + 1) + column / STRETCH;
        Stretch stretch = kept.get(number % KEPT);
        if (stretch == null || stretch.number != number) {
            int from = column / STRETCH * STRETCH;
            stretch = new Stretch(number, new double[Math.min(STRETCH, columns - from)]);
            variable.read(stretch.values, from, step, line);
            kept.set(number % KEPT, stretch);
        }
        return unit.applyAsDouble(stretch.values[column % STRETCH]);
    }
}
