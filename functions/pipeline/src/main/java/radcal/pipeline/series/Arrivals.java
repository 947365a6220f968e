package radcal.pipeline.series;

import java.util.Optional;
import java.util.function.UnaryOperator;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * How far an instrument's data reaches, and whether its newest uploads were of any use. Times are in seconds since 1970, and 0 where there is
 * none.
 *
 * @param dataUntil the newest observation of any upload
 * @param usableUntil that of the uploads that gave usable data
 * @param usableUploaded when the last of those was uploaded
 * @param useless the last upload that gave none
 */
public record Arrivals(
        double dataUntil, double usableUntil, double usableUploaded, Optional<Arrivals.Useless> useless) {
    /** A sounder passes the poles and cloud, and a background comes late, so usable data may lag by two orbits. */
    private static final double USUAL_LAG_SECONDS = 3 * 3600;

    private static final Arrivals NONE = new Arrivals(0, 0, 0, Optional.empty());

    /** With the status of its run, and its newest observation if it was read that far. */
    public record Useless(String key, String status, double uploaded, double observed) {}

    private static String key(String instrument) {
        return Keys.ARRIVALS.of(instrument);
    }

    public static Arrivals of(Store store, String instrument) {
        return new Documents(store).read(key(instrument), Arrivals.class).orElse(NONE);
    }

    private static void change(Store store, String instrument, UnaryOperator<Arrivals> change) {
        new Documents(store)
                .deriveRecord(
                        key(instrument),
                        sources -> Optional.of(
                                        change.apply(sources.own(Arrivals.class).orElse(NONE)))
                                .filter(now -> !now.equals(NONE)));
    }

    /** Notes the outcome of a run. */
    public static void note(
            Store store, Upload upload, String status, boolean usable, double uploaded, double observed) {
        change(store, upload.instrument(), old -> {
            Arrivals rest = old.without(upload);
            double reach = Math.max(old.dataUntil, observed);
            return usable
                    ? new Arrivals(
                            reach,
                            Math.max(old.usableUntil, observed),
                            Math.max(old.usableUploaded, uploaded),
                            rest.useless)
                    : new Arrivals(
                            reach,
                            old.usableUntil,
                            old.usableUploaded,
                            rest.unusable()
                                    .filter(other ->
                                            other.uploaded > uploaded || (observed > 0 && other.observed > observed))
                                    .or(() -> Optional.of(new Useless(upload.key(), status, uploaded, observed))));
        });
    }

    /** Forgets that an upload was of no use, once it is withdrawn or turns out to need no use of its own. */
    public static void forget(Store store, Upload upload) {
        change(store, upload.instrument(), old -> old.without(upload));
    }

    private Arrivals without(Upload upload) {
        return new Arrivals(
                dataUntil, usableUntil, usableUploaded, useless.filter(one -> !one.key.equals(upload.key())));
    }

    /** The upload that gave no usable data, if it is newer than all that did. */
    public Optional<Useless> unusable() {
        return useless.filter(one ->
                one.observed > 0 ? one.observed > usableUntil + USUAL_LAG_SECONDS : one.uploaded >= usableUploaded);
    }
}
