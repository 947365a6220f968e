package radcal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.Announcer;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.profile.Strays;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.s3.Queues;

@Command(description = "List an S3 store's dead letters, the open alerts, and every upload with its state.")
final class StatusCommand extends StoreCommand {
    private record Row(String key, String status, boolean stale, String message) {}

    /** With {@code missingFiles} the uploads that still contribute, though their files are gone. */
    private record Status(
            List<Row> runs,
            List<Queues.DeadLetters> deadLetters,
            List<InstrumentAlert> alerts,
            List<String> missingFiles,
            List<Announcer.Unsent> unsent,
            List<String> unreadConfig) {}

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        ChangingCommand.drain(opened).resume().ifPresent(summary -> {
            err().println("radcal: a change by hand was unfinished, and has been taken up.");
            reportFaults(summary);
        });
        List<Queues.DeadLetters> dead = queues().stream()
                .flatMap(queues -> Functions.NAMES.stream().flatMap(function -> queues.deadLetters(function).stream()))
                .toList();
        dead.stream()
                .filter(letters -> letters.count() > 0)
                .forEach(letters -> say(
                        "{} has {}, among them {}. Mend the cause, then run radcal redrive.",
                        letters.queue(),
                        Text.count(letters.count(), "dead letter"),
                        letters.keys()));
        Pipeline pipeline = Functions.pipeline(opened, upload -> {});
        List<Row> runs = new ArrayList<>();
        pipeline.survey().list(Keys.UPLOAD.folder()).forEach(run -> {
            String message = run.record().map(RunRecord::message).orElse("");
            runs.add(new Row(run.upload().key(), run.status(), run.stale(), message));
            say("{} {}  {}", padded(run.state()), run.upload().key(), message);
        });
        List<String> missing = new Withdrawals(Functions.drain(opened, null, (upload, queued) -> {}))
                .orphans(runs.stream().map(Row::key).collect(Collectors.toSet()));
        missing.forEach(key -> say(
                "{} {}  The file is gone, and its contribution still counts; radcal withdraw takes it out.",
                padded("gone"),
                key));
        long stale = runs.stream().filter(Row::stale).count();
        say(
                "{}{}.",
                Text.count(runs.size(), "upload"),
                stale > 0 ? "; radcal reprocess redoes the " + stale + " out of date" : "");
        List<InstrumentAlert> alerts = AlertBook.open(opened);
        alerts.forEach(alert -> say("{} {}: {}", padded("alert"), alert.instrument(), alert.message()));
        List<Announcer.Unsent> unsent = Announcer.unsent(opened);
        unsent.forEach(one -> say("{} {}", padded("unsent"), one.words()));
        List<String> unread = Strays.of(opened, pipeline::profile);
        unread.forEach(sentence -> say("{} {}", padded("unread"), sentence));
        emit(new Status(runs, dead, alerts, missing, unsent, unread));
        return runs.stream().anyMatch(run -> run.status.equals(RunRecord.REJECTED)) ? Main.REJECTED : 0;
    }
}
