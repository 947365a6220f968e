package radcal.pipeline.monitor;

import java.time.LocalDate;
import java.util.Objects;
import java.util.Optional;

/**
 * Something about an instrument that a person should look at. It is open until the data or the profile clears it, and stays on record after.
 *
 * @param type one of the constants here
 * @param subject the band, channel or figure that it is about
 * @param severity {@link #INFO}, {@link #WARNING} or {@link #CRITICAL}
 * @param since the day on which the change began
 * @param detected the day whose data made it certain
 * @param closed the day whose data ended it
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
        String message) {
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
        this(instrument, function, type, subject, WARNING, since, since, open, Optional.empty(), message);
    }

    /** What makes it the same alert as more data arrives, which may still move its onset and turn a drift into a step. */
    public String identity() {
        return (type.equals(DRIFT) || type.equals(LIMIT) ? STEP : type) + " " + subject + " " + detected;
    }

    /** Whether it is open, and about the instrument itself. */
    public boolean needsALook() {
        return open && !severity.equals(INFO);
    }
}
