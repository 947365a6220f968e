package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.Scratch;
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
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.maintenance.Withdrawals;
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
    private static final int LONGEST_NAME_BYTES = 255;
    private static final int MOST_RUNS = 50;
    private static final String DONE = "Done";
    private static final String UNCHANGED = "Nothing was changed";

    /** How an action ended, in a word or two and in sentences, with the uploads that it ran. */
    private record Result(String heading, String sentences, List<ActionLog.Ran> runs) {
        Result(String heading, String sentences) {
            this(heading, sentences, List.of());
        }
    }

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

    private Result seen(String id, String by, String note) {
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
        return new Result(
                DONE,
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

    private String log(String by, String action, String note, Result result) {
        return new ActionLog(store)
                .add(new ActionLog.Entry(now(), by, action, result.heading, result.sentences, note, result.runs));
    }

    /** Does what a form asks, with its fields, which are blank if absent, and its files by name. Returns the address of the page that it came from, with the outcome. */
    public String perform(UnaryOperator<String> field, Map<String, Path> files, String caller) {
        String action = field.apply("action");
        String by = field.apply("by").isBlank() ? caller : field.apply("by").strip();
        String note = field.apply("note");
        checkLength(by, note);
        Result result;
        try {
            List<AlertState> before = open();
            Result own =
                    action.equals("acknowledge") ? seen(field.apply("id"), by, note) : perform(action, field, files);
            result = new Result(
                    own.heading,
                    own.sentences + changes(before, open(), action.equals("event") ? field.apply("id") : ""),
                    own.runs);
        } catch (InputException e) {
            log(by, action, note, new Result("Refused", "Refused: " + e.getMessage()));
            throw e;
        } catch (UncheckedIOException e) {
            result = new Result(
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

    private Result perform(String action, UnaryOperator<String> field, Map<String, Path> files) {
        Drain drain = drains.get();
        String instrument = field.apply("instrument").strip();
        return switch (action) {
            case "withdraw", "restore" -> withdraw(drain, field.apply("key"), action.equals("restore"));
            case "reprocess" -> reprocess(drain, instrument, field.apply("key"));
            case "event", "remove-event" -> event(drain, instrument, field, action.equals("event"));
            case "check" -> check(uploads(field.apply("function"), instrument, files));
            case "upload", "replace" ->
                upload(drain, uploads(field.apply("function"), instrument, files), action.equals("replace"));
            default -> throw InputException.of("there is no action {}. Use the dashboard's forms.", Text.quote(action));
        };
    }

    private Result withdraw(Drain drain, String key, boolean restore) {
        Withdrawals withdrawals = new Withdrawals(drain);
        Upload upload = withdrawals.known(key);
        if (Withdrawal.holds(store, key) != restore) {
            return new Result(UNCHANGED, key + (restore ? " was not withdrawn." : " was withdrawn already."));
        }
        String sentence = key
                + (restore && withdrawals.restore(upload)
                        ? " is restored."
                        : restore
                                ? " was not withdrawn."
                                : withdrawals.withdraw(upload) == 0
                                        ? " is withdrawn; it had no share of its own in any coefficients or series."
                                        : " is withdrawn.");
        return ran(
                sentence,
                drain.only(Stream.concat(
                                Stream.of(upload).filter(unused -> restore),
                                withdrawals.staleBeside(List.of(upload)).stream())
                        .distinct()
                        .toList()));
    }

    private Result reprocess(Drain drain, String instrument, String key) {
        Drain.Summary summary = key.isEmpty()
                ? drain.matching(
                        one -> Upload.of(one)
                                .filter(upload -> upload.instrument().equals(instrument))
                                .isPresent(),
                        true)
                : drain.only(List.of(new Withdrawals(drain).known(key)));
        if (summary.faults().isEmpty() && summary.outcomes().stream().noneMatch(Pipeline.Outcome::ran)) {
            return new Result(
                    UNCHANGED,
                    key.isEmpty()
                            ? "No result of " + instrument + " was stale, so nothing ran."
                            : key + " did not run, since "
                                    + summary.outcomes().stream()
                                            .map(Pipeline.Outcome::record)
                                            .findFirst()
                                            .map(record -> record.status().equals(RunRecord.WITHDRAWN)
                                                    ? "it is withdrawn."
                                                    : Text.of(
                                                            "nothing that it needs has changed. It is still {}: {}",
                                                            record.status(),
                                                            record.message()))
                                            .orElse("its file is gone."));
        }
        return ran("", summary);
    }

    private Result upload(Drain drain, Map<Upload, Path> uploads, boolean replace) {
        List<String> there = uploads.keySet().stream()
                .map(Upload::key)
                .filter(key -> store.head(key).isPresent())
                .toList();
        if (!replace && !there.isEmpty()) {
            throw InputException.of(
                    "{} exists already. Choose the file again and press Replace, which also replaces all that it contributed.",
                    there.get(0));
        }
        uploads.forEach(this::put);
        List<String> withdrawn = uploads.keySet().stream()
                .map(Upload::key)
                .filter(key -> Withdrawal.holds(store, key))
                .toList();
        return ran(
                uploads.keySet().stream()
                        .map(upload -> upload.key()
                                + (there.contains(upload.key()) ? " is replaced." : " is stored.")
                                + (withdrawn.contains(upload.key())
                                        ? " It is withdrawn, and runs once it is restored."
                                        : ""))
                        .collect(Collectors.joining(" ")),
                drain.only(List.copyOf(uploads.keySet())));
    }

    private void put(Upload upload, Path file) {
        try (Scratch scratch = store.scratch()) {
            store.write(upload.key(), Files.copy(file, scratch.newFile(), StandardCopyOption.REPLACE_EXISTING));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<Upload, Path> uploads(String function, String instrument, Map<String, Path> files) {
        if (!pipeline.functions().contains(function)
                || instrument.contains("/")
                || instrument.getBytes(UTF_8).length > LONGEST_NAME_BYTES - ".yaml".length()
                || files.isEmpty()) {
            throw InputException.of("a function, an instrument and a file are needed. Choose them in the form.");
        }
        pipeline.profile(instrument);
        Map<Upload, Path> uploads = new LinkedHashMap<>();
        files.forEach((path, file) -> {
            String name = path.replaceFirst("(?s).*[/\\\\]", "");
            if (name.getBytes(UTF_8).length > LONGEST_NAME_BYTES) {
                throw InputException.of(
                        "the name {} has {} bytes, and a file's may have {}. Shorten it.",
                        Text.quote(name),
                        name.getBytes(UTF_8).length,
                        LONGEST_NAME_BYTES);
            }
            uploads.put(
                    Upload.of(Store.checked(Keys.UPLOAD.of(function, instrument, name)))
                            .orElseThrow(() -> InputException.of(
                                    "{} is a name that uploads cannot have. Rename the file.", Text.quote(name))),
                    file);
        });
        return uploads;
    }

    /** The fits and the alerts are drawn anew at once, and the products can stay stale until it suits. */
    private Result event(Drain drain, String instrument, UnaryOperator<String> field, boolean listed) {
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
            return new Result(UNCHANGED, date + (listed ? " was listed already." : " was not listed."));
        }
        drain.journal().begin(new Action(Action.EVENT, instrument));
        changed.forEach(section -> EventDates.set(store, instrument, profile, section, date, listed));
        drain.republish(instrument);
        return ran(
                Text.of(
                        "{} is {} {} of {}. Its results are stale until they are reprocessed.",
                        date,
                        listed ? "listed under" : "taken off",
                        changed.stream().map(section -> section + ".events").toList(),
                        Profiles.key(instrument)),
                drain.only(List.of()));
    }

    /** With what became of the uploads that ran for an action. */
    private static Result ran(String sentence, Drain.Summary summary) {
        List<RunRecord> runs = summary.outcomes().stream()
                .filter(Pipeline.Outcome::ran)
                .map(Pipeline.Outcome::record)
                .sorted(Comparator.comparing(record -> record.status().equals(RunRecord.DONE)))
                .toList();
        SortedMap<String, Long> counts =
                runs.stream().collect(Collectors.groupingBy(RunRecord::status, TreeMap::new, Collectors.counting()));
        String outcome = runs.isEmpty()
                ? ""
                : runs.size() == 1
                        ? Text.of(
                                " {} ran, and is {}.",
                                runs.get(0).upload().key(),
                                runs.get(0).status())
                        : Text.of(
                                " {} ran: {}.",
                                Text.count(runs.size(), "upload"),
                                counts.entrySet().stream()
                                        .map(count -> count.getValue() + " " + count.getKey())
                                        .toList());
        String cause = runs.stream()
                .filter(record -> !record.status().equals(RunRecord.DONE))
                .findFirst()
                .map(record -> " " + record.message())
                .orElse("");
        String faults = summary.faults().isEmpty()
                ? ""
                : Text.of(
                        " {} failed, and will be tried again: {}",
                        Text.count(summary.faults().size(), "run"),
                        summary.faults().values().iterator().next());
        String heading = !faults.isEmpty()
                ? "Failed"
                : counts.containsKey(RunRecord.REJECTED)
                        ? (counts.size() == 1 ? "Rejected" : "Partly rejected")
                        : counts.containsKey(RunRecord.WAITING) ? "Waiting" : DONE;
        return new Result(
                heading,
                (sentence + outcome + cause + faults).strip(),
                runs.stream().limit(MOST_RUNS).map(record -> row(record, false)).toList());
    }

    private static ActionLog.Ran row(RunRecord record, boolean checked) {
        return new ActionLog.Ran(record.upload().key(), record.status(), record.message(), record.warnings(), checked);
    }

    private Result check(Map<Upload, Path> uploads) {
        List<RunRecord> results =
                trials.apply(uploads).stream().map(Trial.Finding::result).toList();
        return new Result(
                "Checked",
                Text.of(
                        "Checked {}, and stored nothing.",
                        results.stream()
                                .map(record -> record.upload().key() + " (" + record.status() + ")")
                                .toList()),
                results.stream().map(record -> row(record, true)).toList());
    }
}
