package radcal.core.format.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.radiometry.SpectralResponse;

class ResponseReaderTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private SpectralResponse read(String text, int column) throws IOException {
        try (Scratch scratch = new Scratch()) {
            return ResponseReader.read(
                    InputFile.of(Files.writeString(folder.resolve("band.srf"), text), scratch),
                    900,
                    column,
                    warnings::add);
        }
    }

    private static double bell(double wavenumber, double centre) {
        return Math.exp(-Math.pow((wavenumber - centre) / 15, 2));
    }

    @Test
    void detectorsHaveEqualWeightWhateverTheirScaleAndGrid() throws IOException {
        StringBuilder text = new StringBuilder("# Band Channel Wavelength RSR\n");
        for (int detector = 1; detector <= 3; detector++) {
            for (double v = 990 + 0.3 * detector; v > 820; v--) {
                text.append("31 " + detector + " " + 1e7 / v + " "
                        + (v > 988 ? -99 : detector * bell(v, 890 + 5 * detector)) + "\n");
            }
        }
        assertThat(read(text.toString(), 0).centre()).isCloseTo(900, within(0.01));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aColumnIsChosenOrWarnedOf() throws IOException {
        String text = IntStream.range(820, 1000)
                .mapToObj(v -> 1e4 / v
                        + IntStream.range(0, 8)
                                .mapToObj(c -> " " + bell(v, 900 + c))
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
        assertThat(read(text, 5).centre()).isCloseTo(904, within(0.01));
        assertThat(warnings).isEmpty();
        assertThat(read(text, 0).centre()).isCloseTo(900, within(0.01));
        assertThat(warnings).singleElement().asString().contains("8 response columns", "response_column");
        assertThatThrownBy(() -> read(text, 9)).hasMessageContaining("8 response columns");
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 1", "37, 3"})
    void rowNumbersAreNoWavelengths(int first, int step) throws IOException {
        String text = IntStream.range(0, 180)
                .mapToObj(r -> first + step * r + "," + 1e4 / (820 + r) + "," + bell(820 + r, 905))
                .collect(Collectors.joining("\n", ",um,response\n", "\n"));
        assertThat(read(text, 0).centre()).isCloseTo(905, within(0.01));
        assertThat(warnings).isEmpty();
    }
}
