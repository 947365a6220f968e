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
import radcal.pipeline.store.Json;

/**
 * O−B sums as stored, big-endian: the format, the names of the granules' sums that they hold, the wavenumbers, and for
 * each bin its group, label, length and three arrays of longs.
 */
record SumsFile(SortedSet<String> parts, Departures sums) {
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
                                + 24 * bin.getValue().count().length)
                        .sum();
        ByteBuffer out = ByteBuffer.allocate(size).putInt(Json.FORMAT).putInt(parts.size());
        parts.forEach(part -> put(out, part));
        out.putInt(sums.wavenumbers().length);
        Arrays.stream(sums.wavenumbers()).forEach(out::putDouble);
        out.putInt(sums.bins().size());
        sums.bins().forEach((bin, values) -> {
            put(out, bin.group());
            put(out, bin.label());
            out.putInt(values.count().length);
            for (long[] array : List.of(values.count(), values.sum(), values.squares())) {
                out.asLongBuffer().put(array);
                out.position(out.position() + 8 * array.length);
            }
        });
        return out.array();
    }

    static SumsFile of(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (in.getInt() > Json.FORMAT) {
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
                in.asLongBuffer().get(array, 0, length);
                in.position(in.position() + 8 * length);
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
