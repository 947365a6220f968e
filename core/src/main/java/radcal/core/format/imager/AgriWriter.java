package radcal.core.format.imager;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import radcal.core.Times;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.collocation.Scene;

/** Writes a simulated scene in AGRI's 4 km layout. */
public final class AgriWriter {
    private static final int LEVELS = 4096;
    private static final float WARMEST = 340;
    private static final float STEP = 0.03f;
    private static final int FILL = 65_535;
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("yyyyMMddHHmmssSSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    private AgriWriter() {}

    /** Writes a scene on FY-4's grid, in kelvin and with bands named as "ch12", into a folder, under the agency's file name, for the platform FY4A or FY4B. */
    public static Path write(Path folder, String platform, Scene scene) {
        Geostationary extent = (Geostationary) scene.grid();
        Path path = folder.resolve(String.format(
                Locale.ROOT,
                "%s-_AGRI--_N_%s_%04dE_L1-_FDI-_MULT_NOM_%.14s_%.14s_4000M_V0001.HDF",
                platform,
                extent.lines() == Geostationary.SIDE ? "DISK" : "REGC",
                Math.round(10 * extent.longitude()),
                stamp(scene.times().getMin()),
                stamp(scene.times().getMax())));
        try (WritableHdfFile file = HdfFile.write(path)) {
            describe(file, platform, extent, scene.times());
            boolean grouped = !platform.equals("FY4A");
            WritableGroup data = grouped ? file.putGroup("Data") : file;
            WritableGroup calibration = grouped ? file.putGroup("Calibration") : file;
            float[] table = new float[LEVELS];
            for (int count = 0; count < LEVELS; count++) {
                table[count] = WARMEST - STEP * count;
            }
            for (Scene.Channel channel : scene.channels()) {
                String band = channel.name();
                DatasetCreationOptions packed = DatasetCreationOptions.builder()
                        .unsigned()
                        .chunkDimensions(Math.min(extent.lines(), 229), extent.columns())
                        .deflate(1)
                        .build();
                WritableDataset counts =
                        data.putDataset("NOMChannel" + band.substring(2), counts(scene, channel), packed);
                counts.putAttribute("FillValue", new int[] {FILL});
                counts.putAttribute("valid_range", new int[] {0, LEVELS - 1});
                calibration
                        .putDataset("CALChannel" + band.substring(2), table)
                        .putAttribute("valid_range", new float[] {100, 500});
            }
            (grouped ? file.putGroup("NOMObs") : file)
                    .putDataset(
                            "NOMObsTime",
                            Arrays.stream(scene.timing().lines())
                                    .mapToObj(time -> new long[] {
                                        Long.parseLong(stamp(time - 0.1)), Long.parseLong(stamp(time + 0.1))
                                    })
                                    .toArray(long[][]::new));
        }
        return path;
    }

    private static String stamp(double time) {
        return STAMP.format(Instant.ofEpochMilli(Math.round(1000 * time)));
    }

    private static short[][] counts(Scene scene, Scene.Channel band) {
        short[][] counts = new short[scene.grid().lines()][scene.grid().columns()];
        scene.pixels().scan(List.of(band), line -> true, () -> (channel, l, from, row) -> {
            for (int c = 0; c < row.length; c++) {
                counts[l][from + c] = (short)
                        (Float.isNaN(row[c])
                                ? FILL
                                : Math.max(0, Math.min(LEVELS - 1, Math.round((WARMEST - row[c]) / STEP))));
            }
        });
        return counts;
    }

    private static void describe(
            WritableHdfFile file, String platform, Geostationary extent, DoubleSummaryStatistics times) {
        int firstLine = (int) extent.origin().line();
        int firstColumn = (int) extent.origin().column();
        file.putAttribute("Satellite Name", platform);
        file.putAttribute("Sensor Identification Code", "AGRI");
        file.putAttribute("Additional Annotation", "Simulated by radcal");
        Map.of("Beginning", times.getMin(), "Ending", times.getMax()).forEach((end, time) -> {
            file.putAttribute("Observing " + end + " Date", Times.date(time).toString());
            file.putAttribute(
                    "Observing " + end + " Time", stamp(time).replaceAll(".{8}(..)(..)(..)(...)", "$1:$2:$3.$4"));
        });
        Map.of(
                        "Begin Line Number",
                        firstLine,
                        "End Line Number",
                        firstLine + extent.lines() - 1,
                        "Begin Pixel Number",
                        firstColumn,
                        "End Pixel Number",
                        firstColumn + extent.columns() - 1,
                        "RegLength",
                        extent.lines(),
                        "RegWidth",
                        extent.columns())
                .forEach((name, value) -> file.putAttribute(name, new int[] {value}));
        Map.of(
                        "NOMCenterLon",
                        extent.longitude(),
                        "NOMCenterLat",
                        0.0,
                        "NOMSatHeight",
                        1000 * Geostationary.ORBIT_KM,
                        "dEA",
                        Geostationary.EQUATOR_KM,
                        "dObRecFlat",
                        Geostationary.EQUATOR_KM / (Geostationary.EQUATOR_KM - Geostationary.POLE_KM))
                .forEach((name, value) -> file.putAttribute(name, new double[] {value}));
    }
}
