package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Scratch;
import radcal.pipeline.Functions;
import radcal.pipeline.Stores;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Queues;

/** What all commands take, and how they print. */
abstract class StoreCommand implements Callable<Integer> {
    @Option(
            names = "--store",
            paramLabel = "STORE",
            description = "A folder, or s3://bucket[/prefix]. Default: RADCAL_STORE, or ./store.")
    @Nullable
    String store;

    @Option(names = "--json", description = "Print results as JSON.")
    boolean json;

    private PrintWriter out = new PrintWriter(Writer.nullWriter());
    private PrintWriter err = out;

    StoreCommand printingTo(PrintWriter results, PrintWriter messages) {
        out = results;
        err = messages;
        return this;
    }

    String location() {
        return store != null ? store : System.getenv().getOrDefault("RADCAL_STORE", "store");
    }

    /** The store, which must answer; a folder is made first if asked. */
    Store open(boolean create) throws IOException {
        Store opened = Stores.open(location());
        if (create && opened instanceof FolderStore folder && !Files.isDirectory(folder.root())) {
            Files.createDirectories(folder.root());
        }
        opened.check();
        return opened;
    }

    /** The store for a command that only reads it. A folder that does not exist counts as empty, and is not made. */
    Store openIfThere() throws IOException {
        Store opened = Stores.open(location());
        if (!(opened instanceof FolderStore folder) || Files.exists(folder.root())) {
            opened.check();
        } else if (!location().equals("store")) {
            err.println(Text.printable(
                    "radcal: there is no folder " + opened.location("") + ", so an empty store is assumed."));
        }
        return opened;
    }

    /** The queues of an S3 store that has some. */
    Optional<Queues> queues() {
        return location().startsWith("s3://") ? Queues.find(Bucket.of(location()), Functions.NAMES) : Optional.empty();
    }

    PrintWriter err() {
        return err;
    }

    /** Prints a line unless JSON is asked for. */
    void say(String pattern, Object... arguments) {
        if (!json) {
            out.println(Text.printable(Text.of(pattern, arguments)));
        }
    }

    /** Prints a value if JSON is asked for. */
    void emit(Object value) {
        if (json) {
            out.println(new String(Json.pretty(value), UTF_8));
        }
    }

    /** A status, as wide as the usual ones. */
    static String padded(String status) {
        return padded(status, 8);
    }

    static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    /** Prints a run's outcome, warnings and report. */
    void show(Store opened, RunRecord record) {
        say("{} {}", padded(record.status()), record.upload().key());
        say("         {}", record.message());
        record.warnings().forEach(warning -> say("         warning: {}", warning));
        say("         {}", opened.location(record.upload().product(RunRecord.REPORT)));
    }

    /** Prints the faults of a drain; false if there were none. */
    boolean reportFaults(Drain.Summary summary) {
        summary.faults()
                .forEach((upload, fault) -> err.println(
                        Text.printable("radcal: " + upload.key() + " is left to be tried again: " + fault)));
        return !summary.faults().isEmpty();
    }

    /** Says why a user's file is refused, and gives the exit status for that. */
    int refuse(InputException cause) {
        err.println("radcal: " + Text.printable(String.valueOf(cause.getMessage())));
        return Main.REJECTED;
    }

    /** Refuses a place where no file can be written, and returns it. */
    static Path writable(Path file) {
        if (Files.isDirectory(file)
                || !Files.isDirectory(requireNonNull(file.toAbsolutePath().getParent()))) {
            throw InputException.of("the output must be a file in a folder that exists. Correct --output.")
                    .in(file.toString());
        }
        return file;
    }

    static void requireReadable(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw InputException.of("there is no such file to read. Check the path.")
                    .in(file.toString());
        }
    }

    /** Puts a copy of a local file into the store. */
    static void upload(Store opened, String key, Path file) throws IOException {
        try (Scratch scratch = opened.scratch()) {
            opened.write(key, opened instanceof FolderStore ? Files.copy(file, scratch.newFile()) : file);
        }
    }
}
