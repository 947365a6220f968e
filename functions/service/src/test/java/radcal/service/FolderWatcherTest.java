package radcal.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;
import radcal.service.trigger.FolderWatcher;

class FolderWatcherTest {
    @Test
    @Timeout(120)
    void aFileIsAnnouncedOnlyOnceItsWriterHasClosedIt(@TempDir Path root) throws Exception {
        Outside.need(Files.isDirectory(Path.of("/proc/self/fd")), "Linux's /proc");
        Backlog backlog = new Backlog();
        Thread watcher = new Thread(new FolderWatcher(
                new FolderStore(root),
                entries -> entries.forEach(
                        entry -> backlog.offer(Upload.of(entry.key()).orElseThrow())),
                Duration.ofMillis(50)));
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

    @Test
    @Timeout(120)
    void aCircleOfLinksAndALinkToNowhereHoldUpNoOtherFolder(@TempDir Path root) throws Exception {
        Path broken = Files.createDirectories(root.resolve("in/ebb/a"));
        Files.createSymbolicLink(broken.resolve("circle"), broken.resolve("circle"));
        Files.createSymbolicLink(broken.resolve("nowhere"), root.resolve("gone"));
        Files.setPosixFilePermissions(Files.createDirectory(broken.resolve("closed")), Set.of());
        Files.writeString(Files.createDirectories(root.resolve("in/lab/z")).resolve("late.nc"), "whole");
        Backlog backlog = new Backlog();
        Thread watcher = new Thread(new FolderWatcher(
                new FolderStore(root),
                entries -> entries.forEach(
                        entry -> backlog.offer(Upload.of(entry.key()).orElseThrow())),
                Duration.ofMillis(50)));
        watcher.start();
        try {
            assertThat(backlog.take("lab").name()).isEqualTo("late.nc");
        } finally {
            watcher.interrupt();
            watcher.join();
        }
    }

    @Test
    @Timeout(120)
    void theNewestOfVeryManyFilesComesInASmallFirstLotAndAllFollow(@TempDir Path root) throws Exception {
        Path folder = Files.createDirectories(root.resolve("in/ebb/x"));
        for (int file = 0; file < 2100; file++) {
            Files.setLastModifiedTime(
                    Files.createFile(folder.resolve(file + ".csv")),
                    FileTime.fromMillis(file == 700 ? 2_000_000 : 1_000_000));
        }
        BlockingQueue<List<Store.Entry>> lots = new LinkedBlockingQueue<>();
        Thread watcher = new Thread(new FolderWatcher(
                new FolderStore(root),
                entries -> Optional.of(entries).filter(some -> !some.isEmpty()).ifPresent(lots::add),
                Duration.ZERO));
        watcher.start();
        try {
            List<Store.Entry> all = new ArrayList<>(lots.take());
            assertThat(all).hasSizeLessThan(20).anyMatch(entry -> entry.key().endsWith("/700.csv"));
            all.addAll(lots.take());
            assertThat(all).extracting(Store.Entry::key).hasSize(2100).doesNotHaveDuplicates();
        } finally {
            watcher.interrupt();
            watcher.join();
        }
    }
}
