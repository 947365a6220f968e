package radcal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.pipeline.Functions;
import radcal.pipeline.dashboard.MonthlyReport;
import radcal.pipeline.store.Store;

@Command(description = "Write one page on a month of all instruments.")
final class ReportCommand extends StoreCommand {
    @Option(names = "--month", paramLabel = "YYYY-MM", description = "Default: that of the newest data.")
    @Nullable
    YearMonth month;

    @Option(names = "--output", paramLabel = "FILE", description = "Default: report-<month>.html.")
    @Nullable
    Path output;

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        MonthlyReport report = new MonthlyReport(opened, Functions.pipeline(opened, upload -> {}));
        YearMonth chosen = month != null ? month : report.newest();
        Path file = Files.write(
                writable(output != null ? output : Path.of("report-" + chosen + ".html")), report.html(chosen));
        say("Wrote the report of {} to {}.", chosen, file);
        emit(Map.of("month", chosen.toString(), "output", file.toString()));
        return 0;
    }
}
