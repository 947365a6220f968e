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
import radcal.cli.demo.DemoStory;
import radcal.cli.demo.SimulatedUploads;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Json;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

@Command(
        description =
                "Start the service on a fresh folder store (default: ./demo-store), run the test data and then a simulated month in which three instruments develop a fault.")
final class DemoCommand extends StoreCommand {
    private static final long PATIENCE_SECONDS = 180;
    private static final long TEST_DATA_SEED = 1;
    private static final double OVERPASS_BIAS_K = 0.25;

    @Override
    public Integer call() throws IOException {
        Store data = new FolderStore(Service.home().resolve("test-data"));
        store = freshFolder().toString();
        Store opened = open(true);
        System.setProperty("radcal.settle", "50ms");
        System.setProperty("quarkus.log.category.\"radcal\".level", "WARN");
        Service.start(location(), Optional.empty(), "127.0.0.1", 0);
        say("The service is watching {}. All data is simulated, so the truth is known.", opened.location(""));
        List<Upload> uploads = new ArrayList<>(firstFiles(opened, data));
        uploads.addAll(overpass(opened));
        uploads.addAll(month(opened));
        // Each day's site row has refined the transform that the days before it were calibrated with.
        boolean faults = reportFaults(
                Functions.drain(opened, null, (upload, queued) -> {}).all(true));
        findings(opened);
        AlertState.all(opened).stream()
                .filter(state -> state.alert().type().equals(InstrumentAlert.STEP))
                .findFirst()
                .ifPresent(state -> {
                    Functions.actions(opened)
                            .acknowledge(
                                    state.id(),
                                    "the demo",
                                    "This one has been seen, and no longer counts for radcal alerts --check.");
                    say(
                            "The demo has acknowledged the alert {} of {}, as a duty engineer would.",
                            state.id(),
                            state.alert().instrument());
                });
        say("");
        say("To see all this on the dashboard, run this and open http://127.0.0.1:8080:");
        say("    {} serve --store {}", word(System.getProperty("radcal.command", "radcal")), word(opened.location("")));
        List<RunRecord> records = uploads.stream()
                .flatMap(upload -> RunRecord.read(opened, upload).stream())
                .toList();
        emit(records);
        return faults
                ? Main.FAULT
                : records.stream().allMatch(record -> record.status().equals(RunRecord.DONE)) ? 0 : Main.REJECTED;
    }

    /** Text as one word of a shell's command. */
    private static String word(String text) {
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    private List<Upload> firstFiles(Store opened, Store data) throws IOException {
        say("");
        say("First, one upload of each kind.");
        for (Store.Entry entry : data.list(Keys.PROFILE.folder()).toList()) {
            upload(opened, entry.key(), Path.of(data.location(entry.key())));
        }
        List<Upload> uploads = Functions.NAMES.stream()
                .flatMap(function -> data.list(Keys.UPLOAD.folder(function)))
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
        return uploads;
    }

    private List<Upload> overpass(Store opened) throws IOException {
        say("");
        say("Then two sounders over the same places, of which CrIS is {} K too warm.", OVERPASS_BIAS_K);
        SimulatedUploads simulated = new SimulatedUploads(opened, Json.object(), TEST_DATA_SEED);
        simulated.overpasses(1, OVERPASS_BIAS_K);
        List<Upload> uploads = simulated.written().stream()
                .flatMap(key -> Upload.of(key).stream())
                .toList();
        for (Upload upload : uploads) {
            say("");
            show(opened, await(opened, upload, record -> !record.status().equals(RunRecord.WAITING)));
        }
        return uploads;
    }

    private List<Upload> month(Store opened) throws IOException {
        say("");
        say("Next, {} more days of four instruments. radcal is not told what happens to them.", DemoStory.DAYS);
        DemoStory month = new DemoStory(new SimulatedUploads(opened, Json.object(), TEST_DATA_SEED), DemoStory.DAYS);
        List<Upload> uploads = new ArrayList<>();
        try (Progress progress = new Progress(err())) {
            for (int day = 1; day <= DemoStory.DAYS; day++) {
                month.upload(day).forEach(key -> uploads.add(Upload.of(key).orElseThrow()));
                progress.start("simulating day " + day);
            }
            for (int done = 0; done < uploads.size(); done++) {
                progress.start(uploads.get(done), uploads.size() - 1 - done);
                await(opened, uploads.get(done), record -> !record.status().equals(RunRecord.WAITING));
            }
        }
        return uploads;
    }

    private void findings(Store opened) {
        List<InstrumentAlert> others = new ArrayList<>(AlertBook.open(opened));
        int found = 0;
        for (DemoStory.Planted planted : DemoStory.PLANTED) {
            Optional<InstrumentAlert> alert = others.stream()
                    .filter(one -> one.instrument().equals(planted.instrument())
                            && one.type().equals(planted.alert()))
                    .findFirst();
            alert.ifPresent(others::remove);
            found += alert.isPresent() ? 1 : 0;
            say("");
            say("{}", planted.instrument());
            say("  truth  {}", planted.truth());
            say(
                    "  found  {}",
                    alert.map(InstrumentAlert::message)
                            .orElse(
                                    others.stream()
                                                    .anyMatch(one ->
                                                            one.instrument().equals(planted.instrument()))
                                            ? "See below."
                                            : "There is no alert."));
        }
        say("");
        say(
                "radcal found {} of {} planted faults, and raised {}.",
                found,
                DemoStory.PLANTED.stream()
                        .filter(planted -> !planted.alert().isEmpty())
                        .count(),
                others.isEmpty() ? "no other alert" : Text.count(others.size(), "other alert"));
        others.forEach(alert -> say("  {}: {}", alert.instrument(), alert.message()));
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
