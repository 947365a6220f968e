package radcal.core.matchup;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import radcal.core.InputException;
import radcal.core.statistics.Regression;

/** The change of radiance from nadir, R = a + b·exp(−θ/c) in percent (Eq. 3). With c negative it grows without bound. */
public record ViewAngle(double a, double b, double c) {
    private static final int LEAST_ANGLES = 4;

    /** R at a zenith angle in degrees. */
    public double percent(double zenith) {
        return a + b * Math.exp(-zenith / c);
    }

    /** The factor that takes a radiance seen at one zenith angle to another (Eq. 4); NaN or 0 for the other means nadir. */
    public double factor(double from, double to) {
        return (1 - percent(from) / 100) / (to > 0 ? 1 - percent(to) / 100 : 1);
    }

    /** Least squares on R, in percent, against zenith angle. */
    public static ViewAngle fit(double[] zenith, double[] percent) {
        if (Arrays.stream(zenith).distinct().count() < LEAST_ANGLES) {
            throw InputException.of(
                    "the fit of radiance against angle needs at least {} different angles. Add more.", LEAST_ANGLES);
        }
        DoubleFunction<Regression> linear = rate -> Regression.of(
                        Arrays.stream(zenith)
                                .mapToObj(angle -> new double[] {1, Math.exp(rate * angle)})
                                .toArray(double[][]::new),
                        percent)
                .orElseThrow(() ->
                        InputException.of("the angles are too close together to fit. Spread them from nadir to 60°."));
        double rate = new BrentOptimizer(1e-10, 1e-12)
                .optimize(
                        new MaxEval(500),
                        new UnivariateObjectiveFunction(r -> linear.apply(r).squares()),
                        GoalType.MINIMIZE,
                        new SearchInterval(0.001, 0.3, 0.05))
                .getPoint();
        return new ViewAngle(
                linear.apply(rate).coefficient(0), linear.apply(rate).coefficient(1), -1 / rate);
    }
}
