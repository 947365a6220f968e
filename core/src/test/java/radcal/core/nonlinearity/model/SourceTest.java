package radcal.core.nonlinearity.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Ideal;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Curve;

class SourceTest {
    @Test
    void aGreySourceEmitsAndReflects() {
        SourceRadiance sent =
                new Source.Blackbody(300, 250, Curve.of(new double[] {1}, new double[] {0.9})).radiance(Ideal.SETTINGS);
        // At 1000 cm⁻¹, Planck's law gives 99.240 at 300 K, with a slope of 1.5997, and 37.835 at 250 K.
        assertThat(sent.radiance()[200]).isCloseTo(0.9f * 99.240f + 0.1f * 37.835f, within(1e-3f));
        assertThat(sent.byKelvin()[200]).isCloseTo(0.9f * 1.5997f * 0.05f, within(1e-5f));
        assertThat(sent.byEmissivity()[200]).isCloseTo((99.240f - 37.835f) * 0.002f, within(1e-5f));
    }

    @Test
    void spaceAtTheCosmicBackgroundReflectsNothing() {
        assertThat(Source.of(
                                new Granule.View(ViewType.COLD, 0, 0, 2.73, 280),
                                Curve.of(new double[] {1}, new double[] {0.9}))
                        .radiance(Ideal.SETTINGS)
                        .radiance())
                .containsOnly(0);
    }
}
