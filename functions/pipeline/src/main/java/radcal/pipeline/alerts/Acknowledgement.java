package radcal.pipeline.alerts;

import java.util.List;
import java.util.stream.Stream;
import radcal.pipeline.document.Format;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * That somebody has seen an alert. No run reads it, so it makes nothing stale.
 *
 * @param at an ISO instant
 * @param alert as it then was, by which it stays on record even if its data is withdrawn
 */
@Format(3)
public record Acknowledgement(String by, String at, String note, InstrumentAlert alert, List<AlertState.Seen> earlier) {
    /** The earlier ones, and then this. */
    public List<AlertState.Seen> all() {
        return Stream.concat(earlier.stream(), Stream.of(new AlertState.Seen(by, at, note)))
                .toList();
    }

    /** An instrument's, by the alerts' IDs. */
    public static Keyed<Acknowledgement> of(String instrument) {
        return new Keyed<>(Keys.ACKNOWLEDGEMENTS.of(instrument), "acknowledged", Acknowledgement.class);
    }
}
