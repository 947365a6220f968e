package radcal.cli;

import java.io.IOException;
import picocli.CommandLine.Command;

@Command(description = "Drain, and redo the runs whose coefficients or settings have changed.")
final class ReprocessCommand extends ProcessingCommand {
    @Override
    public Integer call() throws IOException {
        return process(open(false), false, drain -> drain.all(true));
    }
}
