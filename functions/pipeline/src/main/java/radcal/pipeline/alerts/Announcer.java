package radcal.pipeline.alerts;

import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;

/** Tells each of a store's notifiers what is news. It is called when the uploads pause, and never by a run. */
public final class Announcer {
    /** What an earlier release noted for each book: in {@code alerts} for SNS, or else by notifier and identity. */
    private record Sent(String book, List<String> alerts, SortedMap<String, SortedMap<String, InstrumentAlert>> told) {}

    /** How many messages a notifier is owed, and why its last one did not reach everybody. */
    public record Unsent(String notifier, int messages, String cause) {
        public String words() {
            return messages == 0
                    ? Text.of("The last message by {} did not reach everybody: {}.", notifier, cause)
                    : Text.of(
                            "{} could not be sent by {}, and will be tried again: {}.",
                            Text.count(messages, "message"),
                            notifier,
                            cause);
        }
    }

    private Announcer() {}

    /** As the store has it, whatever this process's own notifiers are. */
    public static List<Unsent> unsent(Store store) {
        return new Documents(store)
                .entries(Outbox.ALL).entrySet().stream()
                        .filter(one -> !one.getValue().failure().isEmpty())
                        .map(one -> new Unsent(
                                one.getKey(),
                                one.getValue().owed().size(),
                                one.getValue().failure()))
                        .toList();
    }

    /**
     * Sends what is owed, and returns what has failed now. A message is noted after it is sent, so a crash in between repeats it, and never
     * loses it. Unless it is {@code patient}, it also tries a notifier that has only just failed.
     */
    public static List<Unsent> send(Store store, boolean patient) {
        if (store.notifiers().isEmpty()) {
            return List.of();
        }
        Documents documents = new Documents(store);
        Messages messages = new Messages(store.location(""));
        long now = Instant.now().getEpochSecond();
        BiFunction<List<AlertState>, Notifier, Outbox> outbox = (states, notifier) -> Optional.ofNullable(
                        documents.entries(Outbox.ALL).get(notifier.name()))
                .orElseGet(() -> earlier(store, notifier.name(), states));
        List<AlertState> seen = AlertState.all(store);
        List<Notifier> concerned = store.notifiers().stream()
                .filter(notifier -> {
                    Outbox old = outbox.apply(seen, notifier);
                    return !old.with(seen, messages).equals(old)
                            || (!old.owed().isEmpty() && (!patient || old.isDue(now)));
                })
                .toList();
        return Fanout.map(concerned, notifier -> {
                    try (Store.Claim claim = store.awaitClaim(Outbox.ALL.key() + "/" + notifier.name())) {
                        List<AlertState> states = AlertState.all(store);
                        Consumer<Outbox> keep =
                                box -> documents.edit(Outbox.ALL, unused -> Map.of(notifier.name(), Optional.of(box)));
                        Outbox box = outbox.apply(states, notifier).with(states, messages);
                        keep.accept(box);
                        return !patient || box.isDue(now)
                                ? deliver(notifier, box, claim, keep)
                                : Optional.<Unsent>empty();
                    }
                })
                .stream()
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Unsent> deliver(Notifier notifier, Outbox owing, Store.Claim claim, Consumer<Outbox> keep) {
        Outbox box = owing;
        while (!box.owed().isEmpty()) {
            claim.check();
            try {
                if (!notifier.send(box.owed().get(0))) {
                    return Optional.empty();
                }
                box = box.sent("");
            } catch (Notifier.Partly e) {
                box = box.sent(Failures.describe(e));
            } catch (UncheckedIOException e) {
                keep.accept(box.failed(Failures.describe(e), Instant.now().getEpochSecond()));
                return Optional.of(new Unsent(notifier.name(), box.owed().size(), Failures.describe(e)));
            }
            keep.accept(box);
        }
        return Optional.of(new Unsent(notifier.name(), 0, box.failure()))
                .filter(unsent -> !owing.owed().isEmpty() && !unsent.cause.isEmpty());
    }

    /** What an earlier release has told a notifier. */
    private static Outbox earlier(Store store, String notifier, List<AlertState> states) {
        SortedMap<String, InstrumentAlert> told = new TreeMap<>();
        store.list(Keys.ANNOUNCED.folder())
                .filter(entry -> Keys.ANNOUNCED.fits(entry.key()))
                .forEach(entry -> store.read(entry.key())
                        .flatMap(blob -> Tree.parseIfWhole(blob.bytes()))
                        .map(tree -> tree.as(Sent.class))
                        .ifPresent(sent -> {
                            sent.told
                                    .getOrDefault(notifier, new TreeMap<>())
                                    .values()
                                    .forEach(alert -> told.put(alert.id(), alert));
                            for (AlertState state : notifier.equals("sns") ? states : List.<AlertState>of()) {
                                InstrumentAlert alert = state.alert();
                                String name = alert.type() + " " + alert.subject();
                                // Those releases noted an alert in several ways.
                                if (alert.open()
                                        && (sent.book.isEmpty()
                                                || sent.book.startsWith(AlertBook.folder(alert.instrument())))
                                        && Stream.of(
                                                        alert.identity(),
                                                        name,
                                                        name + " " + alert.since(),
                                                        name + " from " + alert.since())
                                                .anyMatch(sent.alerts::contains)) {
                                    told.put(state.id(), alert);
                                }
                            }
                        }));
        return Outbox.knowing(told);
    }
}
