package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import radcal.core.Text;

/** Builds CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
    private static final long[] TENS = {
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
    };
    private final StringBuilder text = new StringBuilder();
    private boolean fresh = true;

    public Csv(String... header) {
        row((Object[]) header);
    }

    /** Adds a row of strings and numbers; NaN is an empty cell. */
    public Csv row(Object... cells) {
        for (Object cell : cells) {
            if (cell instanceof Double number) {
                next().append(Double.isFinite(number) ? Text.digits(number, 9) : "");
            } else if (cell instanceof Number whole) {
                next().append(whole);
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
        next().append(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
        return this;
    }

    /** Adds one number with up to nine decimals, quickly. */
    public Csv cell(double value, int decimals) {
        next();
        if (Double.isFinite(value)) {
            long scaled = (long) (Math.abs(value) * (double) TENS[decimals] + 0.5);
            text.append(value < 0 && scaled > 0 ? "-" : "").append(scaled / TENS[decimals]);
            int point = text.length();
            if (decimals > 0) {
                text.append(scaled % TENS[decimals] + TENS[decimals]).setCharAt(point, '.');
            }
        }
        return this;
    }

    /** Adds whole cells from another table's text, which saves checking the same text on every row. */
    public Csv cells(Csv row) {
        next().append(row.text, 0, row.text.length() - 1);
        return this;
    }

    /** Ends a row that was built cell by cell. */
    public Csv end() {
        text.append('\n');
        fresh = true;
        return this;
    }

    private StringBuilder next() {
        if (!fresh) {
            text.append(',');
        }
        fresh = false;
        return text;
    }

    public byte[] bytes() {
        return text.toString().getBytes(UTF_8);
    }
}
