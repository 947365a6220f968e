package radcal.core.internal.interferometer.linearity;

/** The linear signal a1·(x + b·x² + c·x³) of total counts x above the cold view's. */
public record CountPolynomial(double a1, double b, double c) {
    /** The gain for small swings about a level, relative to that at zero. */
    public double gain(double level) {
        return 1 + level * (2 * b + 3 * c * level);
    }

    /** The weight of the square of a swing about a level. */
    public double square(double level) {
        return b + 3 * c * level;
    }
}
