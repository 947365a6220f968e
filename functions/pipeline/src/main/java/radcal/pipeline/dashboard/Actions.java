package radcal.pipeline.dashboard;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.Scratch;
import radcal.core.format.table.Dates;
import radcal.pipeline.alerts.Acknowledgement;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.profile.EventDates;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a duty engineer can do to a store. Each action is logged, also when it fails. */
public record Actions(
        Store store,
        Pipeline pipeline,
        Supplier<Drain> drains,
        Function<Map<Upload, Path>, List<Trial.Finding>> trials) {
    private static final int LONGEST_NOTE = 2000;

    /** Marks an alert as seen, and returns it as it then is. */
    public AlertState acknowledge(String id, String by, String note) {
        InstrumentAlert alert = AlertState.all(store).stream()
                .filter(one -> one.id().equals(id))
                .findFirst()
                .orElseThrow(() ->
                        InputException.of("no alert has the ID {}. radcal alerts --all lists them.", Text.quote(id)))
                .alert();
        if (by.isBlank() || by.length() + note.length() > LONGEST_NOTE) {
            throw InputException.of(
                    "an acknowledgement needs a name, and takes {} characters at most. Correct that.", LONGEST_NOTE);
        }
        Acknowledgement seen = new Acknowledgement(
                by, Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(), note, alert);
        new Documents(store).edit(Acknowledgement.of(alert.instrument()), unused -> Map.of(id, Optional.of(seen)));
        new ActionLog(store)
                .add(
                        by,
                        "acknowledge",
                        Text.of("The {} alert {} of {} is acknowledged.", Links.name(alert), id, alert.instrument()),
                        note);
        return new AlertState(id, alert, Optional.of(new AlertState.Seen(by, seen.at(), note)));
    }

    /** Does what a form asks, with its fields, which are blank if absent, and its files by name. Returns the page of the outcome. */
    public byte[] perform(UnaryOperator<String> field, Map<String, Path> files, String caller) {
        String action = field.apply("action");
        String by = field.apply("by").isBlank() ? caller : field.apply("by").strip();
        Report report = new Report("Done: " + action, store.location(""));
        if (action.equals("acknowledge")) {
            return report.html(
                    Text.of(
                            "The alert of {} is acknowledged.",
                            acknowledge(field.apply("id"), by, field.apply("note"))
                                    .alert()
                                    .instrument()),
                    List.of(),
                    Links.NAVIGATION);
        }
        String outcome = "It failed.";
        try {
            outcome = perform(action, field, files, report);
            return report.html(outcome, List.of(), Links.NAVIGATION);
        } catch (InputException e) {
            outcome = "Refused: " + e.getMessage();
            throw e;
        } finally {
            new ActionLog(store).add(by, action, outcome, field.apply("note"));
        }
    }

    private String perform(String action, UnaryOperator<String> field, Map<String, Path> files, Report report) {
        Drain drain = drains.get();
        Withdrawals withdrawals = new Withdrawals(drain);
        String instrument = field.apply("instrument").strip();
        return switch (action) {
            case "withdraw", "restore" -> {
                Upload upload = withdrawals.known(field.apply("key"));
                boolean restore = action.equals("restore");
                String outcome = upload.key()
                        + (restore
                                ? (withdrawals.restore(upload) ? " is restored." : " was not withdrawn.")
                                : withdrawals.withdraw(upload) == 0
                                        ? " is withdrawn; it had no share of its own in any coefficients or series."
                                        : " is withdrawn.");
                yield outcome
                        + ran(
                                report,
                                drain.only(Stream.concat(
                                                Stream.of(upload).filter(unused -> restore),
                                                withdrawals.staleBeside(List.of(upload)).stream())
                                        .distinct()
                                        .toList()));
            }
            case "reprocess" -> {
                String key = field.apply("key");
                Drain.Summary summary = key.isEmpty()
                        ? drain.matching(
                                one -> Upload.of(one)
                                        .filter(upload -> upload.instrument().equals(instrument))
                                        .isPresent(),
                                true)
                        : drain.only(List.of(withdrawals.known(key)));
                List<String> refusals = summary.outcomes().stream()
                        .filter(outcome -> (outcome.ran() || !key.isEmpty())
                                && outcome.record().status().equals(RunRecord.REJECTED))
                        .map(outcome -> outcome.record().message())
                        .toList();
                yield (key.isEmpty() ? instrument : key)
                        + (refusals.isEmpty() && summary.faults().isEmpty()
                                ? " is reprocessed."
                                : " could not be reprocessed whole.")
                        + (refusals.isEmpty()
                                ? ""
                                : Text.of(
                                        " The cause for {}: {}",
                                        refusals.size() == 1
                                                ? "one upload"
                                                : "the first of " + refusals.size() + " uploads",
                                        refusals.get(0)))
                        + ran(report, summary);
            }
            case "event" -> event(drain, instrument, Times.date(Dates.of(field.apply("date"))), report);
            case "check" -> check(uploads(field.apply("function"), instrument, files), report);
            case "upload" -> {
                Map<Upload, Path> uploads = uploads(field.apply("function"), instrument, files);
                uploads.keySet().stream()
                        .filter(upload -> store.head(upload.key()).isPresent())
                        .findFirst()
                        .ifPresent(upload -> {
                            throw InputException.of(
                                    "{} exists already. Rename the file, or replace it with radcal run.", upload.key());
                        });
                uploads.forEach(this::put);
                yield Text.of(
                                "Uploaded {}.",
                                uploads.keySet().stream().map(Upload::key).toList())
                        + ran(report, drain.only(List.copyOf(uploads.keySet())));
            }
            default -> throw InputException.of("there is no action {}. Use the dashboard's forms.", Text.quote(action));
        };
    }

    private void put(Upload upload, Path file) {
        try (Scratch scratch = store.scratch()) {
            store.write(upload.key(), Files.copy(file, scratch.newFile(), StandardCopyOption.REPLACE_EXISTING));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<Upload, Path> uploads(String function, String instrument, Map<String, Path> files) {
        if (!pipeline.functions().contains(function) || instrument.contains("/") || files.isEmpty()) {
            throw InputException.of("a function, an instrument and a file are needed. Choose them in the form.");
        }
        pipeline.profile(instrument);
        Map<Upload, Path> uploads = new LinkedHashMap<>();
        files.forEach((name, file) -> uploads.put(
                Upload.of(Store.checked(Keys.UPLOAD.of(function, instrument, name.replaceFirst("(?s).*[/\\\\]", ""))))
                        .orElseThrow(() -> InputException.of(
                                "{} is a name that uploads cannot have. Rename the file.", Text.quote(name))),
                file));
        return uploads;
    }

    /** The fits and the alerts are drawn anew at once, and the products can stay stale until it suits. */
    private String event(Drain drain, String instrument, LocalDate date, Report report) {
        List<String> sections = EventDates.add(store, instrument, pipeline.profile(instrument), date);
        drain.republish(instrument);
        return Text.of(
                        "{} is listed under {} of {}. Its results are stale until they are reprocessed.",
                        date,
                        sections.stream().map(section -> section + ".events").toList(),
                        Profiles.key(instrument))
                + ran(report, drain.only(List.of()));
    }

    private String ran(Report report, Drain.Summary summary) {
        List<RunRecord> runs = summary.outcomes().stream()
                .map(Pipeline.Outcome::record)
                .filter(record -> summary.outcomes().size() <= 10
                        || summary.outcomes().stream()
                                .anyMatch(one -> one.ran() && one.record().equals(record)))
                .toList();
        report.section("Runs", "")
                .cards(
                        List.of("Upload", "Status", "Outcome"),
                        runs.stream()
                                .map(record -> List.of(
                                        Links.file(
                                                record.upload().key(),
                                                record.upload().product(RunRecord.REPORT)),
                                        new Cell.Badge(record.status(), record.status()),
                                        words(record)))
                                .toList());
        return summary.faults().isEmpty()
                ? ""
                : Text.of(
                        " {} failed, and will be tried again: {}",
                        Text.count(summary.faults().size(), "run"),
                        summary.faults().values().iterator().next());
    }

    private static List<Cell.Line> words(RunRecord record) {
        return Stream.concat(
                        Stream.of(new Cell.Line(record.message(), false)),
                        record.warnings().stream().map(warning -> new Cell.Line(warning, true)))
                .toList();
    }

    private String check(Map<Upload, Path> uploads, Report report) {
        List<Trial.Finding> findings = trials.apply(uploads);
        report.section("What a run would give", "")
                .cards(
                        List.of("File", "Would be", "Outcome"),
                        findings.stream()
                                .map(found -> List.of(
                                        found.result().upload().key(),
                                        new Cell.Badge(
                                                found.result().status(),
                                                found.result().status()),
                                        words(found.result())))
                                .toList());
        return Text.of(
                "Checked {}, and stored nothing.",
                findings.stream()
                        .map(found -> found.result().upload().key() + " ("
                                + found.result().status() + ")")
                        .toList());
    }
}
