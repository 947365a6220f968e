package radcal.core.format;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Temporary files of one run, gone when it closes. Those of a killed process go when the next one starts. */
public final class Scratch implements AutoCloseable {
    /** Containers that share a volume do not share process numbers, so each sweeps only its own. */
    private static final String ANY_HOST = "radcal-scratch-";

    private static final String PREFIX =
            ANY_HOST + Integer.toHexString(Objects.hashCode(System.getenv("HOSTNAME"))) + "-";

    /** No run lasts this long, so an untouched folder of another container is dead. */
    private static final Duration ABANDONED = Duration.ofDays(2);

    private static final String OWN = PREFIX + ProcessHandle.current().pid() + "-";
    private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(1);
    private static final Map<Path, Long> SWEPT = new ConcurrentHashMap<>();
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private static final AtomicLong NAMES = new AtomicLong(System.nanoTime());
    private final Path parent;
    private @Nullable Path folder;

    /** In the system's temporary folder. */
    public Scratch() {
        this(Path.of(System.getProperty("java.io.tmpdir")));
    }

    /** In a folder, which is made when first needed. */
    public Scratch(Path parent) {
        this.parent = parent;
    }

    /** The path for a new file. */
    public synchronized Path newFile() {
        try {
            if (folder == null) {
                Path own = reserve(parent);
                folder = Files.createDirectory(own);
                if (parent.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
                }
            }
            return folder.resolve("f" + NAMES.incrementAndGet());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Work with a file. */
    public interface Use {
        void with(Path file) throws IOException;
    }

    /** Gives some work the path for one new file directly in a folder that is private already. The file is gone afterwards. */
    public static void once(Path parent, Use work) throws IOException {
        Path file = reserve(parent);
        try {
            work.with(file);
        } finally {
            file.toFile().delete();
            OPEN.remove(file);
        }
    }

    private static Path reserve(Path parent) throws IOException {
        if (!Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        long now = System.nanoTime();
        if (SWEPT.merge(parent, now, (last, unused) -> now - last > BETWEEN_SWEEPS.toNanos() ? now : last) == now) {
            sweep(parent);
        }
        Path own = parent.resolve(OWN + NAMES.incrementAndGet());
        OPEN.add(own);
        return own;
    }

    private static void sweep(Path parent) throws IOException {
        try (DirectoryStream<Path> others = Files.newDirectoryStream(
                parent, path -> path.getFileName().toString().startsWith(ANY_HOST))) {
            for (Path other : others) {
                if (!OPEN.contains(other) && !Files.isSymbolicLink(other) && dead(other)) {
                    remove(other, false);
                }
            }
        }
    }

    /** In a container Java always has the same number, so a folder with this process's number may be an earlier one's. */
    private static boolean dead(Path other) {
        Instant touched = Instant.ofEpochMilli(other.toFile().lastModified());
        Matcher owner = Pattern.compile(PREFIX + "(\\d{1,9})-.*")
                .matcher(other.getFileName().toString());
        if (!owner.matches()) {
            return touched.isBefore(Instant.now().minus(ABANDONED));
        }
        return ProcessHandle.of(Long.parseLong(owner.group(1)))
                .map(process -> process.equals(ProcessHandle.current())
                        && process.info()
                                .startInstant()
                                .filter(touched::isBefore)
                                .isPresent())
                .orElse(true);
    }

    @Override
    public synchronized void close() {
        if (folder != null) {
            remove(folder, true);
            OPEN.remove(folder);
            folder = null;
        }
    }

    private static void remove(Path folder, boolean own) {
        File[] files = folder.toFile().listFiles();
        for (File file : files == null ? new File[0] : files) {
            if (own) {
                empty(file);
            }
            file.delete();
        }
        folder.toFile().delete();
    }

    /** A mapped file holds its disk space until the collector unmaps it, unless it is emptied first. */
    private static void empty(File file) {
        try (RandomAccessFile open = new RandomAccessFile(file, "rw")) {
            open.setLength(0);
        } catch (IOException ignored) {
            // Deleting it is all that is left to try.
        }
    }
}
