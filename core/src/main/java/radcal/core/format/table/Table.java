package radcal.core.format.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;

/** A table with a header, found among title rows and comments by the names that its reader knows. */
public final class Table {

    private static final Set<Double> ALWAYS_MISSING =
            Set.of(-999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -32768.0, 65535.0);
    private static final Set<Double> MISSING_IF_IMPOSSIBLE =
            Set.of(99.0, 99.9, -99.0, -99.9, 999.0, 999.9, 9999.0, 99999.0);
    private static final Pattern FILL = Pattern.compile("0([.,]0*)?|-1");

    private static final Pattern CELSIUS = Pattern.compile("-?\\d\\d?([.,]\\d*)?|-?999+([.,]\\d*)?");
    private static final Pattern GAPS = Pattern.compile("[ _-]");

    /** So many rows are read by one core at a time. */
    private static final int PART = 4096;

    private final InputFile file;
    private final Collection<String> known;
    private final Sheets.Cells cells;
    private final List<Heading> headings = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final List<Line> lines = new ArrayList<>();
    private final Numbers numbers;
    private final int headerLine;
    private final List<String> header;

    private Table(InputFile file, Collection<String> known, Map<String, String> renamed) {
        this.file = file;
        this.known = known;
        Header finder = new Header(known, renamed);
        cells = Sheets.read(file, finder::score);
        Line header = finder.among(cells.lines());
        headerLine = header.number();
        this.header = List.copyOf(header.cells());
        headings.addAll(finder.headings(header));
        IntStream.range(0, headings.size())
                .forEach(c -> places.putIfAbsent(headings.get(c).name(), c));
        boolean first = true;
        for (Line line : cells.lines()) {
            if (line.number() > headerLine && !line.rule() && !line.repeats(header)) {
                if (first && Heading.units(line, headings.size())) {
                    IntStream.range(0, headings.size())
                            .forEach(c -> headings.set(c, headings.get(c).in(line.cell(c))));
                    first = false;
                } else if (!line.comment()) {
                    lines.add(line);
                    first = false;
                }
            }
        }
        numbers = new Numbers(lines);
        file.inventory()
                .format(
                        Text.of(
                                "{}, with {} under a header on line {}",
                                cells.format(),
                                Text.count(lines.size(), "row"),
                                headerLine),
                        columns().stream().filter(name -> !name.isEmpty()).toList());
        columns().stream().filter(known::contains).forEach(this::note);
        if (numbers.commas()) {
            file.inventory().assume("A comma in a number is taken as the decimal mark.");
        }
    }

    private void note(String column) {
        String written = header.get(index(column));
        file.inventory()
                .read(
                        column,
                        "column " + (index(column) + 1)
                                + (written.equals(column) ? "" : ", headed " + Text.quote(written)),
                        unit(column));
    }

    /** Reads a table whose header has some of the known names, which are in lower case. */
    public static Table read(InputFile file, Collection<String> known) {
        return read(file, known, Map.of());
    }

    /** The same with our header for each of a user's own. */
    public static Table read(InputFile file, Collection<String> known, Map<String, String> renamed) {
        return file.reading(() -> new Table(file, known, renamed));
    }

    /** The names of all columns, in order. */
    public List<String> columns() {
        return headings.stream().map(Heading::name).toList();
    }

    /** The header's cells as they were written. */
    public List<String> header() {
        return header;
    }

    public boolean has(String column) {
        return index(column) >= 0;
    }

    /** The unit in a column's header; blank if none. */
    public String unit(String column) {
        return has(column) ? headings.get(index(column)).unit() : "";
    }

    public List<String> warnings() {
        return cells.warnings();
    }

    /** Refuses a table that lacks one of the columns. */
    public void require(Collection<String> columns) {
        List<String> absent = columns.stream()
                .filter(column -> !has(column) && !(column.equals("time") && has("date")))
                .toList();
        if (!absent.isEmpty()) {
            throw fault(
                    "the header lacks the {}; it has {}. Add or rename what is missing, or map your own names with columns in the profile.",
                    Text.named("column", absent),
                    columns().stream().map(Text::quote).toList());
        }
    }

    /** A fault of the header, for a reader to throw. */
    public InputException fault(String pattern, Object... arguments) {
        return InputException.of(pattern, arguments).at("line " + headerLine).in(file.name());
    }

    /** −1 if there is no such column. */
    int index(String column) {
        return places.getOrDefault(column, -1);
    }

    /** A numeric column in a quantity's standard unit, or as it stands for null. An absent column is missing in every row. */
    public Field field(String column, @Nullable Quantity quantity, double low, double high) {
        try {
            if (has(column)) {
                note(column);
                Optional.ofNullable(quantity)
                        .ifPresent(measured -> file.inventory().measures(column, measured, unit(column)));
            }
            return new Field(
                    column, quantity, quantity == null ? value -> value : quantity.from(unit(column)), low, high);
        } catch (InputException e) {
            throw e.at("line " + headerLine + ", column " + column).in(file.name());
        }
    }

    /** A column of wavelengths in µm, which they are in unless the header says otherwise. */
    public Field microns(String column, double low, double high) {
        double factor = Quantity.unstated(unit(column))
                ? 1
                : 1e6 * field(column, Quantity.LENGTH, 0, 0).conversion.applyAsDouble(1);
        return new Field(column, null, value -> factor * value, low, high);
    }

    /** A temperature column, in kelvin. One that is wholly in unmarked Celsius is refused. */
    public Field kelvin(String column, double low, double high) {
        Field field = field(column, Quantity.TEMPERATURE, low, high);
        Predicate<Line> filled = line -> Numbers.numeric(line.cell(field.index))
                && !FILL.matcher(line.cell(field.index)).matches();
        if (field.index >= 0
                && unit(column).isEmpty()
                && lines.stream()
                        .filter(filled)
                        .allMatch(
                                line -> CELSIUS.matcher(line.cell(field.index)).matches())) {
            lines.stream().filter(filled).forEach(line -> located(line, () -> field.optional(new Row(line))));
        }
        return field;
    }

    /** The times of the column {@code time}, joined to a column {@code date} if there is one. Ambiguous dates are refused. */
    public ToDoubleFunction<Row> times() {
        TimeColumns columns = new TimeColumns(this, cells, headerLine, numbers, file.inventory());
        columns.doubtful().forEach(line -> located(line, () -> columns.unambiguous(line)));
        return row -> {
            String text = columns.text(row.line);
            row.fill |= blankOrZero(text);
            return columns.seconds(row.line, text);
        };
    }

    /** A cell as text; blank if it or its column is missing. */
    static String text(Line line, int column) {
        String cell = column < 0 ? "" : line.cell(column);
        return cell.isEmpty() || Numbers.missing(cell) ? "" : cell;
    }

    private static boolean blankOrZero(String cell) {
        return cell.isEmpty() || cell.equals("0");
    }

    private <T> T located(Line line, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw placed(e, line);
        }
    }

    private InputException placed(InputException fault, Line line) {
        return fault.at("line " + line.number()).in(file.name());
    }

    /**
     * Reads every row, those of a long table on all cores. A row that throws {@link InputException} is reported. If most do, not counting those that a processor has filled, the table is misread and is refused.
     */
    public <T> Parsed<T> map(Function<Row, T> reader) {
        if (lines.isEmpty()) {
            throw fault("there are no rows under the header. Add the data.");
        }
        Parsed<T> parsed = new Parsed<>(lines.size());
        int parts = (lines.size() + PART - 1) / PART;
        // The first of each part. A row that is no fill tells most.
        NavigableMap<Integer, InputException> faults = new ConcurrentSkipListMap<>();

        AtomicInteger filled = new AtomicInteger();
        Parallel.forEach(parts, part -> {
            for (int r = part * PART; r < Math.min(lines.size(), (part + 1) * PART); r++) {
                Row row = new Row(lines.get(r));
                try {
                    parsed.set(r, row.line.number(), reader.apply(whole(row)));
                } catch (InputException e) {
                    InputException fault = placed(e, row.line);
                    parsed.refuse(r, row.line.number(), String.valueOf(fault.getMessage()));
                    faults.putIfAbsent(row.fill ? parts + part : part, fault);
                    filled.addAndGet(row.fill ? 1 : 0);
                }
            }
        });
        int refused = parsed.problems().size();
        int good = lines.size() - refused;
        if (refused - filled.get() > good || good == 0) {
            throw faults.firstEntry().getValue();
        }
        return parsed;
    }

    /** Every row's cells as they were written, in the order of {@link #map}. */
    public List<Line> lines() {
        return lines;
    }

    private Row whole(Row row) {
        Line line = row.line;
        if (!cells.ended()
                && line.number() == lines.get(lines.size() - 1).number()
                && LastRow.looksCut(lines, columns(), known)) {
            row.fill = true;
            throw InputException.of(
                    "the file ends within this row, which looks cut short. Upload the whole file; if the row is whole, end it with a line break.");
        }
        boolean surplus = line.size() > headings.size()
                && line.cells().stream().skip(headings.size()).anyMatch(cell -> !cell.isEmpty());
        if ((line.has('\n') || line.has('\r'))
                && line.cells().stream()
                        .anyMatch(cell -> (cell.contains("\n") || cell.contains("\r"))
                                && cell.chars()
                                                .filter(c -> c == ',' || c == ';' || c == '\t')
                                                .count()
                                        >= headings.size())) {
            throw InputException.of("a quotation mark opens here and swallows the lines below. Close or remove it.");
        }
        if ((cells.serialEpoch() == null && surplus) || (cells.aligned() && line.size() < headings.size())) {
            throw InputException.of(
                    "the row has {} cells and the header {}. Look for a stray or missing cell, or a decimal comma in a comma-separated file.",
                    line.size(),
                    headings.size());
        }
        return row;
    }

    /** One row of data. */
    public final class Row {
        private final Line line;

        /** Whether a value that it needs is missing, or is a mark such as 0 where that is impossible. */
        private boolean fill;

        private Row(Line line) {
            this.line = line;
        }

        /** A cell as text; blank if it or its column is missing. */
        public String text(String column) {
            return Table.text(line, index(column));
        }

        /** The one of some names that a cell spells, in any letter case. */
        public String choice(String column, Collection<String> names) {
            String cell = line.cell(index(column) < 0 ? line.size() : index(column));
            for (String name : names) {
                if (name.equals(cell)) {
                    return name;
                }
            }
            String bare = GAPS.matcher(text(column)).replaceAll("");
            fill |= blankOrZero(bare) && !names.contains(bare);
            return names.stream()
                    .filter(name -> GAPS.matcher(name).replaceAll("").equalsIgnoreCase(bare))
                    .findFirst()
                    .orElseThrow(() -> InputException.of(
                            "{} is {}, and the profile has {}. Correct it, or add it to the profile.",
                            column,
                            Text.quote(text(column)),
                            names));
        }
    }

    /** A numeric column with its unit and its possible range. */
    public final class Field {
        private final String name;
        private final int index;
        private final @Nullable Quantity quantity;
        private final DoubleUnaryOperator conversion;
        private final double low;
        private final double high;

        private Field(
                String name, @Nullable Quantity quantity, DoubleUnaryOperator conversion, double low, double high) {
            this.name = name;
            this.quantity = quantity;
            this.conversion = conversion;
            this.low = low;
            this.high = high;
            index = index(name);
        }

        /** The value; NaN if it is missing. */
        public double optional(Row row) {
            if (index < 0 || row.line.length(index) == 0) {
                return Double.NaN;
            }
            double raw = numbers.commas() ? Double.NaN : row.line.decimal(index);
            String cell = Double.isNaN(raw) ? row.line.cell(index) : "";
            boolean percent = quantity == Quantity.FRACTION && cell.endsWith("%");
            try {
                raw = cell.isEmpty()
                        ? raw
                        : numbers.parse(
                                percent ? cell.substring(0, cell.length() - 1).strip() : cell);
            } catch (InputException e) {
                throw InputException.of("in {}, {}", name, String.valueOf(e.getMessage()))
                        .because(e);
            }
            double value = percent ? raw / 100 : conversion.applyAsDouble(raw);
            boolean possible = value >= low && value <= high;
            if (((raw <= -999 || raw > 9999) && ALWAYS_MISSING.contains(raw))
                    || (!possible && MISSING_IF_IMPOSSIBLE.contains(raw))) {
                file.inventory().assume("In {}, {} is taken as a missing value.", name, raw);
                return Double.NaN;
            }
            if (possible || Double.isNaN(raw)) {
                return value;
            }
            row.fill |= raw == 0 || raw == -1 || raw <= -999 || raw >= 1e19;
            if (quantity == Quantity.TEMPERATURE) {
                throw InputException.of(
                        "{} is {} K, outside {} to {} K. {}",
                        name,
                        value,
                        low,
                        high,
                        unit(name).isEmpty()
                                ? "If it is in Celsius, name the column \"" + name + " (C)\"."
                                : "Check the unit in its header.");
            }
            throw InputException.of(
                    "{} is {}, outside {} to {}. Correct it, or state its unit in the header.", name, value, low, high);
        }

        /** The value, which must be there. */
        public double required(Row row) {
            double value = optional(row);
            if (Double.isNaN(value)) {
                row.fill = true;
                throw InputException.of("{} is missing. Fill it in or remove the row.", name);
            }
            return value;
        }
    }
}
