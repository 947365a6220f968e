package radcal.core.matchup;

import java.util.Optional;
import java.util.SortedMap;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import radcal.core.statistics.Student;

/** A linear trend of daily mean biases, with its 95 % confidence interval. Days count as independent, pairs of one day do not. */
public record Trend(int days, double kelvinPerYear, double low, double high) {
    /** From the mean bias by epoch day; empty with under three days. */
    public static Optional<Trend> of(SortedMap<Long, Double> daily) {
        if (daily.size() < 3) {
            return Optional.empty();
        }
        SimpleRegression line = new SimpleRegression();
        daily.forEach((day, bias) -> line.addData((double) day / 365.25, bias));
        double reach = Student.critical(0.05, daily.size() - 2) * line.getSlopeStdErr();
        return Optional.of(new Trend(daily.size(), line.getSlope(), line.getSlope() - reach, line.getSlope() + reach));
    }
}
