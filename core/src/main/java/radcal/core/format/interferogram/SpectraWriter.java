package radcal.core.format.interferogram;

import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/** Writes {@code spectra.nc} as scenes are calibrated. */
public final class SpectraWriter implements Orbit.Sink, AutoCloseable {
    /** The unit of radiance, as CF spells it. */
    public static final String RADIANCE_UNIT = "mW m-2 sr-1 (cm-1)-1";

    private static final List<String> GEOLOCATION = List.of(
            "latitude",
            "longitude",
            "solar_zenith",
            "solar_azimuth",
            "sensor_zenith",
            "sensor_azimuth",
            "scan_position",
            "ascending",
            "ocean");
    private static final int BLOCK_DETECTORS = 32;
    private static final int BLOCK_VALUES = 2_500_000;
    private static final double PACKING_KELVIN = 300;
    /** An instrument with a hotter blackbody is built for brighter scenes, and its uncertainties are packed to suit. */
    private static final double HOTTEST_EARTH_KELVIN = 350;

    private static final double PACKED_SHARE = 1.0 / 8;
    /** The blocks of the file that was closed last. They live long, so new ones for each granule would keep the collector busy. */
    private static final AtomicReference<SoftReference<List<Block>>> LEFT_OVER =
            new AtomicReference<>(new SoftReference<>(null));

    private final NetcdfWriter file = new NetcdfWriter();
    private final int[] scenes;
    private final int detectors;
    private final int channels;
    private final float step;
    private final int blockDetectors;
    private final Map<Long, Block> open = new ConcurrentHashMap<>();
    private final Queue<Block> spare = new ConcurrentLinkedQueue<>();
    private final NetcdfWriter.Slot radiance;
    private final NetcdfWriter.Slot random;
    private final NetcdfWriter.Slot systematic;
    private final NetcdfWriter.Slot nedn;
    private final NetcdfWriter.Slot sceneFlags;
    private final NetcdfWriter.Slot viewFlags;

    private final Map<Extra, NetcdfWriter.Slot> extras = new EnumMap<>(Extra.class);

    /** What the file holds only on request. */
    public enum Extra {
        IMAGINARY,
        RESPONSIVITY,
        HAMMING;

        /** For its name in lower case. */
        public static Extra of(String name) {
            return Stream.of(values())
                    .filter(extra -> extra.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> InputException.of(
                            "the extra {} is unknown. Use imaginary, responsivity or hamming.", Text.quote(name)));
        }
    }

    /** Creates the file, with the geolocation of the source and some further variables. */
    public SpectraWriter(
            Path path,
            ArrayFile source,
            Granule granule,
            ChannelGrid grid,
            Map<String, String> provenance,
            Set<Extra> wanted) {
        scenes = granule.indices(ViewType.SCENE);
        detectors = granule.detectors().length;
        channels = grid.count();
        blockDetectors = (int) Math.max(1, Math.min(BLOCK_DETECTORS, BLOCK_VALUES / ((long) scenes.length * channels)));
        List<Block> leftOver = LEFT_OVER.getAndSet(new SoftReference<>(null)).get();
        if (leftOver != null) {
            leftOver.stream()
                    .filter(block -> block.radiance.length == blockDetectors * channels)
                    .forEach(spare::add);
        }
        double hottest = granule.views().stream()
                .mapToDouble(Granule.View::kelvin)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double kelvin = hottest > HOTTEST_EARTH_KELVIN ? hottest : PACKING_KELVIN;
        double brightest = Math.max(Planck.radiance(grid.wavenumber(0), kelvin), Planck.radiance(grid.last(), kelvin));
        step = (float) (PACKED_SHARE * brightest / Short.MAX_VALUE);
        file.dimension("scene", scenes.length)
                .dimension("detector", detectors)
                .dimension("wavenumber", channels)
                .dimension("view", granule.views().size())
                .attribute("title", "Calibrated spectra")
                .attribute("apodization", "none");
        provenance.forEach(file::attribute);
        file.variable("wavenumber", NumberType.DOUBLE, "wavenumber")
                .described("wavenumber", "cm-1")
                .attribute("standard_name", "sensor_band_central_radiation_wavenumber")
                .values(grid.wavenumbers());
        file.variable("detector", NumberType.INT, "detector")
                .described("detector number", "")
                .values(granule.detectors());
        file.variable("time", NumberType.DOUBLE, "scene")
                .described("time", Times.UNIT)
                .attribute("standard_name", "time")
                .values(Arrays.stream(scenes)
                        .mapToDouble(v -> granule.views().get(v).time())
                        .toArray());
        file.variable("sweep", NumberType.BYTE, "scene")
                .described("0 forward, 1 reverse", "")
                .values(Arrays.stream(scenes)
                        .map(v -> granule.views().get(v).sweep())
                        .toArray());
        for (String name : GEOLOCATION) {
            source.find(name)
                    .ifPresent(
                            variable -> passOn(name, variable, granule.views().size()));
        }
        sceneFlags = flags("quality_flag", "scene");
        viewFlags = flags("view_flag", "view");
        nedn = file.variable("nedn", NumberType.FLOAT, "detector", "wavenumber")
                .described("noise-equivalent radiance of one view", RADIANCE_UNIT)
                .attribute("_FillValue", Float.NaN);
        random = packed("radiance_uncertainty_random", "standard uncertainty from noise");
        systematic = packed(
                "radiance_uncertainty_systematic",
                "standard uncertainty from mu, each source's temperature and emissivity, and any polarisation and Doppler shift");
        Stream.of(Extra.values())
                .filter(wanted::contains)
                .forEach(extra -> extras.put(extra, declare(extra).attribute("_FillValue", Float.NaN)));
        radiance = file.variable("radiance", NumberType.FLOAT, "scene", "detector", "wavenumber")
                .described("calibrated radiance", RADIANCE_UNIT)
                .attribute("_FillValue", Float.NaN)
                .attribute("standard_name", "toa_outgoing_radiance_per_unit_wavenumber")
                .attribute("coordinates", "time")
                .attribute(
                        "ancillary_variables",
                        "quality_flag radiance_uncertainty_random radiance_uncertainty_systematic");
        file.create(path);
    }

    private NetcdfWriter.Slot declare(Extra extra) {
        return switch (extra) {
            case IMAGINARY ->
                file.variable("imaginary_radiance", NumberType.FLOAT, "scene", "detector", "wavenumber")
                        .described("imaginary part of the calibrated spectrum", RADIANCE_UNIT);
            case HAMMING ->
                file.variable("radiance_hamming", NumberType.FLOAT, "scene", "detector", "wavenumber")
                        .described(
                                "calibrated radiance with Hamming apodisation; the two end channels lack a neighbour",
                                RADIANCE_UNIT);
            case RESPONSIVITY ->
                file.dimension("direction", 2)
                        .variable("responsivity", NumberType.FLOAT, "direction", "detector", "wavenumber")
                        .described("counts of the linear spectrum for a unit of radiance, by sweep", "mW-1 m2 sr cm-1");
        };
    }

    @Override
    public boolean wantsImaginary() {
        return extras.containsKey(Extra.IMAGINARY);
    }

    private void writeExtras(long position, Calibrated view) {
        Optional.ofNullable(extras.get(Extra.IMAGINARY))
                .ifPresent(slot -> slot.write(position, view.imaginary(), view.offset(), channels));
        Optional.ofNullable(extras.get(Extra.HAMMING)).ifPresent(slot -> {
            float[] smooth = new float[channels];
            Arrays.fill(smooth, Float.NaN);
            float[] sharp = view.radiance();
            for (int k = 1, at = view.offset() + 1; k < channels - 1; k++, at++) {
                smooth[k] = 0.54f * sharp[at] + 0.23f * (sharp[at - 1] + sharp[at + 1]);
            }
            slot.write(position, smooth, 0, channels);
        });
    }

    private void passOn(String name, Variable variable, int views) {
        // Sizes can coincide, so the names of the axes have their say. The last shape is one value for each detector.
        int[] shape = Stream.of(
                        new int[] {views, 1},
                        new int[] {scenes.length, 1},
                        new int[] {views, detectors},
                        new int[] {scenes.length, detectors},
                        new int[] {1, detectors})
                .filter(one -> variable.has(axes(one[0], one[1])))
                .findFirst()
                .orElse(new int[] {views, detectors});
        int rows = shape[0];
        int width = shape[1];
        boolean perDetector = width > 1;
        double[] values = variable.as(axes(rows, width)).values();
        double[] kept = new double[scenes.length * width];
        for (int s = 0; s < scenes.length; s++) {
            System.arraycopy(values, (rows == views ? scenes[s] : s % rows) * width, kept, s * width, width);
        }
        (perDetector
                        ? file.variable(name, NumberType.DOUBLE, "scene", "detector")
                        : file.variable(name, NumberType.DOUBLE, "scene"))
                .described(name.replace('_', ' '), variable.attributes().text("units"))
                .attribute("_FillValue", Double.NaN)
                .values(kept);
    }

    private static Axis[] axes(int rows, int detectors) {
        return new Axis[] {Axis.of(rows, "view", "scene"), Axis.of(detectors, "detector")};
    }

    private NetcdfWriter.Slot flags(String name, String along) {
        short[] masks = new short[Quality.values().length];
        StringJoiner meanings = new StringJoiner(" ");
        int q = 0;
        for (Quality quality : Quality.values()) {
            masks[q++] = (short) quality.mask();
            meanings.add(quality.meaning());
        }
        return file.variable(name, NumberType.SHORT, along, "detector")
                .described("quality of each " + along + "; 0 is good", "")
                .attribute("flag_masks", masks)
                .attribute("flag_meanings", meanings.toString());
    }

    private NetcdfWriter.Slot packed(String name, String meaning) {
        return file.variable(name, NumberType.SHORT, "scene", "detector", "wavenumber")
                .described(meaning, RADIANCE_UNIT)
                .attribute("scale_factor", step)
                .attribute("_FillValue", (short) -1)
                .attribute(
                        "comment",
                        "Rounded to the nearest step, and at least one. Missing where unknown or too large to pack.");
    }

    @Override
    public void accept(int scene, int detector, Calibrated view) {
        writeExtras(((long) scene * detectors + detector) * channels, view);
        int first = detector / blockDetectors * blockDetectors;
        int width = Math.min(blockDetectors, detectors - first);
        long key = (long) scene * detectors + first;
        long place = (long) first / blockDetectors * scenes.length + scene;
        Block block = open.computeIfAbsent(
                place,
                unused -> Objects.requireNonNullElseGet(spare.poll(), () -> new Block(blockDetectors * channels)));
        int at = (detector - first) * channels;
        System.arraycopy(view.radiance(), view.offset(), block.radiance, at, channels);
        pack(view.random(), view.offset(), block.random, at);
        pack(view.systematic(), view.offset(), block.systematic, at);
        if (block.filled.incrementAndGet() == width) {
            radiance.write(key * channels, block.radiance, 0, width * channels);
            random.write(key * channels, block.random, 0, width * channels);
            systematic.write(key * channels, block.systematic, 0, width * channels);
            block.filled.set(0);
            open.remove(place);
            spare.add(block);
        }
    }

    private void pack(float[] values, int offset, short[] codes, int at) {
        float inverse = 1 / step;
        for (int k = 0; k < channels; k++) {
            // Adding 2²³ leaves the nearest whole number in the last bits, at a third of the cost of a conversion.
            int code =
                    Float.floatToRawIntBits(values[offset + k] * inverse + 0x1p23f) - Float.floatToRawIntBits(0x1p23f);
            codes[at + k] = (short) (code >= 0 && code < Short.MAX_VALUE ? Math.max(1, code) : -1);
        }
    }

    /** One scene of a few neighbouring detectors, gathered so that each write is large. A long granule is written spectrum by spectrum. */
    private record Block(float[] radiance, short[] random, short[] systematic, AtomicInteger filled) {
        Block(int values) {
            this(new float[values], new short[values], new short[values], new AtomicInteger());
        }
    }

    /** Writes what is known only when all scenes are done. */
    public void finish(Orbit.Result result) {
        Optional.ofNullable(extras.get(Extra.RESPONSIVITY)).ifPresent(slot -> {
            float[] missing = new float[channels];
            Arrays.fill(missing, Float.NaN);
            IntStream.range(0, 2 * detectors).forEach(row -> slot.write((long) row * channels, missing, 0, channels));
            result.sweeps()
                    .forEach(sweep -> slot.write(
                            ((long) sweep.sweep() * detectors + sweep.detector()) * channels,
                            sweep.responsivity(),
                            0,
                            sweep.responsivity().length));
        });
        for (int s = 0; s < scenes.length; s++) {
            sceneFlags.write((long) s * detectors, result.flags()[scenes[s]], 0, detectors);
        }
        for (int v = 0; v < result.flags().length; v++) {
            viewFlags.write((long) v * detectors, result.flags()[v], 0, detectors);
        }
        for (int d = 0; d < detectors; d++) {
            nedn.write((long) d * channels, result.nedn(d, channels), 0, channels);
        }
    }

    @Override
    public void close() {
        LEFT_OVER.set(new SoftReference<>(List.copyOf(spare)));
        spare.clear();
        file.close();
    }
}
