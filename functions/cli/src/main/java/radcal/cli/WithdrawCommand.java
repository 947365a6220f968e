package radcal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

@Command(description = "Take uploads out of all coefficients and series. Their files and products stay.")
final class WithdrawCommand extends ChangingCommand {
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
            changes.add(upload.key() + " is withdrawn"
                    + (withdrawals.withdraw(upload) == 0
                            ? "; it had no share of its own in any coefficients or series."
                            : "."));
        }
        return conclude(opened, drain, withdrawals.staleBeside(uploads), changes, Optional.empty());
    }
}
