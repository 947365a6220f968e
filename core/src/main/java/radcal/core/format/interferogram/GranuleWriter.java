package radcal.core.format.interferogram;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.Times;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Interferogram;

/** Writes a simulated granule as an upload: AC counts with their DC level, in 16 bits unless they are decimated. */
public final class GranuleWriter {
    private GranuleWriter() {}

    /** Writes a granule of a band; the condition is blank for an in-orbit one. */
    public static void write(Path path, Granule granule, String band, String condition) {
        write(path, granule, band, condition.isEmpty() ? Map.of() : Map.of("condition", condition));
    }

    /** The same with any further attributes, such as {@code campaign}. */
    public static void write(Path path, Granule granule, String band, Map<String, String> attributes) {
        write(path, Recording.of(granule), band, attributes);
    }

    /** The same with the recording's decimation, fields and pointing. */
    public static void write(Path path, Recording recording, String band, Map<String, String> attributes) {
        Granule granule = recording.granule();
        boolean complex = recording.decimation().complex();
        List<Granule.View> views = granule.views();
        int detectors = granule.detectors().length;
        try (NetcdfWriter file = new NetcdfWriter()) {
            file.dimension("view", views.size())
                    .dimension("detector", detectors)
                    .dimension("sample", granule.samples() / (complex ? 2 : 1))
                    .dimension("direction", 2)
                    .dimension("knot", 2)
                    .attribute("source", "simulated by radcal")
                    .attribute("band", band)
                    .attribute("laser_wavelength_um", granule.laserMicrons());
            new TreeMap<>(attributes).forEach(file::attribute);
            file.variable("detector", NumberType.INT, "detector").values(granule.detectors());
            file.variable("view_type", NumberType.BYTE, "view")
                    .values(views.stream()
                            .mapToInt(view -> ViewType.BY_CODE.indexOf(view.type()))
                            .toArray());
            file.variable("sweep", NumberType.BYTE, "view")
                    .values(views.stream().mapToInt(Granule.View::sweep).toArray());
            file.variable("time", NumberType.DOUBLE, "view")
                    .attribute("units", Times.UNIT)
                    .values(views.stream().mapToDouble(Granule.View::time).toArray());
            file.variable("target_temperature", NumberType.DOUBLE, "view")
                    .attribute("units", "K")
                    .values(views.stream().mapToDouble(Granule.View::kelvin).toArray());
            file.variable("environment_temperature", NumberType.DOUBLE, "view")
                    .attribute("units", "K")
                    .values(views.stream()
                            .mapToDouble(Granule.View::environmentKelvin)
                            .toArray());
            file.variable("cos_theta", NumberType.DOUBLE, "direction", "detector")
                    .values(Arrays.stream(granule.cosTheta())
                            .flatMapToDouble(Arrays::stream)
                            .toArray());
            file.variable("emissivity_wavenumber", NumberType.DOUBLE, "knot")
                    .attribute("units", "cm-1")
                    .values(500.0, 2500.0);
            file.variable("emissivity", NumberType.DOUBLE, "knot")
                    .values(granule.emissivity().at(500), granule.emissivity().at(2500));
            if (granule.indices(ViewType.SCENE).length > 0) {
                // A place in the open Pacific, so that the spectra can be compared with a background.
                new TreeMap<>(Map.of("latitude", 10.0, "longitude", 140.0, "ocean", 1.0))
                        .forEach((name, value) -> file.variable(name, NumberType.DOUBLE, "view")
                                .values(views.stream()
                                        .mapToDouble(view -> value)
                                        .toArray()));
            }
            optics(file, recording);
            NetcdfWriter.Slot levels = file.variable("dc_level", NumberType.FLOAT, "view", "detector");
            NetcdfWriter.Slot counts = complex
                    ? file.dimension("complex", 2)
                            .variable("interferogram", NumberType.FLOAT, "view", "detector", "sample", "complex")
                    : file.variable("interferogram", NumberType.SHORT, "view", "detector", "sample");
            file.create(path);
            Parallel.forEach(detectors, () -> new Interferogram(granule.samples()), (buffer, d) -> {
                short[] rounded = new short[granule.samples()];
                for (int v = 0; v < views.size(); v++) {
                    long record = (long) v * detectors + d;
                    levels.write(record, new double[] {granule.counts().read(v, d, buffer)});
                    if (complex) {
                        counts.write(
                                record * rounded.length,
                                IntStream.range(0, rounded.length)
                                        .mapToDouble(buffer::at)
                                        .toArray());
                        continue;
                    }
                    for (int i = 0; i < rounded.length; i++) {
                        rounded[i] =
                                (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(buffer.at(i))));
                    }
                    counts.write(record * rounded.length, rounded, 0, rounded.length);
                }
            });
        }
    }

    private static void optics(NetcdfWriter file, Recording recording) {
        if (recording.bandPassed()) {
            file.attribute("decimation", (double) recording.decimation().factor());
        }
        if (!recording.fields().isEmpty()) {
            put(file, "field_angle", "detector", "degrees", recording.fields(), Recording.Field::angle);
            put(file, "field_radius", "detector", "degrees", recording.fields(), Recording.Field::radius);
        }
        List<Recording.Pointing> views = IntStream.range(
                        0, recording.granule().views().size())
                .mapToObj(recording::pointing)
                .toList();
        if (!views.stream().allMatch(Recording.Pointing.UNKNOWN::equals)) {
            put(file, "scan_angle", "view", "degrees", views, Recording.Pointing::scanAngle);
            put(file, "mirror_temperature", "view", "K", views, Recording.Pointing::mirrorKelvin);
            put(file, "doppler_velocity", "view", "m s-1", views, Recording.Pointing::velocity);
        }
    }

    private static <T> void put(
            NetcdfWriter file, String name, String axis, String units, List<T> items, ToDoubleFunction<T> value) {
        file.variable(name, NumberType.DOUBLE, axis)
                .attribute("units", units)
                .values(items.stream().mapToDouble(value).toArray());
    }
}
