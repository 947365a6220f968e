package radcal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

@Command(description = "Put withdrawn uploads back into all coefficients and series.")
final class RestoreCommand extends ChangingCommand {
    @Parameters(arity = "1..*", paramLabel = "KEY", description = "such as in/lab/fy4b-giirs/campaign.nc")
    List<String> keys = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        Drain drain = drain(opened);
        Withdrawals withdrawals = new Withdrawals(drain);
        List<Upload> uploads = keys.stream().map(withdrawals::known).toList();
        List<String> changes = new ArrayList<>();
        for (Upload upload : uploads) {
            changes.add(upload.key() + (withdrawals.restore(upload) ? " is restored." : " was not withdrawn."));
        }
        return conclude(
                opened,
                drain,
                Stream.concat(uploads.stream(), withdrawals.staleBeside(uploads).stream())
                        .distinct()
                        .toList(),
                changes,
                Optional.empty());
    }
}
