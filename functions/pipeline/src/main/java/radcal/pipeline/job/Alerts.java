package radcal.pipeline.job;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radcal.core.Warning;
import radcal.core.monitoring.Incident;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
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

    /** An open alert of this upload's instrument and function. */
    public InstrumentAlert of(String type, String subject, LocalDate since, String message) {
        return InstrumentAlert.of(
                upload.instrument(), upload.function(), type, subject, since, Optional.empty(), message);
    }

    /** The alert of an incident of this upload's instrument and function. */
    public InstrumentAlert of(Incident incident, String type, String subject, String message) {
        return InstrumentAlert.of(incident, upload.instrument(), upload.function(), type, subject, message);
    }

    /** Draws the alerts on a source, such as a band, anew. Each open one is a warning of this run. */
    public void draw(String source, Function<Documents.Sources, List<InstrumentAlert>> draw) {
        draw(upload.instrument(), source, draw);
    }

    /** The same for any instrument whose series this upload bears on. */
    public void draw(String instrument, String source, Function<Documents.Sources, List<InstrumentAlert>> draw) {
        AlertBook.record(store, AlertBook.key(instrument, upload.function(), source), draw).stream()
                .filter(alert -> alert.open() && instrument.equals(upload.instrument()))
                .forEach(alert -> outputs.warn(Warning.ALERT, "Alert: " + alert.message()));
    }
}
