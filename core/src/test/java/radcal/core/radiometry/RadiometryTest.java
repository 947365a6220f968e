package radcal.core.radiometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.response.ResponseReader;

class RadiometryTest {
    private static SpectralResponse response(String name) {
        return ResponseReader.read(InputFile.of(Outside.shared("real/response/" + name), new Scratch()), Double.NaN);
    }

    @Test
    void planckGivesPublishedTemperatures() {
        assertThat(Planck.temperature(900, 95.243355)).isCloseTo(286.2565, within(1e-4));
        assertThat(Planck.temperature(900, 28.41)).isCloseTo(226.159, within(1e-3));
        assertThat(Planck.temperature(900, 0)).isNaN();
        assertThat(Planck.temperature(900, -1)).isNaN();
    }

    @Test
    void planckIntegratesToStefanBoltzmann() {
        double watts = Math.PI
                * IntStream.range(1, 20_000)
                        .mapToDouble(v -> Planck.radiance(v, 300))
                        .sum()
                / 1000;
        assertThat(watts).isCloseTo(5.670374419e-8 * Math.pow(300, 4), withinPercentage(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"FY2C_VISSR, 1, 4, 0.02", "FY2E_VISSR, 1, 4, 0.02", "FY4A_AGRI, 8, 14, 0.16"})
    void bandRadianceMatchesTheAgencyTables(String instrument, int first, int last, double tolerance) {
        double[][] table =
                Outside.numbers(Outside.shared("real/response/" + instrument.substring(0, 4) + "_RADA_TBB.txt"));
        double worst = 0;
        for (int channel = first; channel <= last; channel++) {
            SpectralResponse response = response(String.format("%s_SRF_CH%02d_Pub.txt", instrument, channel));
            for (double[] row : table) {
                if (row[0] >= 200 && row[0] <= 320) {
                    worst = Math.max(worst, Math.abs(response.temperature(row[channel - first + 1]) - row[0]));
                }
            }
        }
        assertThat(Outside.measured(instrument + " band radiance, K", worst)).isBetween(1e-6, tolerance);
    }

    @Test
    void everyRealResponseLoadsAndInvertsExactly() {
        List<String> names = Arrays.stream(
                        Outside.shared("real/response").toFile().list())
                .filter(name -> !name.contains("RADA"))
                .toList();
        assertThat(names).hasSize(19);
        for (String name : names) {
            SpectralResponse response = response(name);
            assertThat(1e4 / response.centre()).as(name).isBetween(3.5, 13.8);
            new Random(1)
                    .doubles(20, 130, 400)
                    .forEach(kelvin -> assertThat(response.temperature(response.radiance(kelvin)))
                            .isCloseTo(kelvin, within(1e-6)));
            assertThat(response.temperature(0)).isNaN();
        }
    }

    @Test
    void aResponseIsTheSameInEveryForm(@TempDir Path folder) throws IOException {
        List<BiFunction<Double, Double, String>> forms = List.of(
                (um, r) -> um + " " + r,
                (um, r) -> 1000 * um + "\t" + 100 * r,
                (um, r) -> 1e4 / um + "," + r,
                (um, r) -> (um + ";" + r + ";0.5").replace('.', ','),
                (um, r) -> um + " " + 1e4 / um + " " + r);
        double[] centres = new double[forms.size()];
        for (int f = 0; f < centres.length; f++) {
            BiFunction<Double, Double, String> form = forms.get(f);
            String header = f % 2 == 0
                    ? "  12  ,channel 12\nNumber of data points:\n21\nWavenumber (cm-1)   Filter response\n"
                    : "";
            Path file = Files.writeString(
                    folder.resolve("r.srf"),
                    header
                            + IntStream.rangeClosed(0, 20)
                                    .mapToObj(i -> form.apply(
                                            10 + i / 10.0, Math.rint(1e4 * Math.sin(i * Math.PI / 20)) / 1e4))
                                    .collect(Collectors.joining("\r\n")));
            centres[f] =
                    ResponseReader.read(InputFile.of(file, new Scratch()), 920).centre();
            assertThat(centres[f]).isCloseTo(centres[0], within(1e-6)).isBetween(910.0, 920.0);
            assertThatThrownBy(() -> ResponseReader.read(InputFile.of(file, new Scratch()), 1600))
                    .hasMessageContaining("right channel's file");
        }
    }
}
