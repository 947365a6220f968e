package radcal.pipeline.job;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.format.Scratch;
import radcal.core.matchup.collocation.Outline;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Documents;
import radcal.pipeline.profile.ResponseFile;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/**
 * A key that a run read, or looked for.
 *
 * @param version the store's, for an upload; it saves reading one that is untouched
 * @param digest of its content then; blank if it was absent
 * @param partner whether a change runs the upload again, and does not just make it stale
 * @param observed for coefficients and indexes, the times that matter; the digest is then of what holds at those
 */
public record Dependency(
        String key, String version, String digest, boolean partner, Optional<Dependency.Span> observed) {
    /** Seconds since 1970, both included. With a {@code scene}, the entries that may meet it in place matter, and those times are its own. */
    public record Span(double from, double to, Optional<Above> above, Optional<Outline> scene) {
        Span(double from, double to) {
            this(from, to, Optional.empty());
        }

        public Span(double from, double to, Optional<Above> above) {
            this(from, to, above, Optional.empty());
        }

        /** An empty span has its end before its start. */
        boolean touches(double first, double last) {
            return from <= to && last >= from && first <= to;
        }
    }

    /** Further times at which an entry matters only if one of its marks is above the one here. */
    public record Above(double from, double to, double[] marks) {
        public boolean passedBy(double first, double last, double[] others) {
            return last >= from
                    && first <= to
                    && others.length == marks.length
                    && IntStream.range(0, marks.length).anyMatch(i -> others[i] > marks[i]);
        }
    }

    Dependency(String key, String version, String digest, boolean partner) {
        this(key, version, digest, partner, Optional.empty());
    }

    /** Whether a change must be announced to the run's upload. One that only an entry above its marks concerns is woken by name. */
    public boolean announced() {
        return observed.filter(span -> span.above.isPresent() && span.from > span.to)
                .isEmpty();
    }

    /** Whether the key's content is no longer what it was for a run. A withdrawn upload is absent, and an expired one unchanged. */
    public boolean changed(Store store, RunRecord run, Optional<Job> job) {
        if (observed.isPresent() && !Keys.LATEST.fits(key)) {
            return !TimeIndex.fingerprint(
                            store.memo(key, () -> TimeIndex.covering(key, new Documents(store).bytes(key))),
                            observed.get())
                    .equals(digest);
        }
        if (observed.isPresent()) {
            Holdings now =
                    store.memo(key, () -> Catalogue.timelineOf(store, key).inForce());
            return !now.fingerprint(observed.get().from, observed.get().to).equals(digest)
                    && job.filter(own -> negligible(store, run, own, now, observed.get()))
                            .isEmpty();
        }
        if (Keys.TIMELINE.isAbove(key)) {
            return changedBefore(store, run);
        }
        if (!Keys.UPLOAD.isAbove(key)) {
            return !store.memo(
                            List.of(key),
                            () -> ResponseFile.digest(store, key)
                                    .or(() -> store.read(key).map(blob -> Digest.of(blob.bytes())))
                                    .orElse(""))
                    .equals(digest);
        }
        Optional<Store.Entry> entry = store.head(key);
        if ((entry.isPresent() || !digest.isEmpty()) && Withdrawal.holds(store, key)) {
            return !digest.isEmpty();
        }
        if (entry.isEmpty() || entry.get().version().equals(version)) {
            return false;
        }
        try (Scratch scratch = store.scratch()) {
            return digest.isEmpty()
                    || !store.fetch(entry.get(), scratch)
                            .map(FileDigest::of)
                            .orElse("")
                            .equals(digest);
        }
    }

    /** Whether the periods are the same, and each has only been refitted in a way that the job says does not matter. */
    private boolean negligible(Store store, RunRecord run, Job job, Holdings now, Span span) {
        String[] parts = key.split("/", -1);
        Catalogue catalogue = new Catalogue(store, parts[1]);
        return now.fingerprint(
                        span.from,
                        span.to,
                        period -> run.coefficientPeriods().stream()
                                .filter(use -> use.kind().equals(parts[2])
                                        && use.validFrom().equals(period.validFrom())
                                        && use.source().equals(Period.FITTED)
                                        && !use.pinned()
                                        && period.source().equals(Period.FITTED))
                                .map(RunRecord.Use::version)
                                .filter(used -> store.memo(
                                        List.of(key, used, period.version()),
                                        () -> job.sameEffect(catalogue, parts[2], used, period.version())))
                                .findFirst()
                                .orElse(period.version()))
                .equals(digest);
    }

    /** A record of the first release has no times, but its data was observed before it ran. */
    private boolean changedBefore(Store store, RunRecord run) {
        List<String> used =
                Stream.ofNullable(run.coefficients().get(key.split("/", -1)[2])).toList();
        double finished = (double) Instant.parse(run.finished()).getEpochSecond();
        return !Catalogue.timelineOf(store, key)
                .inForce()
                .versions(Double.NEGATIVE_INFINITY, used.isEmpty() ? Double.MAX_VALUE : finished)
                .equals(used);
    }

    /** Whether this is an upload that the run read, and that has been deleted since. */
    public boolean expired(Store store) {
        return Keys.UPLOAD.isAbove(key)
                && !digest.isEmpty()
                && store.head(key).isEmpty()
                && !Withdrawal.holds(store, key);
    }
}
