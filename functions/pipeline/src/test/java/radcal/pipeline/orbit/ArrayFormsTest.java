package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.TestStore;

@Tag("slow")
class ArrayFormsTest {
    private static final String FOLDER = "in/orbit/fy4b-giirs/";
    private static final String CLEAN = FOLDER + "lw-granule.nc";

    @Test
    void eachFormGivesTheCleanResultOrNamesTheCause(@TempDir Path folder) throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, "in/lab/", CLEAN);
        Outside.python(
                "xarray, h5py, netCDF4",
                Outside.script("array_forms.py"),
                folder.resolve(CLEAN),
                folder.resolve(FOLDER));
        double[] clean = store.drain().values(CLEAN, "spectra.nc", "radiance");
        org.assertj.core.api.SoftAssertions.assertSoftly(softly -> {
            for (String key : store.keys(FOLDER + "good/")) {
                softly.check(() -> {
                    store.expect(key, "done");
                    assertThat(TestStore.worst(store.values(key, "spectra.nc", "radiance"), clean))
                            .as(key)
                            .isLessThan(1e-3);
                    assertThat(TestStore.worst(
                                    store.values(key, "spectra.nc", "time"), store.values(CLEAN, "spectra.nc", "time")))
                            .as(key)
                            .isLessThan(1e-3);
                });
            }
            for (String key : store.keys(FOLDER + "bad/")) {
                String words = key.substring(key.lastIndexOf('/') + 1);
                softly.check(() -> assertThat(store.expect(key, "rejected")
                                .path("message")
                                .asText()
                                .substring(("bad/" + words).length()))
                        .as(key)
                        .contains(words));
            }
        });
        assertThat(store.keys(FOLDER)).hasSizeGreaterThan(40);
        for (String name : List.of("unwritten", "filled")) {
            assertThat(store.values(FOLDER + name, "spectra.nc", "quality_flag"))
                    .startsWith(0, 0, 0, 128, 128, 128, 0);
            assertThat(store.values(FOLDER + name, "spectra.nc", "radiance")[3 * 721])
                    .isNaN();
        }
    }
}
