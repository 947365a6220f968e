package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.Times;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    /** So many rows are written by one core at a time. */
    private static final int PART = 2048;

    private static final int DIGITS = 9;

    /** The most bytes of a number with its sign and its point. */
    private static final int LONGEST_NUMBER = 40;

    private static final long[] POWERS =
            LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

    // Most of a product is numbers, which go in as digits: as cells of the library they took a fifth of a sounder's
    // run.
    private byte[] bytes = new byte[256];
    private int length;
    private boolean inRow;

    /** Without any name, it has no header. */
    public Csv(String... header) {
        if (header.length > 0) {
            row((Object[]) header);
        }
    }

    /** Writes what it holds, and then so many rows. All cores make those, and only a few parts are in memory. */
    public void write(Path file, int rows, ObjIntConsumer<Csv> row) {
        Csv[] parts = Stream.generate(Csv::new)
                .limit(2L * Runtime.getRuntime().availableProcessors())
                .toArray(Csv[]::new);
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(bytes, 0, length);
            for (int from = 0; from < rows; from += PART * parts.length) {
                int start = from;
                Parallel.forEach(parts.length, p -> {
                    parts[p].length = 0;
                    for (int i = start + p * PART; i < Math.min(rows, start + (p + 1) * PART); i++) {
                        row.accept(parts[p], i);
                    }
                });
                for (Csv part : parts) {
                    out.write(part.bytes, 0, part.length);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds a row of text and numbers; NaN is an empty cell. */
    public Csv row(Object... cells) {
        for (Object cell : cells) {
            if (cell instanceof Double number) {
                cell(number);
            } else {
                cell(cell.toString());
            }
        }
        return end();
    }

    /** Adds one cell of text. */
    public Csv cell(String cell) {
        next().reserve(cell.length());
        int at = length;
        while (at - length < cell.length() && isWordLike(cell.charAt(at - length))) {
            bytes[at] = (byte) cell.charAt(at - length);
            at++;
        }
        if (at - length == cell.length()) {
            length = at;
            return this;
        }
        String safe = "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 && !Numbers.numeric(cell) ? "'" + cell : cell;
        byte[] plain = safe.getBytes(UTF_8);
        boolean quoted = safe.startsWith("#") && (length == 0 || bytes[length - 1] == '\n');
        for (byte b : plain) {
            // A spreadsheet may split at a semicolon or a tab too.
            quoted |= b == ',' || b == '"' || b == ';' || b == '\t' || b == '\r' || b == '\n';
        }
        append(quoted ? ('"' + safe.replace("\"", "\"\"") + '"').getBytes(UTF_8) : plain);
        return this;
    }

    private static boolean isWordLike(char c) {
        return (c >= 'A' && c <= 'z') || (c >= '0' && c <= ':');
    }

    /** Adds one number with nine significant digits; NaN is an empty cell. */
    public Csv cell(double value) {
        if (!Double.isFinite(value)) {
            return next();
        }
        int decimals = Text.decimals(value, DIGITS);
        int units = (int) Text.units(value, decimals);
        if (units == 0) {
            return value == 0 ? number(false, 0, 0) : plain(Text.digits(value, DIGITS));
        }
        for (; decimals > 0 && units % 10 == 0; decimals--) {
            units /= 10;
        }
        return number(value < 0, units, decimals);
    }

    /** Adds one number with up to 17 decimals. One with more digits than a long holds is written in full precision. */
    public Csv cell(double value, int decimals) {
        double size = Math.abs(value) * (double) POWERS[decimals] + 0.5;
        return size < 0x1p63
                ? number(value < 0, (long) size, decimals)
                : plain(Double.isFinite(value) ? Text.digits(value, 17) : "");
    }

    /** Adds a time in seconds since 1970. */
    public Csv time(double seconds) {
        next().reserve(Times.LONGEST_ISO);
        length = Times.iso(seconds, bytes, length);
        return this;
    }

    private Csv plain(String cell) {
        next().append(cell.getBytes(UTF_8));
        return this;
    }

    /** From its size in units of its last decimal. */
    private Csv number(boolean negative, long units, int decimals) {
        next();
        if (negative && units > 0) {
            bytes[length++] = '-';
        }
        int count = decimals + 1;
        while (count < POWERS.length && units >= POWERS[count]) {
            count++;
        }
        int start = length;
        length += count + (decimals > 0 ? 1 : 0);
        int point = decimals > 0 ? length - 1 - decimals : -1;
        long rest = units;
        for (int at = length - 1; at >= start; at--) {
            if (at == point) {
                bytes[at] = '.';
            } else {
                long tens = rest / 10;
                bytes[at] = (byte) ('0' + rest - 10 * tens);
                rest = tens;
            }
        }
        return this;
    }

    /** Ends a row that was built cell by cell. */
    public Csv end() {
        reserve(1);
        bytes[length++] = '\n';
        inRow = false;
        return this;
    }

    public byte[] bytes() {
        return Arrays.copyOf(bytes, length);
    }

    /** Starts a cell, with room for a number. */
    private Csv next() {
        reserve(LONGEST_NUMBER);
        if (inRow) {
            bytes[length++] = ',';
        }
        inRow = true;
        return this;
    }

    private void append(byte[] more) {
        reserve(more.length);
        System.arraycopy(more, 0, bytes, length, more.length);
        length += more.length;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
        }
    }
}
