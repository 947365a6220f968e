package radcal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.RunRecord;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

@Command(
        description =
                "Start the service on a fresh folder store (default: ./demo-store), upload the test data and print each result.")
final class DemoCommand extends StoreCommand {
    private static final long PATIENCE_SECONDS = 180;

    @Override
    public Integer call() throws IOException {
        Store data = new FolderStore(Service.home().resolve("test-data"));
        store = freshFolder().toString();
        Store opened = open(true);
        System.setProperty("radcal.settle", "50ms");
        System.setProperty("quarkus.log.category.\"radcal\".level", "WARN");
        say(
                "The service is at {} on {}. All data is simulated.",
                Service.start(location(), Optional.empty(), "127.0.0.1", 0),
                opened.location(""));
        for (Store.Entry entry : data.list("config/").toList()) {
            upload(opened, entry.key(), Path.of(data.location(entry.key())));
        }
        List<Upload> uploads = Functions.NAMES.stream()
                .flatMap(function -> data.list("in/" + function + "/"))
                .flatMap(entry -> Upload.of(entry.key()).stream())
                .toList();
        for (Upload upload : uploads) {
            upload(opened, upload.key(), Path.of(data.location(upload.key())));
            await(opened, upload, record -> true);
        }
        List<RunRecord> records = new ArrayList<>();
        for (Upload upload : uploads) {
            records.add(await(opened, upload, record -> !record.status().equals(RunRecord.WAITING)));
        }
        records.forEach(record -> {
            say("");
            show(opened, record);
        });
        againstTruth(Json.parse(data.read(SimulateCommand.TRUTH).orElseThrow().bytes()), records);
        say("Outputs are under {}; to browse them: radcal serve --store {}", opened.location("products"), location());
        emit(records);
        return records.stream().allMatch(record -> record.status().equals(RunRecord.DONE)) ? 0 : Main.REJECTED;
    }

    private Path freshFolder() {
        Predicate<Path> fresh =
                folder -> !Files.exists(folder) || Arrays.equals(folder.toFile().list(), new String[0]);
        if (store == null) {
            return Stream.iterate(1, n -> n + 1)
                    .map(n -> Path.of(n == 1 ? "demo-store" : "demo-store-" + n))
                    .filter(fresh)
                    .findFirst()
                    .orElseThrow();
        }
        if (store.startsWith("s3://") || !fresh.test(Path.of(store))) {
            throw InputException.of("the demo needs a new or empty folder, and {} is not one. Name another.", store);
        }
        return Path.of(store);
    }

    private static RunRecord await(Store opened, Upload upload, Predicate<RunRecord> wanted) throws IOException {
        for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
                System.nanoTime() < end;
                Pause.millis(30)) {
            Optional<RunRecord> record = RunRecord.read(opened, upload).filter(wanted);
            if (record.isPresent()) {
                return record.get();
            }
        }
        throw new IOException("the service did not finish " + upload.key());
    }

    private void againstTruth(JsonNode truth, List<RunRecord> records) {
        say("");
        for (RunRecord record : records) {
            for (JsonNode fit : Json.tree(record.figures()).path("detectors")) {
                say(
                        "μ of detector {}: {} ± {} (true {})",
                        fit.path("detector"),
                        Text.digits(fit.path("mu").asDouble(), 4),
                        Text.digits(fit.path("mu_uncertainty").asDouble(), 2),
                        Text.digits(
                                truth.path("mu")
                                        .path(fit.path("detector").asText())
                                        .asDouble(),
                                4));
            }
            JsonNode errors = Json.tree(record.figures()).path("external_blackbody_rms_k");
            if (!errors.isEmpty()) {
                say(
                        "Error on a known blackbody: {} K with the correction, {} K without.",
                        Text.digits(errors.path("iterative").asDouble(), 2),
                        Text.digits(errors.path("none").asDouble(), 3));
            }
        }
    }
}
