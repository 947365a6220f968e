package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.EventDates;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;

/**
 * The forms of the dashboard's actions. A read-only dashboard has none.
 *
 * @param secret what another site's page cannot know, and every action must bring; blank for a read-only one
 * @param here the address of the page that they are on, to which an action leads back
 * @param outcome the name in the log of the action that has just led here; blank if none has
 */
public record Forms(String secret, String here, String outcome) {
    public static final String PATH = "/actions";
    public static final Forms NONE = new Forms("");

    private static final String OUTCOME = "outcome";
    private static final List<String> PARAMETERS = List.of("name", "instrument", "id", "status", "q", "after", "time");

    public Forms(String secret) {
        this(secret, "/", "");
    }

    /** On the page at a path, with its query's parameters. */
    Forms on(String path, UnaryOperator<String> query) {
        return new Forms(
                secret,
                Links.href(
                        path,
                        PARAMETERS.stream()
                                .filter(name -> !query.apply(name).isEmpty())
                                .flatMap(name -> Stream.of(name, query.apply(name)))
                                .toArray(String[]::new)),
                query.apply(OUTCOME));
    }

    /** The address that a form came from, if it is one of these pages, with the name of an outcome. */
    static String back(String address, String outcome) {
        String page = address.matches("/[a-z]*\\?[\\w%+*.=&-]*") ? address : "/?";
        return page + (page.endsWith("?") ? "" : "&") + OUTCOME + "=" + outcome;
    }

    /** Starts a page with what came of the action that has led to it. */
    Report page(Store store, String title) {
        Report report = new Report(title, store.location(""));
        new ActionLog(store).show(report, outcome);
        return report;
    }

    /** Every form asks who is acting, and why. */
    private List<Cell> form(List<Cell.Input> inputs, String... buttons) {
        return posting(
                Stream.concat(
                                inputs.stream(),
                                Stream.of(
                                        Cell.Input.hidden("back", here),
                                        Cell.Input.of("text", "by", "Your name"),
                                        Cell.Input.of("text", "note", "Note")))
                        .toList(),
                buttons);
    }

    private List<Cell> posting(List<Cell.Input> inputs, String... buttons) {
        return secret.isEmpty()
                ? List.of()
                : List.of(new Cell.Form(
                        Links.href(PATH, "check", secret),
                        inputs,
                        IntStream.range(0, buttons.length / 2)
                                .mapToObj(i -> Map.entry(buttons[2 * i], buttons[2 * i + 1]))
                                .toList()));
    }

    private static void add(Report report, String heading, String note, List<Cell> form) {
        report.section(heading, note).cards(List.of(""), form.isEmpty() ? List.of() : List.of(List.of(form)));
    }

    /** A form that was not taken, with all that it held, so that it can be sent again. */
    void again(Report report, Map<String, String> fields) {
        String action = fields.getOrDefault("action", "");
        Map<String, String> hints = Map.of(
                "by", "Your name", "note", "Note", "date", "First day after the change", "instrument", "Instrument");
        List<Cell.Input> inputs = new ArrayList<>();
        fields.forEach((name, value) -> inputs.add(
                hints.containsKey(name)
                        ? new Cell.Input("text", name, value, hints.getOrDefault(name, ""), List.of())
                        : Cell.Input.hidden(name, value)));
        inputs.removeIf(input -> input.name().equals("action") || input.name().equals("file"));
        boolean files = fields.containsKey("function");
        if (files) {
            inputs.add(Cell.Input.of("file", "file", "Files"));
        }
        add(
                report,
                "Try again",
                files ? "Choose the files again." : "",
                files
                        ? posting(inputs, "Check", "check", "Upload", "upload", "Replace", "replace")
                        : posting(inputs, "Send again: " + action.replace('-', ' '), action));
    }

    void acknowledge(Report report, AlertState state) {
        add(
                report,
                "Acknowledge",
                "This says that you have seen it, and changes no result. It counts as new again if it worsens.",
                state.alert().open()
                        ? form(List.of(Cell.Input.hidden("id", state.id())), "Acknowledge", "acknowledge")
                        : List.of());
    }

    private void event(Report report, String instrument, String date, Cell.Input which) {
        add(
                report,
                "Mark an event",
                "If the instrument was changed on that day, no fit or window crosses it, and the alerts on changes that began by then close. The date is listed in the profile, and the instrument's page can take it back.",
                form(
                        List.of(
                                Cell.Input.hidden("instrument", instrument),
                                which,
                                new Cell.Input("date", "date", date, "First day after the change", List.of())),
                        "Mark the event",
                        "event"));
    }

    /** For an open alert that an event can explain. */
    void event(Report report, AlertState state) {
        if (state.alert().open() && state.alert().eventSection().isPresent()) {
            event(
                    report,
                    state.alert().instrument(),
                    state.alert().since().toString(),
                    Cell.Input.hidden("id", state.id()));
        }
    }

    /** An instrument's events, with the forms that add one and take one back. */
    void events(Report report, String instrument, Profile profile) {
        SortedMap<String, List<LocalDate>> events = EventDates.of(profile);
        report.section("Events", "The days on which the profile says that the instrument was changed.")
                .cards(
                        List.of("Date", "Listed under", ""),
                        events.entrySet().stream()
                                .flatMap(section -> section.getValue().stream()
                                        .map(date -> List.of(
                                                date,
                                                section.getKey() + ".events",
                                                form(
                                                        List.of(
                                                                Cell.Input.hidden("instrument", instrument),
                                                                Cell.Input.hidden("section", section.getKey()),
                                                                Cell.Input.hidden("date", date.toString())),
                                                        "Take back",
                                                        "remove-event"))))
                                .toList());
        if (!events.isEmpty()) {
            event(
                    report,
                    instrument,
                    "",
                    events.size() == 1
                            ? Cell.Input.hidden("section", events.firstKey())
                            : new Cell.Input(
                                    "", "section", "", "Section of the profile", List.copyOf(events.keySet())));
        }
    }

    void reprocess(Report report, String instrument) {
        add(
                report,
                "Reprocess",
                "This redoes the instrument's stale results, which takes as long as their runs did.",
                form(List.of(Cell.Input.hidden("instrument", instrument)), "Reprocess", "reprocess"));
    }

    void upload(Report report, List<String> functions) {
        add(
                report,
                "Check or upload a file",
                "Drop files on the dashed field. A check stores nothing, and only Replace overwrites an upload of the same name.",
                form(
                        List.of(
                                Cell.Input.of("file", "file", "Files"),
                                new Cell.Input("", "function", "", "Function", functions),
                                Cell.Input.of("text", "instrument", "Instrument")),
                        "Check",
                        "check",
                        "Upload",
                        "upload",
                        "Replace",
                        "replace"));
    }

    List<Cell> of(Pipeline.Listing run) {
        List<Cell.Input> key = List.of(Cell.Input.hidden("key", run.upload().key()));
        return switch (run.state()) {
            case RunRecord.WITHDRAWN -> form(key, "Restore", "restore");
            case RunRecord.DONE, RunRecord.WAITING, RunRecord.GONE -> form(key, "Withdraw", "withdraw");
            default -> form(key, "Reprocess", "reprocess", "Withdraw", "withdraw");
        };
    }
}
