package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.core.matchup.PairSums;
import radcal.core.omb.DailyBias;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.series.Arrivals;
import radcal.pipeline.series.ByMonth;
import radcal.pipeline.series.GainDay;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.series.OverpassDay;
import radcal.pipeline.series.PairDay;
import radcal.pipeline.series.ScanDay;
import radcal.pipeline.series.UploadSeries;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** An instrument's daily series, by ISO date. Days that the first release left without a summary are sampled from its uploads. */
final class Mission {
    private static final int SAMPLED_UPLOADS = 4;
    private static final int NEWEST_MONTHS = 13;

    final String instrument;
    private final Store store;
    final Documents documents;
    private final List<String> folders;
    private final Map<String, SortedMap<String, ?>> read = new HashMap<>();
    private final boolean whole;

    /** Unless {@code whole}, only the newest days must be there. */
    Mission(Store store, String instrument, boolean whole) {
        this.store = store;
        this.instrument = instrument;
        this.whole = whole;
        documents = new Documents(store);
        folders = store.folders(Keys.SERIES.folder(instrument));
    }

    private List<String> named(String prefix) {
        return folders.stream()
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .toList();
    }

    /** The interferometer's bands that have data. */
    List<String> bands() {
        return named("orbit-");
    }

    /** The channels that have telemetry. */
    List<String> channels() {
        return named("ebb-");
    }

    /** A spectrometer's non-linearity, from files uploaded alone. */
    SortedMap<String, ScanDay> scans() {
        return folders.contains("records") ? days(ScanDay.series(instrument)) : new TreeMap<>();
    }

    Arrivals arrivals() {
        return Arrivals.of(store, instrument);
    }

    /** The worst first. */
    List<AlertState> alerts() {
        return folders.contains("alerts") || folders.contains("acknowledged")
                ? AlertState.of(store, instrument)
                : List.of();
    }

    /** Any series, which is read once. */
    @SuppressWarnings("unchecked")
    <T> SortedMap<String, T> days(Keyed<T> series) {
        return (SortedMap<String, T>) read.computeIfAbsent(series.key(), key -> documents.entries(series));
    }

    <T> SortedMap<String, T> days(ByMonth<T> series) {
        return days(series, whole ? Integer.MAX_VALUE : NEWEST_MONTHS);
    }

    /** Those of the newest so many months. */
    @SuppressWarnings("unchecked")
    <T> SortedMap<String, T> days(ByMonth<T> series, int months) {
        return (SortedMap<String, T>)
                read.computeIfAbsent(series.index().key() + months, key -> series.read(documents, months));
    }

    boolean isWatched() {
        return folders.contains("watch");
    }

    private <T> List<Map.Entry<String, T[]>> unsummarised(UploadSeries<T> uploads, SortedMap<String, ?> days) {
        if (!whole && !days.isEmpty()) {
            return List.of();
        }
        List<String> dates = uploads.dates(store).stream()
                .filter(date -> !days.containsKey(date))
                .toList();
        return uploads.sample(
                store,
                dates.subList(whole ? 0 : Math.max(0, dates.size() - Gauge.DAYS), dates.size()),
                SAMPLED_UPLOADS);
    }

    SortedMap<String, GranuleDay> granules(String band) {
        SortedMap<String, GranuleDay> days = days(GranuleDay.series(instrument, band));
        unsummarised(UploadSeries.orbit(instrument, band), days).stream()
                .flatMap(upload -> Arrays.stream(upload.getValue()))
                .map(point -> GranuleDay.of(
                        point,
                        new GranuleDay.State(
                                point.time(), Double.NaN, List.of(), List.of(), new TreeMap<>(), new TreeMap<>())))
                .collect(Collectors.groupingBy(
                        one -> Times.date(one.newest().time()).toString()))
                .forEach((date, granules) -> GranuleDay.merged(granules).ifPresent(day -> days.putIfAbsent(date, day)));
        return days;
    }

    SortedMap<String, GainDay> gains(String channel) {
        NavigableMap<String, GainDay> days = new TreeMap<>(days(GainDay.series(instrument, channel)));
        if (days.isEmpty() || days.size() == GainDay.MOST_DAYS) {
            GainDay.of(unsummarised(UploadSeries.ebb(instrument, channel), days))
                    .forEach(days::putIfAbsent);
        }
        return days;
    }

    /** What must be supplied for the bands whose newest pairs against a reference give no correction. */
    SortedMap<String, String> withheld(String reference) {
        SortedMap<String, String> wants = new TreeMap<>();
        for (PairDay day : days(PairDay.series(instrument, reference)).values()) {
            wants.keySet().removeAll(day.bands().keySet());
            wants.putAll(day.withheld());
        }
        return wants;
    }

    /** An imager's sums against a reference, by band. */
    SortedMap<String, SortedMap<String, PairSums>> pairs(String reference) {
        SortedMap<String, SortedMap<String, PairSums>> bands = new TreeMap<>();
        days(PairDay.series(instrument, reference))
                .forEach((date, day) -> day.bands()
                        .forEach((band, sums) -> bands.computeIfAbsent(band, unused -> new TreeMap<>())
                                .put(date, sums)));
        return bands;
    }

    SortedMap<String, OmbSeries.KeyChannel[]> keyChannels() {
        return folders.contains("omb") ? days(new OmbSeries(instrument).keyChannels()) : new TreeMap<>();
    }

    SortedMap<String, OverpassDay> overpasses() {
        return folders.contains("overpass") ? days(OverpassDay.series(instrument)) : new TreeMap<>();
    }

    /** A sounder's O−B across the spectrum. */
    SortedMap<String, OmbSeries.Strip> strips() {
        OmbSeries series = new OmbSeries(instrument);
        NavigableMap<String, OmbSeries.Strip> strips = new TreeMap<>();
        Fanout.map(
                        keyChannels().keySet().stream()
                                .map(date -> YearMonth.from(LocalDate.parse(date)))
                                .distinct()
                                .toList(),
                        month -> documents.entries(series.map(month)))
                .forEach(strips::putAll);
        Fanout.map(
                        keyChannels().keySet().stream()
                                .filter(date -> !strips.containsKey(date))
                                .toList(),
                        date -> documents
                                .read(series.daily(LocalDate.parse(date)), DailyBias.class)
                                .map(day -> Map.of(date, OmbSeries.Strip.of(day)))
                                .orElse(Map.of()))
                .forEach(strips::putAll);
        return strips;
    }

    /** The start of each of a series' days, in seconds since 1970. */
    static double[] times(SortedMap<String, ?> days) {
        return days.keySet().stream()
                .mapToDouble(date -> Times.of(LocalDate.parse(date)))
                .toArray();
    }
}
