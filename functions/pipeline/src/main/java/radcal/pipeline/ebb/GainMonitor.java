package radcal.pipeline.ebb;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.GainDay;
import radcal.pipeline.series.UploadSeries;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/** A channel's gain over time: each upload's points, and the daily series. */
final class GainMonitor {
    private static final int MOST_POINTS = 200;

    private GainMonitor() {}

    /** Of the run's upload, whose first row has some time. */
    static Keyed<UploadSeries.Gain[]> ledger(Run run, String channel, double time) {
        return UploadSeries.ebb(run.instrument(), channel).of(run.inputs().upload(), time);
    }

    /** Adds an upload's rows, thinned. */
    static void add(Run run, String channel, List<Calibration.Row> rows) {
        run.ledgers()
                .contribute(Map.of(
                        ledger(run, channel, rows.get(0).time()),
                        IntStream.iterate(0, i -> i < rows.size(), i -> i + rows.size() / MOST_POINTS + 1)
                                .mapToObj(rows::get)
                                .map(row -> new UploadSeries.Gain(
                                        row.time(),
                                        row.gain().gain(),
                                        row.gain().tEbb()))
                                .toArray(UploadSeries.Gain[]::new)));
    }

    /** Brings the daily series up to date with those of some changed documents that are the channel's. */
    static void publish(Run run, String channel, Set<String> changed) {
        UploadSeries<UploadSeries.Gain> points = UploadSeries.ebb(run.instrument(), channel);
        List<String> keys = changed.stream().filter(points::holds).toList();
        if (keys.isEmpty()) {
            return;
        }
        Keyed<GainDay> series = GainDay.series(run.instrument(), channel);
        Documents documents = run.ledgers().documents();
        Set<String> uploads = keys.stream().map(Keyed::nameOf).collect(Collectors.toSet());
        SortedMap<String, GainDay> own = GainDay.of(points.read(run.ledgers().store(), keys));
        SortedMap<String, GainDay> before = documents.entries(series);
        boolean lost = before.entrySet().stream()
                .anyMatch(day -> uploads.contains(Digest.of(Keys.UPLOAD.of(
                                "ebb", run.instrument(), day.getValue().upload())))
                        && Optional.ofNullable(own.get(day.getKey()))
                                .filter(now -> now.beats(day.getValue()))
                                .isEmpty());
        if (!lost && !before.isEmpty()) {
            documents.edit(series, sources -> {
                SortedMap<String, GainDay> now = series.parse(sources.own());
                own.forEach((date, day) -> now.merge(date, day, (old, other) -> other.beats(old) ? other : old));
                return newest(now.keySet(), now);
            });
            return;
        }
        // A rival that an upload was still beating during the first pass is found by the second.
        for (int pass = 0; pass < (lost ? 2 : 1); pass++) {
            documents.edit(
                    series,
                    sources -> newest(
                            series.names(sources.own()),
                            GainDay.of(points.all(run.ledgers().store()))));
        }
    }

    /** The changes that leave the newest of some days in a series, in place of those that it has. */
    private static Map<String, Optional<GainDay>> newest(Set<String> dates, SortedMap<String, GainDay> days) {
        Map<String, Optional<GainDay>> changes = new TreeMap<>();
        dates.forEach(date -> changes.put(date, Optional.empty()));
        days.entrySet().stream()
                .skip(Math.max(0, days.size() - GainDay.MOST_DAYS))
                .forEach(day -> changes.put(day.getKey(), Optional.of(day.getValue())));
        return changes;
    }
}
