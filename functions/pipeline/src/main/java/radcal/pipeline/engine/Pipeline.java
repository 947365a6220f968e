package radcal.pipeline.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Inventory;
import radcal.core.format.Scratch;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.Fetched;
import radcal.pipeline.job.Inputs;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.Postponed;
import radcal.pipeline.job.Publication;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Stage;
import radcal.pipeline.job.Waiters;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.ConfigSnapshot;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.Snapshot;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Brings uploads up to date. Calling it twice for one upload, or from many workers at once, is harmless. */
public final class Pipeline {
    private static final int MOST_ROUNDS = 20;
    private final Store store;
    private final List<Job> jobs;
    private final Profiles profiles;
    private final Waiters waiters;
    private final ResultIndex results;
    private Consumer<Map<String, Inventory>> watcher = files -> {};

    private BiConsumer<Upload, Stage> staged = (upload, stage) -> {};

    /** An upload's record, and whether this call made it. */
    public record Outcome(RunRecord record, boolean ran) {}

    /** Where the uploads of a batch come from, and where it says what became of them. Any thread may call it. */
    public interface Intake {
        /** False if the upload is no longer to be had. */
        boolean take(Upload upload);

        boolean redoesStale(Upload upload);

        void ran(Outcome outcome);

        /** Hands an upload that was taken back, for {@link #process} to see to. */
        void leave(Upload upload);
    }

    /**
     * For a store.
     *
     * @param jobs one for each function, publishers before their users
     * @param waker takes each upload that must be looked at again because of what another has published
     */
    public Pipeline(Store store, List<Job> jobs, Profiles profiles, Consumer<Upload> waker) {
        this.store = store;
        this.jobs = jobs;
        this.profiles = profiles;
        waiters = new Waiters(store, waker);
        results = new ResultIndex(store);
    }

    /** Has each run tell what it found in the files that it opened, by their names. */
    Pipeline watched(Consumer<Map<String, Inventory>> by) {
        watcher = by;
        return this;
    }

    /** Has each run tell when it starts on much computing, and when it has only lighter work left. */
    Pipeline staged(BiConsumer<Upload, Stage> told) {
        staged = told;
        return this;
    }

    /** The functions' names, publishers before their users. */
    public List<String> functions() {
        return jobs.stream().map(Job::name).toList();
    }

    public void wake(Upload upload) {
        waiters.wake(upload);
    }

    public List<Job> jobs() {
        return jobs;
    }

    /** An instrument's profile, which must exist. */
    public Profile profile(String instrument) {
        return profiles.find(Store.checked(instrument))
                .orElseThrow(() -> InputException.of(
                        "the instrument {} is unknown. Check its name, or describe it in {}.",
                        Text.quote(instrument),
                        Profiles.key(instrument)));
    }

    /** Does some work with a run that leaves no record and no products, on a local file if there is one. */
    public <T> T aside(Upload upload, Optional<Path> file, Function<Run, T> work) {
        try (Scratch scratch = store.scratch()) {
            return work.apply(Run.of(
                    store,
                    new Inputs(store, profiles, Fetched.local(store, upload, file, scratch)),
                    waiters,
                    publication()));
        }
    }

    /** Writes down the gist of the results that it has committed, for the next {@link Survey}. */
    public void index() {
        results.flush();
    }

    public Survey survey() {
        return new Survey(store, this);
    }

    Publication publication() {
        return new Publication((upload, work) -> aside(upload, Optional.empty(), work));
    }

    /** For the runs of a batch, which take the settings as they were at its start. What they publish follows the newest. */
    Pipeline withFixedConfig() {
        Store fixed = new ConfigSnapshot(store);
        return new Pipeline(fixed, jobs, profiles.in(fixed), waiters::wake);
    }

    Attempt attempt(Fetched fetched, Optional<RunRecord> previous, Publication publication) {
        return new Attempt(store, fetched, previous, jobOf(fetched.upload()), profiles, waiters, publication);
    }

    /** Whether there is a record of this content that need not be made again. */
    boolean stands(Fetched fetched, Optional<RunRecord> previous, boolean redoStale) {
        return previous.isPresent() && fetched.isInputOf(previous.get()) && !due(previous.get(), redoStale);
    }

    Outcome ran(Attempt attempt, Store.Claim claim) {
        RunRecord record = attempt.finish(claim);
        watcher.accept(attempt.inventories());
        if (!attempt.isObstructed()) {
            results.note(record);
        }
        return new Outcome(record, true);
    }

    /** Whether nothing that a run follows has changed while it ran. */
    boolean isFinal(Attempt attempt, RunRecord record) {
        return attempt.isObstructed() || !changed(record, record.followed());
    }

    /** Runs as many as it can of some uploads of one folder as a batch, which publishes once. It takes no large one. */
    public void together(List<Upload> uploads, Intake intake) {
        if (uploads.size() > 1) {
            new Batch(store, this, intake).run(uploads.subList(0, Math.min(uploads.size(), Batch.MOST_UPLOADS)));
        }
    }

    public Optional<Job> jobOf(Upload upload) {
        return jobOf(upload.function());
    }

    private Optional<Job> jobOf(String function) {
        return jobs.stream().filter(job -> job.name().equals(function)).findFirst();
    }

    /**
     * Runs an upload unless its record stands. It waits while another worker has the upload.
     *
     * @param redoStale whether to run a done upload whose coefficients or settings have changed
     * @return empty if there is no such upload
     */
    public Optional<Outcome> process(Upload upload, boolean redoStale) {
        if (store.head(upload.key()).isEmpty()) {
            return Optional.empty();
        }
        try (Store.Claim claim = store.awaitClaim(upload.key())) {
            if (Withdrawal.holds(store, upload.key())) {
                return Optional.of(new Outcome(RunRecord.withdrawn(upload), false));
            }
            boolean ran = false;
            for (int round = 0; round < MOST_ROUNDS; round++) {
                Optional<Store.Entry> entry = store.head(upload.key());
                if (entry.isEmpty()) {
                    return Optional.empty();
                }
                try (Scratch scratch = store.scratch()) {
                    Fetched fetched = new Fetched(store, upload, entry.get(), scratch);
                    Optional<RunRecord> previous = RunRecord.read(store, upload);
                    if (stands(fetched, previous, redoStale && !ran)) {
                        if (!previous.orElseThrow()
                                .input()
                                .version()
                                .equals(entry.get().version())) {
                            previous.get().relocate(store, entry.get());
                        }
                        return Optional.of(new Outcome(previous.get(), ran));
                    }
                    Attempt attempt = attempt(fetched, previous, publication());
                    attempt.onStage(stage -> staged.accept(upload, stage));
                    Outcome outcome = ran(attempt, claim);
                    ran = true;
                    if (isFinal(attempt, outcome.record)) {
                        return Optional.of(outcome);
                    }
                } catch (Store.Replaced e) {
                    Pause.backOff(round + 4);
                }
            }
            throw new UncheckedIOException(new IOException(upload.key() + " or what it needs keeps changing"));
        }
    }

    /** Whether an upload's record stands as it is, judged without taking a claim or reading the upload. */
    public boolean settled(Store.Entry entry, RunRecord record, boolean redoStale) {
        return record.input().version().equals(entry.version()) && !due(record, redoStale);
    }

    /** Whether {@link #process} would have anything to do, judged likewise. */
    public boolean isDue(Upload upload) {
        return store.head(upload.key())
                        .filter(entry -> RunRecord.read(store, upload)
                                .filter(record -> settled(entry, record, false))
                                .isEmpty())
                        .isPresent()
                && !Withdrawal.holds(store, upload.key());
    }

    /** A done run is not redone once a partner's file has expired, since that would take back what it contributed. */
    private boolean due(RunRecord record, boolean redoStale) {
        boolean done = record.status().equals(RunRecord.DONE);
        return ((redoStale || !done) ? outdated(record) : changed(record, record.followed()))
                && !(done && record.dependencies().stream().anyMatch(one -> one.expired(store)));
    }

    /** Whether a done run's coefficients or settings have changed since. */
    public boolean stale(RunRecord record) {
        return record.status().equals(RunRecord.DONE) && outdated(record);
    }

    private boolean outdated(RunRecord record) {
        return changed(record, record.dependencies())
                || !record.settingsVersion()
                        .equals(
                                record.status().equals(RunRecord.REJECTED)
                                        ? profiles.version(record.upload())
                                        : store.memo(
                                                List.of(record.function(), record.instrument()),
                                                () -> profiles.version(record.upload())));
    }

    private boolean changed(RunRecord record, List<Dependency> dependencies) {
        Optional<Job> job = jobOf(record.function());
        for (Dependency one : dependencies) {
            try {
                if (one.changed(store, record, job)) {
                    return true;
                }
            } catch (InputException | Damaged unreadable) {
                return true;
            }
        }
        return false;
    }

    /** An upload with its state: {@code new}, {@code withdrawn}, or its record's status. */
    public record Listing(Upload upload, Store.Entry entry, String status, boolean stale, Optional<RunRecord> record) {
        /** The status, or {@code stale}. */
        public String state() {
            return stale ? "stale" : status;
        }
    }

    /** For judging many records at one moment, with each shared document read once. */
    public Pipeline snapshot() {
        Store once = new Snapshot(store);
        return new Pipeline(once, jobs, profiles.in(once), upload -> {});
    }

    /** Every upload, without reading any record: its status is waiting, rejected, withdrawn, or else blank. */
    public List<Listing> census() {
        Predicate<Upload> withdrawn = Withdrawal.all(store);
        Function<Upload, String> open = OpenRuns.all(store);
        return store.list(Keys.UPLOAD.folder())
                .flatMap(entry -> Upload.of(entry.key()).stream()
                        .map(upload -> new Listing(
                                upload,
                                entry,
                                withdrawn.test(upload) ? RunRecord.WITHDRAWN : open.apply(upload),
                                false,
                                Optional.empty())))
                .toList();
    }

    /** The uploads that are marked as rejected. */
    public List<Upload> rejected() {
        return store.list(Keys.OPEN_RUN.folder()).findAny().isEmpty()
                ? List.of()
                : census().stream()
                        .filter(run -> run.status.equals(RunRecord.REJECTED))
                        .map(Listing::upload)
                        .toList();
    }

    /** Some of a {@link #census}, with their records read. */
    public List<Listing> judged(List<Listing> runs) {
        Pipeline look = snapshot();
        return Fanout.map(
                runs,
                run -> look.judged(
                        new Listing(run.upload, run.entry, run.status, false, RunRecord.read(store, run.upload))));
    }

    /** One with its record as it was read, and a status that says only whether it is withdrawn. */
    Listing judged(Listing run) {
        if (run.status.equals(RunRecord.WITHDRAWN) || run.status.equals(RunRecord.GONE)) {
            return run;
        }
        Optional<RunRecord> record = run.record.filter(found -> sameContent(run.upload, run.entry, found));
        return new Listing(
                run.upload,
                run.entry,
                record.map(RunRecord::status).orElse("new"),
                record.map(this::stale).orElse(false),
                record);
    }

    private boolean sameContent(Upload upload, Store.Entry entry, RunRecord record) {
        try (Scratch scratch = store.scratch()) {
            return new Fetched(store, upload, entry, scratch).isInputOf(record);
        } catch (Store.Replaced | InputException e) {
            return false;
        }
    }

    /** Draws anew what a function derives from some of an instrument's ledgers. */
    public void publish(String function, String instrument, Set<String> ledgers) {
        Upload event = Upload.of(function, instrument, "event");
        jobOf(event)
                .filter(unused -> !ledgers.isEmpty())
                .ifPresent(job -> aside(event, Optional.empty(), run -> {
                    job.publish(run, ledgers);
                    return ledgers;
                }));
    }

    /** Brings a store of an earlier release up to date, which costs one look once it is. */
    public void upgrade() {
        functions().forEach(this::upgrade);
    }

    /** The same of one function's part, which is all that a Lambda may touch. */
    public void upgrade(String function) {
        jobOf(function)
                .ifPresent(job -> job.upgrade(
                        store,
                        (upload, work) -> store.head(upload.key()).ifPresent(entry -> {
                            try (Scratch scratch = store.scratch()) {
                                work.accept(Run.of(
                                        store,
                                        new Inputs(store, profiles, new Fetched(store, upload, entry, scratch)),
                                        waiters,
                                        publication()));
                            }
                        })));
    }

    /** Publishes what has been postponed no later than some time. */
    public void publishPostponed(Instant latest) {
        Postponed.settle(store, latest, (by, ledger) -> publish(by.function(), by.instrument(), Set.of(ledger)));
    }
}
