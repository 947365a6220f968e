package radcal.pipeline.profile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;

class YamlTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fy4a-giirs",
                "fy4b-giirs",
                "fy2c-vissr",
                "sdgsat1-tis",
                "fy4a-agri",
                "fy4b-agri",
                "fy3e-hiras",
                "metopc-iasi",
                "odd"
            })
    void aPrintedProfileServesAsANewInstrumentsOwn(String instrument) {
        MemoryStore store = new MemoryStore();
        store.write(Profiles.key("odd"), """
                title: "no: #1\\n\\e[2J"
                ebb:
                  mirrors: ["on"]
                  events: [2024-03-01]
                  channels: {"1": {band_um: [10.3, 11.3]}, "null": {band_um: [3.5, 4]}}
                """.getBytes(UTF_8));
        Profile original = Functions.profiles(store, null).find(instrument).orElseThrow();
        store.write(Profiles.key("copy"), original.yaml().getBytes(UTF_8));
        assertThat(Functions.profiles(store, null).find("copy").orElseThrow().settings())
                .isEqualTo(original.settings());
        assertThat(original.yaml()).doesNotContain("\033");
    }
}
