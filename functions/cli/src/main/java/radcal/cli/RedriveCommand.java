package radcal.cli;

import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.store.s3.Queues;

@Command(description = "Send an S3 store's dead letters back to their queues.")
final class RedriveCommand extends StoreCommand {
    @Override
    public Integer call() {
        Queues queues = queues().orElseThrow(() -> InputException.of(
                "a store without queues has no dead letters. Use radcal drain to try its uploads again."));
        Map<String, Integer> moved = new TreeMap<>();
        Functions.NAMES.forEach(function -> moved.put(function, queues.redrive(function)));
        moved.forEach((function, count) -> say("{}: {} sent back", function, Text.count(count, "message")));
        emit(moved);
        return 0;
    }
}
