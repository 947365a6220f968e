package radcal.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.pipeline.maintenance.Pruner;
import radcal.pipeline.store.Store;

@Command(
        description = "Remove the coefficient versions, O−B sums and kept views that nothing needs any more.",
        showDefaultValues = true)
final class PruneCommand extends StoreCommand {
    @Option(names = "--dry-run", description = "List them, and remove nothing.")
    boolean dryRun;

    @Option(
            names = "--older-than",
            paramLabel = "DAYS",
            description = "Keep what is younger. Use 0 only while nothing runs.")
    double days = 7;

    private record Pruned(boolean dryRun, List<String> keys, long bytes) {}

    @Override
    public Integer call() throws IOException {
        if (!(days >= 0 && days <= 36_500)) {
            throw InputException.of("--older-than is {}. Give a number of days from 0 to 36500.", days);
        }
        Pruner pruner = new Pruner(open(false));
        List<Store.Entry> unneeded = pruner.unneeded(Instant.now().minusSeconds((long) (days * Times.DAY)));
        List<Store.Entry> gone = dryRun ? unneeded : pruner.remove(unneeded);
        long bytes = gone.stream().mapToLong(Store.Entry::size).sum();
        gone.forEach(entry -> say("{}", entry.key()));
        say(
                "{} {} of {} MB in all.",
                dryRun ? "This would remove" : "Removed",
                Text.count(gone.size(), "object"),
                Text.digits((double) bytes / 1e6, 3));
        emit(new Pruned(dryRun, gone.stream().map(Store.Entry::key).toList(), bytes));
        return 0;
    }
}
