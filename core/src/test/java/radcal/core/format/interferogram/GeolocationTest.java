package radcal.core.format.interferogram;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.nonlinearity.Granule;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;

/** Geolocation passes into the product whichever axes it has, also where their sizes coincide. */
class GeolocationTest {
    private static final ChannelGrid GRID = ChannelGrid.between(700, 720, 1);

    @TempDir
    Path folder;

    /** There are 6 views of 3 detectors, and views 4 and 5 are the scenes. */
    @ParameterizedTest
    @CsvSource({
        "view, 4 5",
        "scene, 0 1",
        "scene detector, 0 1 2 3 4 5",
        "detector scene, 0 2 4 1 3 5",
        "view detector, 12 13 14 15 16 17",
        "detector, 0 1 2 0 1 2"
    })
    void theNamesOfTheAxesDecide(String axes, String expected) {
        Map<String, Integer> lengths = Map.of("view", 6, "scene", 2, "detector", 3);
        try (NetcdfWriter in = new NetcdfWriter()) {
            lengths.forEach(in::dimension);
            in.variable("latitude", NumberType.DOUBLE, axes.split(" "))
                    .values(IntStream.range(
                                    0,
                                    Stream.of(axes.split(" "))
                                            .mapToInt(lengths::get)
                                            .reduce(1, (a, b) -> a * b))
                            .toArray());
            in.create(folder.resolve("in.nc"));
        }
        Granule granule = new Interferometer(GRID, new int[] {1, 2, 3}, 0, 1).orbit(1, 1, 2, false);
        try (Scratch scratch = new Scratch()) {
            try (ArrayFile in = ArrayFile.open(InputFile.of(folder.resolve("in.nc"), scratch))) {
                new SpectraWriter(folder.resolve("out.nc"), in, granule, GRID, Map.of(), Set.of()).close();
            }
            try (ArrayFile out = ArrayFile.open(InputFile.of(folder.resolve("out.nc"), scratch))) {
                assertThat(out.require("latitude").values())
                        .containsExactly(Stream.of(expected.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray());
            }
        }
    }
}
