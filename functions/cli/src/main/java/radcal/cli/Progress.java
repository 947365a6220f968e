package radcal.cli;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;
import radcal.core.Text;
import radcal.pipeline.store.Upload;

/** One line on a terminal that says what is in hand, and for how long. */
final class Progress implements AutoCloseable {
    private static final long TICK_MILLIS = 500;
    private static final int LONGEST_NAME = 40;
    private final PrintWriter err;
    private final @Nullable Timer timer;
    private String line = "";
    private long since;

    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
    Progress(PrintWriter err) {
        this.err = err;
        timer = System.console() != null ? new Timer(true) : null;
        if (timer != null) {
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            draw();
                        }
                    },
                    TICK_MILLIS,
                    TICK_MILLIS);
        }
    }

    void start(Upload upload, int queued) {
        start(upload.function() + " "
                + upload.name()
                        .substring(0, Math.min(LONGEST_NAME, upload.name().length())) + ", " + queued + " more to go");
    }

    synchronized void start(String work) {
        line = Text.printable(work);
        since = System.nanoTime();
    }

    private synchronized void draw() {
        if (!line.isEmpty()) {
            err.append("\r\033[K")
                    .append(line)
                    .append(" (")
                    .append(Long.toString((System.nanoTime() - since) / 1_000_000_000))
                    .append(" s)")
                    .flush();
        }
    }

    @Override
    public synchronized void close() {
        line = "";
        if (timer != null) {
            timer.cancel();
            err.append("\r\033[K").flush();
        }
    }
}
