package radcal.core.format.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.Text;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    /** A spreadsheet may split at these too. */
    private static final QuoteStrategy OTHER_SEPARATORS = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
        }
    };

    private final List<String> row = new ArrayList<>();
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final CsvWriter writer = CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(OTHER_SEPARATORS)
            .build(text);

    /** So many rows are written by one core at a time. */
    private static final int PART = 4096;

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
        flush();
        Stream.of(parts).forEach(text::writeBytes);
        return this;
    }

    /** Adds a row of text and numbers; NaN is an empty cell. */
    public Csv row(Object... cells) {
        for (Object cell : cells) {
            if (cell instanceof Double number) {
                row.add(Double.isFinite(number) ? Text.digits(number, 9) : "");
            } else {
                cell(cell.toString());
            }
        }
        return end();
    }

    /** Adds one cell of text. */
    public Csv cell(String cell) {
        row.add(
                !cell.isEmpty() && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 && !Numbers.numeric(cell)
                        ? "'" + cell
                        : cell);
        return this;
    }

    /** Adds one number with so many decimals. One with more digits than a long holds is written in full precision. */
    public Csv cell(double value, int decimals) {
        double size = Math.abs(value) * Math.pow(10, decimals) + 0.5;
        row.add(
                size < 0x1p63
                        ? BigDecimal.valueOf(value < 0 ? -(long) size : (long) size, decimals)
                                .toPlainString()
                        : Double.isFinite(value) ? Text.digits(value, 17) : "");
        return this;
    }

    /** Ends a row that was built cell by cell. */
    public Csv end() {
        writer.writeRecord(row);
        row.clear();
        return this;
    }

    public byte[] bytes() {
        flush();
        return text.toByteArray();
    }

    private void flush() {
        try {
            writer.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
