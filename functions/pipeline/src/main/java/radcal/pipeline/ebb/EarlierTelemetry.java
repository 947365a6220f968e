package radcal.pipeline.ebb;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Enters the telemetry that a release before the watch has calibrated, once for each store. The products stay as they are. */
final class EarlierTelemetry {
    private EarlierTelemetry() {}

    /** With {@code aside} doing some work on an upload's file in a run that leaves no record. */
    static void enter(Store store, BiConsumer<Upload, Consumer<Run>> aside) {
        String done = Keys.UPGRADED.of("telemetry");
        if (store.head(done).isPresent()
                || store.folders(Keys.UPLOAD.folder("ebb")).isEmpty()) {
            return;
        }
        List<Upload> uploads = store.list(Keys.UPLOAD.folder("ebb"))
                .flatMap(entry -> Upload.of(entry.key()).stream())
                .toList();
        List<Upload> earlier =
                Fanout.map(uploads, upload -> Optional.of(upload).filter(one -> isEarlier(store, one))).stream()
                        .flatMap(Optional::stream)
                        .toList();
        boolean whole = true;
        for (List<Upload> own : earlier.stream()
                .collect(Collectors.groupingBy(Upload::instrument))
                .values()) {
            try {
                Set<String> ledgers = new TreeSet<>();
                own.forEach(upload -> {
                    Store.Claim claim = store.awaitClaim(upload.key());
                    try (claim) {
                        if (!Withdrawal.holds(store, upload.key())) {
                            aside.accept(upload, run -> ledgers.addAll(enter(run)));
                        }
                    }
                });
                aside.accept(own.get(0), run -> new EbbJob().publish(run, ledgers));
            } catch (InputException | Damaged e) {
                // Every run of that instrument says what is wrong, and this is tried again.
                whole = false;
            }
        }
        if (whole) {
            store.write(done, new byte[0]);
        }
    }

    /** A run of this release depends on the faults of its channels' telemetry. */
    private static boolean isEarlier(Store store, Upload upload) {
        return RunRecord.read(store, upload)
                .filter(record -> !record.status().equals(RunRecord.REJECTED)
                        && record.dependencies().stream().noneMatch(one -> Keys.WATCH.fits(one.key())))
                .isPresent();
    }

    /** A buoy's file, or one that is now refused, enters nothing. */
    private static Set<String> enter(Run run) {
        run.profile();
        try (Recognised file = run.inputs().recognised()) {
            Set<String> ledgers = new TreeSet<>();
            EbbJob.byChannel(run, EbbJob.read(run, file.read(Content.TELEMETRY)))
                    .forEach((channel, entries) -> ledgers.addAll(run.ledgers()
                            .contribute(new TelemetryMonitor(run, channel)
                                    .entries(entries.stream()
                                            .map(TelemetryReader.Entry::telemetry)
                                            .toList()))));
            return ledgers;
        } catch (InputException | Waiting e) {
            return Set.of();
        }
    }
}
