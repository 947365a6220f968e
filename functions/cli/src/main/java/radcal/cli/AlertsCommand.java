package radcal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.pipeline.Functions;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.alerts.Messages;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;

@Command(description = "List the open alerts, acknowledge one, or send a trial message.")
final class AlertsCommand extends StoreCommand {
    enum Verb {
        LIST,
        ACKNOWLEDGE,
        TEST
    }

    @Parameters(index = "0", arity = "0..1", paramLabel = "list|acknowledge|test", description = "Default: list.")
    Verb verb = Verb.LIST;

    @Parameters(index = "1..*", paramLabel = "ID", description = "The alerts to acknowledge.")
    List<String> ids = new ArrayList<>();

    @Option(names = "--all", description = "List the closed ones too.")
    boolean all;

    @Option(names = "--check", description = "Exit with 1 if an open alert is not acknowledged.")
    boolean check;

    @Option(names = "--note", paramLabel = "TEXT", description = "What to keep with an acknowledgement.")
    String note = "";

    @Option(
            names = "--by",
            paramLabel = "NAME",
            description = "Who acknowledges. Default: the user's name on this machine.")
    String by = System.getProperty("user.name", "");

    @Override
    public Integer call() throws IOException {
        if (ids.isEmpty() == (verb == Verb.ACKNOWLEDGE)) {
            throw InputException.of("acknowledge needs an ID, and nothing else takes one. radcal alerts lists them.");
        }
        Store opened = verb == Verb.TEST ? openIfThere() : open(false);
        if (verb == Verb.TEST) {
            return trial(opened);
        }
        List<AlertState> states = verb == Verb.ACKNOWLEDGE
                ? ids.stream()
                        .map(id -> Functions.actions(opened).acknowledge(id, by, note))
                        .toList()
                : AlertState.all(opened).stream()
                        .filter(state -> all || state.alert().open())
                        .toList();
        for (AlertState state : states) {
            InstrumentAlert alert = state.alert();
            say(
                    "{}  {} {} {}, since {}",
                    state.id(),
                    padded(state.word(), 12),
                    padded(alert.severity()),
                    alert.instrument(),
                    alert.since());
            say("          {}", alert.words());
            state.acknowledgements()
                    .forEach(seen -> say("          Seen by {} at {}. {}", seen.by(), seen.at(), seen.note()));
        }
        if (states.isEmpty()) {
            say(all ? "There has been no alert." : "No alert is open.");
        }
        emit(states);
        return check && states.stream().anyMatch(AlertState::unacknowledged) ? Main.REJECTED : 0;
    }

    private int trial(Store opened) {
        Notifier.Message message = new Messages(opened.location("")).trial();
        Map<String, String> outcomes = new TreeMap<>();
        for (Notifier notifier : opened.notifiers()) {
            try {
                if (notifier.send(message)) {
                    outcomes.put(notifier.name(), "sent");
                }
            } catch (UncheckedIOException e) {
                outcomes.put(notifier.name(), Failures.describe(e));
            }
        }
        if (outcomes.isEmpty()) {
            throw InputException.of("there is nobody to tell. Set RADCAL_ALERT_WEBHOOK or RADCAL_ALERT_MAIL.");
        }
        outcomes.forEach((name, outcome) -> say("{} {}", padded(name), outcome));
        emit(outcomes);
        return outcomes.values().stream().allMatch("sent"::equals) ? 0 : Main.FAULT;
    }
}
