package radcal.pipeline.store;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Once;
import radcal.core.format.Scratch;

/** A store in a folder. Writes are renames, and claims are file locks, which the system frees when a process dies. */
public final class FolderStore implements Store {
    private static final String WORK = ".work";
    private static final boolean UNIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    /** Closing any channel of a file drops all of a process's locks on it, so each lock file is opened once and kept. */
    private static final Map<Path, FileChannel> LOCK_FILES = new ConcurrentHashMap<>();

    private final Path root;
    private final Path work;
    private final Supplier<Path> realRoot = new Once<>(() -> Io.of(() -> root().toRealPath()));
    private final List<Notifier> notifiers;

    private final Supplier<FileChannel> locks = new Once<>(() -> LOCK_FILES.computeIfAbsent(
            Io.of(() -> Files.createDirectories(root().resolve(WORK)).toRealPath()),
            folder -> Io.of(() ->
                    FileChannel.open(folder.resolve("locks"), StandardOpenOption.CREATE, StandardOpenOption.WRITE))));

    /** The root as people are told it. */
    private final Path shown;

    public FolderStore(Path root) {
        this(root, List.of());
    }

    public FolderStore(Path root, List<Notifier> notifiers) {
        this.notifiers = notifiers;
        Path here = Path.of("").toAbsolutePath();
        shown = root.normalize().startsWith(here) ? here.relativize(root.normalize()) : root.normalize();
        this.root = root.toAbsolutePath().normalize();
        work = this.root.resolve(WORK);
    }

    public Path root() {
        return root;
    }

    @Override
    public void check() {
        if (!Files.isDirectory(root)) {
            throw new UncheckedIOException(
                    new IOException("there is no folder " + location("") + "; name the store with --store"));
        }
    }

    @Override
    public String location(String key) {
        String path = shown.resolve(key).toString();
        return path.isEmpty() ? "." : path;
    }

    @Override
    public Scratch scratch() {
        return new Scratch(work);
    }

    private Path path(String key) {
        return root.resolve(Store.checked(key));
    }

    /** The file of a key, if there is one, which no link may place outside the store. */
    private Optional<Path> existing(String key) throws IOException {
        Path path = path(key);
        if (!path.toFile().isFile()) {
            return Optional.empty();
        }
        try {
            if (!path.toRealPath().startsWith(realRoot.get())) {
                throw InputException.of(
                                "this is a link that leads outside the store. Copy the file in, or make a hard link.")
                        .in(key);
            }
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        return Optional.of(path);
    }

    @Override
    public Optional<Entry> head(String key) {
        Path path = path(key);
        return Io.of(() -> {
            try {
                return path.toFile().isFile() ? Optional.of(entry(key, path)) : Optional.empty();
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
        });
    }

    private static Entry entry(String key, Path path) throws IOException {
        // A copy can keep size and modification time, but not the time of change.
        Map<String, Object> about = Files.readAttributes(
                path, UNIX ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime,creationTime");
        long size = (Long) requireNonNull(about.get("size"));
        FileTime modified = (FileTime) requireNonNull(about.get("lastModifiedTime"));
        FileTime changed = (FileTime) requireNonNull(about.get(UNIX ? "ctime" : "creationTime"));
        return new Entry(
                key,
                size,
                size + "-" + modified.to(TimeUnit.NANOSECONDS) + "-" + changed.to(TimeUnit.NANOSECONDS),
                modified.toInstant());
    }

    @Override
    public Optional<Blob> read(String key) {
        return Io.of(() -> {
            try {
                Optional<Path> file = existing(key);
                if (file.isEmpty()) {
                    return Optional.empty();
                }
                byte[] bytes = Files.readAllBytes(file.get());
                return Optional.of(new Blob(bytes, Digest.of(bytes)));
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
        });
    }

    @Override
    public Optional<String> tag(String key) {
        return read(key).map(Blob::tag);
    }

    @Override
    public Optional<Path> fetch(Entry entry, Scratch scratch) {
        return head(entry.key())
                .filter(now -> now.version().equals(entry.version()))
                .flatMap(now -> Io.of(() -> existing(now.key())));
    }

    @Override
    public void write(String key, byte[] bytes) {
        Path target = path(key);
        // Neither is missed after a power cut, and each is passed over if it is not whole.
        boolean durable = !Keys.EXISTENCE_MARKER.isAbove(key) && !Keys.LISTING.isAbove(key);
        Io.of(() -> {
            Scratch.once(work, file -> {
                try (FileChannel channel =
                        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
                        channel.write(rest);
                    }
                    if (durable) {
                        channel.force(true);
                    }
                }
                place(file, target, durable);
            });
            return target;
        });
    }

    @Override
    public void write(String key, Path file) {
        Path target = path(key);
        Io.of(() -> {
            flush(file);
            place(file, target, true);
            return target;
        });
    }

    /** Moves a file that is on the disk. */
    private void place(Path file, Path target, boolean durable) throws IOException {
        Path folder = requireNonNull(target.getParent());
        Path known = folder;
        while (!known.toFile().exists()) {
            known = requireNonNull(known.getParent());
        }
        if (!known.toRealPath().startsWith(realRoot.get())) {
            throw new IOException(known + " is a link that leads outside the store");
        }
        if (!known.equals(folder)) {
            Files.createDirectories(folder);
        }
        Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
        for (Path made = folder; durable && made != null && made.startsWith(known); made = made.getParent()) {
            flush(made);
        }
    }

    @Override
    public Runnable prepare(String key, Path file) {
        prepareGrowing(file);
        return () -> {};
    }

    @Override
    public void prepareGrowing(Path file) {
        Background.run(() -> {
            try {
                flush(file);
            } catch (IOException e) {
                // The system may report a failed flush only once, so the file must not be stored.
                file.toFile().delete();
            }
        });
    }

    /** Each write is on the disk before the next begins, so a result that survives a power cut has all that it names. */
    private static void flush(Path path) throws IOException {
        boolean folder = Files.isDirectory(path);
        // Windows cannot open a folder, and keeps a journal of its renames.
        if (!folder || File.separatorChar == '/') {
            try (FileChannel channel = FileChannel.open(
                    path, Files.isWritable(path) && !folder ? StandardOpenOption.WRITE : StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    @Override
    public boolean swap(String key, byte[] bytes, @Nullable String tag) {
        return ifTagged(key, tag, () -> write(key, bytes));
    }

    @Override
    public boolean delete(String key, String tag) {
        return ifTagged(key, tag, () -> delete(key));
    }

    private boolean ifTagged(String key, @Nullable String tag, Runnable change) {
        Claim lock = claim("swap:" + key).orElse(null);
        if (lock == null) {
            return false;
        }
        try (lock) {
            boolean unchanged = tag(key).equals(Optional.ofNullable(tag));
            if (unchanged) {
                change.run();
            }
            return unchanged;
        }
    }

    @Override
    public void delete(String key) {
        Io.of(() -> {
            boolean gone = existing(key).isPresent() && Files.deleteIfExists(path(key));
            if (gone) {
                flush(requireNonNull(path(key).getParent()));
            }
            return gone;
        });
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        List<String> keys = new ArrayList<>();
        collect(prefix, keys, 0);
        return keys.stream().filter(key -> key.compareTo(after) > 0).sorted().flatMap(key -> head(key).stream());
    }

    private void collect(String prefix, List<String> keys, int depth) {
        for (String name : names(prefix)) {
            Path path = root.resolve(prefix + name);
            // A linked folder is entered, so that its files are refused aloud, but a circle of links ends.
            if (!path.toFile().isDirectory()) {
                keys.add(prefix + name);
            } else if (depth < 32) {
                collect(prefix + name + "/", keys, depth + (Files.isSymbolicLink(path) ? 16 : 1));
            }
        }
    }

    private List<String> names(String prefix) {
        File folder = path(prefix.substring(0, prefix.length() - 1)).toFile();
        String[] names = folder.list();
        // The folder may have been made between the two looks.
        names = names == null && folder.isDirectory() ? folder.list() : names;
        if (names == null && folder.isDirectory()) {
            throw new UncheckedIOException(new AccessDeniedException(folder.toString()));
        }
        return names == null ? List.of() : List.of(names);
    }

    @Override
    public List<String> folders(String prefix) {
        return names(prefix).stream()
                .filter(name -> Files.isDirectory(root.resolve(prefix + name)))
                .sorted()
                .toList();
    }

    @Override
    public Optional<Claim> claim(String key) {
        try {
            FileLock lock = locks.get().tryLock(Long.parseUnsignedLong(Digest.of(key), 16) >>> 2, 1, false);
            return lock == null
                    ? Optional.empty()
                    : Optional.of(() -> Io.of(() -> {
                        lock.release();
                        return lock;
                    }));
        } catch (OverlappingFileLockException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public List<Notifier> notifiers() {
        return notifiers;
    }
}
