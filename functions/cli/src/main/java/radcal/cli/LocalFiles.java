package radcal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The arguments that name local files as a function's uploads. */
final class LocalFiles {
    @Parameters(index = "0", paramLabel = "FUNCTION", description = "lab, orbit, ebb or matchup")
    String function = "";

    @Parameters(index = "1", paramLabel = "INSTRUMENT", description = "such as fy4b-giirs")
    String instrument = "";

    @Parameters(index = "2..*", arity = "1..*", paramLabel = "FILE")
    List<Path> files = new ArrayList<>();

    /** Each file by the upload that it would be. */
    Map<Upload, Path> uploads() {
        if (!Functions.NAMES.contains(function)) {
            throw InputException.of(
                    "the function {} is unknown. Use one of {}.", Text.quote(function), Functions.NAMES);
        }
        Map<Upload, Path> uploads = new LinkedHashMap<>();
        for (Path file : files) {
            StoreCommand.requireReadable(file);
            Upload upload = Upload.of(function, instrument, file.getFileName().toString());
            if (!Upload.of(Store.checked(upload.key())).equals(Optional.of(upload))) {
                throw InputException.of(
                        "{} would be ignored as a hidden or partial file, or is not one instrument's. Rename it.",
                        Text.quote(upload.key()));
            }
            if (uploads.put(upload, file) != null) {
                throw InputException.of(
                        "two files are named {}, and one would replace the other. Rename one.",
                        Text.quote(upload.name()));
            }
        }
        return uploads;
    }
}
