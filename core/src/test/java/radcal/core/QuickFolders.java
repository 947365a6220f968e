package radcal.core;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/** Puts the tests' folders in memory where Linux has room for them, since a store flushes every write to the disk. */
public final class QuickFolders implements TempDirFactory {
    private static final Path MEMORY = Path.of("/dev/shm");
    private static final long ROOM = 8L << 30;
    private static final boolean USABLE = usable();

    private static boolean usable() {
        try {
            File probe = Files.createTempFile(MEMORY, "junit", "").toFile();
            boolean usable = probe.getUsableSpace() > ROOM && probe.setExecutable(true) && probe.canExecute();
            return probe.delete() && usable;
        } catch (IOException absent) {
            return false;
        }
    }

    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext test) throws IOException {
        return USABLE ? Files.createTempDirectory(MEMORY, "junit") : Files.createTempDirectory("junit");
    }
}
