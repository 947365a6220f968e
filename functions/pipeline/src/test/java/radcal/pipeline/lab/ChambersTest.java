package radcal.pipeline.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;

/** Spectrometers in chambers that are not steady, from two simulators that share no code with radcal's. */
class ChambersTest {
    @TempDir
    Path folder;

    /** A scene's error and its stated uncertainty, as means over the middle third of the band. */
    private record Miss(double kelvin, double stated) {}

    private static List<Miss> misses(TestStore store, String instrument, double[] kelvins) {
        String key = store.keys("in/orbit/" + instrument + "/").get(0);
        double[] wavenumbers = store.values(key, "spectra.nc", "wavenumber");
        double[] radiance = store.values(key, "spectra.nc", "radiance");
        double[] stated = store.values(key, "spectra.nc", "radiance_uncertainty_systematic");
        List<Integer> middle = IntStream.range(wavenumbers.length / 3, 2 * wavenumbers.length / 3)
                .boxed()
                .toList();
        return IntStream.range(0, kelvins.length)
                .mapToObj(s -> new Miss(
                        Moments.of(
                                        middle,
                                        k -> Planck.temperature(wavenumbers[k], radiance[s * wavenumbers.length + k])
                                                - kelvins[s])
                                .mean(),
                        Moments.of(
                                        middle,
                                        k -> stated[s * wavenumbers.length + k]
                                                / Planck.slope(wavenumbers[k], kelvins[s]))
                                .mean()))
                .toList();
    }

    private static double worst(List<Miss> misses) {
        return misses.stream().mapToDouble(miss -> Math.abs(miss.kelvin)).max().orElseThrow();
    }

    private TestStore drawn(String name, String... prefixes) throws IOException {
        return new TestStore(folder.resolve(name)).copy(Outside.shared("drawn"), prefixes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gain-drift", "optics-drift", "gradient", "thermostat", "wide-band", "saturating"})
    void eachFlawIsTakenOut(String name) throws IOException {
        TestStore store =
                drawn("store", "config/", "in/lab/" + name, "in/orbit/" + name).drain();
        double[] kelvins = Files.readAllLines(Outside.shared("drawn/expected.csv")).stream()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.split(",")[2]))
                .toArray();
        assertThat(Outside.measured(name + ", K", worst(misses(store, name, kelvins))))
                .isLessThan(0.03);
        assertThat(store.alerts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gain-drift", "gradient", "wide-band", "saturating"})
    void aCampaignsOwnScansComeBackAsItsClosureSays(String name) throws IOException {
        String lab = "in/lab/" + name + "/campaign.nc";
        String orbit = "in/orbit/" + name + "/own.nc";
        TestStore store = drawn("store", "config/", lab)
                .put(orbit, Outside.shared("drawn/" + lab))
                .drain();
        double[] bySource = Json.as(store.result(lab).at("/detectors/0/closure_by_source_k"), double[].class);
        assertThat(store.result(orbit).at("/external_blackbody_rms_k/iterative").asDouble(Double.NaN))
                .isCloseTo(Moments.of(bySource).rms(), within(0.01));
        assertThat(store.alerts()).isEmpty();
    }

    @Test
    @Tag("slow")
    void aFileForEachPlateauGivesTheSameInAnyOrder() throws IOException {
        String in = "in/lab/gain-drift/";
        String mu = "coefficients/gain-drift/nonlinearity-lw/latest.json";
        Outside.python("xarray", """
         import sys, xarray
         whole = xarray.open_dataset(sys.argv[1], decode_cf=False)
         for p in range(8):
             whole.isel(view=slice(9 * p, 9 * p + 9)).to_netcdf(f'{sys.argv[2]}/{p}.nc')
         """, Outside.shared("drawn/" + in + "campaign.nc"), folder);
        double whole = drawn("whole", "config/", in)
                .drain()
                .json(mu)
                .at("/detectors/0/mu")
                .asDouble();
        Set<Map<String, String>> published = new HashSet<>();
        for (String order : List.of("01234567", "76543210", "37150624")) {
            TestStore store = drawn(order, "config/");
            for (String part : order.split("")) {
                store.put(in + part + ".nc", folder.resolve(part + ".nc")).event(in + part + ".nc");
                if (order.indexOf(part) < 2) {
                    store.expect(in + part + ".nc", "waiting", "at least three");
                }
            }
            store.expect(in + "7.nc", "done", "from 8 temperatures");
            store.expect(in + "3.nc", "done", "one of 8 files", "7.nc");
            assertThat(store.json(mu).at("/detectors/0/mu").asDouble()).isCloseTo(whole, within(1e-5 * whole));
            published.add(store.published());
            store.withdrawing(withdrawals -> withdrawals.withdraw(withdrawals.known(in + "7.nc")))
                    .expect(in + "6.nc", "done", "from 7 temperatures");
            assertThat(store.json(mu).at("/detectors/0/mu").asDouble()).isCloseTo(whole, within(0.01 * whole));
        }
        assertThat(published).hasSize(1);
    }

    @Test
    @Tag("slow")
    void drawsOfAnIndependentSimulatorAreRight() throws IOException {
        TestStore store = new TestStore(folder);
        int draws = Integer.getInteger("radcal.draws", 40);
        List<String> instruments = Outside.python(
                        "netCDF4", Outside.script("chambers.py"), folder, Long.getLong("radcal.seed", 1), draws)
                .lines()
                .toList();
        store.drain();
        List<List<Miss>> all = instruments.stream()
                .map(line -> line.split(" "))
                .map(words -> misses(
                        store,
                        words[0],
                        Stream.of(words)
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray()))
                .toList();
        List<Miss> each = all.stream().flatMap(List::stream).toList();
        assertThat(Outside.measured(
                        "independent: median worst error, K",
                        Moments.median(
                                all.stream().mapToDouble(ChambersTest::worst).toArray())))
                .isLessThan(0.02);
        assertThat(Outside.measured("independent: largest error, K", worst(each)))
                .isLessThan(0.2);
        assertThat(Outside.measured(
                        "independent: covered",
                        Moments.of(each, miss -> Math.abs(miss.kelvin) <= 2 * miss.stated ? 1 : 0)
                                .mean()))
                .isGreaterThan(0.95);
        assertThat(Outside.measured(
                        "independent: median stated, K",
                        Moments.median(each.stream().mapToDouble(Miss::stated).toArray())))
                .isLessThan(0.08);
        assertThat(Outside.measured("independent: alerts", store.alerts().size()))
                .isLessThanOrEqualTo(draws / 20.0);
    }
}
