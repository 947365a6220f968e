package radcal.pipeline.job;

import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radcal.core.Warning;
import radcal.core.monitoring.Incident;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.Announcer;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The alerts that a run draws. */
public final class Alerts {
    private final Store store;
    private final Upload upload;
    private final Outputs outputs;

    Alerts(Store store, Upload upload, Outputs outputs) {
        this.store = store;
        this.upload = upload;
        this.outputs = outputs;
    }

    /** An alert of this upload's instrument and function. */
    public InstrumentAlert of(String type, String subject, LocalDate since, boolean open, String message) {
        return new InstrumentAlert(upload.instrument(), upload.function(), type, subject, since, open, message);
    }

    /** The alert of an incident of this upload's instrument and function. */
    public InstrumentAlert of(Incident incident, String type, String subject, String message) {
        return InstrumentAlert.of(incident, upload.instrument(), upload.function(), type, subject, message);
    }

    /** Draws the alerts on a source, such as a band, anew. Each open one is a warning of this run, and is announced once. */
    public void draw(String source, Function<Documents.Sources, List<InstrumentAlert>> draw) {
        draw(upload.instrument(), source, draw);
    }

    /** The same for any instrument whose series this upload bears on. */
    public void draw(String instrument, String source, Function<Documents.Sources, List<InstrumentAlert>> draw) {
        String key = AlertBook.key(instrument, upload.function(), source);
        List<InstrumentAlert> alerts = new ArrayList<>();
        new Documents(store).deriveRecord(key, sources -> {
            alerts.clear();
            alerts.addAll(draw.apply(sources));
            return Optional.of(new AlertBook(alerts)).filter(book -> !alerts.isEmpty());
        });
        alerts.stream()
                .filter(alert -> alert.open() && instrument.equals(upload.instrument()))
                .forEach(alert -> outputs.warn(Warning.ALERT, "Alert: " + alert.message()));
        try {
            Announcer.announce(store, key);
        } catch (UncheckedIOException e) {
            outputs.warn(
                    Warning.ALERT_NOT_SENT,
                    "An alert could not be sent, and a worker or the next drain will try again: "
                            + Failures.describe(e));
        }
    }
}
