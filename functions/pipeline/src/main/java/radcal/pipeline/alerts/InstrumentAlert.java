package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import radcal.core.Text;
import radcal.core.monitoring.Episode;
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
 * @param change for a change of level
 * @param remedy the end of an open one's message, which says what to do
 * @param reason what closed it
 * @param origin what its ID is made from; absent if an earlier release recorded it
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
        Optional<String> series,
        Optional<InstrumentAlert.Change> change,
        Optional<String> remedy,
        Optional<String> reason,
        Optional<String> origin) {
    public static final String STEP = "step";
    public static final String DRIFT = "drift";
    public static final String LIMIT = "limit";
    public static final String NOISE = "noise";
    public static final String AGEING = "ageing";
    public static final String OMB = "omb";
    public static final String MODEL = "model";
    public static final String OVERPASS = "overpass";
    public static final String SHIFT = "spectral_shift";
    public static final String TELEMETRY = "telemetry";
    public static final String GAP = "gap";

    /** No fault of the instrument. */
    public static final String INFO = "info";

    public static final String WARNING = "warning";

    /** Beyond a hard limit, or large enough to spoil the data. */
    public static final String CRITICAL = "critical";

    /** The reason of one whose finding has gone. */
    public static final String GONE = "Later data, a withdrawal or new settings have taken this finding back.";

    /** A change of level by its whole size, in the unit of its series, from the last day surely at the old level to the first at the new one. */
    public record Change(double size, LocalDate start, LocalDate end) {}

    /** An earlier release stored neither a severity nor the day of detection. */
    public InstrumentAlert {
        severity = severity.isEmpty() ? WARNING : severity;
        detected = Objects.requireNonNullElse(detected, since);
    }

    /** A warning that is known from its first day on, and is open unless it has a day of closing. */
    public static InstrumentAlert of(
            String instrument,
            String function,
            String type,
            String subject,
            LocalDate since,
            Optional<LocalDate> closed,
            String message) {
        return new InstrumentAlert(
                instrument,
                function,
                type,
                subject,
                WARNING,
                since,
                since,
                closed.isEmpty(),
                closed,
                message,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                closed.map(day -> "Data came again."),
                Optional.empty());
    }

    /** The alert of an incident. */
    public static InstrumentAlert of(
            Incident incident, String instrument, String function, String type, String subject, String message) {
        String severity = type.equals(MODEL) ? INFO : incident.gross() ? CRITICAL : WARNING;
        Episode lead = incident.lead().episode();
        boolean limit = lead.kind() == Episode.Kind.LIMIT;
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
                Optional.of(incident.lead().series()),
                limit
                        ? Optional.empty()
                        : Optional.of(new Change(
                                Text.rounded(lead.size(), 3),
                                Incident.date(lead.onset().before()),
                                Incident.date(Math.max(lead.end(), lead.onset().day())))),
                Optional.empty(),
                incident.closed()
                        .map(day -> lead.explained()
                                ? "An event in the profile explains it."
                                : limit
                                        ? "The figure came back within its limit."
                                        : "The figure went back to its old level."),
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

    /** As it is kept once its finding has gone. */
    public InstrumentAlert ended() {
        return !open
                ? this
                : new InstrumentAlert(
                        instrument,
                        function,
                        type,
                        subject,
                        severity,
                        since,
                        detected,
                        false,
                        closed,
                        remedy.map(words -> message.replace(" " + words, "")).orElse(message),
                        series,
                        change,
                        Optional.empty(),
                        Optional.of(GONE),
                        origin);
    }

    /** This finding on the record, with the day of detection and the origin that it has there. */
    InstrumentAlert recorded(LocalDate found, Optional<String> as) {
        return new InstrumentAlert(
                instrument,
                function,
                type,
                subject,
                severity,
                since,
                found,
                open,
                closed,
                message,
                series,
                change,
                remedy,
                reason,
                as);
    }

    /** With what to do about it, for as long as it is open. */
    public InstrumentAlert advising(String words) {
        return !open || words.isEmpty()
                ? this
                : new InstrumentAlert(
                        instrument,
                        function,
                        type,
                        subject,
                        severity,
                        since,
                        detected,
                        true,
                        closed,
                        message + " " + words,
                        series,
                        change,
                        Optional.of(words),
                        reason,
                        origin);
    }

    /** The section of the profile under whose {@code events} a date would close it; none for an alert that no event explains. */
    public Optional<String> eventSection() {
        return (change.isEmpty() && origin.isPresent())
                        || List.of(LIMIT, NOISE, AGEING, SHIFT, GAP).contains(type)
                ? Optional.empty()
                : Optional.of(
                        switch (function) {
                            case "ebb" -> "ebb";
                            case "matchup" -> family().equals(OMB) || type.equals(OVERPASS) ? "sounder" : "imager";
                            default -> "interferometer";
                        });
    }

    /** What its ID is made from. */
    public String identity() {
        return origin.orElseGet(
                () -> (type.equals(DRIFT) || type.equals(LIMIT) ? STEP : type) + " " + subject + " " + detected);
    }

    /** The types that one alert can pass between. */
    String family() {
        return type.equals(DRIFT) || type.equals(LIMIT) ? STEP : type.equals(MODEL) ? OMB : type;
    }

    /** Whether it is open, and about the instrument itself. */
    public boolean needsALook() {
        return open && !severity.equals(INFO);
    }

    /** Its message, and once it is closed, what closed it. */
    public String words() {
        return open
                ? message
                : (message + " "
                                + closed.map(day -> "It closed on " + day + ". ")
                                        .orElse("It is closed. ") + reason.orElse(""))
                        .strip();
    }
}
