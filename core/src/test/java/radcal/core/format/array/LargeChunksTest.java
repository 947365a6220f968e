package radcal.core.format.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.Parallel;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;

/** Compressed variables that h5py wrote, larger than what is kept in memory, and read by detector on all cores as a granule is. */
@Tag("slow")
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
        try (Scratch scratch = new Scratch(folder.resolve("scratch"));
                ArrayFile file = ArrayFile.open(InputFile.of(path, scratch))) {
            Variable counts = file.require("counts");
            Parallel.forEach(DETECTORS, d -> {
                short[] found = new short[SAMPLES];
                short[] written = new short[SAMPLES];
                for (int v = 0; v < VIEWS; v += every) {
                    for (int s = 0; s < SAMPLES; s++) {
                        written[s] = (short) ((v * 7919 + d * 1047 + s * 31) % 30_011 - 15_000);
                    }
                    assertThat(counts.readCodes(found, v, d)).isTrue();
                    assertThat(Arrays.mismatch(found, written))
                            .as("view %d, detector %d", v, d)
                            .isEqualTo(-1);
                }
            });
            return Files.exists(folder.resolve("scratch"));
        }
    }

    @ParameterizedTest
    @CsvSource({"1 1 18900, true", "1 1 18900, false", "48 1 18900, true", "7 2 1001, true"})
    void chunksThatFollowTheDetectorsNeedNoScratchFile(String chunks, boolean shuffle) {
        assertThat(read(write(chunks, shuffle, false))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1 24 18900, true", "1 24 18900, false", "16 24 18900, true"})
    void chunksThatCutAcrossTheDetectorsAreUnpackedOnce(String chunks, boolean shuffle) {
        assertThat(read(write(chunks, shuffle, false))).isTrue();
    }

    @Test
    void aFewViewsOfAllDetectorsNeedNoScratchFile() {
        assertThat(read(write("1 24 18900", true, false), 2)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 1 18900", "1 24 18900", "16 24 18900"})
    void aChangedBitIsNoticed(String chunks) {
        Path file = write(chunks, true, true);
        assertThatThrownBy(() -> read(file)).isInstanceOf(InputException.class).hasMessageContaining("is damaged");
    }
}
