package radcal.pipeline.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.format.Inventory;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.Fetched;
import radcal.pipeline.job.Inputs;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.Outputs;
import radcal.pipeline.job.Publication;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Stage;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.job.Waiters;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.profile.Strays;
import radcal.pipeline.series.Arrivals;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One run of one version of an upload, from its job to its record. */
final class Attempt {
    private static final int MOST_SWAPS = 6;

    private final Store store;
    private final Fetched fetched;
    private final Upload upload;
    private final Optional<Job> job;
    private final Waiters waiters;
    private final Run run;
    private final Optional<RunRecord> previous;
    private Verdict verdict = Verdict.later(0, this::start);
    private String status = RunRecord.DONE;
    private String culprit = "";
    private boolean obstructed;

    /** The job is empty for an upload in no function's folder, which its lack of a profile rejects. */
    Attempt(
            Store store,
            Fetched fetched,
            Optional<RunRecord> previous,
            Optional<Job> job,
            Profiles profiles,
            Waiters waiters,
            Publication publication) {
        this.previous = previous;
        this.store = store;
        this.fetched = fetched;
        this.job = job;
        this.waiters = waiters;
        upload = fetched.upload();
        run = Run.of(store, new Inputs(store, profiles, fetched), waiters, publication);
    }

    void onStage(Consumer<Stage> stages) {
        run.outputs().onStage(stages);
    }

    private Verdict start() {
        run.publication()
                .shared("strays", () -> Strays.meantFor(store, upload.instrument()))
                .forEach(sentence -> run.warn(Warning.PROFILE_NOT_READ, "{}", sentence));
        run.profile();
        run.inputs().file();
        return job.orElseThrow().run(run);
    }

    /** Runs the job to its end, or as far as it goes before the others of its batch have caught up. */
    Verdict advance() {
        try {
            verdict = verdict.rest().orElseThrow().get();
        } catch (Waiting e) {
            status = RunRecord.WAITING;
            verdict = Verdict.of(String.valueOf(e.getMessage()));
        } catch (InputException e) {
            status = RunRecord.REJECTED;
            verdict = Verdict.of(String.valueOf(e.in(upload.name()).getMessage()));
            run.outputs().products().clear();
            culprit = e.file();
        }
        return verdict;
    }

    /** Runs what is left of the job, stores its products and commits its record, unless it is {@link #isObstructed obstructed}. */
    RunRecord finish(Store.Claim claim) {
        try {
            while (verdict.rest().isPresent()) {
                advance();
            }
            RunRecord record = conclude(verdict.sentence());
            return obstructed ? record : commit(record, claim);
        } finally {
            abandon();
        }
    }

    void abandon() {
        run.outputs().abandon();
    }

    /** Whether the run failed for a cause outside its upload, and so left all as it was. Its record is then not stored. */
    boolean isObstructed() {
        return obstructed;
    }

    private RunRecord conclude(String message) {
        // An interrupted read can look like a damaged file.
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        run.inputs().finish();
        if (!store.head(upload.key())
                .map(Store.Entry::version)
                .equals(Optional.of(fetched.entry().version()))) {
            throw new Store.Replaced();
        }
        obstructed = status.equals(RunRecord.REJECTED) && previous.isPresent() && liesOutside(culprit, previous.get());
        if (obstructed) {
            RunRecord record =
                    record(message + " The earlier products are kept; if they should not count, withdraw the upload.");
            // The mark has a worker try a replaced upload again, once the cause is mended.
            previous.filter(old -> !fetched.isInputOf(old)).ifPresent(old -> OpenRuns.mark(store, record));
            return record;
        }
        takeBack(status.equals(RunRecord.REJECTED));
        noteArrival();
        waiters.wake(upload.key());
        return record(message);
    }

    /** Whether a refusal is owed to the settings or to another instrument, as it must be where the same files were done before. */
    private boolean liesOutside(String culprit, RunRecord earlier) {
        String folder = Upload.of(upload.function(), upload.instrument(), "").key();
        Function<Collection<Dependency>, Map<String, String>> beside = all -> all.stream()
                .filter(one -> one.key().startsWith(folder) && !one.digest().isEmpty())
                .collect(Collectors.toMap(Dependency::key, Dependency::digest));
        boolean same = fetched.isInputOf(earlier)
                && beside.apply(earlier.dependencies())
                        .entrySet()
                        .containsAll(beside.apply(run.inputs().dependencies()).entrySet());
        return !earlier.status().equals(RunRecord.REJECTED)
                && (!run.inputs().hasProfile()
                        || Keys.PROFILE.isAbove(culprit)
                        || (same && earlier.status().equals(RunRecord.DONE)));
    }

    private void noteArrival() {
        if (job.isEmpty() || upload.instrument().isEmpty()) {
            return;
        }
        Optional<Boolean> usable = status.equals(RunRecord.DONE) ? run.outputs().usable() : Optional.of(false);
        double observed = Optional.ofNullable(inventories().get(upload.name()))
                .flatMap(found -> found.summary().to())
                .map(time -> (double) Instant.parse(time).getEpochSecond())
                .orElse(0.0);
        usable.ifPresentOrElse(
                any -> Arrivals.note(
                        store,
                        upload,
                        status,
                        any,
                        (double) fetched.entry().modified().toEpochMilli() / 1000,
                        observed),
                () -> Arrivals.forget(store, upload));
    }

    /** What was found in the files that the run opened, by their names. */
    Map<String, Inventory> inventories() {
        return run.inputs().inventories();
    }

    private void takeBack(boolean all) {
        try {
            run.profile();
            run.ledgers().takeBack(all, gone -> job.orElseThrow().publish(run, gone));
        } catch (InputException e) {
            // Without valid settings nothing can be derived anew; the run that follows their repair does it.
            if (!all) {
                run.warn(
                        Warning.EARLIER_VERSION_REMAINS,
                        "What an earlier version of this upload contributed could not be withdrawn: {}",
                        String.valueOf(e.getMessage()));
            }
        }
    }

    private RunRecord record(String message) {
        Outputs outputs = run.outputs();
        return new RunRecord(
                Json.FORMAT,
                status,
                message,
                upload.function(),
                upload.instrument(),
                new RunRecord.Input(
                        upload.key(), fetched.entry().size(), fetched.entry().version(), fetched.digest()),
                run.coefficients().used(),
                run.coefficients().uses(),
                outputs.warnings(),
                outputs.notices(),
                Optional.of(run.coefficients().published()).filter(versions -> !versions.isEmpty()),
                outputs.figures(),
                Stream.concat(Stream.of(RunRecord.REPORT), outputs.products().keySet().stream())
                        .toList(),
                Software.VERSION,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                run.inputs().settingsVersion(),
                run.inputs().settings(),
                run.inputs().dependencies());
    }

    private RunRecord commit(RunRecord record, Store.Claim claim) {
        Outputs outputs = run.outputs();
        outputs.product(RunRecord.REPORT, record.page(outputs.report()));

        List<String> followed = record.followed().stream()
                .filter(Dependency::announced)
                .map(Dependency::key)
                .toList();
        waiters.add(upload, followed);
        OpenRuns.mark(store, record);
        String result = upload.product(RunRecord.FILE);
        Optional<String> tag = store.tag(result);
        claim.check();
        outputs.products().forEach((name, product) -> product.accept(upload.product(name)));
        previous.ifPresent(old -> old.products().stream()
                .filter(name -> !outputs.products().containsKey(name))
                .forEach(name -> store.delete(upload.product(name))));
        try {
            replace(result, Json.pretty(record), tag, claim);
        } catch (UncheckedIOException e) {
            // These products may now lie under another run's result. Without one, the retry makes both anew.
            store.tag(result).filter(now -> !tag.equals(Optional.of(now))).ifPresent(now -> store.delete(result, now));
            throw e;
        }
        previous.ifPresent(old -> OpenRuns.unmark(store, old, record));
        previous.ifPresent(old -> waiters.remove(
                upload,
                old.followed().stream()
                        .filter(Dependency::announced)
                        .map(Dependency::key)
                        .filter(key -> !followed.contains(key))
                        .toList()));
        return record;
    }

    /** A swap can fail with no rival: S3 may ask for it again, and one whose answer was lost is repeated and loses to itself. */
    private void replace(String key, byte[] bytes, Optional<String> tag, Store.Claim claim) {
        for (int attempt = 1; attempt <= MOST_SWAPS; attempt++) {
            claim.check();
            if (store.swap(key, bytes, tag.orElse(null))) {
                return;
            }
            Optional<Store.Blob> now = store.read(key);
            if (now.isPresent() && Arrays.equals(now.get().bytes(), bytes)) {
                return;
            }
            if (!now.map(Store.Blob::tag).equals(tag)) {
                throw new UncheckedIOException(new IOException("another worker has committed " + upload.key()));
            }
            Pause.backOff(attempt);
        }
        throw new UncheckedIOException(new IOException("the store keeps refusing to write " + key));
    }
}
