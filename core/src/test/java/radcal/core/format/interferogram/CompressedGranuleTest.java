package radcal.core.format.interferogram;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.chunks.SpareMemory;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Settings;
import radcal.core.radiometry.Curve;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;

/** A granule of 43 MB that the netCDF library compressed gives the product of the plain one, byte for byte. */
@Tag("slow")
@ResourceLock(SpareMemory.LOCK)
class CompressedGranuleTest {
    private static final Settings SETTINGS =
            Settings.of(ChannelGrid.between(640, 1170, 0.625), ChannelGrid.between(680, 1130, 0.625));
    private static final int[] NUMBERS = IntStream.rangeClosed(1, 19).toArray();
    private static final Interferometer INSTRUMENT = new Interferometer(SETTINGS.wide(), NUMBERS, 0.5, 4);
    private static final Map<Integer, Mu> MUS =
            Arrays.stream(NUMBERS).boxed().collect(Collectors.toMap(n -> n, n -> new Mu(INSTRUMENT.mu(n), 1e-6)));

    @TempDir
    static Path common;

    @TempDir
    Path folder;

    @BeforeAll
    static void plain() {
        GranuleWriter.write(common.resolve("plain.nc"), INSTRUMENT.orbit(1, 2, 52, false), "lw", Map.of());
        write(common.resolve("plain.nc"), common, CompressedGranuleTest::calibrate);
    }

    private static void calibrate(Granule granule, SpectraWriter spectra) {
        spectra.finish(Orbit.calibrate(granule, SETTINGS, MUS, spectra));
    }

    /** Writes spectra.nc into a folder, and returns whether a scratch file was made. */
    private static boolean write(Path input, Path folder, BiConsumer<Granule, SpectraWriter> work) {
        try (Scratch scratch = new Scratch(folder.resolve("scratch"));
                ArrayFile file = ArrayFile.open(InputFile.of(input, scratch))) {
            Granule granule =
                    GranuleReader.read(file, Curve.of(new double[] {1000}, new double[] {1}), Double.NaN, Double.NaN);
            try (SpectraWriter spectra = new SpectraWriter(
                    folder.resolve("spectra.nc"), file, granule, SETTINGS.valid(), Map.of(), Set.of())) {
                work.accept(granule, spectra);
            }
            return Files.exists(folder.resolve("scratch"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "view detector sample, 1 19 18900",
        "detector view sample, 19 1 18900",
        "view detector sample, 7 10 5000"
    })
    void chunksOfManyDetectorsNeedNoScratchFile(String axes, String chunks) {
        SpareMemory.assume();
        Path packed = folder.resolve("packed.nc");
        Outside.python("xarray", """
                import sys, xarray
                with xarray.open_dataset(sys.argv[1], decode_cf=False) as file:
                    file['interferogram'] = file['interferogram'].load().transpose(*sys.argv[3].split())
                    file.to_netcdf(sys.argv[2], encoding={'interferogram':
                        {'zlib': True, 'complevel': 1, 'chunksizes': tuple(map(int, sys.argv[4].split()))}})
                """, common.resolve("plain.nc"), packed, axes, chunks);
        assertThat(write(packed, folder, CompressedGranuleTest::calibrate)).isFalse();
        assertThat(folder.resolve("spectra.nc")).hasSameBinaryContentAs(common.resolve("spectra.nc"));
    }

    @Test
    void spectraMayComeInAnyOrder() {
        record Taken(int scene, int detector, Calibrated view) {}
        write(common.resolve("plain.nc"), folder, (granule, spectra) -> {
            List<Taken> all = Collections.synchronizedList(new ArrayList<>());
            Orbit.Result result = Orbit.calibrate(granule, SETTINGS, MUS, (scene, detector, view) -> {
                Calibrated copy = new Calibrated(SETTINGS);
                System.arraycopy(view.radiance(), 0, copy.radiance(), 0, copy.radiance().length);
                System.arraycopy(view.random(), 0, copy.random(), 0, copy.random().length);
                System.arraycopy(view.systematic(), 0, copy.systematic(), 0, copy.systematic().length);
                all.add(new Taken(scene, detector, copy));
            });
            Collections.shuffle(all, new Random(8));
            all.forEach(one -> spectra.accept(one.scene, one.detector, one.view));
            spectra.finish(result);
        });
        assertThat(folder.resolve("spectra.nc")).hasSameBinaryContentAs(common.resolve("spectra.nc"));
    }
}
