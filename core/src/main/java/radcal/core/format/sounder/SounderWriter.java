package radcal.core.format.sounder;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import radcal.core.Parallel;
import radcal.core.Times;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.format.interferogram.SpectraWriter;
import radcal.core.omb.Footprints;
import radcal.core.omb.Reanalysis;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;

/** Writes files by footprint: {@code observed.nc}, {@code profiles.nc}, and simulated granules with their backgrounds. */
public final class SounderWriter implements AutoCloseable {
    /** Spectra in a row are written together up to so many values, since the system's cost is mostly by the call. */
    private static final int GATHERED = 1 << 16;

    private final Map<Thread, Gathered> gathered = new ConcurrentHashMap<>();
    private final NetcdfWriter file;
    private final NetcdfWriter.Slot values;

    /** Creates a file for spectra like some others, under a variable name; {@link #accept} then takes each footprint's. */
    public SounderWriter(Path path, Footprints footprints, Spectra like, String variable) {
        file = located(footprints)
                .dimension("channel", like.wavenumbers().length)
                .attribute("apodization", like.apodization().name().toLowerCase(Locale.ROOT));
        file.variable("wavenumber", NumberType.DOUBLE, "channel")
                .described("wavenumber", "cm-1")
                .values(like.wavenumbers());
        values = file.variable(variable, NumberType.FLOAT, "footprint", "channel")
                .described(variable.replace('_', ' '), like.kelvin() ? "K" : SpectraWriter.RADIANCE_UNIT)
                .attribute("_FillValue", Float.NaN)
                .attribute("coordinates", "time latitude longitude wavenumber");
        file.create(path);
    }

    /** Writes all spectra. */
    public static void write(Path path, Footprints footprints, Spectra spectra, String variable) {
        try (SounderWriter writer = new SounderWriter(path, footprints, spectra, variable)) {
            Parallel.forEach(footprints.count(), () -> new float[spectra.wavenumbers().length], (row, f) -> {
                spectra.rows().read(f, row);
                writer.accept(f, row);
            });
        }
    }

    /**
     * Writes corrected temperatures as a granule that can be uploaded again, with the radiance beside them.
     *
     * @param version for each footprint, its place in the attribute that lists them; -1 where it has no correction
     */
    public static void corrected(
            Path path, Footprints footprints, Spectra kelvins, int[] version, Map<String, String> attributes) {
        int channels = kelvins.wavenumbers().length;
        try (NetcdfWriter file =
                located(footprints).dimension("channel", channels).attribute("apodization", "hamming")) {
            attributes.forEach(file::attribute);
            file.variable("wavenumber", NumberType.DOUBLE, "channel")
                    .described("wavenumber", "cm-1")
                    .values(kelvins.wavenumbers());
            file.variable("version_index", NumberType.INT, "footprint")
                    .described(
                            "place of the correction in the attribute versions, from 0; -1 where none holds, and the spectrum is missing",
                            "")
                    .values(version);
            BiFunction<String, String, NetcdfWriter.Slot> spectra =
                    (name, unit) -> file.variable(name, NumberType.FLOAT, "footprint", "channel")
                            .described(name.replace('_', ' ') + ", less the bias", unit)
                            .attribute("_FillValue", Float.NaN);
            NetcdfWriter.Slot temperature = spectra.apply("brightness_temperature", "K");
            NetcdfWriter.Slot radiance = spectra.apply("observed_radiance", SpectraWriter.RADIANCE_UNIT);
            file.create(path);
            Parallel.forEach(footprints.count(), () -> new float[channels], (row, f) -> {
                kelvins.rows().read(f, row);
                temperature.write((long) f * channels, row, 0, channels);
                for (int k = 0; k < channels; k++) {
                    row[k] = (float) Planck.radiance(kelvins.wavenumbers()[k], row[k]);
                }
                radiance.write((long) f * channels, row, 0, channels);
            });
        }
    }

    /** Writes one footprint's spectrum. */
    public void accept(int footprint, float[] spectrum) {
        gathered.computeIfAbsent(Thread.currentThread(), unused -> new Gathered(spectrum.length))
                .add((long) footprint * spectrum.length, spectrum);
    }

    /** One thread's spectra that are yet to be written. */
    private final class Gathered {
        private final float[] buffer;
        private long start;
        private int length;

        Gathered(int channels) {
            buffer = new float[Math.max(channels, GATHERED)];
        }

        void add(long position, float[] spectrum) {
            if (position != start + length || length + spectrum.length > buffer.length) {
                flush();
                start = position;
            }
            System.arraycopy(spectrum, 0, buffer, length, spectrum.length);
            length += spectrum.length;
        }

        void flush() {
            values.write(start, buffer, 0, length);
            length = 0;
        }
    }

    /** Writes reanalysis variables at the footprints. Those on levels must share them. */
    public static void profiles(Path path, Footprints footprints, List<Reanalysis.Profiles> variables) {
        try (NetcdfWriter file = located(footprints)
                .attribute("title", "ERA5 at the footprints: linear in time, cubic spline in space")) {
            double[] levels = variables.stream()
                    .flatMapToDouble(variable -> Arrays.stream(variable.levels()))
                    .sorted()
                    .distinct()
                    .toArray();
            if (levels.length > 0) {
                file.dimension("level", levels.length)
                        .variable("level", NumberType.DOUBLE, "level")
                        .described("pressure", "hPa")
                        .attribute("standard_name", "air_pressure")
                        .values(levels);
            }
            Map<NetcdfWriter.Slot, Reanalysis.Profiles> slots = new LinkedHashMap<>();
            for (Reanalysis.Profiles variable : variables) {
                boolean surface = variable.levels().length == 0;
                boolean twice = variables.stream()
                                .filter(other -> other.name().equals(variable.name()))
                                .count()
                        > 1;
                NetcdfWriter.Slot slot = surface
                        ? file.variable(variable.name() + (twice ? "_surface" : ""), NumberType.FLOAT, "footprint")
                        : file.variable(variable.name(), NumberType.FLOAT, "footprint", "level");
                slots.put(
                        slot.described("ERA5 " + variable.name(), variable.unit())
                                .attribute("_FillValue", Float.NaN),
                        variable);
            }
            file.create(path);
            slots.forEach((slot, variable) -> {
                int[] places = variable.levels().length == 0
                        ? new int[] {0}
                        : Arrays.stream(levels)
                                .mapToInt(level -> Arrays.binarySearch(variable.levels(), level))
                                .toArray();
                for (int f = 0; f < footprints.count(); f++) {
                    float[] profile = variable.values()[f];
                    slot.write(
                            (long) f * places.length,
                            Arrays.stream(places)
                                    .mapToDouble(place -> place < 0 ? Double.NaN : profile[place])
                                    .toArray());
                }
            });
        }
    }

    private static NetcdfWriter located(Footprints footprints) {
        NetcdfWriter file = new NetcdfWriter().dimension("footprint", footprints.count());
        footprints
                .fields()
                .forEach((field, all) -> file.variable(field.variable(), NumberType.DOUBLE, "footprint")
                        .attribute("_FillValue", Double.NaN)
                        .values(all)
                        .described(
                                field.variable().replace('_', ' '),
                                switch (field) {
                                    case TIME -> Times.UNIT;
                                    case LATITUDE -> "degrees_north";
                                    case LONGITUDE -> "degrees_east";
                                    case FOV, SCAN_POSITION, ASCENDING, OCEAN -> "";
                                    default -> "degree";
                                }));
        return file;
    }

    @Override
    public void close() {
        try (file) {
            gathered.values().forEach(Gathered::flush);
        }
    }
}
