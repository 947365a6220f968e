package radcal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

@Command(description = "Drain, and redo the runs whose coefficients or settings have changed.")
final class ReprocessCommand extends ProcessingCommand {
    @Parameters(
            paramLabel = "PREFIX",
            description = "Only the uploads whose keys start with one of these, such as in/orbit/fy4b-giirs/2024-01.")
    List<String> prefixes = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        for (String prefix : prefixes) {
            if (!Keys.UPLOAD.isAbove(prefix)
                    || opened.list(prefix.substring(0, prefix.lastIndexOf('/') + 1))
                            .noneMatch(entry -> entry.key().startsWith(prefix))) {
                throw InputException.of(
                        "no upload's key starts with {}. radcal status lists the keys.", Text.quote(prefix));
            }
        }
        return process(
                opened,
                false,
                drain -> drain.matching(
                        key -> prefixes.isEmpty() || prefixes.stream().anyMatch(key::startsWith), true));
    }
}
