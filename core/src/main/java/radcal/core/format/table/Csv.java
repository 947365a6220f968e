package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import radcal.core.Text;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    private static final long[] TENS = {
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
    };
    /** A sign, the 19 digits of a long, and a point. */
    private static final int LONGEST_NUMBER = 21;

    private byte[] text = new byte[64];
    private int size;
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
        add(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
        return this;
    }

    /** Adds one number with up to nine decimals, quickly. */
    public Csv cell(double value, int decimals) {
        next(LONGEST_NUMBER);
        if (Double.isFinite(value)) {
            long scaled = (long) (Math.abs(value) * (double) TENS[decimals] + 0.5);
            if (value < 0 && scaled > 0) {
                text[size++] = '-';
            }
            digits(scaled, decimals);
        }
        return this;
    }

    /** Writes from the last digit back, at the far end of the room, and then moves the number into place. */
    private void digits(long scaled, int decimals) {
        int end = size + LONGEST_NUMBER - 1;
        int at = end;
        long rest = scaled;
        for (int place = 0; rest > 0 || place <= decimals; place++) {
            if (place == decimals && place > 0) {
                text[--at] = '.';
            }
            // The quick compiler divides a long by calling the runtime, so a small one is multiplied by 2³⁵/10.
            long tenth = rest <= Integer.MAX_VALUE ? (rest * 0xcccccccdL) >>> 35 : rest / 10;
            text[--at] = (byte) ('0' + rest - 10 * tenth);
            rest = tenth;
        }
        System.arraycopy(text, at, text, size, end - at);
        size += end - at;
    }

    /** Adds whole cells from another table's text, which saves checking the same text on every row. */
    public Csv cells(Csv row) {
        add(row.text, row.size - 1);
        return this;
    }

    /** Ends a row that was built cell by cell. */
    public Csv end() {
        makeRoom(1);
        text[size++] = '\n';
        fresh = true;
        return this;
    }

    private void add(String cell) {
        byte[] bytes = cell.getBytes(UTF_8);
        add(bytes, bytes.length);
    }

    private void add(byte[] cell, int length) {
        next(length);
        System.arraycopy(cell, 0, text, size, length);
        size += length;
    }

    /** Starts a cell of at most so many bytes. */
    private void next(int length) {
        makeRoom(length + 1);
        if (!fresh) {
            text[size++] = ',';
        }
        fresh = false;
    }

    private void makeRoom(int length) {
        if (text.length - size < length) {
            text = Arrays.copyOf(text, Math.max(2 * text.length, size + length));
        }
    }

    public byte[] bytes() {
        return Arrays.copyOf(text, size);
    }
}
