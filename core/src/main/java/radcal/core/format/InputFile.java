package radcal.core.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;

/**
 * A local file to read, with the name that messages give it, room for what it unpacks to, and what has been found in it. It may
 * still be arriving, and each read waits for as much as it needs.
 */
public record InputFile(Path path, String name, Scratch scratch, Inventory inventory, Arrival arrival) {
    private static final byte[] HDF5 = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};
    private static final int HEAD = 4096 + 8;

    /** What a file's first bytes say it is. */
    public enum Kind {
        HDF5,
        CLASSIC,
        TIFF,
        ZIP,
        GZIP,
        XML,
        OTHER
    }

    /** A file that has not been read yet. */
    public InputFile(Path path, String name, Scratch scratch) {
        this(path, name, scratch, new Inventory(), Arrival.COMPLETE);
    }

    /** The file, once all of it is there. */
    @Override
    public Path path() {
        arrival.awaitAll();
        return path;
    }

    /** The file for reading at any position, which need not wait for the rest. */
    public Region region() throws IOException {
        return new Region(path, arrival);
    }

    /** A file under its own name, unpacked if it is gzipped. */
    public static InputFile of(Path path, Scratch scratch) {
        return new InputFile(path, path.getFileName().toString(), scratch).unpacked();
    }

    /** This file, or its content if it is gzipped. */
    public InputFile unpacked() {
        if (kind() != Kind.GZIP) {
            return this;
        }
        inventory.format("gzipped", List.of());
        return reading(() -> {
            try (InputStream in = new GZIPInputStream(Files.newInputStream(path()), 1 << 16)) {
                InputFile content = extract(in, name, new long[1]);
                if (content.kind() == Kind.GZIP) {
                    throw InputException.of("the file is gzipped twice. Upload it gzipped once at most.");
                }
                return content;
            }
        });
    }

    /** Whether this ZIP archive is an xlsx workbook. */
    public boolean isWorkbook() {
        return reading(() -> {
            try (ZipFile zip = new ZipFile(path().toFile(), ISO_8859_1)) {
                return zip.getEntry("[Content_Types].xml") != null;
            }
        });
    }

    /** The files in this ZIP archive. */
    public List<InputFile> members() {
        return reading(() -> {
            List<InputFile> members = new ArrayList<>();
            long[] total = new long[1];
            try (ZipFile zip = new ZipFile(path().toFile(), ISO_8859_1)) {
                Limit.VARIABLES.check(zip.size());
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
                        members.add(extract(
                                zip.getInputStream(entry), name + " (" + Text.printable(entry.getName()) + ")", total));
                    }
                }
            }
            return members;
        });
    }

    private InputFile extract(InputStream in, String as, long[] total) throws IOException {
        Path target = scratch.newFile();
        long stored = size();
        byte[] buffer = new byte[1 << 16];
        try (OutputStream out = Files.newOutputStream(target)) {
            for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
                total[0] += n;
                Limit.checkExpansion(stored, (double) total[0]);
                out.write(buffer, 0, n);
            }
        }
        return new InputFile(target, as, scratch, inventory, Arrival.COMPLETE);
    }

    public Kind kind() {
        byte[] head = head(HEAD);
        for (int at = 0; at + HDF5.length <= head.length; at = Math.max(512, 2 * at)) {
            if (Arrays.equals(head, at, at + HDF5.length, HDF5, 0, HDF5.length)) {
                return Kind.HDF5;
            }
        }
        String start = new String(head, 0, Math.min(head.length, 200), ISO_8859_1);
        if (start.startsWith("CDF\1") || start.startsWith("CDF\2") || start.startsWith("CDF\5")) {
            return Kind.CLASSIC;
        }
        if (start.startsWith("II*\0")
                || start.startsWith("MM\0*")
                || start.startsWith("II+\0")
                || start.startsWith("MM\0+")) {
            return Kind.TIFF;
        }
        if (start.startsWith("PK\3\4")) {
            return Kind.ZIP;
        }
        if (start.startsWith("\037\213")) {
            return Kind.GZIP;
        }
        return start.replaceAll("[^!-~]", "").matches("<[?!A-Za-z].*")
                        && name.toLowerCase(Locale.ROOT).contains(".xml")
                ? Kind.XML
                : Kind.OTHER;
    }

    /** Whether this is netCDF or HDF5. */
    public boolean isArray() {
        Kind kind = kind();
        return kind == Kind.HDF5 || kind == Kind.CLASSIC;
    }

    /** Up to so many of the first bytes. */
    public byte[] head(int count) {
        arrival.await(0, count);
        return reading(() -> {
            try (InputStream in = Files.newInputStream(path)) {
                return in.readNBytes(count);
            }
        });
    }

    /** All bytes of a file that is within a limit. */
    public byte[] bytes(Limit limit) {
        return reading(() -> {
            limit.check((double) size());
            return Files.readAllBytes(path());
        });
    }

    public long size() {
        return reading(() -> Files.size(path));
    }

    /** Work on this file's content. */
    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    /** Runs work so that faults of the content name this file. Faults of the disk stay what they are, to be retried. */
    public <T> T reading(Work<T> work) {
        try {
            return work.run();
        } catch (InputException e) {
            throw e.in(name);
        } catch (EOFException | BufferUnderflowException e) {
            throw InputException.of("the file ends too early: it is truncated or damaged. Upload it again.")
                    .because(e)
                    .in(name);
        } catch (ZipException e) {
            throw InputException.of(
                            "the compressed data is damaged or truncated ({}). Upload it again.",
                            String.valueOf(e.getMessage()))
                    .because(e)
                    .in(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs another library's parser, whose every failure short of a disk's means damaged content. */
    public <T> T parsing(String format, Work<T> work) {
        try {
            return reading(work);
        } catch (InputException | UncheckedIOException | CancellationException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            if (e instanceof OutOfMemoryError shortage && !asksTooMuch()) {
                throw shortage;
            }
            // The library may have wrapped a failure of the download, which is no fault of the content.
            arrival.awaitAll();
            Throwable root = e;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            String said = String.valueOf(root.getMessage());
            // Only a checksum or a signature proves damage. A library may also fail on a file that is whole.
            throw InputException.of(
                            "the {} structure cannot be read ({}). {}",
                            format,
                            Text.quote(said),
                            said.matches("(?is).*(checksum|signature).*")
                                    ? "The file is damaged. Upload it again."
                                    : "If other programs open it, it uses a feature that radcal cannot read, so write it again in a plainer form, as nccopy or h5repack does. If they do not, upload it again.")
                    .because(e)
                    .in(name);
        }
    }

    /**
     * Whether a lack of memory is this file's doing, as when a damaged length makes a small file ask for gigabytes. A heap that other runs have
     * filled, or that is small for the file, is a fault to be retried.
     */
    private boolean asksTooMuch() {
        Runtime heap = Runtime.getRuntime();
        long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
        return free > heap.maxMemory() / 2 && free > 100 * path.toFile().length();
    }
}
