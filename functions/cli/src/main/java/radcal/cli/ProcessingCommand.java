package radcal.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import radcal.core.format.registry.Formats;
import radcal.core.nonlinearity.Mode;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;

/** A command that processes uploads in this process. */
abstract class ProcessingCommand extends StoreCommand {
    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "Override the profiles' orbit mode: iterative, tracked, no-iteration, classical or none.")
    @Nullable
    String mode;

    /** The mode that overrides the profiles', if any. */
    @Nullable
    Mode mode() {
        return mode == null ? null : Mode.of(mode);
    }

    /** Does the work and prints it: what ran, and with {@code everything} what was settled already too. */
    int process(Store opened, boolean everything, Function<Drain, Drain.Summary> work) {
        // Naming SLF4J's provider saves a search through every jar.
        System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
        Thread ahead = new Thread(
                () -> {
                    Profiles.preload();
                    requireNonNull(Formats.ALL);
                    Report.preload();
                },
                "radcal-preload");
        ahead.setDaemon(true);
        ahead.start();
        Drain.Summary summary;
        try (Progress progress = new Progress(err())) {
            summary = work.apply(Functions.drain(opened, mode(), progress::start));
        }
        List<RunRecord> records =
                summary.outcomes().stream().map(Pipeline.Outcome::record).toList();
        List<RunRecord> shown = summary.outcomes().stream()
                .filter(outcome -> everything
                        || outcome.ran()
                        || !outcome.record().status().equals(RunRecord.DONE))
                .map(Pipeline.Outcome::record)
                .toList();
        shown.forEach(record -> show(opened, record));
        ToLongFunction<String> count = status -> records.stream()
                .filter(record -> record.status().equals(status))
                .count();
        say(
                "{} done, {} waiting, {} rejected; {} ran now.",
                count.applyAsLong(RunRecord.DONE),
                count.applyAsLong(RunRecord.WAITING),
                count.applyAsLong(RunRecord.REJECTED),
                summary.outcomes().stream().filter(Pipeline.Outcome::ran).count());
        emit(shown);
        return reportFaults(summary) ? Main.FAULT : count.applyAsLong(RunRecord.REJECTED) > 0 ? Main.REJECTED : 0;
    }
}
