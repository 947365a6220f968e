package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

/** Measured scans of a D&amp;P model 102, against its thermometers and a NumPy calibration. */
class FieldSpectrometerTest {
    private static final String FOLDER = "in/orbit/dp102/";

    @TempDir
    Path folder;

    private TestStore store() throws IOException {
        return new TestStore(folder).put("config/dp102.yaml", Outside.shared("real/field-fts/dp102.yaml"));
    }

    @Test
    void everyTargetHasItsTemperatureAndItsScatter() throws IOException {
        TestStore store = store();
        List<String> lines = Files.readAllLines(Outside.shared("real/field-fts/reference.csv"));
        assertThat(lines).hasSize(10);
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",");
            String key = FOLDER + cells[0];
            store.put(key, Outside.shared("real/field-fts/" + cells[0])).drain().expect(key, "done");
            int first = Integer.parseInt(cells[1]);
            int scans = Integer.parseInt(cells[2]);
            double[] v = store.values(key, "spectra.nc", "wavenumber");
            double[] radiance = store.values(key, "spectra.nc", "radiance");
            List<Moments> channels = IntStream.range(0, v.length)
                    .mapToObj(k -> Moments.of(IntStream.range(first, first + scans)
                            .mapToDouble(s -> radiance[s * v.length + k])
                            .toArray()))
                    .toList();
            double kelvin = IntStream.range(0, v.length)
                    .mapToDouble(k -> Planck.temperature(v[k], channels.get(k).mean()))
                    .average()
                    .orElseThrow();
            double computed = Double.parseDouble(cells[5]);
            String name = cells[0] + " " + cells[3] + " " + Math.round(computed);
            assertThat(Outside.measured(name + " less NumPy, K", kelvin - computed))
                    .isCloseTo(0, within(computed < 300 ? 0.4 : 0.05));
            if (!cells[4].isEmpty()) {
                assertThat(Outside.measured(name + " less thermometer, K", kelvin - Double.parseDouble(cells[4])))
                        .isCloseTo(0, within(0.1));
            }
            double stated = Moments.of(Arrays.copyOfRange(
                            store.values(key, "spectra.nc", "radiance_uncertainty_random"),
                            first * v.length,
                            (first + scans) * v.length))
                    .rms();
            assertThat(Outside.measured(
                            name + " scatter over stated",
                            Moments.of(channels, Moments::deviation).rms() / stated))
                    .isBetween(0.7, 1.3);
            assertThat(store.values(key, "spectra.nc", "quality_flag")).containsOnly(0);
            assertThat(Files.readString(store.product(key, "report.html")))
                    .doesNotContain("Convergence", "Flagged scenes", "noisiest");
        }
    }

    @Test
    void bothSourcesEnterTheSystematicUncertainty() throws IOException {
        String key = FOLDER + "2013-06-04-1408.nc";
        TestStore store = store().put(key, Outside.shared("real/field-fts/2013-06-04-1408.nc"))
                .drain();
        double[] v = store.values(key, "spectra.nc", "wavenumber");
        // Scene 16 is the cold source again, so the hot one hardly counts.
        double byKelvin = 0.05 * Planck.slope(v[80], 303.35);
        double byEmissivity = 0.002 * (Planck.radiance(v[80], 303.35) - Planck.radiance(v[80], 300));
        assertThat(store.values(key, "spectra.nc", "radiance_uncertainty_systematic")[16 * v.length + 80])
                .isCloseTo(Math.hypot(byKelvin, byEmissivity), withinPercentage(5));
    }

    @Test
    @Tag("slow")
    void anyOneTargetAloneGivesTheSameSpectra() throws IOException {
        TestStore store = store();
        Path source = Outside.shared("real/field-fts/2013-06-20-1312.nc");
        store.put(FOLDER + "whole.nc", source);
        Outside.python("xarray, netCDF4", """
                import sys, numpy, xarray
                data = xarray.open_dataset(sys.argv[1], decode_times=False).load()
                for target in range(4):
                    data.isel(view=numpy.r_[:32, 32 + 16 * target:48 + 16 * target]).to_netcdf(f'{sys.argv[2]}/{target}.nc')
                """, source, folder.resolve(FOLDER));
        double[] whole = store.drain().values(FOLDER + "whole.nc", "spectra.nc", "radiance");
        for (int target = 0; target < 4; target++) {
            double[] alone = store.values(FOLDER + target + ".nc", "spectra.nc", "radiance");
            assertThat(Moments.of(alone).mean())
                    .isCloseTo(
                            Moments.of(Arrays.copyOfRange(whole, target * alone.length, (target + 1) * alone.length))
                                    .mean(),
                            within(0.05));
        }
    }
}
