package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import radcal.pipeline.report.Chart;

/**
 * One daily figure of an instrument.
 *
 * @param series the name that it is exported under, with others of its kind
 * @param subject what it is of, such as a band
 * @param days its finite values by ISO date
 * @param limit on its size; NaN if there is none
 */
public record Line(String series, String subject, String unit, SortedMap<String, Double> days, double limit) {
    static <T> Line of(
            String series,
            String subject,
            String unit,
            SortedMap<String, T> days,
            ToDoubleFunction<T> value,
            double limit) {
        SortedMap<String, Double> values = new TreeMap<>();
        days.forEach((date, day) -> values.put(date, value.applyAsDouble(day)));
        values.values().removeIf(one -> !Double.isFinite(one));
        return new Line(series, subject, unit, values, limit);
    }

    String name() {
        return series.replace('-', ' ').replaceFirst("^omb", "O−B") + ": " + subject;
    }

    /** From one day to another, both included. */
    Line between(LocalDate first, LocalDate last) {
        return new Line(
                series,
                subject,
                unit,
                days.subMap(first.toString(), last.plusDays(1).toString()),
                limit);
    }

    double[] values() {
        return days.values().stream().mapToDouble(value -> value).toArray();
    }

    Chart chart() {
        return Chart.overTime(name(), unit.isEmpty() ? "Value" : unit)
                .marked("daily value", Mission.times(days), values());
    }
}
