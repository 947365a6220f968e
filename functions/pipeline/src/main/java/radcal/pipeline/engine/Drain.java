package radcal.pipeline.engine;

import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.Ledgers;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Processes uploads in this process until nothing is left to do. A fault of one does not stop the others. */
public final class Drain {
    private static final int MOST_PASSES = 4;

    private final Store store;
    private final Pipeline pipeline;
    private final ActionJournal journal;
    private final Function<Drain, List<Upload>> unfinished;
    private final StagedQueue queue = new StagedQueue();
    private final Map<Upload, Pipeline.Outcome> outcomes = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Map<Upload, String> faults = Collections.synchronizedMap(new LinkedHashMap<>());

    /** The place of each upload in the summary, which is where it was first queued. */
    private final Map<String, Integer> order = new ConcurrentHashMap<>();

    private final ObjIntConsumer<Upload> progress;
    private final Consumer<Pipeline> patrol;

    /** The last outcome of every upload that was looked at, and the message of each fault, which a later drain retries. */
    public record Summary(List<Pipeline.Outcome> outcomes, Map<Upload, String> faults) {}

    /** With {@code progress} told each upload as it starts, and how many are queued behind it. {@code patrol} follows the uploads, for what only the clock can bring about. {@code unfinished} completes the changes by hand that others left, and gives the uploads that must run for them. */
    public Drain(
            Store store,
            List<Job> jobs,
            Profiles profiles,
            ObjIntConsumer<Upload> progress,
            Consumer<Pipeline> patrol,
            Function<Drain, List<Upload>> unfinished) {
        this.unfinished = unfinished;
        this.patrol = patrol;
        this.store = store;
        this.progress = progress;
        pipeline = new Pipeline(store, jobs, profiles, this::enqueue).staged(queue::enter);
        journal = new ActionJournal(store);
    }

    private void enqueue(Upload upload) {
        order.putIfAbsent(upload.key(), order.size());
        queue.add(upload);
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** Completes the changes by hand that were left unfinished, if there are any. */
    public Optional<Summary> resume() {
        return store.list(Keys.ACTION.folder()).findAny().map(unused -> only(List.of()));
    }

    public Store store() {
        return store;
    }

    public ActionJournal journal() {
        return journal;
    }

    /** Draws an instrument's coefficients, series and alerts anew from its ledgers, under its present settings. */
    public void republish(String instrument) {
        Documents documents = new Documents(store);
        for (Job job : pipeline.jobs()) {
            Set<String> ledgers = Fanout.map(
                            store.list(Keys.UPLOAD.folder(job.name(), instrument))
                                    .flatMap(entry -> Upload.of(entry.key()).stream())
                                    .toList(),
                            upload -> Ledgers.noted(documents, upload))
                    .stream()
                    .flatMap(List::stream)
                    .collect(Collectors.toCollection(TreeSet::new));
            pipeline.publish(job.name(), instrument, ledgers);
            List<String> kinds = new Catalogue(store, instrument).kinds();
            job.kinds(pipeline.profile(instrument)).stream()
                    .filter(rules -> kinds.contains(rules.kind().name()))
                    .forEach(rules ->
                            pipeline.aside(Upload.of(job.name(), instrument, "event"), Optional.empty(), run -> {
                                rules.changed(run);
                                return rules;
                            }));
        }
    }

    /** Everything under {@code in/} that is new or can go on, and the stale too if asked. */
    public Summary all(boolean redoStale) {
        return matching(key -> true, redoStale);
    }

    /** The same of the uploads whose keys pass a test, and whatever those wake. */
    public Summary matching(Predicate<String> wanted, boolean redoStale) {
        resume();
        List<Upload> uploads = new ArrayList<>();
        Function<Upload, String> marked = OpenRuns.all(store);
        Survey survey = pipeline.survey();
        List<Pipeline.Listing> runs = survey.records(Keys.UPLOAD.folder(), wanted);
        List<Boolean> settled = Fanout.map(runs, run -> survey.settled(run, redoStale));
        for (int i = 0; i < runs.size(); i++) {
            Upload upload = runs.get(i).upload();
            if (!settled.get(i)) {
                uploads.add(upload);
            } else if (!runs.get(i).status().equals(RunRecord.WITHDRAWN)) {
                RunRecord record = runs.get(i).record().orElseThrow();
                if (!record.status().replace(RunRecord.DONE, "").equals(marked.apply(upload))) {
                    OpenRuns.mend(store, upload);
                }
                outcomes.put(upload, new Pipeline.Outcome(record, false));
            }
        }
        return run(uploads, redoStale, redoStale);
    }

    /** Some uploads, stale or not, and whatever they wake. */
    public Summary only(List<Upload> uploads) {
        return run(
                Stream.concat(uploads.stream(), unfinished.apply(this).stream()).toList(), true, false);
    }

    private Summary run(List<Upload> uploads, boolean redoStale, boolean redoOthers) {
        if (!uploads.isEmpty()) {
            store.checkShared();
        }
        pipeline.upgrade();
        List<Upload> next = uploads;
        for (int pass = 0; pass < MOST_PASSES && (pass == 0 || !next.isEmpty()); pass++) {
            Set<Upload> asked = Set.copyOf(next);
            next.stream()
                    .sorted(Comparator.comparingInt(
                            upload -> pipeline.functions().indexOf(upload.function())))
                    .forEach(this::enqueue);
            boolean redo = redoStale || pass > 0;
            Predicate<Upload> redone = upload -> redo && asked.contains(upload);
            queue.run(upload -> together(upload, redone).stream()
                    .map(left -> step(left, redone.test(left)))
                    .reduce(true, Boolean::logicalAnd));
            // Only a table's content says whether it publishes, so users that ran before their publishers run once
            // more.
            Pipeline look = pipeline.snapshot();
            next = queue.size() > 0
                    ? List.of()
                    : outcomes.values().stream()
                            .filter(outcome -> (outcome.ran() || redoOthers)
                                    && !faults.containsKey(outcome.record().upload())
                                    && look.stale(outcome.record()))
                            .map(outcome -> outcome.record().upload())
                            .toList();
        }
        queue.waiting().forEach(upload -> faults.put(upload, "not tried, after several faults in a row"));
        pipeline.index();
        if (faults.isEmpty()) {
            journal.finish();
            pipeline.publishPostponed(Instant.MAX);
            patrol.accept(pipeline);
        } else if (!outcomes.isEmpty()) {
            patrolAmidFaults();
        }
        return new Summary(
                outcomes.values().stream()
                        .sorted(Comparator.comparing((Pipeline.Outcome outcome) ->
                                order.getOrDefault(outcome.record().input().key(), -1)))
                        .toList(),
                faults);
    }

    /** One instrument's fault must not keep the others' alerts unsent. */
    private void patrolAmidFaults() {
        try {
            patrol.accept(pipeline);
        } catch (UncheckedIOException e) {
            System.getLogger(Drain.class.getName())
                    .log(System.Logger.Level.DEBUG, "the next drain sends the alerts", e);
        }
    }

    /** Runs an upload with those that are queued beside it, and returns those that must still run alone. */
    private List<Upload> together(Upload first, Predicate<Upload> redoStale) {
        List<Upload> beside = queue.beside(first, Batch.MOST_UPLOADS);
        Set<Upload> left = Collections.synchronizedSet(new LinkedHashSet<>(List.of(first)));
        if (!beside.isEmpty()) {
            pipeline.together(Stream.concat(Stream.of(first), beside.stream()).toList(), new Pipeline.Intake() {
                @Override
                public boolean take(Upload upload) {
                    boolean taken = upload.equals(first) ? left.remove(first) : queue.remove(upload);
                    if (taken) {
                        progress.accept(upload, queue.size());
                    }
                    return taken;
                }

                @Override
                public boolean redoesStale(Upload upload) {
                    return redoStale.test(upload);
                }

                @Override
                public void ran(Pipeline.Outcome outcome) {
                    note(outcome);
                }

                @Override
                public void leave(Upload upload) {
                    left.add(upload);
                }
            });
        }
        return List.copyOf(left);
    }

    private void note(Pipeline.Outcome outcome) {
        outcomes.merge(
                outcome.record().upload(),
                outcome,
                (before, now) -> new Pipeline.Outcome(now.record(), before.ran() || now.ran()));
        faults.remove(outcome.record().upload());
    }

    private boolean step(Upload upload, boolean redoStale) {
        progress.accept(upload, queue.size());
        try {
            pipeline.process(upload, redoStale).ifPresent(this::note);
            faults.remove(upload);
            return true;
        } catch (RuntimeException | OutOfMemoryError | InternalError e) {
            faults.put(upload, Failures.describe(e));
            // Damage is one instrument's, and no sign that the store is down.
            return e instanceof Damaged;
        }
    }
}
