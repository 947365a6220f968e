package radcal.pipeline.matchup.imager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;

/** One scene, 0.3 K too warm, as xarray and Satpy write it. Whatever a file says against a pixel is hidden under 3 K more. */
@Tag("slow")
class CfVariantsTest {
    @TempDir
    static Path folder;

    private static TestStore store;

    private static String key(String instrument) {
        return "in/matchup/" + instrument + "/scene.nc";
    }

    @BeforeAll
    static void writeAndRun() throws IOException {
        store = new TestStore(folder);
        Outside.python("satpy, h5py, netCDF4", Outside.script("cf_variants.py"), folder);
        store.drain();
    }

    @ParameterizedTest
    @CsvSource({
        "plain, ir", "flag-one-is-good, ir", "flag-bits, ir", "flag-by-line, ir", "flag-turned, ir", "flag-unnamed, ir",
                "flag-of-another, ir", "ghrsst, ir",
        "time-by-column, ir", "time-by-pixel, ir", "time-last, ir", "short-span, ir", "two-mappings, ir",
                "kilometres, ir", "celsius, ir", "si-wavelength, ir",
        "si-wavenumber, ir", "range-of-integers, ir", "groups, ir", "satpy, IR10.8", "satpy, IR12.0",
                "by-wavelength, ch9", "by-wavelength, ch10", "mcmip, ir"
    })
    void whatAFileStatesIsApplied(String instrument, String band) {
        JsonNode found = store.expect(key(instrument), "done").at("/references/metopc-iasi/bands/" + band);
        assertThat(found.path("count").asInt()).isGreaterThan(50);
        assertThat(found.path("bias_k").asDouble()).isCloseTo(0.3, within(0.01));
        assertThat(store.codes(key(instrument))).doesNotContain("path_not_checked", "pairs_screened");
    }

    @ParameterizedTest
    @CsvSource({
        "flag-without-meaning, rejected, nothing tells whether its value 1",
        "flag-everywhere, rejected, marked as bad by qc",
        "time-from-nowhere, rejected, scan_time seems to hold its times",
        "long-span, done, 40 minutes apart",
        "cut-orbit, done, 102 minutes apart",
        "daily-bounds, done, 1440 minutes apart",
        "composite, rejected, time: maximum",
        "bands-axis, rejected, \"bands\" is no time",
        "actual-place, done, paths through the air differ",
        "flattened-place, done, paths through the air differ",
        "unmarked-celsius, rejected, check its units",
        "counts, rejected, neither a temperature",
        "surface, rejected, it is surface_temperature",
        "modified, rejected, co2_corrected",
        "another-band, rejected, band at 12 µm",
        "wrong-responses, rejected, Meteosat-11",
        "large, done, 280 K"
    })
    void whatCannotBeComparedGivesNoBiasAndTheCause(String instrument, String status, String cause) {
        assertThat(store.expect(key(instrument), status, cause).has("references"))
                .isFalse();
    }

    @Test
    void pyspectralsFileServesAsTheResponsesAndItsChangeMakesProductsStale(@TempDir Path own) throws IOException {
        assertThat(store.codes(key("satpy"))).doesNotContain("nominal_response");
        TestStore other =
                new TestStore(own).copy(folder, "config/plain", key("plain")).drain();
        assertThat(other.stale(key("plain"))).isFalse();
        other.put("config/plain/rsr_seviri_MSG-3.h5", folder.resolve("config/satpy/rsr_seviri_MSG-3.h5"));
        assertThat(other.stale(key("plain"))).isTrue();
        assertThat(other.reprocess().codes(key("plain"))).doesNotContain("nominal_response");
    }

    @Test
    void eachGridAndEachPixelsTimeIsCorrected(@TempDir Path own) {
        Path output = own.resolve("out.nc");
        Functions.apply(store.store, "satpy", folder.resolve(key("satpy")), Optional.empty(), output);
        assertThat(TestStore.values(output, "fine_IR_108")[0]).isCloseTo(280, within(0.01));
        assertThat(TestStore.values(output, "coarse_IR_120_2")[0]).isCloseTo(280.02, within(0.01));
        Functions.apply(store.store, "time-by-pixel", folder.resolve(key("time-by-pixel")), Optional.empty(), output);
        double[] times = TestStore.values(output, "time");
        assertThat(times[95] - times[0]).isEqualTo(3000);
    }
}
