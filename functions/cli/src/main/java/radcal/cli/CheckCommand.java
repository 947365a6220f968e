package radcal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import radcal.core.Text;
import radcal.core.format.Inventory;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Upload;

@Command(description = "Say what is read in files, what is assumed, and what a run would give. Nothing is stored.")
final class CheckCommand extends ProcessingCommand {
    @Mixin
    LocalFiles files = new LocalFiles();

    @Override
    public Integer call() throws IOException {
        Map<Upload, Path> uploads = files.uploads();
        List<Upload> order = List.copyOf(uploads.keySet());
        List<Trial.Finding> findings;
        try (Progress progress = new Progress(err())) {
            findings = Functions.check(
                    openIfThere(),
                    mode(),
                    uploads,
                    upload -> progress.start(upload, order.size() - 1 - order.indexOf(upload)));
        }
        for (Trial.Finding finding : findings) {
            String own = finding.result().upload().name();
            say("{}", requireNonNull(uploads.get(finding.result().upload())));
            for (Trial.Opened file : finding.files()) {
                boolean other = !file.name().equals(own);
                line("with", other ? file.name() : "");
                describe(file.inventory(), other ? "  " : "");
            }
            outcome(finding);
            say("");
        }
        say("Nothing was stored.");
        emit(findings);
        return findings.stream().anyMatch(finding -> finding.result().status().equals(RunRecord.REJECTED))
                ? Main.REJECTED
                : 0;
    }

    private void line(String label, String text) {
        if (!text.isBlank()) {
            say("  {} {}", padded(label, 9), text.stripTrailing());
        }
    }

    private void describe(Inventory.Summary found, String indent) {
        line(indent + "format", found.format());
        line(indent + "holds", found.content());
        line(
                indent + "times",
                Stream.concat(found.from().stream(), found.to().stream())
                        .distinct()
                        .collect(Collectors.joining(" to ")));
        int names = found.read().stream()
                .mapToInt(item -> item.name().length())
                .max()
                .orElse(0);
        int shapes = found.read().stream()
                .mapToInt(item -> item.shape().length())
                .max()
                .orElse(0);
        for (Inventory.Item item : found.read()) {
            line(
                    item.equals(found.read().get(0)) ? indent + "reads" : "",
                    padded(item.name(), names + 2) + padded(item.shape(), shapes + 2) + item.unit());
        }
        line(
                indent + (found.read().isEmpty() ? "has" : "ignores"),
                found.unread().isEmpty() ? "" : Text.of("{}", found.unread()));
        found.assumptions().forEach(assumption -> line(indent + "assumes", assumption));
    }

    private void outcome(Trial.Finding finding) {
        RunRecord result = finding.result();
        line("would be", result.status() + ": " + result.message());
        result.warnings().forEach(warning -> line("warning", warning));
        result.coefficients().forEach((kind, version) -> line("uses", kind + ", version " + version));
        result.published()
                .ifPresent(all -> all.forEach((kind, version) -> line("publishes", kind + ", version " + version)));
        line("writes", String.join(", ", result.products()));
        line("reruns", finding.wakes().isEmpty() ? "" : Text.of("{}", finding.wakes()));
    }
}
