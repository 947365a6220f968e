package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Variable;
import radcal.pipeline.document.Json;

/** Files that the netCDF and HDF5 libraries wrote, with many and long attributes, groups and appended data. */
@Tag("slow")
class VariedHdf5Test {
    @Test
    void everyValueIsReadAsItWasWritten(@TempDir Path folder) throws IOException {
        Outside.python("netCDF4, h5py", Outside.script("varied_hdf5.py"), folder);
        for (int seed = 0; seed < 12; seed++) {
            JsonNode truth = Json.parse(Files.readAllBytes(folder.resolve(seed + ".nc.json")));
            try (Scratch scratch = new Scratch();
                    ArrayFile file = ArrayFile.open(InputFile.of(folder.resolve(seed + ".nc"), scratch))) {
                compare(file.attributes(), truth);
                assertThat(file.names()).hasSize(truth.path("variables").size() + 1);
                truth.path("variables").properties().forEach(known -> {
                    Variable variable = file.require(known.getKey());
                    assertThat(variable.values())
                            .as(known.getKey())
                            .containsExactly(numbers(known.getValue().path("values")));
                    compare(variable.attributes(), known.getValue());
                });
            }
        }
    }

    private static double[] numbers(JsonNode list) {
        return list.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    private static void compare(Attributes found, JsonNode owner) {
        owner.path("attributes").properties().forEach(known -> {
            if (known.getValue().isTextual()) {
                assertThat(found.text(known.getKey()))
                        .isEqualTo(known.getValue().asText());
            } else {
                assertThat(found.numbers(known.getKey())).containsExactly(numbers(known.getValue()));
            }
        });
    }
}
