package radcal.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.pipeline.Functions;
import radcal.pipeline.maintenance.Rebuild;

@Command(description = "Find damaged or missing state, and make it again from the uploads. Stop the workers first.")
final class RebuildCommand extends StoreCommand {
    @Option(names = "--dry-run", description = "Say what it would do, and change nothing.")
    boolean dryRun;

    @Override
    public Integer call() throws IOException {
        Rebuild.Report report = Functions.rebuild(open(false), dryRun);
        report.damaged().forEach(key -> say("{} {}", padded("damaged"), key));
        report.missing().forEach(key -> say("{} {}", padded("missing"), key));
        report.rerun().forEach(key -> say("{} {}", padded("rerun"), key));
        report.derived().forEach(key -> say("{} {}", padded("derived"), key));
        report.unrecoverable().forEach(sentence -> say("{} {}", padded("lost"), sentence));
        say(
                report.clean()
                        ? "Nothing is damaged or missing."
                        : dryRun
                                ? "Nothing was changed. Run it without --dry-run to mend this."
                                : report.unrecoverable().isEmpty()
                                        ? "The store is whole again."
                                        : "All but what is marked as lost is whole again.");
        emit(report);
        return report.unrecoverable().isEmpty() ? 0 : Main.REJECTED;
    }
}
