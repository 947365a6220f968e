package radcal.core.statistics;

import org.apache.commons.math3.distribution.TDistribution;

/** Student's t distribution. */
public final class Student {
    private Student() {}

    /** The chance of a larger |t|; 1 where t is undefined. */
    public static double twoSided(double t, int freedom) {
        if (Double.isNaN(t) || freedom < 1) {
            return 1;
        }
        return Double.isInfinite(t) ? 0 : 2 * new TDistribution(null, freedom).cumulativeProbability(-Math.abs(t));
    }

    /** The |t| that is exceeded with the given chance; infinite with no degree of freedom. */
    public static double critical(double chance, int freedom) {
        return freedom < 1
                ? Double.POSITIVE_INFINITY
                : -new TDistribution(null, freedom).inverseCumulativeProbability(chance / 2);
    }
}
