package radcal.core.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
    @Test
    void whatAnEarlierProcessOfTheSameNumberLeftIsSwept(@TempDir Path parent) throws IOException, InterruptedException {
        try (Scratch live = new Scratch(parent);
                Scratch next = new Scratch(parent)) {
            Path own = Files.createFile(live.newFile());
            Path earlier = Files.createDirectory(Path.of(own.getParent() + "0"));
            Path foreign = Files.createDirectory(parent.resolve("radcal-scratch-zz-1-1"));
            Path busy = Files.createDirectory(parent.resolve("radcal-scratch-zz-1-2"));
            Files.createFile(earlier.resolve("f1"));
            for (Path old : List.of(earlier, foreign, own.getParent())) {
                Files.setLastModifiedTime(old, FileTime.from(Instant.now().minus(Duration.ofDays(3))));
            }
            // A folder is swept once a second at most.
            Thread.sleep(1100);
            next.newFile();
            assertThat(Stream.of(own, earlier, foreign, busy).filter(Files::exists))
                    .containsExactly(own, busy);
        }
    }
}
