package radcal.pipeline.alerts;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.pipeline.store.Notifier;

/** The wording of what is sent about the alerts of the store at some location. */
public record Messages(String store) {
    private static final int MOST_LISTED = 10;

    /** The address of the dashboard as its users reach it, without a last slash. */
    public static String dashboard() {
        return System.getenv()
                .getOrDefault("RADCAL_DASHBOARD_URL", System.getProperty("radcal.address", "http://127.0.0.1:8080"))
                .replaceFirst("/+$", "");
    }

    Notifier.Message of(String event, InstrumentAlert alert) {
        String link = dashboard() + alert.path();
        Map<String, String> fields = new TreeMap<>(Map.of(
                "event",
                event,
                "id",
                alert.id(),
                "instrument",
                alert.instrument(),
                "type",
                alert.type(),
                "about",
                alert.subject(),
                "severity",
                alert.severity(),
                "since",
                alert.since().toString(),
                "detected",
                alert.detected().toString(),
                "message",
                alert.message(),
                "link",
                link));
        alert.reason().ifPresent(reason -> fields.put("reason", reason));
        boolean trial = event.equals("test");
        return new Notifier.Message(
                Text.of(
                        "radcal: {} alert for {}{}",
                        alert.type(),
                        alert.instrument(),
                        trial ? ", as a trial" : event.equals("opened") ? "" : " has " + event),
                Text.of(
                        "{}: {}\n\nThis alert {}. Its severity is {}, and its ID {}.\nEvidence: {}\nStore: {}\n",
                        alert.instrument(),
                        alert.words(),
                        trial ? "is a trial" : "has " + event,
                        alert.severity(),
                        alert.id(),
                        link,
                        store),
                fields);
    }

    /** One about an instrument that does not exist, with all that a real one has. */
    public Notifier.Message trial() {
        return of(
                "test",
                InstrumentAlert.of(
                        "example",
                        "matchup",
                        InstrumentAlert.STEP,
                        "trial",
                        LocalDate.now(ZoneOffset.UTC),
                        Optional.empty(),
                        "Alerts will arrive like this. Nothing is wrong."));
    }

    Notifier.Message summary(List<InstrumentAlert> past) {
        String sentence = Text.of(
                "In the data that has just been processed, {} began and ended.", Text.count(past.size(), "alert"));
        return new Notifier.Message(
                "radcal: " + Text.count(past.size(), "past alert"),
                past.stream()
                        .limit(MOST_LISTED)
                        .map(alert -> alert.instrument() + ": " + alert.words() + "\n")
                        .collect(Collectors.joining(
                                "",
                                sentence + "\n\n",
                                Text.of("\nAll alerts: {}/alerts\nStore: {}\n", dashboard(), store))),
                new TreeMap<>(Map.of(
                        "event",
                        "summary",
                        "severity",
                        InstrumentAlert.INFO,
                        "message",
                        sentence,
                        "ids",
                        past.stream().map(InstrumentAlert::id).collect(Collectors.joining(" ")),
                        "link",
                        dashboard() + "/alerts")));
    }
}
