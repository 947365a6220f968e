package radcal.cli;

import java.util.List;
import java.util.Optional;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A command that changes a store by hand, and then runs the uploads that were waiting for that. */
abstract class ChangingCommand extends StoreCommand {
    /** What a change did, in sentences, with the runs that followed from it. */
    record Changed(List<String> changes, Optional<String> version, List<RunRecord> runs) {}

    /** Runs some uploads again with those that were woken, and prints all. */
    int conclude(Store opened, Drain drain, List<Upload> again, List<String> changes, Optional<String> version) {
        changes.forEach(change -> say("{}", change));
        Drain.Summary summary = drain.only(again);
        List<RunRecord> ran = summary.outcomes().stream()
                .filter(Pipeline.Outcome::ran)
                .map(Pipeline.Outcome::record)
                .toList();
        ran.forEach(record -> show(opened, record));
        say("Products that this has made stale stay until radcal reprocess; radcal status lists them.");
        emit(new Changed(changes, version, ran));
        return reportFaults(summary) ? Main.FAULT : 0;
    }

    static Drain drain(Store opened) {
        return Functions.drain(opened, null, (upload, queued) -> {});
    }
}
