package radcal.pipeline.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.response.ResponseReader;
import radcal.pipeline.Functions;
import radcal.pipeline.store.FolderStore;

/** The built-in profiles against other sources than those that they were taken from. */
class BuiltInNumbersTest {
    @TempDir
    Path folder;

    private Profile profile(String name) {
        return Functions.profiles(new FolderStore(folder), null).find(name).orElseThrow();
    }

    private static double middle(double[] band) {
        return (band[0] + band[1]) / 2;
    }

    private static double measured(String file) {
        try (Scratch scratch = new Scratch()) {
            return 1e4
                    / ResponseReader.read(InputFile.of(Outside.shared("real/response/" + file), scratch), Double.NaN)
                            .centre();
        }
    }

    /** The NWP SAF's centres of the measured responses, in µm. */
    @ParameterizedTest
    @CsvSource({"08,3.71", "09,6.20", "10,6.93", "11,7.44", "12,8.56", "13,10.78", "14,11.94", "15,13.22"})
    void fy4bAgri(String channel, double centre) {
        assertThat(middle(profile("fy4b-agri").imager().band("ch" + channel).bandUm()))
                .isCloseTo(centre, within(0.065));
    }

    @Test
    void nominalBandsLieOnTheMeasuredResponses() {
        profile("fy4a-agri")
                .imager()
                .bands()
                .forEach((name, band) -> assertThat(middle(band.bandUm()))
                        .as(name)
                        .isCloseTo(
                                measured("FY4A_AGRI_SRF_CH" + name.substring(2) + "_Pub.txt"), withinPercentage(1.5)));
        profile("fy2c-vissr")
                .ebb()
                .channels()
                .forEach((name, channel) -> assertThat(middle(channel.bandUm()))
                        .as(name)
                        .isCloseTo(
                                measured("FY2C_VISSR_SRF_CH0" + name.substring(2) + "_Pub.txt"),
                                withinPercentage(1.5)));
    }

    /** The centres that public TIS processors invert Planck's law at. */
    @ParameterizedTest
    @CsvSource({"B2,10.73", "B3,11.72"})
    void tisConstantsArePlancksAtTheCentre(String name, double microns) {
        ImagerProfile.Channel band = profile("sdgsat1-tis").imager().band(name);
        assertThat(band.k2()).isCloseTo(14_387.77 / microns, withinPercentage(0.5));
        assertThat(band.k1()).isCloseTo(1.191042e8 / Math.pow(microns, 5), withinPercentage(1));
    }

    /** The channel counts of the fast models' coefficient files. */
    @ParameterizedTest
    @CsvSource({"fy3e-hiras,3041", "fy4a-giirs,1650", "fy4b-giirs,1682", "metopc-iasi,8461"})
    void modelGrids(String name, int channels) {
        assertThat(profile(name).sounder().modelWavenumbers()).hasSize(channels);
    }
}
