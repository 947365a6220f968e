package radcal.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.visnow.jlargearrays.ConcurrencyUtils;

class HostProgramTest {
    @Test
    void aTransformLeavesTheThreadsOfJTransformsAsTheHostSetThem() {
        Transform transform = Transform.plain(new Sampling(ChannelGrid.between(640, 1170, 0.625), 0.85e-4));
        transform.apply(Spectrum.zero(849));
        assertThat(ConcurrencyUtils.getNumberOfThreads())
                .isEqualTo(Runtime.getRuntime().availableProcessors());
    }
}
