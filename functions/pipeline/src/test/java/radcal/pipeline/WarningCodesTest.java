package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.Warning;
import radcal.pipeline.document.Json;

class WarningCodesTest {
    @Test
    void theManualListsEveryCodeAndNoOther() throws IOException {
        List<String> listed = Files.readAllLines(Outside.ROOT.resolve("docs/reference/warnings.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(line -> Stream.of(line.split("\\|")[1].split(",")))
                .map(code -> code.strip().replace("`", ""))
                .toList();
        assertThat(listed)
                .containsExactlyInAnyOrderElementsOf(Stream.of(Warning.values())
                        .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.toSet()));
    }

    @Test
    void aResultHasEachWarningWithItsCode(@TempDir Path folder) throws IOException {
        String key = "in/ebb/fy2c-vissr/lake.csv";
        JsonNode result = new TestStore(folder)
                .put(key, Files.readString(Outside.TEST_DATA.resolve(key)) + "nonsense,row\n")
                .event(key);
        assertThat(result.path("notices").findValuesAsText("code")).contains("row_left_out", "nominal_response");
        assertThat(result.path("notices").findValuesAsText("text"))
                .containsExactly(Json.as(result.path("warnings"), String[].class));
    }
}
