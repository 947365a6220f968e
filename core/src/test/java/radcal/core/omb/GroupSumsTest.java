package radcal.core.omb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupSumsTest {
    /** The last case has the largest departures that count, in more footprints than are packed together. */
    @ParameterizedTest
    @CsvSource({
        "false, 333, 200, 0",
        "true, 333, 200, 0",
        "true, 128, 50, 3",
        "true, 65, 40000, -199",
        "false, 3, 70000, 199"
    })
    void theSumsBySceneTemperatureAreThoseOfAPlainCountToTheBit(
            boolean lanes, int channels, int footprints, float bias) {
        Random random = new Random(channels);
        GroupSums sums = new GroupSums(
                IntStream.range(0, channels).mapToDouble(k -> 650 + k).toArray(),
                channels,
                ChannelLoops.forValues(lanes ? ChannelLoops.WORTH : 1));
        Map<Departures.Bin, Departures.Sums> plain = new TreeMap<>();
        float[] seen = new float[channels];
        float[] modelled = new float[channels];
        for (int f = 0; f < footprints; f++) {
            for (int k = 0; k < channels; k++) {
                seen[k] = k == 0 ? 255 : 90 + 230 * random.nextFloat();
                modelled[k] = random.nextInt(300) == 0
                        ? (f % 2 == 0 ? Float.NaN : 999)
                        : seen[k] - bias + random.nextFloat() - 0.5f;
            }
            sums.take(seen, modelled, Double.NaN, false);
            for (int k = 0; k < channels; k++) {
                double departure = (double) seen[k] - modelled[k];
                if (Math.abs(departure) < 200) {
                    Departures.Sums bin = plain.computeIfAbsent(
                            new Departures.Bin("scene_temperature", Integer.toString((int) seen[k] / 10 * 10)),
                            unused -> Departures.Sums.zero(channels));
                    bin.count()[k]++;
                    bin.sum()[k] += (long) Math.rint(departure * 0x1p24);
                    bin.squares()[k] += (long) Math.rint(departure * departure * 0x1p24);
                }
            }
        }
        Map<Departures.Bin, Departures.Sums> found = sums.finish().group("scene_temperature");
        assertThat(found.keySet()).hasSize(23).isEqualTo(plain.keySet());
        found.forEach((bin, own) -> assertThat(text(own)).isEqualTo(text(plain.get(bin))));
    }

    private static String text(Departures.Sums sums) {
        return Arrays.deepToString(new long[][] {sums.count(), sums.sum(), sums.squares()});
    }
}
