package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import radcal.core.monitoring.Incident;
import radcal.pipeline.store.Digest;

/**
 * Something about an instrument that a person should look at. It is open until the data or the profile clears it, and stays on record after.
 *
 * @param type one of the constants here
 * @param subject the band, channel or figure that it is about
 * @param severity {@link #INFO}, {@link #WARNING} or {@link #CRITICAL}
 * @param since the day on which the change began
 * @param detected the day whose data made it certain
 * @param closed the day whose data ended it
 * @param series the name of the watched series that shows it best
 */
public record InstrumentAlert(
        String instrument,
        String function,
        String type,
        String subject,
        String severity,
        LocalDate since,
        LocalDate detected,
        boolean open,
        Optional<LocalDate> closed,
        String message,
        Optional<String> series) {
    public static final String STEP = "step";
    public static final String DRIFT = "drift";
    public static final String LIMIT = "limit";
    public static final String NOISE = "noise";
    public static final String AGEING = "ageing";
    public static final String OMB = "omb";
    public static final String MODEL = "model";
    public static final String SHIFT = "spectral_shift";
    public static final String TELEMETRY = "telemetry";
    public static final String GAP = "gap";

    /** No fault of the instrument. */
    public static final String INFO = "info";

    public static final String WARNING = "warning";

    /** Beyond a hard limit, or large enough to spoil the data. */
    public static final String CRITICAL = "critical";

    /** An earlier release stored neither a severity nor the day of detection. */
    public InstrumentAlert {
        severity = severity.isEmpty() ? WARNING : severity;
        detected = Objects.requireNonNullElse(detected, since);
    }

    /** A warning that is known from its first day on. */
    public InstrumentAlert(
            String instrument,
            String function,
            String type,
            String subject,
            LocalDate since,
            boolean open,
            String message) {
        this(
                instrument,
                function,
                type,
                subject,
                WARNING,
                since,
                since,
                open,
                Optional.empty(),
                message,
                Optional.empty());
    }

    /** What people call it by. */
    public String id() {
        return Digest.of(instrument + " " + function + " " + identity()).substring(0, 8);
    }

    /** Of its page on the dashboard. */
    public String path() {
        return "/alert?instrument=" + URLEncoder.encode(instrument, UTF_8) + "&id=" + id();
    }

    /** Higher for a graver severity. */
    public int rank() {
        return List.of(INFO, WARNING, CRITICAL).indexOf(severity);
    }

    /** As it is kept once its book no longer has it. */
    public InstrumentAlert ended() {
        return new InstrumentAlert(
                instrument, function, type, subject, severity, since, detected, false, closed, message, series);
    }

    /** What makes it the same alert as more data arrives, which may still move its onset and turn a drift into a step. */
    public String identity() {
        return (type.equals(DRIFT) || type.equals(LIMIT) ? STEP : type) + " " + subject + " " + detected;
    }

    /** Whether it is open, and about the instrument itself. */
    public boolean needsALook() {
        return open && !severity.equals(INFO);
    }

    /** The alert of an incident. */
    public static InstrumentAlert of(
            Incident incident, String instrument, String function, String type, String subject, String message) {
        String severity = type.equals(MODEL) ? INFO : incident.gross() ? CRITICAL : WARNING;
        return new InstrumentAlert(
                instrument,
                function,
                type,
                subject,
                severity,
                incident.since(),
                incident.detected(),
                incident.open(),
                incident.closed(),
                message,
                Optional.of(incident.lead().series()));
    }
}
