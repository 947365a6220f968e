package radcal.core.statistics;

import static radcal.core.statistics.Sums.dot;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** Ordinary least squares by QR on scaled columns, with the covariance of its coefficients. */
public final class Regression {
    private static final double SINGULAR = 1e-9;
    private final double[] coefficients;
    private final QRDecomposition qr;
    private final double[] norm;
    private final double squares;
    private final int freedom;

    /** Worked out on first use, since the search for outliers makes hundreds of fits that never need it. */
    private double @Nullable [][] inverse;

    private Regression(double[] coefficients, QRDecomposition qr, double[] norm, double squares, int freedom) {
        this.coefficients = coefficients;
        this.qr = qr;
        this.norm = norm;
        this.squares = squares;
        this.freedom = freedom;
    }

    /** Fits {@code y} to the columns of {@code x}, with no constant unless a column holds it; empty if they do not settle it. */
    public static Optional<Regression> of(double[][] x, double[] y) {
        if (x.length == 0 || x.length < x[0].length) {
            return Optional.empty();
        }
        int terms = x[0].length;
        double[] norm = new double[terms];
        for (double[] row : x) {
            for (int j = 0; j < terms; j++) {
                norm[j] += row[j] * row[j];
            }
        }
        Arrays.setAll(norm, j -> Math.sqrt(norm[j]));
        if (!Arrays.stream(norm).allMatch(v -> v > 0 && Double.isFinite(v))) {
            return Optional.empty();
        }
        // The decomposition starts by transposing, which this kind of matrix does several times as fast as an array of
        // rows.
        RealMatrix scaled = new BlockRealMatrix(x.length, terms);
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < terms; j++) {
                scaled.setEntry(i, j, x[i][j] / norm[j]);
            }
        }
        QRDecomposition qr = new QRDecomposition(scaled, SINGULAR);
        if (!qr.getSolver().isNonSingular()) {
            return Optional.empty();
        }
        double[] beta = qr.getSolver().solve(new ArrayRealVector(y, false)).toArray();
        Arrays.setAll(beta, j -> beta[j] / norm[j]);
        double squares = 0;
        for (int i = 0; i < x.length; i++) {
            double residual = y[i] - dot(beta, x[i]);
            squares += residual * residual;
        }
        return Optional.of(new Regression(beta, qr, norm, squares, x.length - terms));
    }

    /** The same for some of the rows. */
    public static Optional<Regression> of(double[][] x, double[] y, int[] rows) {
        double[][] someX = new double[rows.length][];
        double[] someY = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            someX[i] = x[rows[i]];
            someY[i] = y[rows[i]];
        }
        return of(someX, someY);
    }

    public double coefficient(int term) {
        return coefficients[term];
    }

    public double predict(double... row) {
        return dot(coefficients, row);
    }

    /** Rows less terms. */
    public int freedom() {
        return freedom;
    }

    /** The sum of squared residuals. */
    public double squares() {
        return squares;
    }

    /** The residual standard deviation; NaN for an exact fit. */
    public double scatter() {
        return freedom > 0 ? Math.sqrt(squares / freedom) : Double.NaN;
    }

    /** (XᵀX)⁻¹: the covariance in units of the residual variance. */
    public double[][] inverse() {
        return Arrays.stream(sharedInverse()).map(double[]::clone).toArray(double[][]::new);
    }

    private synchronized double[][] sharedInverse() {
        if (inverse == null) {
            int terms = norm.length;
            RealMatrix back = new QRDecomposition(qr.getR().getSubMatrix(0, terms - 1, 0, terms - 1))
                    .getSolver()
                    .getInverse();
            inverse = back.multiply(back.transpose()).getData();
            for (int i = 0; i < terms; i++) {
                for (int j = 0; j < terms; j++) {
                    inverse[i][j] /= norm[i] * norm[j];
                }
            }
        }
        return inverse;
    }

    public double covariance(int i, int j) {
        return sharedInverse()[i][j] * scatter() * scatter();
    }

    /** The variance of a linear combination of the coefficients, in units of the residual variance. */
    public double leverage(double... row) {
        double[][] shared = sharedInverse();
        double sum = 0;
        for (int i = 0; i < row.length; i++) {
            sum += row[i] * dot(shared[i], row);
        }
        return Math.max(0, sum);
    }

    /** The two-sided p-value of a term against zero. */
    public double pValue(int term) {
        return Student.twoSided(coefficients[term] / Math.sqrt(covariance(term, term)), freedom);
    }
}
