package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.radiometry.Planck;
import radcal.pipeline.OpusFile;
import radcal.pipeline.TestStore;

/** A file's and a profile's emissivities reach the radiance as ε·B(T) + (1 − ε)·B(T_environment) says. */
class EmissivitiesTest {
    @TempDir
    Path folder;

    /** The scene is the cold source again, so its radiance is what that source is taken to send. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "250,300,0.9||0.9|",
                "250,300,|cold_emissivity: 0.8|0.8|",
                "250,300,||0.95|taken to have the blackbody's emissivity",
                "250,,||1|no environment_temperature"
            })
    void theColdSourceHasItsOwn(String cells, String setting, double emissivity, String warning) throws IOException {
        OpusFile instrument = new OpusFile();
        instrument.b = 0;
        String key = "in/orbit/ftir/views.csv";
        TestStore store = new TestStore(folder)
                .put(
                        "config/ftir.yaml",
                        "interferometer: {bands: {a: {wide_cm: [700, 1900], valid_cm: [1000, 1500], emissivity: [0.95]"
                                + (setting == null ? "" : ", " + setting) + "}}}\norbit: {mode: none}")
                .put("in/orbit/ftir/a.0", instrument.of(250, 400))
                .put(
                        key,
                        "file,record,view_type,target_temperature,environment_temperature,emissivity\na.0,reference,hot,400,300,\na.0,sample,cold,"
                                + cells + "\na.0,sample,scene,,,\n")
                .drain();
        String warnings = store.expect(key, "done").path("warnings").toString();
        assertThat(warnings.contains("The cold source")).isEqualTo(warning != null);
        assertThat(warnings).contains(warning == null ? "" : warning);
        double v = store.values(key, "spectra.nc", "wavenumber")[0];
        assertThat(store.values(key, "spectra.nc", "radiance")[0])
                .isCloseTo(
                        emissivity * Planck.radiance(v, 250) + (1 - emissivity) * Planck.radiance(v, 300),
                        withinPercentage(0.01));
    }
}
