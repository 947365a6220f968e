package radcal.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.pipeline.Functions;
import radcal.pipeline.maintenance.ProductPruner;
import radcal.pipeline.maintenance.Pruner;
import radcal.pipeline.store.Store;

@Command(
        description =
                "Remove the coefficient versions, O−B sums and kept views that nothing needs any more, and old products if asked.",
        showDefaultValues = true)
final class PruneCommand extends StoreCommand {
    @Option(names = "--dry-run", description = "List them, and remove nothing.")
    boolean dryRun;

    @Option(
            names = "--older-than",
            paramLabel = "DAYS",
            description = "Keep what is younger. Use 0 only while nothing runs.")
    double days = 7;

    @Option(
            names = "--products",
            description =
                    "Also remove the products of uploads whose files are gone. Their results and contributions stay.")
    boolean products;

    @Option(
            names = "--products-older-than",
            paramLabel = "DAYS",
            description = "The same, and those of uploads that are older.")
    @Nullable
    Double productDays;

    private record Pruned(boolean dryRun, List<String> keys, long bytes) {}

    @Override
    public Integer call() throws IOException {
        Instant before = ago("--older-than", days);
        Instant uploaded = productDays == null ? Instant.MIN : ago("--products-older-than", productDays);
        Store opened = open(false);
        Pruner pruner = new Pruner(opened);
        List<Store.Entry> unneeded = pruner.unneeded(before);
        List<Store.Entry> gone = new ArrayList<>(dryRun ? unneeded : pruner.remove(unneeded));
        if (products || productDays != null) {
            gone.addAll(new ProductPruner(opened, Functions.pipeline(opened, upload -> {})).prune(uploaded, dryRun));
        }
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

    private static Instant ago(String option, double days) {
        if (!(days >= 0 && days <= 36_500)) {
            throw InputException.of("{} is {}. Give a number of days from 0 to 36500.", option, days);
        }
        return Instant.now().minusMillis((long) (1000 * days * Times.DAY));
    }
}
