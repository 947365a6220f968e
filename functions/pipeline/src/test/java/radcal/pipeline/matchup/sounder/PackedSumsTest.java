package radcal.pipeline.matchup.sounder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Times;
import radcal.core.omb.Departures;
import radcal.core.omb.Sounding;
import radcal.core.simulation.SounderPass;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.store.Upload;

/** The sums as they are stored, and the correction that is made from them only when it matters. */
class PackedSumsTest {
    private static final double UNITS_PER_K = 1 << 24;
    private static final String LATEST = "coefficients/fy3e-hiras/omb-bias/latest.json";
    private static final double[] CHANNELS = {680, 810, 830, 850, 870, 890, 900, 1400};

    @TempDir
    Path folder;

    @Test
    void anyRowComesBackAsItWas() {
        Random random = new Random(1);
        long[] extremes = {0, 1, -1, Long.MAX_VALUE, Long.MIN_VALUE};
        for (int trial = 0; trial < 3000; trial++) {
            long[] row = new long[random.nextInt(40)];
            int size = random.nextInt(64);
            int zeros = random.nextInt(64);
            for (int k = 0; k < row.length; k++) {
                row[k] = k > 0 && random.nextInt(3) == 0
                        ? row[k - 1]
                        : trial % 5 == 0
                                ? extremes[random.nextInt(extremes.length)]
                                : random.nextLong() >> size << zeros;
            }
            ByteBuffer bytes = ByteBuffer.allocate(PackedRow.mostBytes(row.length));
            PackedRow.write(row, bytes);
            long[] read = new long[row.length];
            PackedRow.read(bytes.flip(), read);
            assertThat(read).containsExactly(row);
            assertThat(bytes.remaining()).isZero();
        }
    }

    @Test
    void roundingMovesAMeanByLessThanAThirtiethOfAMillikelvin() {
        Random random = new Random(2);
        Departures exact = new Departures(
                IntStream.range(0, 2000).mapToDouble(k -> 650 + k).toArray());
        Map<Integer, Departures.Sums> bins = new TreeMap<>();
        for (int count : new int[] {2, 31, 32, 63, 1000}) {
            Departures.Sums sums = exact.at(new Departures.Bin("fov", "" + count));
            Arrays.fill(sums.count(), count);
            Arrays.setAll(sums.sum(), k -> (long) (UNITS_PER_K * count * random.nextGaussian()));
            bins.put(count, sums);
        }
        Departures stored = SumsFile.of(new SumsFile(new TreeSet<>(), SumsFile.rounded(exact)).bytes())
                .sums();
        bins.forEach((count, sums) -> {
            long[] read = stored.at(new Departures.Bin("fov", "" + count)).sum();
            assertThat(IntStream.range(0, read.length)
                            .mapToDouble(k -> Math.abs(read[k] - sums.sum()[k]) / UNITS_PER_K / count)
                            .max()
                            .orElseThrow())
                    .isLessThanOrEqualTo(count < 32 ? 0 : 3.1e-5);
        });
    }

    private static String put(
            TestStore store, String instrument, LocalDate day, int number, int footprints, double bias)
            throws IOException {
        Sounding pass = SounderPass.of(CHANNELS, footprints, Times.of(day) + 1800 * (number + 1), bias, number);
        String key = "in/matchup/" + instrument + "/granule-" + number + ".nc";
        store.put(key, pass);
        return key;
    }

    /** A granule of which some 6,000 footprints are clear. */
    private static String put(TestStore store, int number, double bias) throws IOException {
        return put(store, "fy3e-hiras", LocalDate.of(2022, 1, 1), number, number == 0 ? 30_000 : 9000, bias);
    }

    @Test
    void aGranuleJoinsAndLeavesADayOfUnpackedSums() throws IOException {
        TestStore store = new TestStore(folder).unzip("store-e82691f.zip");
        String sums = "state/sums/metopc-iasi/days/2022-01-03.bin";
        Supplier<Departures.Sums> day = () ->
                SumsFile.of(store.store.read(sums).orElseThrow().bytes()).sums().at(Departures.ALL);
        Departures.Sums before = day.get();
        assertThat(store.store.read(sums).orElseThrow().bytes()).startsWith(0, 0, 0, 1);
        String key = put(store, "metopc-iasi", LocalDate.of(2022, 1, 3), 20, 60, 0.1);
        store.drain().expect(key, "done");
        assertThat(day.get().count()[3]).isGreaterThan(before.count()[3]);
        store.withdrawing(withdrawals -> withdrawals.withdraw(Upload.of(key).orElseThrow()));
        assertThat(day.get()).usingRecursiveComparison().isEqualTo(before);
    }

    @Test
    void theCorrectionWaitsForAChangeThatMattersOrForAPause() throws IOException {
        TestStore store = new TestStore(folder);
        Supplier<String> latest = () -> store.store.tag(LATEST).orElseThrow();
        store.event(put(store, 0, 0.3));
        String first = latest.get();
        store.event(put(store, 1, 0.3));
        assertThat(latest.get()).as("after a granule like the others").isEqualTo(first);
        store.event(put(store, 2, 0.5));
        String moved = latest.get();
        assertThat(moved).as("after one that moves the day by 0.04 K").isNotEqualTo(first);
        store.event(put(store, 3, 0.34));
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        pipeline.publishPostponed(Instant.now().minusSeconds(3600));
        assertThat(latest.get()).as("while granules still come").isEqualTo(moved);
        pipeline.publishPostponed(Instant.MAX);
        assertThat(latest.get()).isNotEqualTo(moved);
        assertThat(store.keys("state/postponed/")).isEmpty();
    }

    @Test
    void aDrainEndsTheSameInAnyOrder() throws IOException {
        TestStore together = new TestStore(folder.resolve("together"));
        TestStore backwards = new TestStore(folder.resolve("backwards"));
        for (int number = 0; number < 4; number++) {
            put(together, number, 0.3);
            backwards.event(put(backwards, 3 - number, 0.3));
        }
        assertThat(together.drain().published())
                .containsKey(LATEST)
                .isEqualTo(backwards.drain().published());
    }
}
