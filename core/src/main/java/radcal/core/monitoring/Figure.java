package radcal.core.monitoring;

import radcal.core.Text;

/** A day's value of one series, with its standard error from sampling. */
public record Figure(double value, double error) {
    /** Rounded, so that the order in which sums were added leaves no trace. */
    public static Figure of(double value, double error) {
        return new Figure(Text.rounded(value, 6), Text.rounded(error, 2));
    }
}
