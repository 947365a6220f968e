package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.Text;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    /** So many rows are written by one core at a time. */
    private static final int PART = 4096;

    /** The most bytes of a number with its sign and its point. */
    private static final int LONGEST_NUMBER = 40;

    private static final double[] POWERS =
            IntStream.range(0, 18).mapToDouble(n -> Math.pow(10, n)).toArray();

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

    /** Adds a row for each of some items, on all cores. */
    public <T> Csv rows(List<T> items, BiConsumer<Csv, T> row) {
        byte[][] parts = new byte[(items.size() + PART - 1) / PART][];
        Parallel.forEach(parts.length, p -> {
            Csv part = new Csv();
            items.subList(p * PART, Math.min(items.size(), (p + 1) * PART)).forEach(item -> row.accept(part, item));
            parts[p] = part.bytes();
        });
        reserve(Stream.of(parts).mapToInt(part -> part.length).sum());
        Stream.of(parts).forEach(this::append);
        return this;
    }

    /** Adds a row of text and numbers; NaN is an empty cell. */
    public Csv row(Object... cells) {
        for (Object cell : cells) {
            if (cell instanceof Double number) {
                next().append((Double.isFinite(number) ? Text.digits(number, 9) : "").getBytes(UTF_8));
            } else {
                cell(cell.toString());
            }
        }
        return end();
    }

    /** Adds one cell of text. */
    public Csv cell(String cell) {
        String safe = !cell.isEmpty() && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 && !Numbers.numeric(cell)
                ? "'" + cell
                : cell;
        byte[] plain = safe.getBytes(UTF_8);
        boolean quoted = !inRow && safe.startsWith("#");
        for (byte b : plain) {
            // A spreadsheet may split at a semicolon or a tab too.
            quoted |= b == ',' || b == '"' || b == ';' || b == '\t' || b == '\r' || b == '\n';
        }
        next().append(quoted ? quoted(safe) : plain);
        return this;
    }

    private static byte[] quoted(String cell) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try (CsvWriter writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(QuoteStrategies.ALWAYS)
                .bufferSize(0)
                .build(line)) {
            writer.writeRecord(cell);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Arrays.copyOf(line.toByteArray(), line.size() - 1);
    }

    /** Adds one number with up to 17 decimals. One with more digits than a long holds is written in full precision. */
    public Csv cell(double value, int decimals) {
        double size = Math.abs(value) * POWERS[decimals] + 0.5;
        next();
        if (!(size < 0x1p63)) {
            append((Double.isFinite(value) ? Text.digits(value, 17) : "").getBytes(UTF_8));
            return this;
        }
        long digits = (long) size;
        if (value < 0 && digits > 0) {
            bytes[length++] = '-';
        }
        int count = 1;
        for (long rest = digits; rest >= 10; rest /= 10) {
            count++;
        }
        int start = length;
        length += Math.max(count, decimals + 1) + (decimals > 0 ? 1 : 0);
        for (int at = length - 1; at >= start; at--) {
            if (decimals > 0 && at == length - 1 - decimals) {
                bytes[at] = '.';
            } else {
                bytes[at] = (byte) ('0' + digits % 10);
                digits /= 10;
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
