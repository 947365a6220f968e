package radcal.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import radcal.pipeline.Functions;
import radcal.pipeline.engine.RunRecord;
import radcal.pipeline.store.Json;
import radcal.pipeline.store.Queues;
import radcal.pipeline.store.Store;

@Command(description = "List every upload with its state, and an S3 store's dead letters.")
final class StatusCommand extends StoreCommand {
    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        ObjectNode all = Json.object();
        ArrayNode runs = all.putArray("runs");
        Functions.pipeline(opened, upload -> {}).list("in/", "").forEach(run -> {
            String state = run.stale() ? "stale" : run.status();
            String message = run.record().map(RunRecord::message).orElse("");
            runs.addObject()
                    .put("key", run.upload().key())
                    .put("status", run.status())
                    .put("stale", run.stale())
                    .put("message", message);
            say(
                    "{} {}  {}",
                    state + " ".repeat(8 - state.length()),
                    run.upload().key(),
                    message);
        });
        long stale =
                runs.valueStream().filter(run -> run.path("stale").asBoolean()).count();
        say(
                "{} upload(s){}.",
                runs.size(),
                stale > 0 ? "; radcal reprocess redoes the " + stale + " that are out of date" : "");
        List<Queues.DeadLetters> dead = queues().stream()
                .flatMap(queues -> Functions.NAMES.stream().flatMap(function -> queues.deadLetters(function).stream()))
                .toList();
        dead.stream()
                .filter(letters -> letters.count() > 0)
                .forEach(letters -> say(
                        "{} has {} dead letter(s), among them {}. Mend the cause, then run radcal redrive.",
                        letters.queue(),
                        letters.count(),
                        letters.keys()));
        emit(all.set("dead_letters", Json.tree(dead)));
        return runs.valueStream().anyMatch(run -> run.path("status").asText().equals(RunRecord.REJECTED))
                ? Main.REJECTED
                : 0;
    }
}
