package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import radcal.core.Text;
import radcal.pipeline.report.Chart;

/**
 * One daily figure of an instrument.
 *
 * @param series the name that it is exported under, with others of its kind
 * @param subject what it is of, such as a band
 * @param title what people read
 * @param days its finite values by ISO date
 * @param limit on its size; NaN if there is none
 */
public record Line(
        String series, String subject, String title, String unit, SortedMap<String, Double> days, double limit) {
    /** The lines of one kind, with the name that they are exported under. */
    record Series(String name, String title, String unit) {}

    static <T> Line of(
            Series series, String subject, SortedMap<String, T> days, ToDoubleFunction<T> value, double limit) {
        SortedMap<String, Double> values = new TreeMap<>();
        days.forEach((date, day) -> values.put(date, value.applyAsDouble(day)));
        values.values().removeIf(one -> !Double.isFinite(one));
        return new Line(series.name, subject, series.title + ": " + subject, series.unit, values, limit);
    }

    /** A value with its unit. */
    String words(double value) {
        return Text.digits(value, 3)
                + (unit.equals("K") || unit.startsWith("%") || unit.equals("ppm") ? " " + unit : " (" + unit + ")");
    }

    /** From one day to another, both included. */
    Line between(LocalDate first, LocalDate last) {
        return new Line(
                series,
                subject,
                title,
                unit,
                new TreeMap<>(new TreeMap<>(days).subMap(first.toString(), true, last.toString(), true)),
                limit);
    }

    double[] values() {
        return days.values().stream().mapToDouble(value -> value).toArray();
    }

    Chart chart() {
        return Chart.overTime(title, unit).marked("daily value", Mission.times(days), values());
    }
}
