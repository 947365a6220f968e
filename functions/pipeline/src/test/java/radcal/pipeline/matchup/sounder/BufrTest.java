package radcal.pipeline.matchup.sounder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.content.SounderFile;
import radcal.core.format.registry.Formats;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Apodization;
import radcal.core.statistics.Moments;
import radcal.pipeline.TestStore;

/** BUFR against ecCodes, as the reader of delivered files and as the writer of other centres' forms. */
@Tag("slow")
class BufrTest {
    @TempDir
    static Path written;

    @TempDir
    Path folder;

    @BeforeAll
    static void write() throws IOException {
        Outside.python("eccodes, netCDF4", Outside.script("bufr.py"), written);
    }

    private static void read(Path path, Consumer<Sounding> check) {
        try (Scratch scratch = new Scratch();
                Recognised file =
                        Formats.recognise(new Candidate(InputFile.of(path, scratch), names -> List.of()), "matchup")) {
            check.accept(file.read(Content.SOUNDING)
                    .reader()
                    .apply(new SounderFile.Request("", new double[0], new double[0], Double.NaN)));
        }
    }

    private static double[] channel(Spectra spectra, int footprints, double wavenumber) {
        int k = IntStream.range(0, spectra.wavenumbers().length)
                .filter(i -> Math.abs(spectra.wavenumbers()[i] - wavenumber) < 0.006)
                .findFirst()
                .orElseThrow();
        float[] row = new float[spectra.wavenumbers().length];
        return IntStream.range(0, footprints)
                .mapToDouble(f -> {
                    spectra.rows().read(f, row);
                    return spectra.kelvin() ? row[k] : Planck.temperature(wavenumber, row[k]);
                })
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "ias1_240, metopa-iasi, 900, 221.7010, 120",
        "crit_202, npp-cris, 900, 256.9672, 15",
        "airs_57, aqua-airs, 917.306, 279.1451, 96",
        "hirs_55, metopa-hirs, 898.59, 271.1116, 952"
    })
    void everyValueIsEcCodes(String name, String instrument, double wavenumber, double mean, int count)
            throws IOException {
        Path path = Outside.shared("real/bufr/" + name + ".bufr");
        Path theirs = folder.resolve("theirs.nc");
        Outside.python("eccodes, netCDF4", Outside.script("bufr.py"), path, theirs);
        read(path, sounding -> {
            Footprints footprints = sounding.footprints();
            Stream.of(
                            "time",
                            "latitude",
                            "longitude",
                            "sensor_zenith",
                            "sensor_azimuth",
                            "solar_zenith",
                            "solar_azimuth")
                    .forEach(field -> assertThat(
                                    footprints.fields().get(Footprints.Field.valueOf(field.toUpperCase(Locale.ROOT))))
                            .as(field)
                            .containsExactly(TestStore.values(theirs, field), within(1e-6)));
            assertThat(IntStream.range(0, footprints.count())
                            .mapToDouble(f -> name.startsWith("ias")
                                    ? 4 * footprints.at(Footprints.Field.SCAN_POSITION, f)
                                            + footprints.at(Footprints.Field.FOV, f)
                                            - 5
                                    : footprints.at(
                                            name.startsWith("cri")
                                                    ? Footprints.Field.FOV
                                                    : Footprints.Field.SCAN_POSITION,
                                            f))
                            .toArray())
                    .containsExactly(TestStore.values(theirs, "view"));
            double[] values = TestStore.values(theirs, "values");
            float[] row = new float[sounding.observed().wavenumbers().length];
            assertThat(values).hasSize(footprints.count() * row.length);
            for (int f = 0; f < footprints.count(); f++) {
                sounding.observed().rows().read(f, row);
                int from = f * row.length;
                assertThat(IntStream.range(0, row.length)
                                .filter(k -> Float.compare(row[k], (float) values[from + k]) != 0
                                        && !(Math.abs(row[k] - values[from + k]) <= Math.ulp(row[k]))))
                        .isEmpty();
            }
            Moments kelvins = Moments.of(channel(sounding.observed(), footprints.count(), wavenumber));
            assertThat(kelvins.count()).isEqualTo(count);
            assertThat(kelvins.mean()).isCloseTo(mean, within(0.001));
        });
        String key = "in/matchup/" + instrument + "/a.bin";
        TestStore store = new TestStore(folder.resolve("store"))
                .put("config/metopa-iasi.yaml", "extends: metopc-iasi")
                .put("config/metopa-hirs.yaml", "sounder: {centre_fov: 1}")
                .put(key, path)
                .put("in/matchup/metopc-iasi/a.bin", path)
                .drain();
        store.expect(key, "waiting", "background");
        store.expect(
                "in/matchup/metopc-iasi/a.bin",
                "rejected",
                name.startsWith("ias") ? "METOPA" : "this instrument is IASI");
    }

    @ParameterizedTest
    @ValueSource(strings = {"subset", "uncompressed", "bulletin", "quality", "whole"})
    void otherCentresFormsGiveWhatWasWritten(String name) {
        read(written.resolve(name + ".bufr"), sounding -> {
            boolean whole = name.equals("whole");
            assertThat(sounding.observed().wavenumbers()).hasSize(whole ? 8461 : 146);
            assertThat(sounding.observed().apodization()).isEqualTo(whole ? Apodization.GAUSSIAN : Apodization.NATIVE);
            assertThat(sounding.footprints().at(Footprints.Field.TIME, 13)).isCloseTo(1_709_251_140.648, within(1e-4));
            assertThat(sounding.flagged().get("033060")).isEqualTo(new Sounding.Removed(1, whole ? 3345 : 146));
            for (int number : new int[] {57, 4116, 5223}) {
                double[] kelvins = channel(sounding.observed(), 16, 645 + 0.25 * (number - 1));
                assertThat(Double.isNaN(kelvins[5])).isEqualTo(!whole || number > 5116);
                IntStream.range(0, 16)
                        .filter(view -> view != 5)
                        .forEach(view -> assertThat(kelvins[view]).isCloseTo(250 + view / 10.0, within(0.012)));
            }
        });
    }

    @Test
    void anUnknownDescriptorIsRefusedByItsNumber() {
        assertThatThrownBy(() -> read(written.resolve("unknown.bufr"), sounding -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("012101", "message 1");
    }
}
