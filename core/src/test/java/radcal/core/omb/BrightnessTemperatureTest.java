package radcal.core.omb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radcal.core.radiometry.Planck;

class BrightnessTemperatureTest {
    @Test
    void itIsPlancksInverseToATenthOfAMillikelvin() {
        double[] wavenumbers = new Random(1).doubles(50_000, 600, 2800).toArray();
        Random random = new Random(2);
        float[] radiances = new float[wavenumbers.length];
        for (int k = 0; k < radiances.length; k++) {
            radiances[k] = k < 3
                    ? new float[] {0, -1, Float.NaN}[k]
                    : (float) Planck.radiance(wavenumbers[k], 150 + 200 * random.nextDouble());
        }
        float[] kelvins = radiances.clone();
        new BrightnessTemperature(wavenumbers).apply(kelvins);
        assertThat(kelvins).startsWith(Float.NaN, Float.NaN, Float.NaN);
        assertThat(IntStream.range(3, kelvins.length)
                        .mapToDouble(k -> Math.abs(kelvins[k] - Planck.temperature(wavenumbers[k], radiances[k])))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-4);
    }
}
