package radcal.pipeline.alerts;

import java.util.Comparator;
import java.util.List;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** The alerts, open and closed, that one function has drawn from one source, such as a band. */
public record AlertBook(List<InstrumentAlert> alerts) {
    public static String key(String instrument, String function, String source) {
        return Keys.ALERT_BOOK.of(instrument, function, source);
    }

    public static String folder(String instrument) {
        return Keys.ALERT_BOOK.folder(instrument);
    }

    /** An instrument's alerts, newest first. */
    public static List<InstrumentAlert> of(Store store, String instrument) {
        return store.list(folder(instrument))
                .flatMap(entry -> new Documents(store).read(entry.key(), AlertBook.class).stream())
                .flatMap(book -> book.alerts.stream())
                .sorted(Comparator.comparing(InstrumentAlert::since).reversed())
                .toList();
    }

    /** The open alerts of all instruments. */
    public static List<InstrumentAlert> open(Store store) {
        return store.folders(Keys.SERIES.folder()).stream()
                .flatMap(instrument -> of(store, instrument).stream())
                .filter(InstrumentAlert::open)
                .toList();
    }
}
