package radcal.pipeline.engine;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import radcal.core.InputException;
import radcal.core.Parallel;
import radcal.core.format.Scratch;
import radcal.pipeline.job.Fetched;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.Publication;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * Runs small uploads of one folder together, on all cores. They all contribute, and what follows from that is published once. It
 * holds their claims throughout. An upload that is not plain sailing is left to {@link Pipeline#process}.
 */
final class Batch {
    /** A larger upload costs much more than its publication, and keeps the cores busy by itself. */
    private static final long SMALL_BYTES = 2 << 20;

    static final int MOST_UPLOADS = 1000;

    /** No upload joins later than this, so that the first one's result is not long in coming. */
    private static final Duration OPEN_FOR = Duration.ofSeconds(15);

    private final Store store;
    private final Pipeline pipeline;
    private final Pipeline runs;
    private final Pipeline.Intake intake;
    private final Publication publication;
    private final List<Member> parked = Collections.synchronizedList(new ArrayList<>());
    private final AtomicLong heldBytes = new AtomicLong();
    private volatile boolean failing;

    /** An upload in hand. */
    private record Member(Upload upload, Store.Claim claim, Scratch scratch, Attempt attempt) {}

    Batch(Store store, Pipeline pipeline, Pipeline.Intake intake) {
        this.store = store;
        this.pipeline = pipeline;
        runs = pipeline.withFixedConfig();
        this.intake = intake;
        publication = pipeline.publication();
    }

    /** The newest names come first, so that what only keeps the newest of something is written once. */
    void run(List<Upload> uploads) {
        int threads = pipeline.jobOf(uploads.get(0)).filter(Job::takesAllCores).isPresent() ? 1 : store.threads();
        long end = System.nanoTime() + OPEN_FOR.toNanos();
        List<Member> stage = new ArrayList<>();
        try {
            Parallel.forEach(uploads.size(), threads, () -> uploads, (all, i) -> {
                if (!failing
                        && System.nanoTime() < end
                        && heldBytes.get() < Runtime.getRuntime().maxMemory() / 4) {
                    admit(all.get(i));
                }
            });
            while (!parked.isEmpty()) {
                stage.clear();
                stage.addAll(parked);
                stage.sort(Comparator.comparing((Member member) -> member.upload.name())
                        .reversed());
                Parallel.forEach(stage.size(), threads, () -> stage, (all, i) -> {
                    parked.remove(all.get(i));
                    advance(all.get(i));
                });
            }
        } finally {
            parked.forEach(Batch::release);
        }
    }

    private void admit(Upload upload) {
        Optional<Member> member = Optional.empty();
        boolean taken = false;
        try {
            taken = store.head(upload.key())
                            .filter(entry -> entry.size() < SMALL_BYTES)
                            .isPresent()
                    && intake.take(upload);
            member = taken ? store.claim(upload.key()).flatMap(claim -> open(upload, claim)) : member;
        } catch (UncheckedIOException | InputException e) {
            failing = true;
        }
        if (member.isPresent()) {
            advance(member.get());
        } else if (taken) {
            intake.leave(upload);
        }
    }

    private Optional<Member> open(Upload upload, Store.Claim claim) {
        Scratch scratch = store.scratch();
        Optional<Member> member = Optional.empty();
        try {
            member = store.head(upload.key())
                    .filter(unused -> !Withdrawal.holds(store, upload.key()))
                    .flatMap(entry -> {
                        Fetched fetched = new Fetched(store, upload, entry, scratch);
                        Optional<RunRecord> previous = RunRecord.read(store, upload);
                        return runs.stands(fetched, previous, intake.redoesStale(upload))
                                ? Optional.<Attempt>empty()
                                : Optional.of(runs.attempt(fetched, previous, publication));
                    })
                    .map(attempt -> new Member(upload, claim, scratch, attempt));
            return member;
        } finally {
            if (member.isEmpty()) {
                try (claim) {
                    scratch.close();
                }
            }
        }
    }

    private void advance(Member member) {
        Optional<Pipeline.Outcome> outcome = Optional.empty();
        boolean settled = false;
        try {
            Verdict verdict = member.attempt.advance();
            if (verdict.rest().isPresent()) {
                heldBytes.addAndGet(verdict.heldBytes());
                parked.add(member);
                return;
            }
            outcome = Optional.of(pipeline.ran(member.attempt, member.claim));
            settled = pipeline.isFinal(member.attempt, outcome.get().record());
        } catch (CancellationException e) {
            release(member);
            throw e;
        } catch (RuntimeException | OutOfMemoryError | InternalError e) {
            // Its next try, alone, reports the fault.
            failing = true;
        }
        release(member);
        outcome.ifPresent(intake::ran);
        if (!settled) {
            intake.leave(member.upload);
        }
    }

    private static void release(Member member) {
        Store.Claim claim = member.claim;
        Scratch scratch = member.scratch;
        try (claim;
                scratch) {
            member.attempt.abandon();
        }
    }
}
