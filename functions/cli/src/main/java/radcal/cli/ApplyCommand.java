package radcal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Scratch;
import radcal.pipeline.Functions;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Store;

@Command(
        description =
                "Correct a table of time, band and radiance, a scene or a sounder's granule, with what holds at its time.")
final class ApplyCommand extends StoreCommand {
    @Parameters(index = "0", paramLabel = "INSTRUMENT")
    String instrument = "";

    @Parameters(index = "1", paramLabel = "FILE")
    Path file = Path.of("");

    @Option(
            names = "--output",
            required = true,
            paramLabel = "OUT",
            description = "CSV for a table, netCDF for a scene or a granule.")
    Path output = Path.of("");

    @Option(
            names = "--reference",
            paramLabel = "INSTRUMENT",
            description = "For an imager. Default: the first of its references that has a correction.")
    @Nullable
    String reference;

    @Override
    public Integer call() throws IOException {
        requireReadable(file);
        if (Files.isDirectory(output)
                || !Files.isDirectory(requireNonNull(output.toAbsolutePath().getParent()))
                || (Files.exists(output) && Files.isSameFile(file, output))) {
            throw InputException.of(
                            "the output must be another file than the input, in a folder that exists. Correct --output.")
                    .in(output.toString());
        }
        Store opened = open(false);
        Applied applied;
        try (Scratch scratch = new Scratch()) {
            Path whole = scratch.newFile();
            applied = Functions.apply(opened, instrument, file, Optional.ofNullable(reference), whole);
            Files.copy(whole, output, StandardCopyOption.REPLACE_EXISTING);
        } catch (InputException e) {
            return refuse(e);
        }
        say(
                "Corrected {} of {} into {}, with {}.",
                applied.corrected(),
                Text.count(applied.count(), applied.unit()),
                output,
                Text.count(
                        applied.versions().stream()
                                .map(RunRecord.Use::version)
                                .distinct()
                                .count(),
                        "version"));
        applied.warnings().forEach(warning -> say("warning: {}", warning));
        emit(applied);
        return 0;
    }
}
