package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.TestStore;

class NoiseAlertTest {
    @Test
    void theAlertIsOpenUntilTheNoiseIsWithinItsLimit(@TempDir Path folder) throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, "in/lab/", "in/orbit/");
        store.put("config/fy4b-giirs.yaml", "interferometer: {bands: {lw: {nedn_limit: 0.001}}}");
        assertThat(store.drain().alerts())
                .singleElement()
                .asString()
                .contains("noise of detectors 22, 65, 107", "since 2024-01-01");
        store.store.delete("config/fy4b-giirs.yaml");
        assertThat(store.reprocess().alerts()).isEmpty();
    }
}
