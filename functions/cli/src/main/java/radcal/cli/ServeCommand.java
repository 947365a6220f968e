package radcal.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radcal.pipeline.store.Store;

@Command(description = "Watch a folder store, or consume an S3 store's queues, and show the dashboard.")
final class ServeCommand extends StoreCommand {
    @Option(names = "--port", paramLabel = "N", description = "Default: 8080; 0 takes a free one.")
    int port = 8080;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Default: 127.0.0.1. Any other needs RADCAL_TOKEN.")
    String host = "127.0.0.1";

    @Override
    public Integer call() throws IOException, InterruptedException {
        Store opened = open(true);
        err().println("Serving " + opened.location("") + " at " + Service.start(location(), queues(), host, port));
        // The service ends the process, on a signal.
        Thread.currentThread().join();
        return 0;
    }
}
