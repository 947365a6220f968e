package radcal.cli;

import java.io.IOException;
import picocli.CommandLine.Command;

@Command(description = "Process all that is new or waiting under in/, then exit.")
final class DrainCommand extends ProcessingCommand {
    @Override
    public Integer call() throws IOException {
        return process(open(false), false, drain -> drain.all(false));
    }
}
