package radcal.service;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Which files are still being written, where the system says so: on Linux, for the processes that this user may see. */
public final class OpenFiles {
    private OpenFiles() {}

    /** The paths, relative to a folder, of the files under it that some process has open for writing. */
    public static Set<String> forWriting(Path root) {
        Set<String> open = new HashSet<>();
        try {
            Path real = root.toRealPath();
            for (File process : children(new File("/proc"))) {
                if (Character.isDigit(process.getName().charAt(0))) {
                    for (File descriptor : children(new File(process, "fd"))) {
                        written(descriptor.toPath())
                                .filter(path -> path.startsWith(real))
                                .ifPresent(
                                        path -> open.add(real.relativize(path).toString()));
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return open;
    }

    private static File[] children(File folder) {
        return Objects.requireNonNullElse(folder.listFiles(), new File[0]);
    }

    /** A descriptor's link has the owner's write permission just when it was opened for writing. */
    private static Optional<Path> written(Path descriptor) {
        try {
            return Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
                            .contains(PosixFilePermission.OWNER_WRITE)
                    ? Optional.of(Files.readSymbolicLink(descriptor))
                    : Optional.empty();
        } catch (IOException closedMeanwhile) {
            return Optional.empty();
        }
    }
}
