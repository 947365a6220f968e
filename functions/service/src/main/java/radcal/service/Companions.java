package radcal.service;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Finds the uploads that are waiting beside one that a worker is about to run, so that a backlog is published once. */
final class Companions implements Pipeline.Intake {
    private static final int MOST = 1000;
    /** A listing is read in steps of so many, up to the first in which none is due. */
    private static final int STEP = 32;

    private final Deployment deployment;
    private final Upload first;
    private final Consumer<RunRecord> ran;
    private final Set<Upload> taken = ConcurrentHashMap.newKeySet();
    private final Set<Upload> left = ConcurrentHashMap.newKeySet();

    Companions(Deployment deployment, Upload first, Consumer<RunRecord> ran) {
        this.deployment = deployment;
        this.first = first;
        this.ran = ran;
    }

    /**
     * Runs the first upload with those in this process's backlog. Where events come from a queue, whose backlog cannot be seen, a
     * folder that is {@code busy} is listed for them; their own events will then find nothing to do.
     */
    void run(boolean busy) {
        List<Upload> beside = deployment.backlog().beside(first, MOST);
        boolean queued = deployment.trigger() == Trigger.SQS || deployment.trigger() == Trigger.KAFKA;
        List<Upload> others =
                beside.isEmpty() && queued && busy && deployment.pipeline().isDue(first) ? listed() : beside;
        try {
            deployment
                    .pipeline()
                    .together(Stream.concat(Stream.of(first), others.stream()).toList(), this);
            taken.retainAll(left);
            List.copyOf(taken).forEach(this::alone);
        } finally {
            taken.forEach(deployment.backlog()::offer);
        }
    }

    private void alone(Upload upload) {
        try {
            deployment
                    .pipeline()
                    .process(upload, false)
                    .filter(Pipeline.Outcome::ran)
                    .ifPresent(this::ran);
            taken.remove(upload);
        } catch (UncheckedIOException e) {
            Logger.getLogger(Companions.class)
                    .debug("it goes back to the backlog, and its next try reports the fault", e);
        }
    }

    private List<Upload> listed() {
        List<Upload> due = new ArrayList<>();
        Iterator<Store.Entry> entries = deployment
                .store()
                .list(Keys.UPLOAD.folder(first.function(), first.instrument()), first.key())
                .iterator();
        for (int found = 1; found > 0 && due.size() < MOST; ) {
            List<Upload> some = new ArrayList<>();
            while (some.size() < STEP && entries.hasNext()) {
                Upload.of(entries.next().key()).ifPresent(some::add);
            }
            int before = due.size();
            Fanout.map(some, upload -> Optional.of(upload).filter(deployment.pipeline()::isDue))
                    .forEach(upload -> upload.ifPresent(due::add));
            found = due.size() - before;
        }
        return due;
    }

    @Override
    public boolean take(Upload upload) {
        if (deployment.backlog().remove(upload) && !upload.equals(first)) {
            taken.add(upload);
        }
        return true;
    }

    @Override
    public boolean redoesStale(Upload upload) {
        return false;
    }

    @Override
    public void ran(Pipeline.Outcome outcome) {
        ran.accept(outcome.record());
    }

    @Override
    public void leave(Upload upload) {
        left.add(upload);
    }
}
