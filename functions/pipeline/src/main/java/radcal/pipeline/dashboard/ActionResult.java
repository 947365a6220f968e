package radcal.pipeline.dashboard;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;

/** How an action ended, in a word or two and in sentences, with the uploads that it ran. */
record ActionResult(String heading, String sentences, List<ActionLog.Ran> runs) {
    static final String DONE = "Done";
    static final String UNCHANGED = "Nothing was changed";
    private static final int MOST_RUNS = 50;

    ActionResult(String heading, String sentences) {
        this(heading, sentences, List.of());
    }

    /** With what became of the uploads that ran for an action. */
    static ActionResult ran(String sentence, Drain.Summary summary) {
        List<RunRecord> runs = summary.outcomes().stream()
                .filter(Pipeline.Outcome::ran)
                .map(Pipeline.Outcome::record)
                .sorted(Comparator.comparing(record -> record.status().equals(RunRecord.DONE)))
                .toList();
        SortedMap<String, Long> counts =
                runs.stream().collect(Collectors.groupingBy(RunRecord::status, TreeMap::new, Collectors.counting()));
        String outcome = runs.isEmpty()
                ? ""
                : runs.size() == 1
                        ? Text.of(
                                " {} ran, and is {}.",
                                runs.get(0).upload().key(),
                                runs.get(0).status())
                        : Text.of(
                                " {} ran: {}.",
                                Text.count(runs.size(), "upload"),
                                counts.entrySet().stream()
                                        .map(count -> count.getValue() + " " + count.getKey())
                                        .toList());
        String cause = runs.stream()
                .filter(record -> !record.status().equals(RunRecord.DONE))
                .findFirst()
                .map(record -> " " + record.message())
                .orElse("");
        String faults = summary.faults().isEmpty()
                ? ""
                : Text.of(
                        " {} failed, and will be tried again: {}",
                        Text.count(summary.faults().size(), "run"),
                        summary.faults().values().iterator().next());
        String heading = !faults.isEmpty()
                ? "Failed"
                : counts.containsKey(RunRecord.REJECTED)
                        ? (counts.size() == 1 ? "Rejected" : "Partly rejected")
                        : counts.containsKey(RunRecord.WAITING) ? "Waiting" : DONE;
        return new ActionResult(
                heading,
                (sentence + outcome + cause + faults).strip(),
                runs.stream().limit(MOST_RUNS).map(record -> row(record, false)).toList());
    }

    static ActionLog.Ran row(RunRecord record, boolean checked) {
        return new ActionLog.Ran(record.upload().key(), record.status(), record.message(), record.warnings(), checked);
    }
}
