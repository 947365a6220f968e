package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.Upload;

/** A granule that a ground station has cut into calibration views, scenes, and calibration views again. */
@Tag("slow")
class NeighboursTest {
    private static final String FOLDER = "in/orbit/fy4b-giirs/";
    private static final String SCENES = FOLDER + "1.nc";

    @TempDir
    static Path cuts;

    @TempDir
    Path folder;

    @BeforeAll
    static void cut() throws Exception {
        Outside.python("xarray", """
                import sys, xarray
                whole = xarray.open_dataset(sys.argv[1], decode_cf=False)
                parts = {'0': slice(0, 8), '1': slice(8, 16), '2': slice(16, 24), 'head': slice(0, 16), 'cold': slice(0, 4)}
                for name, views in parts.items():
                    whole.isel(view=views).to_netcdf(f'{sys.argv[2]}/{name}.nc')
                later = whole.isel(view=slice(16, 24)).copy(deep=True)
                later['time'] = later.time.copy(data=later.time.values + 300)
                later.to_netcdf(f'{sys.argv[2]}/later.nc')
                for name, ppm in (('0', -4), ('2', 7)):
                    moved = whole.isel(view=parts[name])
                    moved.attrs = dict(whole.attrs, laser_wavelength_um=whole.laser_wavelength_um * (1 + 1e-6 * ppm))
                    moved.to_netcdf(f'{sys.argv[2]}/laser{name}.nc')
                """, FlightTest.flight("drift").toString(), cuts.toString());
    }

    private TestStore store(String name) throws IOException {
        return new TestStore(folder.resolve(name))
                .put("in/lab/fy4b-giirs/lab.nc", FlightTest.flight("lab"))
                .drain();
    }

    private static JsonNode arrives(TestStore store, String name) throws IOException {
        return store.put(FOLDER + name + ".nc", cuts.resolve(name + ".nc")).event(FOLDER + name + ".nc");
    }

    private double[] uncut() throws IOException {
        return store("whole").put(SCENES, FlightTest.flight("drift")).drain().values(SCENES, "spectra.nc", "radiance");
    }

    @Test
    void allSixOrdersGiveTheSpectraOfTheWhole() throws IOException {
        double[] whole = uncut();
        for (String order : List.of("012", "021", "102", "120", "201", "210")) {
            TestStore store = store(order);
            for (String name : order.split("")) {
                arrives(store, name);
            }
            store.expect(FOLDER + "0.nc", "done", "kept for its neighbours");
            assertThat(store.expect(SCENES, "done").path("warnings")).as(order).isEmpty();
            assertThat(store.values(SCENES, "spectra.nc", "radiance")).as(order).containsExactly(whole);
        }
    }

    @Test
    void scenesWaitRunWithOneSideAndAgainWithBoth() throws IOException {
        TestStore store = store("steps");
        arrives(store, "1");
        store.expect(SCENES, "waiting", "sweep 0 has scenes but no cold view");
        arrives(store, "cold");
        store.expect(SCENES, "waiting", "no hot blackbody view");
        arrives(store, "0");
        assertThat(store.expect(SCENES, "done").path("warnings").toString()).contains("from after the scenes");
        store.store.delete(FOLDER + "0.nc");
        arrives(store, "2");
        assertThat(store.values(SCENES, "spectra.nc", "radiance"))
                .as("kept views outlast their upload")
                .containsExactly(uncut());
        Path product = store.product(SCENES, "spectra.nc");
        Files.setLastModifiedTime(product, FileTime.fromMillis(0));
        arrives(store, "later");
        assertThat(Files.getLastModifiedTime(product).toMillis())
                .as("a farther neighbour runs nothing again")
                .isZero();
        store.withdrawing(
                withdrawals -> withdrawals.withdraw(Upload.of(FOLDER + "2.nc").orElseThrow()));
        assertThat(store.result(SCENES).path("calibration_from").toString())
                .contains("later.nc")
                .doesNotContain("2.nc");
    }

    @Test
    void aGranuleThatStartsWithItsViewsTakesTheNextOnesToo() throws IOException {
        TestStore store = store("head");
        arrives(store, "head");
        arrives(store, "2");
        assertThat(store.values(FOLDER + "head.nc", "spectra.nc", "radiance")).containsExactly(uncut());
    }

    @Test
    void neighboursMayStateALaserThatIsAFewPartsInAMillionOff() throws IOException {
        TestStore store = store("laser");
        for (String name : List.of("laser0", "1", "laser2")) {
            arrives(store, name);
        }
        assertThat(store.expect(SCENES, "done").path("calibration_from")).hasSize(2);
        assertThat(store.values(SCENES, "spectra.nc", "radiance")).containsExactly(uncut());
    }
}
