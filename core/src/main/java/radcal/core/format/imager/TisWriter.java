package radcal.core.format.imager;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.format.Region;
import radcal.core.matchup.Place;
import radcal.core.simulation.ScenePair;

/** Writes a simulated scene as SDGSAT-1 TIS is delivered: an uncompressed GeoTIFF with its two XML files. */
public final class TisWriter {
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;

    private record Tag(int code, int type, double... values) {}

    private TisWriter() {}

    /** Writes the three files into a folder, and returns them. */
    public static List<Path> write(Path folder, ScenePair scene) throws IOException {
        Place centre = scene.centre();
        String day = Times.date(scene.time()).toString().replace("-", "");
        String stem = String.format(
                Locale.ROOT,
                "KX10_TIS_%s_E%.2f_N%.2f_%s00000001_L4A",
                day,
                centre.longitude(),
                centre.latitude(),
                day.substring(0, 4));
        StringBuilder gains = new StringBuilder();
        for (int band = 1; band <= ScenePair.FINE_BANDS; band++) {
            gains.append(String.format(
                    Locale.ROOT,
                    "<RADIANCE_GAIN_BAND_%1$d>%2$s</RADIANCE_GAIN_BAND_%1$d><RADIANCE_BIAS_BAND_%1$d>%3$s</RADIANCE_BIAS_BAND_%1$d>",
                    band,
                    ScenePair.GAIN,
                    ScenePair.OFFSET));
        }
        String calibration =
                "<?xml version=\"1.0\" encoding=\"GBK\"?>\n<!-- 模拟数据 simulated -->\n<CALIBRATION><RADIOMETRIC_CALIBRATION>\n"
                        + "<MII><VERSION><RADIANCE_GAIN_BAND_2>0.036</RADIANCE_GAIN_BAND_2><RADIANCE_BIAS_BAND_2>0</RADIANCE_BIAS_BAND_2></VERSION></MII>\n<TIS><VERSION>"
                        + gains + "</VERSION></TIS>\n</RADIOMETRIC_CALIBRATION></CALIBRATION>\n";
        String meta =
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ProductMetaData><SatelliteID>KX10</SatelliteID><SensorID>TIS</SensorID><RollSatelliteAngle>0</RollSatelliteAngle><CenterTime>"
                        + Times.iso(scene.time()).replace("Z", "") + "</CenterTime></ProductMetaData>\n";
        return List.of(
                image(folder.resolve(stem + ".tiff"), scene),
                Files.writeString(folder.resolve(stem + ".calib.xml"), calibration, Charset.forName("GBK")),
                Files.writeString(folder.resolve(stem + ".meta.xml"), meta));
    }

    private static Path image(Path path, ScenePair scene) throws IOException {
        int side = scene.side();
        int rowBytes = 2 * ScenePair.FINE_BANDS * side;
        int start = 512 + 8 * side;
        List<Tag> tags = List.of(
                new Tag(256, LONG, side),
                new Tag(257, LONG, side),
                new Tag(258, SHORT, 16, 16, 16),
                new Tag(259, SHORT, 1),
                new Tag(262, SHORT, 1),
                new Tag(
                        273,
                        LONG,
                        IntStream.range(0, side)
                                .mapToDouble(y -> start + (double) y * rowBytes)
                                .toArray()),
                new Tag(277, SHORT, ScenePair.FINE_BANDS),
                new Tag(278, LONG, 1),
                new Tag(
                        279,
                        LONG,
                        IntStream.range(0, side).mapToDouble(y -> rowBytes).toArray()),
                new Tag(284, SHORT, 1),
                new Tag(338, SHORT, 0, 0),
                new Tag(33_550, DOUBLE, scene.pixelMetres(), scene.pixelMetres(), 0),
                new Tag(33_922, DOUBLE, 0, 0, 0, ScenePair.WEST, ScenePair.NORTH, 0),
                new Tag(34_735, SHORT, 1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, 32_600 + ScenePair.ZONE));
        ByteBuffer head = ByteBuffer.allocate(start)
                .put("MM\0*".getBytes(ISO_8859_1))
                .putInt(8)
                .putShort((short) tags.size());
        ByteBuffer extra = head.duplicate().position(14 + 12 * tags.size());
        for (Tag tag : tags) {
            head.putShort((short) tag.code).putShort((short) tag.type).putInt(tag.values.length);
            boolean inline = tag.values.length * (tag.type == SHORT ? 2 : tag.type == LONG ? 4 : 8) <= 4;
            ByteBuffer into = inline ? head.duplicate() : extra;
            head.putInt(inline ? 0 : extra.position());
            for (double value : tag.values) {
                switch (tag.type) {
                    case SHORT -> into.putShort((short) (int) value);
                    case LONG -> into.putInt((int) (long) value);
                    default -> into.putDouble(value);
                }
            }
        }
        try (FileChannel out = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
            Region.write(out, head.clear(), 0);
            for (int y = 0; y < side; y++) {
                ByteBuffer row = ByteBuffer.allocate(rowBytes);
                row.asShortBuffer().put(scene.fineRow(y));
                Region.write(out, row, start + (long) y * rowBytes);
            }
        }
        return path;
    }
}
