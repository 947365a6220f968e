package radcal.core.monitoring;

import radcal.core.Text;

/** A day's value of one series, with its standard error from sampling. */
public record Figure(double value, double error) {
    /** Rounded, so that the order in which sums were added leaves no trace. */
    public static Figure of(double value, double error) {
        return new Figure(Double.parseDouble(Text.digits(value, 6)), Double.parseDouble(Text.digits(error, 2)));
    }
}
