package radcal.pipeline.series;

import java.util.List;
import java.util.Map;
import radcal.core.Times;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A series whose points are kept upload by upload, so that adding one costs the same however many there are. */
public record UploadSeries<T>(String instrument, String name, Class<T[]> points) {
    /** A granule's median noise, mean a1 and median drift of the response. */
    public record Granule(double time, double nedn, double a1, double responseDrift) {}

    /** The calibration of one row of telemetry. */
    public record Gain(double time, double gain, double tEbb) {}

    public static UploadSeries<Granule> orbit(String instrument, String band) {
        return new UploadSeries<>(instrument, "orbit-" + band, Granule[].class);
    }

    public static UploadSeries<Gain> ebb(String instrument, String channel) {
        return new UploadSeries<>(instrument, "ebb-" + channel, Gain[].class);
    }

    private String folder() {
        return Keys.UPLOAD_POINTS.folder(instrument, name);
    }

    /** The document of one upload, whose data starts at some time. */
    public Keyed<T[]> of(Upload upload, double time) {
        return Keyed.ledger(Keys.UPLOAD_POINTS.of(instrument, name, Times.date(time), Digest.of(upload.key())), points);
    }

    /** Whether a key is one of this series' documents. */
    public boolean holds(String key) {
        return key.startsWith(folder());
    }

    /** The points in some documents, with the name of each upload. */
    public List<Map.Entry<String, T[]>> read(Store store, List<String> keys) {
        return Fanout.map(keys, key -> new Documents(store).entries(Keyed.ledger(key, points))).stream()
                .flatMap(entries -> entries.entrySet().stream())
                .toList();
    }

    /** The same of all documents. */
    public List<Map.Entry<String, T[]>> all(Store store) {
        return read(store, store.list(folder()).map(Store.Entry::key).toList());
    }

    /** The ISO dates on which the data of some upload starts. */
    public List<String> dates(Store store) {
        return store.folders(folder());
    }

    /** The same of up to so many of the documents of each of some dates. */
    public List<Map.Entry<String, T[]>> sample(Store store, List<String> dates, int most) {
        return read(
                store,
                Fanout.map(
                                dates,
                                date -> store.list(folder() + date + "/")
                                        .limit(most)
                                        .map(Store.Entry::key)
                                        .toList())
                        .stream()
                        .flatMap(List::stream)
                        .toList());
    }
}
