package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import radcal.core.Text;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    private static final long[] TENS = {
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
    };
    /** A sign, the digits of a long, and a point. */
    private static final int LONGEST_NUMBER = 21;

    private byte[] text = new byte[64];
    private int length;
    private boolean fresh = true;

    public Csv(String... header) {
        row((Object[]) header);
    }

    /** Adds a row of strings and numbers; NaN is an empty cell. */
    public Csv row(Object... cells) {
        for (Object cell : cells) {
            if (cell instanceof Double number) {
                add(Double.isFinite(number) ? Text.digits(number, 9) : "");
            } else if (cell instanceof Number whole) {
                add(whole.toString());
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
        boolean quoted = safe.indexOf(',') >= 0
                || safe.indexOf('"') >= 0
                || safe.indexOf('\n') >= 0
                || safe.indexOf('\r') >= 0
                || safe.indexOf(';') >= 0
                || safe.indexOf('\t') >= 0;
        return add(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
    }

    /** Adds one number with up to nine decimals, quickly. One with more digits than a long holds is written in full precision. */
    public Csv cell(double value, int decimals) {
        double size = Math.abs(value) * (double) TENS[decimals] + 0.5;
        if (Double.isNaN(size) || size >= 0x1p63) {
            return add(Double.isFinite(value) ? Text.digits(value, 17) : "");
        }
        next(LONGEST_NUMBER);
        long scaled = (long) size;
        if (value < 0 && scaled > 0) {
            text[length++] = '-';
        }
        // The digits come last first, so they are written at the far end of their room and then moved up.
        int end = length + LONGEST_NUMBER - 1;
        int at = end;
        for (int place = 0; place <= decimals || scaled > 0; place++, scaled /= 10) {
            if (place == decimals && place > 0) {
                text[--at] = '.';
            }
            text[--at] = (byte) ('0' + scaled % 10);
        }
        System.arraycopy(text, at, text, length, end - at);
        length += end - at;
        return this;
    }

    /** Adds whole cells from another table's text, which saves checking the same text on every row. */
    public Csv cells(Csv row) {
        return add(row.text, row.length - 1);
    }

    /** Ends a row that was built cell by cell. */
    public Csv end() {
        reserve(1);
        text[length++] = '\n';
        fresh = true;
        return this;
    }

    private Csv add(String cell) {
        byte[] bytes = cell.getBytes(UTF_8);
        return add(bytes, bytes.length);
    }

    private Csv add(byte[] bytes, int count) {
        next(count);
        System.arraycopy(bytes, 0, text, length, count);
        length += count;
        return this;
    }

    /** Starts a cell, with room for so many bytes. */
    private void next(int room) {
        reserve(room + 1);
        if (!fresh) {
            text[length++] = ',';
        }
        fresh = false;
    }

    private void reserve(int room) {
        if (room > text.length - length) {
            text = Arrays.copyOf(text, Math.max(Math.addExact(length, room), 2 * text.length));
        }
    }

    public byte[] bytes() {
        return Arrays.copyOf(text, length);
    }
}
