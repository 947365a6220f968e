package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Format;
import radcal.core.format.registry.Formats;

/** Holds every entry of the list of formats to a sample. */
@Tag("slow")
class FormatsTest {
    @TempDir
    static Path folder;

    private static final List<Path> SAMPLES = new ArrayList<>();

    @BeforeAll
    static void writeSamples() throws IOException {
        TestStore store =
                new TestStore(folder).copy(Outside.TEST_DATA, "in/", "config/").drain();
        Outside.python("xarray, h5py, netCDF4", Outside.script("sounder_forms.py"), folder);
        Outside.python(
                "h5py",
                """
                import sys, h5py
                with h5py.File(sys.argv[1], 'w') as file:
                    file['NOMSatelliteZenith'] = file['NOMSunZenith'] = [[10.0]]
                with h5py.File(sys.argv[2], 'w') as file:
                    file['gs_1c_spect'] = [[10]]
                with h5py.File(sys.argv[3], 'w') as file:
                    file['ch4/response'] = [1]
                    file.attrs['band_names'] = ['ch4']
                """,
                store.place("other/geometry.HDF"),
                store.place("other/iasi.nc"),
                store.place("other/rsr.h5"));
        Outside.python(
                "satpy, rasterio, pyproj",
                Outside.script("scenes.py"),
                store.place("scenes/x").getParent());
        Outside.python("xarray", """
import sys, numpy, xarray
time = numpy.array(['2022-01-01', '2022-01-02'], 'datetime64[ns]')
xarray.Dataset({'sea_surface_temperature': ('time', [280.0, 281])}, {'time': time}).to_netcdf(sys.argv[1])
xarray.Dataset({'reference_k': ('time', [280.0, 281])}, {'time': time}).to_netcdf(sys.argv[2])
""", store.place("other/buoy.nc"), store.place("other/pairs.nc"));
        store.put("other/buoy.txt", "#YY  MM DD hh mm WTMP\n2022 06 05 12 00 10.0\n")
                .put("other/gsics.nc", folder.resolve("coefficients/sdgsat1-tis/gsics-fy4a-agri/latest.nc"));
        Outside.python(
                "eccodes, netCDF4",
                Outside.script("bufr.py"),
                store.place("bufr/x").getParent());
        Outside.python(
                "xarray",
                "import sys, xarray; xarray.Dataset({'Channel_Index': ('nobs', [1]), 'Observation': ('nobs', [280.0])}).to_netcdf(sys.argv[1])",
                store.place("other/gsi.nc4"));
        store.put("other/a.0", new OpusFile().of(400))
                .put("other/views.csv", "file,view_type,target_temperature\na.0,2,400\n")
                .put("other/pairs.csv", Uploads.mixed(10).get("in/matchup/sdgsat1-tis/2.csv"))
                .put("other/a.yaml", "title: x\n")
                .put("other/LC08_L2SP_098084_20210503_20210508_02_T1_MTL.txt", "GROUP = x\n")
                .put("other/LE07_L1TP_098084_20010503_20200508_02_T1_MTL.txt", "GROUP = x\n");
        Map.of(
                        "a.spa",
                        "Spectral Data File\0",
                        "a.spc",
                        "\0K\0\0\0\0",
                        "a.jdx",
                        "##TITLE=x\n",
                        "a.grb",
                        "GRIB\0\0",
                        "a.hdf",
                        "\016\003\023\001\0",
                        "a.mat",
                        "MATLAB 5.0\0")
                .forEach((name, start) -> store.put("other/" + name, start));
        try (Stream<Path> files = Files.walk(folder)) {
            files.filter(Files::isRegularFile)
                    .filter(file -> !folder.relativize(file)
                            .toString()
                            .matches("(state|monitor|coefficients|\\.|.*\\.zip|products/(?!.*spectra.nc)).*"))
                    .sorted()
                    .forEach(SAMPLES::add);
        }
    }

    private static List<Format<?>> formatsOf(Path file) {
        try (Scratch scratch = new Scratch();
                Candidate candidate = new Candidate(InputFile.of(file, scratch), names -> List.of())) {
            return Formats.ALL.stream()
                    .filter(format -> format.probe().apply(candidate).yes())
                    .toList();
        }
    }

    static Stream<Named<Format<?>>> formats() {
        return Formats.ALL.stream().map(format -> Named.of(format.name(), format));
    }

    @Test
    void noFileIsInTwoFormats() {
        assertThat(SAMPLES)
                .isNotEmpty()
                .allSatisfy(file -> assertThat(formatsOf(file).stream().map(Format::name))
                        .as(file.toString())
                        .hasSizeLessThan(2));
    }

    @Test
    void noMeasuredFileIsInTwoFormatsAndAnAgencysCorrectionIsCalledSo() throws IOException {
        try (Stream<Path> files = Files.walk(Outside.shared("real"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(formatsOf(file).stream().map(Format::name))
                            .as(file.toString())
                            .hasSizeLessThan(2));
        }
        assertThat(formatsOf(Outside.shared("real/gsics/GEOLEOIR.nc")))
                .extracting(Format::name)
                .containsExactly("a GSICS correction");
    }

    @ParameterizedTest
    @MethodSource("formats")
    void itIsInTheManualIsNamedWhereItDoesNotBelongAndIsNeverDoneWhenCut(Format<?> format, @TempDir Path own)
            throws IOException {
        assertThat(Files.readString(Outside.ROOT.resolve("docs/reference/inputs.md")))
                .containsIgnoringCase("\n| " + format.name() + " |");
        Path sample = SAMPLES.stream()
                .filter(file -> formatsOf(file).contains(format))
                .findFirst()
                .orElseThrow();
        TestStore store = new TestStore(own);
        Map<String, String> folders =
                Map.of("lab", "in/lab/fy4b-giirs/", "ebb", "in/ebb/fy2c-vissr/", "matchup", "in/matchup/fy4a-agri/");
        byte[] bytes = Files.readAllBytes(sample);
        folders.forEach((function, prefix) -> {
            String key = prefix + sample.getFileName();
            if (!format.content().functions().contains(function)) {
                store.put(key, bytes).event(key);
                store.expect(key, "rejected", format.name(), format.content().place());
            } else if (new String(bytes, StandardCharsets.ISO_8859_1).indexOf('\0') >= 0) {
                assertThat(store.put(key, Arrays.copyOf(bytes, bytes.length / 2))
                                .event(key)
                                .path("status")
                                .asText())
                        .isNotEqualTo("done");
            }
        });
    }
}
