package radcal.pipeline.matchup.sounder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import radcal.core.omb.Departures;

/**
 * O−B sums as stored, big-endian: the format, the names of the granules' sums that they hold, the wavenumbers, and for
 * each bin its group, label, length and three rows of longs. The rows are plain in format 1, and each a {@link PackedRow} in format 2.
 */
record SumsFile(SortedSet<String> parts, Departures sums) {
    private static final int FORMAT = 2;

    /** With fewer footprints a bin's sums are kept as they are, since its scatter would feel the rounding. */
    private static final int MANY = 32;

    /** The low bits that may go from the sums of one footprint, which count in 2⁻²⁴ K. */
    private static final int SPARE_BITS = 10;

    /**
     * A granule's sums without the digits that are only noise and would not pack. No mean by field of view or scan position moves by
     * more than 0.03 mK. They stay whole numbers, so that a day's total is still exact in any order.
     */
    static Departures rounded(Departures sums) {
        Departures rounded = sums.plus(empty().sums, 1);
        for (String group : List.of("fov", "scan_position")) {
            rounded.group(group).values().forEach(bin -> {
                long fewest = Arrays.stream(bin.count())
                        .filter(count -> count > 0)
                        .min()
                        .orElse(0);
                if (fewest >= MANY) {
                    long step = Long.highestOneBit(fewest) << SPARE_BITS;
                    for (long[] row : List.of(bin.sum(), bin.squares())) {
                        Arrays.setAll(row, k -> (row[k] + step / 2) & -step);
                    }
                }
            });
        }
        return rounded;
    }

    static SumsFile empty() {
        return new SumsFile(new TreeSet<>(), new Departures(new double[0]));
    }

    byte[] bytes() {
        int size = 16
                + 8 * sums.wavenumbers().length
                + parts.stream().mapToInt(part -> 4 + part.length()).sum()
                + sums.bins().entrySet().stream()
                        .mapToInt(bin -> 12
                                + bin.getKey().group().length()
                                + bin.getKey().label().length()
                                + 3 * PackedRow.mostBytes(bin.getValue().count().length))
                        .sum();
        ByteBuffer out = ByteBuffer.allocate(size).putInt(FORMAT).putInt(parts.size());
        parts.forEach(part -> put(out, part));
        out.putInt(sums.wavenumbers().length);
        Arrays.stream(sums.wavenumbers()).forEach(out::putDouble);
        out.putInt(sums.bins().size());
        sums.bins().forEach((bin, values) -> {
            put(out, bin.group());
            put(out, bin.label());
            out.putInt(values.count().length);
            for (long[] array : List.of(values.count(), values.sum(), values.squares())) {
                PackedRow.write(array, out);
            }
        });
        return Arrays.copyOf(out.array(), out.position());
    }

    static SumsFile of(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int format = in.getInt();
        if (format > FORMAT) {
            throw new UncheckedIOException(
                    new IOException("the store holds O−B sums from a later release; upgrade radcal"));
        }
        SortedSet<String> parts = new TreeSet<>();
        for (int left = in.getInt(); left > 0; left--) {
            parts.add(text(in));
        }
        Departures sums = new Departures(
                DoubleStream.generate(in::getDouble).limit(in.getInt()).toArray());
        for (int left = in.getInt(); left > 0; left--) {
            Departures.Sums values = sums.at(new Departures.Bin(text(in), text(in)));
            int length = in.getInt();
            for (long[] array : List.of(values.count(), values.sum(), values.squares())) {
                if (format == FORMAT) {
                    PackedRow.read(in, array);
                } else {
                    in.asLongBuffer().get(array, 0, length);
                    in.position(in.position() + 8 * length);
                }
            }
        }
        return new SumsFile(parts, sums);
    }

    private static void put(ByteBuffer out, String text) {
        out.putInt(text.length()).put(text.getBytes(ISO_8859_1));
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, ISO_8859_1);
    }
}
