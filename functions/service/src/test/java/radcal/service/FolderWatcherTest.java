package radcal.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.store.FolderStore;

class FolderWatcherTest {
    @Test
    @Timeout(120)
    void aFileIsAnnouncedOnlyOnceItsWriterHasClosedIt(@TempDir Path root) throws Exception {
        Outside.need(Files.isDirectory(Path.of("/proc/self/fd")), "Linux's /proc");
        Backlog backlog = new Backlog();
        Thread watcher = new Thread(new FolderWatcher(new FolderStore(root), backlog, Duration.ofMillis(50)));
        watcher.start();
        try {
            Path folder = Files.createDirectories(root.resolve("in/ebb/x"));
            try (OutputStream slow = Files.newOutputStream(folder.resolve("a-slow.csv"))) {
                slow.write(1);
                Files.writeString(folder.resolve("b.csv.part"), "ignored");
                for (String name : List.of("c.csv", "d.csv")) {
                    Files.writeString(folder.resolve(name), "whole");
                    assertThat(backlog.take("ebb").name()).isEqualTo(name);
                }
            }
            assertThat(backlog.take("ebb").name()).isEqualTo("a-slow.csv");
        } finally {
            watcher.interrupt();
            watcher.join();
        }
    }
}
