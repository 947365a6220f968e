package radcal.core.format.imager.cf;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.Times;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.Scene;

/** Writes a file's scenes as CF netCDF, with other values and their uncertainty, each band in the quantity that it came in. The names of the second scene end in _2, and so on. */
public final class SceneWriter {
    /** The attribute that marks such a file. */
    public static final String VERSIONS = "correction_versions";

    /** Changes a stretch of a line, from any thread. */
    @FunctionalInterface
    public interface Change {
        /** Replaces the values, and fills in their uncertainties. */
        void apply(int channel, int line, int column, float[] values, float[] uncertainties);
    }

    private SceneWriter() {}

    public static void write(
            Path path, List<Scene> scenes, Map<String, String> attributes, Function<Scene, Change> changes) {
        try (NetcdfWriter file = new NetcdfWriter()) {
            new TreeMap<>(attributes).forEach(file::attribute);
            List<Runnable> writers = IntStream.range(0, scenes.size())
                    .mapToObj(s ->
                            declare(file, scenes.get(s), s == 0 ? "" : "_" + (s + 1), changes.apply(scenes.get(s))))
                    .toList();
            file.create(path);
            writers.forEach(Runnable::run);
        }
    }

    /** Declares a scene's variables, and returns what writes them. */
    private static Runnable declare(NetcdfWriter file, Scene scene, String suffix, Change change) {
        Grid grid = scene.grid();
        file.dimension("y" + suffix, grid.lines()).dimension("x" + suffix, grid.columns());
        Optional<Scene.ByPixel> times = scene.timing().pixels();
        NetcdfWriter.Slot time = (times.isPresent()
                        ? file.variable("time" + suffix, NumberType.DOUBLE, "y" + suffix, "x" + suffix)
                        : file.variable("time" + suffix, NumberType.DOUBLE, "y" + suffix)
                                .values(scene.timing().lines()))
                .described(times.isPresent() ? "time of the pixel" : "time of the line", Times.UNIT)
                .attribute("standard_name", "time");
        NetcdfWriter.Slot north = image(file, suffix, "latitude", "latitude", "degrees_north");
        NetcdfWriter.Slot east = image(file, suffix, "longitude", "longitude", "degrees_east");
        Optional<NetcdfWriter.Slot> angles = scene.zenith()
                .map(unused -> image(file, suffix, "sensor_zenith_angle", "sensor_zenith_angle", "degree"));
        List<NetcdfWriter.Slot> slots = scene.channels().stream()
                .flatMap(channel -> {
                    boolean perMicron = Math.abs(channel.band().unit() - 1) > 0.01;
                    String quantity = channel.kelvin()
                            ? "toa_brightness_temperature"
                            : "toa_outgoing_radiance_per_unit_" + (perMicron ? "wavelength" : "wavenumber");
                    String unit = channel.kelvin() ? "K" : perMicron ? "W m-2 sr-1 um-1" : "mW m-2 sr-1 (cm-1)-1";
                    String name = channel.variable().replaceAll("[^\\w.-]", "_");
                    return Stream.of(
                                    image(file, suffix, name, quantity, unit),
                                    image(file, suffix, name + "_uncertainty", quantity + " standard_error", unit))
                            .map(slot -> slot.attribute(
                                    "coordinates",
                                    String.join(suffix + " ", "time", "latitude", "longitude", "")
                                            .strip()));
                })
                .toList();
        return () -> {
            Parallel.forEach(grid.lines(), () -> new float[3][grid.columns()], (rows, line) -> {
                for (int column = 0; column < grid.columns(); column++) {
                    Place place = grid.place(line, column);
                    rows[0][column] = (float) place.latitude();
                    rows[1][column] = (float) place.longitude();
                    rows[2][column] = scene.zenith().isPresent()
                            ? (float) scene.zenith().get().at(line, column)
                            : Float.NaN;
                }
                long position = (long) line * grid.columns();
                times.ifPresent(own -> time.write(
                        position,
                        IntStream.range(0, grid.columns())
                                .mapToDouble(column -> own.at(line, column))
                                .toArray()));
                north.write(position, rows[0], 0, grid.columns());
                east.write(position, rows[1], 0, grid.columns());
                angles.ifPresent(slot -> slot.write(position, rows[2], 0, grid.columns()));
            });
            scene.pixels().scan(scene.channels(), line -> true, () -> (channel, line, column, values) -> {
                float[] uncertainties = new float[values.length];
                change.apply(channel, line, column, values, uncertainties);
                slots.get(2 * channel).write((long) line * grid.columns() + column, values, 0, values.length);
                slots.get(2 * channel + 1)
                        .write((long) line * grid.columns() + column, uncertainties, 0, values.length);
            });
        };
    }

    private static NetcdfWriter.Slot image(
            NetcdfWriter file, String suffix, String name, String standardName, String unit) {
        return file.variable(name + suffix, NumberType.FLOAT, "y" + suffix, "x" + suffix)
                .described(standardName.replace('_', ' '), unit)
                .attribute("standard_name", standardName);
    }
}
