package radcal.pipeline.maintenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.engine.Action;
import radcal.pipeline.engine.ActionJournal;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.Ledgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.Arrivals;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Takes uploads out of all coefficients and series, and puts them back. The uploads that this wakes are run by the drain's next {@link Drain#only}. */
public final class Withdrawals {
    private final Store store;
    private final Documents documents;
    private final Pipeline pipeline;
    private final ActionJournal journal;

    public Withdrawals(Drain drain) {
        store = drain.store();
        pipeline = drain.pipeline();
        journal = drain.journal();
        documents = new Documents(store);
    }

    /** Completes the changes by hand that others have left unfinished, and returns the uploads that must run again for them. */
    public static List<Upload> resume(Drain drain) {
        Withdrawals withdrawals = new Withdrawals(drain);
        List<Upload> changed = new ArrayList<>();
        drain.journal().forEachUnfinished(action -> {
            if (action.verb().equals(Action.CHOOSE)) {
                new CoefficientEditor(drain).resume(action);
            } else if (action.verb().equals(Action.EVENT)) {
                drain.journal().begin(action);
                drain.republish(action.subject());
            } else {
                changed.add(withdrawals.resume(action));
            }
        });
        return withdrawals.staleBeside(changed);
    }

    private Upload resume(Action action) {
        Upload upload = Upload.of(action.subject()).orElseThrow();
        // Its own command may have finished it meanwhile, and another may have undone it since.
        claimed(
                upload,
                run -> journal.holds(action)
                        && (action.verb().equals(Action.WITHDRAW) ? withdraw(run) >= 0 : restore(run)));
        if (action.verb().equals(Action.RESTORE)) {
            pipeline.wake(upload);
        }
        return upload;
    }

    /** Refuses a key that was never uploaded. */
    public Upload known(String key) {
        return Upload.of(Store.checked(key))
                .filter(upload -> store.head(key).isPresent()
                        || RunRecord.read(store, upload).isPresent()
                        || Withdrawal.holds(store, key))
                .orElseThrow(() -> InputException.of(
                        "there is no upload {}. Give its key as radcal status lists it.", Text.quote(key)));
    }

    /** Takes an upload out of all coefficients and series; returns the number of ledgers that it was in. */
    public int withdraw(Upload upload) {
        return claimed(upload, this::withdraw);
    }

    private int withdraw(Run run) {
        Upload upload = run.inputs().upload();
        Arrivals.forget(store, upload);
        String marker = Withdrawal.markerOf(upload.key());
        SortedMap<String, Tree> entries = run.ledgers().entries();
        // An earlier try may have taken some out already.
        documents.read(marker, Withdrawal.class).ifPresent(earlier -> entries.putAll(earlier.entries()));
        if (!entries.isEmpty()) {
            run.profile();
        }
        journal.begin(new Action(Action.WITHDRAW, upload.key()));
        documents.write(marker, new Withdrawal(upload.key(), entries));
        store.write(Withdrawal.copyOf(upload), new byte[0]);
        relabel(upload, true);
        run.ledgers()
                .takeBack(true, gone -> pipeline.jobOf(upload).orElseThrow().publish(run, gone));
        return entries.size();
    }

    /** Puts a withdrawn upload back; false if it was not withdrawn. */
    public boolean restore(Upload upload) {
        return claimed(upload, this::restore);
    }

    private void relabel(Upload upload, boolean withdrawn) {
        String key = upload.product(RunRecord.REPORT);
        store.read(key).ifPresent(page -> store.write(key, Report.withdrawn(page.bytes(), withdrawn)));
    }

    private boolean restore(Run run) {
        Upload upload = run.inputs().upload();
        String marker = Withdrawal.markerOf(upload.key());
        Optional<Withdrawal> withdrawal = documents.read(marker, Withdrawal.class);
        if (withdrawal.filter(found -> !found.entries().isEmpty()).isPresent()) {
            run.profile();
        }
        journal.begin(new Action(Action.RESTORE, upload.key()));
        withdrawal
                .map(Withdrawal::entries)
                .filter(entries -> !entries.isEmpty())
                .ifPresent(entries -> {
                    Set<String> ledgers = run.ledgers()
                            .contribute(entries.entrySet().stream()
                                    .collect(Collectors.toMap(
                                            entry -> Keyed.ledger(entry.getKey(), Tree.class), Map.Entry::getValue)));
                    pipeline.jobOf(upload).orElseThrow().publish(run, ledgers);
                });
        relabel(upload, false);
        store.delete(Withdrawal.copyOf(upload));
        store.delete(marker);
        return withdrawal.isPresent();
    }

    private <T> T claimed(Upload upload, Function<Run, T> work) {
        try (Store.Claim claim = store.awaitClaim(upload.key())) {
            return pipeline.aside(upload, Optional.empty(), run -> {
                claim.check();
                T result = work.apply(run);
                run.ledgers().wake(upload.key());
                return result;
            });
        }
    }

    /** The stale uploads of the same functions and instruments as some. What they contribute rests on what has changed. */
    public List<Upload> staleBeside(List<Upload> uploads) {
        return uploads.stream()
                .filter(upload -> !upload.instrument().isEmpty())
                .map(upload -> Keys.UPLOAD.folder(upload.function(), upload.instrument()))
                .distinct()
                .flatMap(prefix -> pipeline.survey().list(prefix).stream())
                .filter(Pipeline.Listing::stale)
                .map(Pipeline.Listing::upload)
                .filter(other -> Ledgers.noted(documents, other).stream()
                        .anyMatch(ledger -> pipeline.jobOf(other).orElseThrow().feedsCoefficients(ledger)))
                .toList();
    }

    /** The keys of the uploads that still contribute, though their files are gone. */
    public List<String> orphans(Set<String> present) {
        return gone(store, Keys.PRODUCT.folder(), present)
                .filter(upload -> !Ledgers.noted(documents, upload).isEmpty())
                .map(Upload::key)
                .toList();
    }

    /** The uploads with a result under a folder of {@code products/} whose keys are not among some. The folders of the others are not looked into. */
    public static Stream<Upload> gone(Store store, String folder, Set<String> present) {
        return store.folders(folder).stream().map(name -> folder + name + "/").flatMap(own -> {
            Optional<Upload> upload = RunRecord.uploadOf(own + RunRecord.FILE);
            return upload.filter(one -> present.contains(one.key())).isPresent()
                    ? Stream.empty()
                    : Stream.concat(
                            upload
                                    .filter(one -> store.head(one.product(RunRecord.FILE))
                                            .isPresent())
                                    .stream(),
                            gone(store, own, present));
        });
    }
}
