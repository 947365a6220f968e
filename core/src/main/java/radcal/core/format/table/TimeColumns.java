package radcal.core.format.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Inventory;

/** A table's times, from its columns {@code date} and {@code time} and from the zone, wherever the table states that. */
final class TimeColumns {

    private static final Pattern ZONE_COLUMN = Pattern.compile("time_?zone|tz|utc_?offset");
    private static final Pattern ZONE_ABOVE = Pattern.compile(
            "(?i)(?:time[ _]?zone(?: is)?|times (?:are in|are|in))[ :=,]+([\\w/+:−-]+(?: ?[+−-][\\d:]+)?)");

    private final Numbers numbers;
    private final boolean serial;
    private final int dateColumn;
    private final int timeColumn;
    private final int zoneColumn;
    private final List<Line> doubtful = new ArrayList<>();
    private final Function<String, Dates> inZone;
    private final Map<String, Dates> byZone = new ConcurrentHashMap<>();

    TimeColumns(Table table, Sheets.Cells cells, int headerLine, Numbers numbers, Inventory inventory) {
        dateColumn = table.index("date");
        timeColumn = table.index("time");
        this.numbers = numbers;
        serial = cells.serialEpoch() != null;
        zoneColumn = table.columns().stream()
                .filter(ZONE_COLUMN.asMatchPredicate())
                .findFirst()
                .map(table::index)
                .orElse(-1);
        table.columns().stream()
                .filter(name -> !table.has("time")
                        && name.matches("(.*_)?(time|hour)(_.*)?")
                        && !ZONE_COLUMN.matcher(name).matches())
                .findFirst()
                .ifPresent(name -> {
                    throw table.fault(
                            "the column {} seems to hold the time of day. Name it \"time\", with its zone as in \"time (UTC+8)\".",
                            Text.quote(name));
                });
        String above = cells.lines().stream()
                .takeWhile(line -> line.number() < headerLine)
                .flatMap(line ->
                        ZONE_ABOVE.matcher(String.join(" ", line.cells())).results())
                .map(found -> found.group(1))
                .findFirst()
                .orElse("");
        String header =
                Stream.of(table.unit("date"), table.unit("time")).distinct().collect(Collectors.joining(" "));
        int leading = timeColumn < 0 ? dateColumn : timeColumn;
        for (Line line : table.lines()) {
            if (leading < 0
                    || line.length(leading) <= 8
                    || !line.digit(leading, 1)
                    || !line.digit(leading, 2)
                    || !line.digit(leading, 0)) {
                doubtful.add(line);
            }
        }
        Iterable<String> column = () -> doubtful.stream().map(this::text).iterator();
        Dates dates = new Dates(column, header, cells.serialEpoch(), inventory::assume);
        inZone = zone -> zone.isEmpty() ? dates.orIn(above) : dates.in(zone.replaceFirst("^(?=\\d)", "+"));
    }

    /** All lines but those whose time starts with three digits, as no day or month does. */
    List<Line> doubtful() {
        return doubtful;
    }

    String text(Line line) {
        String date = Table.text(line, dateColumn);
        String time = Table.text(line, timeColumn);
        if (serial && Numbers.numeric(date) && Numbers.numeric(time)) {
            return Double.toString(Math.floor(numbers.parse(date)) + numbers.parse(time) % 1);
        }
        return time.length() > 8 && time.charAt(1) != ':' && time.charAt(2) != ':' ? time : (date + " " + time).strip();
    }

    private Dates dates(Line line) {
        return byZone.computeIfAbsent(Table.text(line, zoneColumn), inZone);
    }

    /** Refuses a line whose date could be read in two ways. */
    Line unambiguous(Line line) {
        if (dates(line).ambiguous(text(line))) {
            throw InputException.of(
                    "the date {} is ambiguous: nothing in the column settles the order of day and month. Write it as 2005-03-04, or name the column \"time (dd/mm/yyyy)\" or \"time (mm/dd/yyyy)\".",
                    Text.quote(text(line)));
        }
        return line;
    }

    /** Of a line with its {@link #text}. */
    double seconds(Line line, String text) {
        return dates(line).parse(text);
    }
}
