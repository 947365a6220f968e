package radcal.pipeline.dashboard;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.table.Dates;
import radcal.pipeline.alerts.Acknowledgement;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.engine.Action;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.profile.EventDates;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a duty engineer can do to a store. Each action is logged with what came of it, also when it fails. */
public record Actions(
        Store store,
        Pipeline pipeline,
        Supplier<Drain> drains,
        Function<Map<Upload, Path>, List<Trial.Finding>> trials) {
    static final int LONGEST_NOTE = 2000;

    private static String now() {
        return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private AlertState alert(String id) {
        return AlertState.all(store).stream()
                .filter(one -> one.id().equals(id))
                .findFirst()
                .orElseThrow(() ->
                        InputException.of("no alert has the ID {}. radcal alerts --all lists them.", Text.quote(id)));
    }

    /** Marks an alert as seen, and returns it as it then is. Earlier acknowledgements stay. */
    public AlertState acknowledge(String id, String by, String note) {
        log(by, "acknowledge", note, seen(id, by, note));
        return alert(id);
    }

    private ActionResult seen(String id, String by, String note) {
        InstrumentAlert alert = alert(id).alert();
        if (by.isBlank()) {
            throw InputException.of("an acknowledgement needs a name. Give yours.");
        }
        checkLength(by, note);
        Keyed<Acknowledgement> all = Acknowledgement.of(alert.instrument());
        new Documents(store)
                .edit(
                        all,
                        sources -> Map.of(
                                id,
                                Optional.of(new Acknowledgement(
                                        by,
                                        now(),
                                        note,
                                        alert,
                                        Optional.ofNullable(
                                                        all.parse(sources.own()).get(id))
                                                .map(Acknowledgement::all)
                                                .orElse(List.of())))));
        return new ActionResult(
                ActionResult.DONE,
                Text.of("The {} is acknowledged{}.", named(alert), alert.open() ? "" : ", and was closed already"));
    }

    private static void checkLength(String by, String note) {
        if (by.length() + note.length() > LONGEST_NOTE) {
            throw InputException.of("a name and a note take {} characters at most. Shorten them.", LONGEST_NOTE);
        }
    }

    private static String named(InstrumentAlert alert) {
        return Text.of("{} alert {} of {}", Links.name(alert), alert.id(), alert.instrument());
    }

    private String log(String by, String action, String note, ActionResult result) {
        return new ActionLog(store)
                .add(new ActionLog.Entry(now(), by, action, result.heading(), result.sentences(), note, result.runs()));
    }

    /** Does what a form asks, with its fields, which are blank if absent, and its files by name. Returns the address of the page that it came from, with the outcome. */
    public String perform(UnaryOperator<String> field, Map<String, Path> files, String caller) {
        String action = field.apply("action");
        String by = field.apply("by").isBlank() ? caller : field.apply("by").strip();
        String note = field.apply("note");
        checkLength(by, note);
        ActionResult result;
        try {
            List<AlertState> before = open();
            ActionResult own =
                    action.equals("acknowledge") ? seen(field.apply("id"), by, note) : perform(action, field, files);
            result = new ActionResult(
                    own.heading(),
                    own.sentences() + changes(before, open(), action.equals("event") ? field.apply("id") : ""),
                    own.runs());
        } catch (InputException e) {
            log(by, action, note, new ActionResult("Refused", "Refused: " + e.getMessage()));
            throw e;
        } catch (UncheckedIOException e) {
            result = new ActionResult(
                    "Failed",
                    "It failed, and what it had begun is completed by a worker or the next drain: "
                            + Failures.describe(e));
        }
        return Forms.back(field.apply("back"), log(by, action, note, result));
    }

    /** Damage to one instrument's alerts keeps nobody from acting on another. */
    private List<AlertState> open() {
        return store.folders(Keys.SERIES.folder()).stream()
                .flatMap(instrument -> {
                    try {
                        return AlertState.of(store, instrument).stream();
                    } catch (Damaged e) {
                        return Stream.empty();
                    }
                })
                .filter(state -> state.alert().open())
                .toList();
    }

    /** The alerts that have opened and closed, and the one that was {@code meant} to close, if it has not. */
    private static String changes(List<AlertState> before, List<AlertState> after, String meant) {
        BiFunction<List<AlertState>, List<AlertState>, Stream<InstrumentAlert>> only = (these, others) -> these.stream()
                .filter(one -> others.stream().noneMatch(other -> other.id().equals(one.id())))
                .map(AlertState::alert);
        return Stream.of(
                        only.apply(before, after).map(alert -> " The " + named(alert) + " has closed."),
                        only.apply(after, before).map(alert -> " The " + named(alert) + " has opened."),
                        after.stream()
                                .filter(state -> state.id().equals(meant))
                                .map(
                                        state -> " The " + named(state.alert())
                                                + " stays open, since it began after that date or its figure is still beyond a limit."))
                .flatMap(sentences -> sentences)
                .collect(Collectors.joining());
    }

    private ActionResult perform(String action, UnaryOperator<String> field, Map<String, Path> files) {
        Drain drain = drains.get();
        String instrument = field.apply("instrument").strip();
        UploadActions on = new UploadActions(drain);
        return switch (action) {
            case "withdraw", "restore" -> on.withdraw(field.apply("key"), action.equals("restore"));
            case "reprocess" -> on.reprocess(instrument, field.apply("key"));
            case "event", "remove-event" -> event(drain, instrument, field, action.equals("event"));
            case "check" -> UploadActions.check(trials.apply(on.uploads(field.apply("function"), instrument, files)));
            case "upload", "replace" ->
                on.upload(on.uploads(field.apply("function"), instrument, files), action.equals("replace"));
            default -> throw InputException.of("there is no action {}. Use the dashboard's forms.", Text.quote(action));
        };
    }

    /** The fits and the alerts are drawn anew at once, and the products can stay stale until it suits. */
    private ActionResult event(Drain drain, String instrument, UnaryOperator<String> field, boolean listed) {
        LocalDate date = Times.date(Dates.of(field.apply("date")));
        if (listed && date.isAfter(LocalDate.now(ZoneOffset.UTC).plusDays(1))) {
            throw InputException.of("{} lies in the future. Give the first day after the change.", date);
        }
        Profile profile = pipeline.profile(instrument);
        SortedMap<String, List<LocalDate>> events = EventDates.of(profile);
        String wanted = field.apply("id").isEmpty()
                ? field.apply("section")
                : alert(field.apply("id"))
                        .alert()
                        .eventSection()
                        .orElseThrow(() -> InputException.of(
                                "no event explains an alert of this kind. It closes when its figure is back."));
        List<String> sections = events.keySet().stream()
                .filter(section -> wanted.isEmpty() || section.equals(wanted))
                .toList();
        if (sections.isEmpty()) {
            throw InputException.of(
                    "{} has no such events. Its profile takes them under {}.", instrument, events.keySet());
        }
        List<String> changed = sections.stream()
                .filter(section -> events.getOrDefault(section, List.of()).contains(date) != listed)
                .toList();
        if (changed.isEmpty()) {
            return new ActionResult(
                    ActionResult.UNCHANGED, date + (listed ? " was listed already." : " was not listed."));
        }
        drain.journal().begin(new Action(Action.EVENT, instrument));
        changed.forEach(section -> EventDates.set(store, instrument, profile, section, date, listed));
        drain.republish(instrument);
        return ActionResult.ran(
                Text.of(
                        "{} is {} {} of {}. Its results are stale until they are reprocessed.",
                        date,
                        listed ? "listed under" : "taken off",
                        changed.stream().map(section -> section + ".events").toList(),
                        Profiles.key(instrument)),
                drain.only(List.of()));
    }
}
