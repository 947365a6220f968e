package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.dashboard.Export;
import radcal.pipeline.dashboard.Line;
import radcal.pipeline.dashboard.Lines;
import radcal.pipeline.store.Store;

@Command(description = "Write an instrument's daily series as a tidy table. Without a series, list those that it has.")
final class ExportCommand extends StoreCommand {
    @Parameters(index = "0", paramLabel = "INSTRUMENT")
    String instrument = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "SERIES")
    String series = "";

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "netCDF if it ends in .nc, and else CSV. Default: CSV on the terminal.")
    @Nullable
    Path output;

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        Lines all = new Lines(
                opened, instrument, Functions.pipeline(opened, upload -> {}).profile(instrument));
        if (series.isEmpty()) {
            List<String> names = all.names();
            names.forEach(name -> say("{}", name));
            emit(names);
            return 0;
        }
        List<Line> lines = all.of(series);
        if (lines.isEmpty()) {
            throw InputException.of(
                    "{} has no series {}. It has {}.",
                    instrument,
                    Text.quote(series),
                    all.names().isEmpty() ? "none so far" : all.names());
        }
        if (output == null) {
            new String(Export.csv(instrument, lines), UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .forEach(row -> say("{}", row));
            emit(lines);
            return 0;
        }
        if (output.toString().endsWith(".nc")) {
            Export.netcdf(writable(output), instrument, lines);
        } else {
            Files.write(writable(output), Export.csv(instrument, lines));
        }
        say(
                "Wrote {} to {}.",
                Text.count(lines.stream().mapToLong(line -> line.days().size()).sum(), "value"),
                output);
        emit(Map.of("output", output.toString()));
        return 0;
    }
}
