package radcal.pipeline.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.pipeline.ebb.EbbJob;
import radcal.pipeline.lab.LabJob;
import radcal.pipeline.matchup.MatchupJob;
import radcal.pipeline.orbit.OrbitJob;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Software;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One run of one version of an upload, from fetching it to its record. */
final class Attempt {
    private static final Executor BACKGROUND = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "radcal-digest");
        thread.setDaemon(true);
        return thread;
    });
    private final Store store;
    private final Upload upload;
    private final Store.Entry entry;
    private final Scratch scratch;
    private final Profiles profiles;
    private final Waiters waiters;
    private @Nullable Path file;
    private @Nullable CompletableFuture<String> digest;

    /** The upload was replaced while it was in hand. */
    static final class Replaced extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Attempt(Store store, Upload upload, Store.Entry entry, Scratch scratch, Profiles profiles, Waiters waiters) {
        this.store = store;
        this.upload = upload;
        this.entry = entry;
        this.scratch = scratch;
        this.profiles = profiles;
        this.waiters = waiters;
    }

    private Path file() {
        if (file == null) {
            Limit.FILE_BYTES.check((double) entry.size());
            Path fetched = store.fetch(entry, scratch).orElseThrow(Replaced::new);
            digest = CompletableFuture.supplyAsync(() -> Digest.of(fetched), BACKGROUND);
            file = fetched;
        }
        return file;
    }

    private String digest() {
        try {
            return digest == null ? "" : digest.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Whether a record is of this content, though the object may have been touched or copied since. */
    boolean isInputOf(RunRecord record) {
        JsonNode input = record.json().path("input");
        if (input.path("version").asText().equals(entry.version())) {
            return true;
        }
        if (input.path("size").asLong() != entry.size()
                || input.path("digest").asText().isEmpty()) {
            return false;
        }
        file();
        return input.path("digest").asText().equals(digest());
    }

    /** Runs the job, stores its products and commits its record. */
    RunRecord run(Store.Claim claim, Optional<RunRecord> previous) {
        Run run = new Run(store, upload, scratch, waiters);
        String status = RunRecord.DONE;
        String message;
        try {
            Profile profile = profiles.of(upload);
            run.begin(profile, new InputFile(file(), upload.name(), scratch).unpacked(), this::digest);
            message = job().run(run);
        } catch (Waiting e) {
            status = RunRecord.WAITING;
            message = String.valueOf(e.getMessage());
        } catch (InputException e) {
            status = RunRecord.REJECTED;
            message = String.valueOf(e.in(upload.name()).getMessage());
            run.products.clear();
        }
        // An interrupted read can look like a damaged file.
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        if (!store.head(upload.key()).map(Store.Entry::version).equals(Optional.of(entry.version()))) {
            throw new Replaced();
        }
        withdraw(run, status.equals(RunRecord.REJECTED));
        waiters.wake(upload.key());
        return commit(run, record(run, status, message), claim, previous);
    }

    private Job job() {
        return switch (upload.function()) {
            case "lab" -> new LabJob();
            case "orbit" -> new OrbitJob();
            case "ebb" -> new EbbJob();
            default -> new MatchupJob();
        };
    }

    private void withdraw(Run run, boolean all) {
        try {
            if (!run.begun()) {
                run.begin(profiles.of(upload), new InputFile(Path.of(""), upload.name(), scratch), this::digest);
            }
            run.withdraw(job(), all);
        } catch (InputException e) {
            // Without valid settings nothing can be derived anew; the run that follows their repair does it.
            if (!all) {
                run.warn(
                        "What an earlier version of this upload contributed could not be withdrawn: {}",
                        String.valueOf(e.getMessage()));
            }
        }
    }

    private RunRecord record(Run run, String status, String message) {
        ObjectNode json = Json.object()
                .put("format", Json.FORMAT)
                .put("status", status)
                .put("message", message)
                .put("function", upload.function())
                .put("instrument", upload.instrument());
        json.putObject("input")
                .put("key", upload.key())
                .put("size", entry.size())
                .put("version", entry.version())
                .put("digest", digest());
        run.versions.forEach(json.putObject("coefficients")::put);
        run.warnings.forEach(json.putArray("warnings")::add);
        json.setAll(run.figures);
        ArrayNode products = json.putArray("products").add(RunRecord.REPORT);
        run.products.keySet().forEach(products::add);
        json.put("software", Software.VERSION)
                .put("finished", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
        json.put(
                "settings_version",
                run.begun() ? Profiles.version(run.profile(), upload.function()) : profiles.version(upload));
        json.set("settings", run.begun() ? run.profile().settings(upload.function()) : Json.object());
        ArrayNode dependencies = json.putArray("dependencies");
        run.dependencies
                .values()
                .forEach(one -> dependencies
                        .addObject()
                        .put("key", one.key())
                        .put("version", one.version())
                        .put("digest", one.digest())
                        .put("partner", one.partner()));
        return new RunRecord(upload, json);
    }

    private RunRecord commit(Run run, RunRecord record, Store.Claim claim, Optional<RunRecord> previous) {
        run.product(RunRecord.REPORT, run.report().ofRun(record));
        byte[] bytes = Json.pretty(record.json());
        run.product(RunRecord.FILE, bytes);
        Path result = requireNonNull(run.products.remove(RunRecord.FILE));
        List<String> followed =
                record.followed().stream().map(RunRecord.Dependency::key).toList();
        waiters.add(upload, followed);
        claim.check();
        run.products.forEach((name, path) -> store.write(upload.product(name), path));
        previous.ifPresent(old -> old.products().stream()
                .filter(name -> !run.products.containsKey(name))
                .forEach(name -> store.delete(upload.product(name))));
        claim.check();
        store.write(upload.product(RunRecord.FILE), result);
        previous.ifPresent(old -> waiters.remove(
                upload,
                old.followed().stream()
                        .map(RunRecord.Dependency::key)
                        .filter(key -> !followed.contains(key))
                        .toList()));
        return record;
    }
}
