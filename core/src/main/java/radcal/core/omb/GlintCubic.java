package radcal.core.omb;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;

/** One channel's O−B = a·θ³ + b·θ² + c·θ + d against the glint angle θ in degrees (Eq. 6), fitted before glint screening. */
public record GlintCubic(double wavenumber, long count, double a, double b, double c, double d) {
    static final int POWERS = 7;
    /** The powers are summed this much more finely than departures, since normal equations lose digits. */
    static final double FINER = 256;

    private static final double MIDDLE = 90;
    private static final int LEAST_FOOTPRINTS = 8;
    private static final double SINGULAR = 1e-7;

    static double scaled(double angle) {
        return angle / MIDDLE - 1;
    }

    /** The cubic of every channel that has enough footprints at different angles. */
    public static List<GlintCubic> fit(Departures departures) {
        List<Departures.Sums> powers =
                List.copyOf(departures.group(Departures.GLINT_POWER).values());
        List<GlintCubic> cubics = new ArrayList<>();
        for (int k = 0; powers.size() == POWERS && k < departures.wavenumbers().length; k++) {
            long count = powers.get(0).count()[k];
            if (count < LEAST_FOOTPRINTS) {
                continue;
            }
            double[][] normal = new double[4][4];
            double[] right = new double[4];
            double scale = Departures.SCALE * FINER * (double) count;
            for (int i = 0; i < 4; i++) {
                right[i] = (double) powers.get(i).sum()[k] / scale;
                for (int j = 0; j < 4; j++) {
                    normal[i][j] = (double) powers.get(i + j).squares()[k] / scale;
                }
            }
            DecompositionSolver solver =
                    new QRDecomposition(new Array2DRowRealMatrix(normal, false), SINGULAR).getSolver();
            if (solver.isNonSingular()) {
                double[] t = solver.solve(new ArrayRealVector(right, false)).toArray();
                cubics.add(new GlintCubic(
                        departures.wavenumbers()[k],
                        count,
                        t[3] / Math.pow(MIDDLE, 3),
                        (t[2] - 3 * t[3]) / (MIDDLE * MIDDLE),
                        (t[1] - 2 * t[2] + 3 * t[3]) / MIDDLE,
                        t[0] - t[1] + t[2] - t[3]));
            }
        }
        return cubics;
    }

    /** The bias at a glint angle within the range that was observed. */
    public double at(double angle) {
        return ((a * angle + b) * angle + c) * angle + d;
    }
}
