package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;

/** Gathers the lines that are not blank, within the limits. Their cells go into a few large arrays, and not into a string each. */
final class Lines extends CsvCallbackHandler<Line> {
    private static final Pattern FULL_WIDTH = Pattern.compile("[０-９Ａ-Ｚａ-ｚ．－＋]");
    private static final int LARGEST_BLOCK = 1 << 19;

    private final List<Line> all = new ArrayList<>();
    private int cells;

    /** The number of the last line, blank or not. */
    private int counted;

    private byte[] text = new byte[2048];

    /** Where in the text each cell starts, and the last one ends. */
    private int[] bounds = new int[256];

    /** The places in the bounds of the start of the line in hand, and of its end so far. */
    private int first;

    private int last;
    private int number;
    private long marks;

    List<Line> all() {
        return all;
    }

    /** Of a text with some delimiter between its cells. */
    static Lines of(String text, char delimiter) {
        Lines lines = new Lines();
        try (CsvReader<Line> reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowExtraCharsAfterClosingQuote(true)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .build(lines, new StringReader(text))) {
            reader.forEach(lines::add);
        } catch (CsvParseException | IOException e) {
            throw InputException.of(
                            "the text cannot be split into cells ({}). Check it for an unclosed quotation mark.",
                            Text.quote(String.valueOf(e.getMessage())))
                    .because(e);
        }
        return lines;
    }

    /** Adds those of the text that follows. */
    void append(Lines next) {
        int before = counted;
        next.all.forEach(line -> add(line.after(before)));
        counted = before + next.counted;
    }

    static Line of(long number, List<String> texts) {
        return new Lines().line(number, texts);
    }

    private Line line(long start, List<String> texts) {
        beginRecord(start);
        texts.forEach(this::addCleaned);
        return buildRecord();
    }

    void add(long start, List<String> texts) {
        add(line(start, texts));
    }

    void add(Line line) {
        Limit.TABLE_COLUMNS.check(line.size());
        counted = line.number();
        if (line.blank()) {
            // No limit counts it, so it gives its room back.
            last = first;
        } else {
            all.add(line);
            cells += line.size();
            Limit.TABLE_ROWS.check(all.size());
            Limit.TABLE_CELLS.check(cells);
        }
    }

    @Override
    protected void beginRecord(long start) {
        number = (int) start;
        first = last;
        marks = 0;
    }

    @Override
    protected void addField(char[] chars, int from, int length, boolean quoted) {
        makeRoom(length);
        byte[] into = text;
        int at = bounds[last];
        long seen = 0;
        boolean plain = length == 0 || (chars[from] != ' ' && chars[from + length - 1] != ' ');
        for (int i = from; i < from + length; i++) {
            char c = chars[i];
            plain &= c >= ' ' && c <= '~';
            seen |= c < Long.SIZE ? 1L << c : 0;
            into[at++] = (byte) c;
        }
        if (plain) {
            marks |= seen;
            bounds[++last] = at;
        } else {
            addCleaned(new String(chars, from, length));
        }
    }

    /** Trimmed, and with full-width letters, digits and signs, as a Chinese keyboard types them, in their usual form. */
    private void addCleaned(String cell) {
        byte[] bytes = FULL_WIDTH
                .matcher(cell)
                .replaceAll(wide -> Character.toString(wide.group().charAt(0) - 0xfee0))
                .replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace("\u200b", "")
                .replace("\032", "")
                .strip()
                .getBytes(UTF_8);
        makeRoom(bytes.length);
        int at = bounds[last];
        for (byte b : bytes) {
            marks |= b >= 0 && b < Long.SIZE ? 1L << b : 0;
            text[at++] = b;
        }
        bounds[++last] = at;
    }

    /** For one more cell. Earlier lines keep their arrays, and the one in hand moves to new ones. */
    private void makeRoom(int length) {
        if (bounds[last] + length <= text.length && last + 1 < bounds.length) {
            return;
        }
        int start = bounds[first];
        int size = Math.max(Math.min(2 * text.length, LARGEST_BLOCK), 2 * (bounds[last] - start + length));
        text = Arrays.copyOfRange(text, start, start + size);
        int[] moved = new int[Math.max(size / 8, 2 * (last - first + 1))];
        for (int c = first; c <= last; c++) {
            moved[c - first] = bounds[c] - start;
        }
        bounds = moved;
        last -= first;
        first = 0;
    }

    @Override
    protected Line buildRecord() {
        return new Line(number, text, bounds, first, last - first, marks);
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return last - first;
    }

    @Override
    protected void setComment(char[] chars, int from, int length) {
        // The reader is not told of comments, since a header may be one.
    }

    @Override
    protected void setEmpty() {
        // A line without cells is blank.
    }
}
