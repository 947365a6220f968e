package radcal.core.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.format.array.ArrayFile;

/** A file that is still arriving reads as the whole one does. Here it holds noise until a reader waits for a stretch. */
class ArrivalTest {
    private static final int PAGE = 512;

    private final Scratch scratch = new Scratch();

    @AfterEach
    void close() {
        scratch.close();
    }

    private InputFile arriving(Path source, AtomicInteger waitsLeft) throws IOException {
        byte[] content = Files.readAllBytes(source);
        byte[] noise = new byte[content.length];
        new Random(1).nextBytes(noise);
        Path path = Files.write(scratch.newFile(), noise);
        BitSet there = new BitSet();
        return new InputFile(path, "file", scratch, new Inventory(), (position, length) -> {
            if (waitsLeft.decrementAndGet() < 0) {
                throw new UncheckedIOException(new IOException("the line is down"));
            }
            int first = (int) (position / PAGE);
            int end = (int) ((position + Math.min(length, content.length - position) + PAGE - 1) / PAGE);
            synchronized (there) {
                if (there.nextClearBit(first) < end) {
                    reveal(path, content, first * PAGE, Math.min(content.length, end * PAGE));
                    there.set(first, end);
                }
            }
        });
    }

    private static void reveal(Path path, byte[] content, int from, int to) {
        try (FileChannel out = FileChannel.open(path, StandardOpenOption.WRITE)) {
            Region.write(out, ByteBuffer.wrap(content, from, to - from), from);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The hash of each variable's values, or why it has none. */
    private static List<String> read(InputFile input) {
        try (ArrayFile file = ArrayFile.open(input)) {
            return file.names().stream()
                    .map(name -> {
                        try {
                            return name + Arrays.hashCode(file.require(name).values());
                        } catch (InputException text) {
                            return text.getMessage();
                        }
                    })
                    .toList();
        }
    }

    private void readsAsWhole(Path file) throws IOException {
        assertThat(read(arriving(file, new AtomicInteger(Integer.MAX_VALUE))))
                .isNotEmpty()
                .isEqualTo(read(new InputFile(file, "file", scratch)));
    }

    @Test
    void classicNetcdf() throws IOException {
        readsAsWhole(Outside.TEST_DATA.resolve("in/matchup/fy3e-hiras/granule-2021-12-21.nc"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "real/gsics/GEOLEOIR.nc",
                "deliveries/in/matchup/metopc-iasi/gsi-flags.nc4",
                "changing/shifted-20ppm.nc"
            })
    void otherPeoplesHdf5(String name) throws IOException {
        readsAsWhole(Outside.shared(name));
    }

    @Test
    void aDownloadThatFailsAtAnyPointIsNoFaultOfTheFile() throws IOException {
        Path file;
        try (Stream<Path> files = Files.list(Outside.TEST_DATA.resolve("in/matchup/fy4a-agri"))) {
            file = files.findFirst().orElseThrow();
        }
        AtomicInteger left = new AtomicInteger(Integer.MAX_VALUE);
        read(arriving(file, left));
        int waits = Integer.MAX_VALUE - left.get();
        assertThat(waits).isGreaterThan(20);
        for (int allowed = 0; allowed < waits; allowed += 1 + allowed / 8) {
            InputFile input = arriving(file, new AtomicInteger(allowed));
            assertThatThrownBy(() -> read(input))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("the line is down");
        }
    }
}
