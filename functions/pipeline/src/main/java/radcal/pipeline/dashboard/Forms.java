package radcal.pipeline.dashboard;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;

/**
 * The forms of the dashboard's actions. A read-only dashboard has none.
 *
 * @param secret what another site's page cannot know, and every action must bring; blank for a read-only one
 */
public record Forms(String secret) {
    public static final String PATH = "/actions";
    public static final Forms NONE = new Forms("");

    private List<Cell> form(List<Cell.Input> inputs, String... buttons) {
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

    void acknowledge(Report report, AlertState state) {
        add(
                report,
                "Acknowledge",
                "This says that you have seen it, and changes no result. It counts as new again if it worsens.",
                state.alert().open()
                        ? form(
                                List.of(
                                        Cell.Input.hidden("id", state.id()),
                                        Cell.Input.of("text", "by", "Your name"),
                                        Cell.Input.of("text", "note", "Note")),
                                "Acknowledge",
                                "acknowledge")
                        : List.of());
    }

    /** With the date that is offered, or a blank. */
    void event(Report report, Health health, String date) {
        add(
                report,
                "Mark an event",
                "If the instrument was changed on that day, no fit or window crosses it, and the alert of its step closes. The date is listed in the profile.",
                health.profile()
                                .filter(profile ->
                                        Stream.of("ebb", "imager", "sounder").anyMatch(profile::has))
                                .isEmpty()
                        ? List.of()
                        : form(
                                List.of(
                                        Cell.Input.hidden("instrument", health.instrument()),
                                        new Cell.Input("date", "date", date, "First day after the change", List.of()),
                                        Cell.Input.of("text", "by", "Your name"),
                                        Cell.Input.of("text", "note", "Note")),
                                "Mark the event",
                                "event"));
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
                "Drop files on the dashed field. A check stores nothing.",
                form(
                        List.of(
                                new Cell.Input("", "function", "", "Function", functions),
                                Cell.Input.of("text", "instrument", "Instrument"),
                                Cell.Input.of("file", "file", "Files")),
                        "Check",
                        "check",
                        "Upload",
                        "upload"));
    }

    List<Cell> of(Pipeline.Listing run) {
        List<Cell.Input> key = List.of(Cell.Input.hidden("key", run.upload().key()));
        return switch (run.state()) {
            case RunRecord.WITHDRAWN -> form(key, "Restore", "restore");
            case RunRecord.DONE, RunRecord.WAITING -> form(key, "Withdraw", "withdraw");
            default -> form(key, "Reprocess", "reprocess", "Withdraw", "withdraw");
        };
    }
}
