package radcal.core.format.array.chunks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.Parallel;
import radcal.core.ViewCache;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Variable;

/** Compressed variables that h5py wrote, larger than what is kept in memory, and read by detector on all cores as a granule is. */
@Tag("slow")
@ResourceLock(SpareMemory.LOCK)
class LargeChunksTest {
    private static final int VIEWS = 48;
    private static final int DETECTORS = 24;
    private static final int SAMPLES = 18_900;

    @TempDir
    Path folder;

    /** With {@code damage}, one byte in the middle of the file's last chunk is turned over. */
    private Path write(String chunks, boolean shuffle, boolean damage) {
        Path file = folder.resolve("counts.h5");
        Outside.python("h5py", """
                import sys, h5py, numpy
                v, d, s = numpy.ogrid[:48, :24, :18900]
                with h5py.File(sys.argv[1], 'w') as file:
                    counts = file.create_dataset('counts', data=((v * 7919 + d * 1047 + s * 31) % 30011 - 15000).astype('i2'),
                        chunks=tuple(map(int, sys.argv[2].split())), shuffle=sys.argv[3] == 'true', compression='gzip', compression_opts=1)
                    last = counts.id.get_chunk_info(counts.id.get_num_chunks() - 1)
                if sys.argv[4] == 'true':
                    numpy.memmap(sys.argv[1], mode='r+')[last.byte_offset + last.size // 2] ^= 0x10
                """, file, chunks, shuffle, damage);
        return file;
    }

    /** Compares every value, and returns whether a scratch file was made. */
    private boolean read(Path path) {
        return read(path, 1);
    }

    /** The same for one view in so many. */
    private boolean read(Path path, int every) {
        return spills(
                path,
                counts -> compare(
                        counts,
                        IntStream.range(0, VIEWS).filter(v -> v % every == 0).toArray()));
    }

    private boolean spills(Path path, Consumer<Variable> reader) {
        try (Scratch scratch = new Scratch(folder.resolve("scratch"));
                ArrayFile file = ArrayFile.open(InputFile.of(path, scratch))) {
            reader.accept(file.require("counts"));
            return Files.exists(folder.resolve("scratch"));
        }
    }

    private static void compare(Variable counts, int[] views) {
        compare(counts, views, 0, DETECTORS);
    }

    private static void compare(Variable counts, int[] views, int from, int end) {
        Parallel.forEach(end - from, place -> {
            int d = from + place;
            short[] found = new short[SAMPLES];
            short[] written = new short[SAMPLES];
            for (int v : views) {
                for (int s = 0; s < SAMPLES; s++) {
                    written[s] = (short) ((v * 7919 + d * 1047 + s * 31) % 30_011 - 15_000);
                }
                assertThat(counts.readCodes(found, v, d)).isTrue();
                assertThat(Arrays.mismatch(found, written))
                        .as("view %d, detector %d", v, d)
                        .isEqualTo(-1);
            }
        });
    }

    private static ViewCache cache(Variable counts) {
        SpareMemory.assume();
        return counts.viewCache().orElseThrow();
    }

    /** Holds five views at a time, and reads the last view of all with each. */
    private static void compareByView(Variable counts) {
        try (ViewCache cache = cache(counts)) {
            for (int first = 0; first < VIEWS; first += 5) {
                int[] views = IntStream.range(first, Math.min(VIEWS, first + 5)).toArray();
                assertThat(cache.fits(views)).isTrue();
                cache.hold(views, view -> view == VIEWS - 1);
                compare(counts, views);
                compare(counts, new int[] {VIEWS - 1});
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1 1 18900, true", "1 1 18900, false", "48 1 18900, true", "7 2 1001, true"})
    void chunksThatFollowTheDetectorsNeedNoScratchFile(String chunks, boolean shuffle) {
        assertThat(read(write(chunks, shuffle, false))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1 24 18900, true", "1 24 18900, false", "24 24 18900, true"})
    void chunksThatCutAcrossTheDetectorsAreUnpackedOnce(String chunks, boolean shuffle) {
        assertThat(read(write(chunks, shuffle, false))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"1 24 18900, true", "1 24 18900, false", "7 23 5000, true", "25 24 18900, true"})
    void viewsThatAreHeldNeedNoScratchFile(String chunks, boolean shuffle) {
        assertThat(spills(write(chunks, shuffle, false), LargeChunksTest::compareByView))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"8 12 1182, 12", "13 17 4725, 17"})
    void detectorsThatAreHeldNeedNoScratchFile(String chunks, int together) {
        assertThat(spills(write(chunks, true, false), counts -> {
                    try (ViewCache cache = cache(counts)) {
                        assertThat(cache.detectorsAtOnce()).isGreaterThanOrEqualTo(DETECTORS);
                        assertThat(cache.detectorsAtOnce() % together).isZero();
                        for (int from = 0; from < DETECTORS; from += together) {
                            cache.holdDetectors(from, from + together);
                            compare(
                                    counts,
                                    IntStream.range(0, VIEWS).toArray(),
                                    from,
                                    Math.min(DETECTORS, from + together));
                        }
                    }
                }))
                .isFalse();
    }

    @Test
    void theMemoryServesOneVariableAtATime() {
        Path file = write("1 24 18900", true, false);
        spills(
                file,
                first -> spills(file, second -> {
                    try (ViewCache cache = cache(first)) {
                        cache.hold(new int[] {3, 4}, view -> false);
                        assertThat(second.viewCache()).isEmpty();
                    }
                    compareByView(second);
                    compare(first, new int[] {3, 4});
                }));
    }

    @Test
    void aFewViewsOfAllDetectorsNeedNoScratchFile() {
        assertThat(read(write("1 24 18900", true, false), 2)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 1 18900", "1 24 18900", "16 24 18900", "24 24 18900"})
    void aChangedBitIsNoticed(String chunks) {
        Path file = write(chunks, true, true);
        assertThatThrownBy(() -> read(file)).isInstanceOf(InputException.class).hasMessageContaining("is damaged");
    }

    @Test
    void aDamagedViewThatIsHeldIsNamedWithItsFile() {
        SpareMemory.assume();
        Path file = write("1 24 18900", true, true);
        assertThatThrownBy(() -> spills(file, LargeChunksTest::compareByView))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("counts.h5", "variable counts", "chunk at [47, 0, 0] is damaged");
    }
}
