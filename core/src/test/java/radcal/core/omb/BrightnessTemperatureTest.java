package radcal.core.omb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.radiometry.Planck;

class BrightnessTemperatureTest {
    @ParameterizedTest
    @ValueSource(longs = {1, ChannelLoops.WORTH})
    void itIsPlancksInverseToATenthOfAMillikelvin(long values) {
        double[] wavenumbers = new Random(1).doubles(50_000, 600, 2800).toArray();
        Random random = new Random(2);
        float[] radiances = new float[wavenumbers.length];
        for (int k = 0; k < radiances.length; k++) {
            radiances[k] = k < 7
                    ? new float[] {0, -0f, -1, -1e9f, Float.NaN, Float.POSITIVE_INFINITY, Float.MIN_VALUE}[k]
                    : (float) Planck.radiance(wavenumbers[k], 150 + 200 * random.nextDouble());
        }
        float[] kelvins = radiances.clone();
        new BrightnessTemperature(wavenumbers, ChannelLoops.forValues(values)).apply(kelvins);
        assertThat(Arrays.copyOf(kelvins, 7)).containsOnly(Float.NaN);
        assertThat(IntStream.range(7, kelvins.length)
                        .mapToDouble(k -> Math.abs(kelvins[k] - Planck.temperature(wavenumbers[k], radiances[k])))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-4);
    }
}
