package radcal.core.format.tiff;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.zip.InflaterInputStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Region;
import radcal.core.matchup.Place;

/**
 * A GeoTIFF of 16-bit counts on WGS 84, in UTM, in degrees or in the Antarctic polar stereographic projection, streamed a row at a time. The JDK's reader lacks BigTIFF and
 * the 16-bit predictor, and holds a whole strip in memory.
 */
public final class GeoTiff implements AutoCloseable {
    private static final int NONE = 1;
    private static final int LZW = 5;
    private static final Set<Integer> DEFLATE = Set.of(8, 32_946);
    private static final int MOST_BANDS = 16;

    /** EPSG's code for the Antarctic projection. */
    private static final int ANTARCTIC = 3031;

    private final InputFile source;
    private final Region file;
    private final TiffTags tags;
    private final int width;
    private final int height;
    private final int bands;
    private final int interleaved;
    private final int blockWidth;
    private final int blockHeight;
    private final int compression;
    private final boolean differenced;
    private final boolean signed;
    private final double[] offsets;
    private final double[] lengths;
    private final double[] affine;
    private final int zone;
    private final int noData;

    /** Takes stretches of rows. */
    @FunctionalInterface
    public interface Pieces {
        /** The first {@code length} counts of the array start at column x of row y; 0 is background. */
        void accept(int band, int x, int y, int[] counts, int length);
    }

    private GeoTiff(InputFile source, Region file) throws IOException {
        this.source = source;
        this.file = file;
        tags = new TiffTags(file);
        width = tags.first(256, 0);
        height = tags.first(257, 0);
        bands = tags.first(277, 1);
        interleaved = tags.first(284, 1) == 1 ? bands : 1;
        boolean tiled = tags.first(322, 0) > 0;
        blockWidth = tiled ? tags.first(322, 0) : width;
        blockHeight = Math.min(height, tags.first(tiled ? 323 : 278, height));
        compression = tags.first(259, NONE);
        differenced = tags.first(317, 1) == 2 && compression != NONE;
        signed = tags.first(339, 1) == 2;
        offsets = tags.all(tiled ? 324 : 273);
        lengths = tags.all(tiled ? 325 : 279);
        Limit.IMAGE_SIDE.check(Math.max(Math.max(width, height), blockWidth));
        if (tags.first(258, 1) != 16
                || tags.first(339, 1) > 2
                || tags.first(317, 1) > 2
                || bands < 1
                || bands > MOST_BANDS
                || !(compression == NONE || compression == LZW || DEFLATE.contains(compression))) {
            throw InputException.of(
                    "the TIFF has {} of {} bits,  sample format {}, compression {} and predictor {}. Upload 16-bit counts, uncompressed or with LZW or  deflate.",
                    Text.count(bands, "band"),
                    tags.first(258, 1),
                    tags.first(339, 1),
                    compression,
                    tags.first(317, 1));
        }
        if (width < 1
                || blockHeight < 1
                || offsets.length != (long) across() * down() * (bands / interleaved)
                || lengths.length != offsets.length) {
            throw InputException.of(
                    "the TIFF's {} strips or tiles do not make its {} × {} pixels: the file is damaged. Upload it again.",
                    offsets.length,
                    width,
                    height);
        }
        Limit.checkExpansion(file.size(), 2.0 * across() * blockWidth * height * bands);
        for (int b = 0; b < offsets.length; b++) {
            file.require((long) offsets[b], (long) lengths[b]);
        }
        Map<Integer, Integer> keys = geoKeys();
        zone = zone(keys);
        String stated = tags.text(42_113);
        noData = stated.matches("\\d{1,5}") ? Integer.parseInt(stated) : 0;
        affine = affine(keys.getOrDefault(1025, 1) == 1 ? 0.5 : 0);
    }

    public static GeoTiff open(InputFile source) {
        return source.reading(() -> {
            Region file = source.region();
            try {
                GeoTiff image = new GeoTiff(source, file);
                source.inventory().format("GeoTIFF", List.of());
                source.inventory()
                        .read(
                                "counts",
                                Text.of(
                                        "{} [band {}, line {}, pixel {}]",
                                        image.signed ? "short" : "ushort",
                                        image.bands,
                                        image.height,
                                        image.width),
                                "");
                return image;
            } catch (IOException | RuntimeException e) {
                file.close();
                throw e;
            }
        });
    }

    private Map<Integer, Integer> geoKeys() throws IOException {
        double[] directory = tags.all(34_735);
        Map<Integer, Integer> keys = new TreeMap<>();
        for (int at = 4; at + 3 < directory.length; at += 4) {
            if (directory[at + 1] == 0) {
                keys.put((int) directory[at], (int) directory[at + 3]);
            }
        }
        return keys;
    }

    /** The UTM zone, negative in the south; 0 for latitude and longitude; or {@link #ANTARCTIC}. */
    private static int zone(Map<Integer, Integer> keys) {
        int projected = keys.getOrDefault(3072, 0);
        int geographic = keys.getOrDefault(2048, 0);
        int code = projected == 32_767 && geographic == 4326 ? keys.getOrDefault(3074, 0) - 16_000 : projected - 32_600;
        if (code >= 1 && code <= 160 && code % 100 >= 1 && code % 100 <= 60) {
            return code > 100 ? 100 - code : code;
        }
        if (projected == ANTARCTIC) {
            return ANTARCTIC;
        }
        if (projected == 0 && keys.getOrDefault(1024, 2) == 2 && (geographic == 4326 || geographic == 4490)) {
            return 0;
        }
        throw InputException.of(
                "the map projection is not recognised; the GeoTIFF keys are {}. Use WGS 84 in UTM (EPSG 326xx, 327xx), in degrees (EPSG 4326) or in EPSG 3031.",
                keys);
    }

    /** Easting and northing, each as origin and change per column and per row. */
    private double[] affine(double half) throws IOException {
        double[] m = tags.all(34_264);
        double[] scale = tags.all(33_550);
        double[] tie = tags.all(33_922);
        if (m.length == 16) {
            return new double[] {m[3] + half * (m[0] + m[1]), m[0], m[1], m[7] + half * (m[4] + m[5]), m[4], m[5]};
        }
        if (scale.length < 2 || tie.length != 6) {
            throw InputException.of(
                    "the TIFF has no pixel scale and single tie point, so its place is unknown. Upload the map-projected level 4 product.");
        }
        return new double[] {
            tie[3] + (half - tie[0]) * scale[0], scale[0], 0, tie[4] - (half - tie[1]) * scale[1], 0, -scale[1]
        };
    }

    private int across() {
        return (width + blockWidth - 1) / blockWidth;
    }

    private int down() {
        return (height + blockHeight - 1) / blockHeight;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public int bands() {
        return bands;
    }

    /** The place of a position in pixels, where 0 is the centre of the first. */
    public Place place(double x, double y) {
        double east = affine[0] + x * affine[1] + y * affine[2];
        double north = affine[3] + x * affine[4] + y * affine[5];
        return zone == 0
                ? new Place(north, east)
                : zone == ANTARCTIC ? Place.ofAntarctic(east, north) : Place.ofUtm(zone, east, north);
    }

    /** Passes every pixel of every band to a consumer, from several threads, each with a consumer of its own. */
    public void scan(Supplier<Pieces> consumers) {
        Parallel.forEach(offsets.length, consumers, (pieces, block) -> source.reading(() -> stream(block, pieces)));
    }

    private int stream(int block, Pieces pieces) throws IOException {
        int x = block % across() * blockWidth;
        int top = block / across() % down() * blockHeight;
        byte[] row = new byte[2 * blockWidth * interleaved];
        ShortBuffer view = ByteBuffer.wrap(row).order(tags.order).asShortBuffer();
        short[] samples = new short[blockWidth * interleaved];
        int[] counts = new int[Math.min(blockWidth, width - x)];
        InputStream raw = file.stream((long) offsets[block], (long) lengths[block]);
        try (InputStream in = compression == NONE
                ? raw
                : compression == LZW ? new LzwStream(raw) : new InflaterInputStream(new BufferedInputStream(raw))) {
            for (int y = top; y < Math.min(height, top + blockHeight); y++) {
                // A block without bytes is background.
                if (lengths[block] > 0 && in.readNBytes(row, 0, row.length) < row.length) {
                    throw new EOFException();
                }
                view.get(0, samples);
                for (int i = interleaved; differenced && i < samples.length; i++) {
                    samples[i] += samples[i - interleaved];
                }
                for (int band = 0; band < interleaved; band++) {
                    for (int i = 0; i < counts.length; i++) {
                        int count = samples[i * interleaved + band];
                        count = count >= 0 ? count : signed || count == -1 ? 0 : count & 0xffff;
                        counts[i] = count == noData ? 0 : count;
                    }
                    pieces.accept(block / (across() * down()) + band, x, y, counts, counts.length);
                }
            }
        }
        return block;
    }

    @Override
    public void close() {
        file.close();
    }
}
