package radcal.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import radcal.pipeline.Functions;
import radcal.pipeline.profile.Profile;

@Command(description = "Print an instrument's settings in force as YAML, to read or to start a profile from.")
final class ProfileCommand extends StoreCommand {
    @Parameters(paramLabel = "INSTRUMENT", description = "such as fy4b-giirs")
    String instrument = "";

    @Override
    public Integer call() throws IOException {
        Profile profile = Functions.pipeline(openIfThere(), upload -> {}).profile(instrument);
        profile.yaml().lines().forEach(line -> say("{}", line));
        emit(profile.settings());
        return 0;
    }
}
