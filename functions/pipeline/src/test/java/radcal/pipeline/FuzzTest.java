package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import radcal.core.InputException;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Recognised;
import radcal.core.format.content.SceneFile;
import radcal.core.format.content.SounderFile;
import radcal.core.format.registry.Formats;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Outline;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.SceneLevel;
import radcal.core.omb.Sounding;

/** The hand-written parsers on damaged bytes, without the rest of a run. {@code benchmarks/fuzz} runs many more rounds in a small heap. */
@Tag("slow")
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);

    @TempDir
    static Path folder;

    static Stream<Path> samples() throws IOException {
        Outside.python("eccodes, netCDF4", Outside.script("bufr.py"), folder);
        Files.write(folder.resolve("a.0"), new OpusFile().of(300, 400));
        Files.writeString(
                folder.resolve("buoy.txt"),
                "#YY  MM DD hh mm WTMP\n#yr  mo dy hr mn degC\n2022 06 05 13 00 14.0\n2022 06 05 12 30 MM\n");
        Outside.python("xarray, rasterio", """
import os, sys, tarfile, numpy, rasterio, xarray
os.chdir(sys.argv[1])
mapping = dict(grid_mapping_name='geostationary', perspective_point_height=35786023., longitude_of_projection_origin=9.5, sweep_angle_axis='y')
angles, image = numpy.arange(20) * 1e-4, (('y', 'x'), numpy.full((20, 20), 280, 'f4'), {'units': 'K', 'start_time': '2023-01-01 12:00:00'})
xarray.Dataset({'B10': image, 'map': ((), 0, mapping)}, {key: (key, angles, {'units': 'rad'}) for key in 'xy'}).to_netcdf('geos.nc', format='NETCDF3_CLASSIC')
xarray.Dataset({'B10': image}, {'lat': ('y', 1e4 * angles), 'lon': ('x', 1e4 * angles)}).to_netcdf('map.nc', format='NETCDF3_CLASSIC')
with rasterio.open('a_B10.TIF', 'w', 'GTiff', 20, 20, 1, 'EPSG:32601', rasterio.Affine(30, 0, 5e5, 0, -30, 1e6), 'uint16', compress='lzw') as file:
    file.write(numpy.arange(20000, 20400).reshape(20, 20), 1)
with open('a_MTL.txt', 'w') as file:
    file.write('SPACECRAFT_ID = "LANDSAT_8"\\nDATE_ACQUIRED = 2023-03-01\\nSCENE_CENTER_TIME = "12:02:00.1Z"\\nRADIANCE_MULT_BAND_10 = 3.3E-04\\n'
               'RADIANCE_ADD_BAND_10 = 0.1\\nK1_CONSTANT_BAND_10 = 774.8\\nK2_CONSTANT_BAND_10 = 1321.0\\n')
with tarfile.open('a.tar', 'w', format=tarfile.USTAR_FORMAT) as bundle:
    for name in 'a_B10.TIF', 'a_MTL.txt':
        bundle.add(name)
""", folder);
        return Stream.of(
                        "subset.bufr",
                        "uncompressed.bufr",
                        "quality.bufr",
                        "a.0",
                        "buoy.txt",
                        "geos.nc",
                        "map.nc",
                        "a.tar")
                .map(folder::resolve);
    }

    private static void read(Path path, Scratch scratch) {
        InputFile input = InputFile.of(path, scratch);
        String function =
                path.toString().endsWith(".0") ? "lab" : path.toString().endsWith(".txt") ? "ebb" : "matchup";
        try (Recognised file = input.reading(() -> Formats.recognise(
                new Candidate(input, names -> {
                    throw InputException.of("nothing lies beside it");
                }),
                function))) {
            Object content = file.read(file.format().content());
            if (content instanceof SounderFile granule) {
                Sounding sounding =
                        granule.reader().apply(new SounderFile.Request("", new double[0], new double[0], Double.NaN));
                float[] row = new float[sounding.observed().wavenumbers().length];
                IntStream.range(0, sounding.footprints().count())
                        .forEach(f -> sounding.observed().rows().read(f, row));
            } else if (content instanceof SceneFile opened) {
                List<Scene> scenes = input.reading(() -> opened.reader().apply(new OneBand()));
                scenes.get(0).grid().pixel(Outline.of(scenes).middle());
                SceneLevel.of(scenes);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everyTryEndsInAResultOrARefusal(Path sample, @TempDir Path own) throws IOException {
        byte[] original = Files.readAllBytes(sample);
        Random random = new Random(Long.getLong("fuzz.seed", 1));
        int refused = 0;
        for (int round = 0; round <= ROUNDS; round++) {
            Path path = Files.write(
                    own.resolve(sample.getFileName()), round == 0 ? original : MutationTest.mutate(original, random));
            Throwable thrown = assertTimeoutPreemptively(
                    Duration.ofSeconds(10),
                    () -> catchThrowable(() -> {
                        try (Scratch scratch = new Scratch()) {
                            read(path, scratch);
                        }
                    }),
                    "round " + round);
            if (thrown != null
                    && (round == 0
                            || !(thrown instanceof InputException)
                            || thrown.getMessage().contains("memory"))) {
                throw new AssertionError("round " + round, thrown);
            }
            refused += thrown == null ? 0 : 1;
        }
        assertThat(refused).isBetween(1, ROUNDS - 1);
    }

    private static final class OneBand implements SceneFile.Request {
        @Override
        public Collection<String> bands() {
            return List.of("B10");
        }

        @Override
        public String variable(String band) {
            return "";
        }

        @Override
        public double[] microns(String band) {
            return new double[] {10, 12};
        }

        @Override
        public Optional<String> bandAt(double microns) {
            return Optional.empty();
        }

        @Override
        public int number(String band) {
            return 1;
        }

        @Override
        public Band conversion(String band) {
            return Band.ofEffective(920, 1, 0);
        }

        @Override
        public double perMicron(String band) {
            return 1;
        }

        @Override
        public double utcOffsetHours() {
            return 0;
        }

        @Override
        public Optional<InputFile> beside(String name) {
            return Optional.empty();
        }
    }
}
