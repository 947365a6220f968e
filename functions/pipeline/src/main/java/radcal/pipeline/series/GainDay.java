package radcal.pipeline.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * A channel's mean calibration on one day. It comes from the upload with the most rows on that day, and of equal ones the
 * earliest. So frequent uploads are sampled at one time of day, and adding one never reads the others.
 *
 * @param time of that upload's first row on the day
 */
public record GainDay(int rows, double time, double gain, double tEbb, String upload) {
    /** The series holds so many of the newest days. Older ones follow from the uploads' own points. */
    public static final int MOST_DAYS = 366;

    private static final Comparator<GainDay> BEST_FIRST = Comparator.comparingInt((GainDay day) -> -day.rows)
            .thenComparingDouble(GainDay::time)
            .thenComparing(GainDay::upload);

    public static Keyed<GainDay> series(String instrument, String channel) {
        return Keyed.days(Keys.SERIES.of(instrument, "ebb-" + channel), GainDay.class);
    }

    /** The days, by ISO date, of some uploads' points, which are given by the upload's name. */
    public static SortedMap<String, GainDay> of(List<Map.Entry<String, UploadSeries.Gain[]>> uploads) {
        SortedMap<String, GainDay> days = new TreeMap<>();
        for (Map.Entry<String, UploadSeries.Gain[]> upload : uploads) {
            Arrays.stream(upload.getValue())
                    .collect(Collectors.groupingBy(
                            point -> Times.date(point.time()).toString()))
                    .forEach((date, points) -> days.merge(
                            date,
                            new GainDay(
                                    points.size(),
                                    points.stream()
                                            .mapToDouble(UploadSeries.Gain::time)
                                            .min()
                                            .orElseThrow(),
                                    Moments.of(points, UploadSeries.Gain::gain).mean(),
                                    Moments.of(points, UploadSeries.Gain::tEbb).mean(),
                                    upload.getKey()),
                            BinaryOperator.minBy(BEST_FIRST)));
        }
        return days;
    }

    /** Whether this one stands for its day rather than another, or in place of an earlier run's. */
    public boolean beats(GainDay other) {
        return BEST_FIRST.compare(this, other) <= 0;
    }
}
