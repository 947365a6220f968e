package radcal.core.format.interferogram;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;
import radcal.core.format.table.Parsed;
import radcal.core.format.table.Table;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.spectrometer.Scan;

/** The rows of a table of views: which file holds each view, and what it looked at. */
final class ViewRows {
    /** Columns that hold one value for the whole table, and become its attributes. */
    static final List<String> OF_TABLE = List.of("band", "condition", "campaign", "valid_from");

    /** Numbers by view that keep their name. */
    private static final List<String> PASSED_ON = List.of("dc_level", "scan_position", "ascending", "ocean");

    private static final List<String> ANGLES =
            List.of("latitude", "longitude", "solar_zenith", "solar_azimuth", "sensor_zenith", "sensor_azimuth");
    private static final List<String> REQUIRED = List.of("file", "view_type", "target_temperature");
    private static final List<String> KNOWN = Stream.of(
                    REQUIRED,
                    OF_TABLE,
                    PASSED_ON,
                    ANGLES,
                    List.of(
                            "time",
                            "date",
                            "environment_temperature",
                            "emissivity",
                            "modulation_efficiency",
                            "record",
                            "detector",
                            "sweep"))
            .flatMap(List::stream)
            .toList();

    /** The spellings of each type of view, in the order of their codes. */
    private static final List<String> TYPES =
            List.of("0|scene|earth|sample|sky", "1|cold|space|cbb", "2|internal|hot|warm|ict|hbb", "3|external|ebb");

    private static final double HOTTEST = 3500;

    final List<Row> rows;
    final Map<String, Object> attributes = new TreeMap<>();

    /**
     * One row. What it leaves open is blank, NaN or −1.
     *
     * @param record {@code sample} or {@code reference}
     * @param values by the name of the variable that each becomes
     */
    record Row(
            int line,
            String file,
            ViewType type,
            String record,
            int detector,
            int sweep,
            double time,
            Map<String, Double> values) {
        Row on(int number) {
            return new Row(number, file, type, record, detector, sweep, time, values);
        }
    }

    ViewRows(InputFile file) {
        Table table = Table.read(file, KNOWN);
        table.require(REQUIRED);
        table.warnings().forEach(warning -> file.inventory().assume("{}", warning));
        Map<String, Table.Field> fields = new TreeMap<>();
        Stream.of("target_temperature", "environment_temperature")
                .filter(table::has)
                .forEach(name -> fields.put(name, table.field(name, Quantity.TEMPERATURE, 0, HOTTEST)));
        PASSED_ON.stream()
                .filter(table::has)
                .forEach(name -> fields.put(name, table.field(name, null, -Double.MAX_VALUE, Double.MAX_VALUE)));
        ANGLES.stream()
                .filter(table::has)
                .forEach(name -> fields.put(name, table.field(name, Quantity.ANGLE, -360, 360)));
        if (table.has("emissivity")) {
            fields.put("target_emissivity", table.field("emissivity", Quantity.FRACTION, 0.5, 1));
        }
        Table.Field efficiency = table.field("modulation_efficiency", Quantity.FRACTION, 0.05, 1);
        Table.Field detector = table.field("detector", null, 1, 2);
        ToDoubleFunction<Table.Row> times = table.times();
        Parsed<Row> parsed = table.map(row -> {
            OF_TABLE.stream().filter(name -> !row.text(name).isEmpty()).forEach(name -> agree(name, row.text(name)));
            DoubleStream.of(efficiency.optional(row))
                    .filter(Double::isFinite)
                    .forEach(value -> agree("modulation_efficiency", value));
            Map<String, Double> values = new TreeMap<>();
            fields.forEach((name, field) -> values.put(name, field.optional(row)));
            ViewType type = type(row.text("view_type"));
            checkTemperature(type, values.getOrDefault("target_temperature", Double.NaN));
            return new Row(
                    0,
                    name(row.text("file")),
                    type,
                    List.of("", Scan.SAMPLE, Scan.REFERENCE)
                            .get(1 + spelled("record", row, "sample", "reference|background")),
                    Double.isNaN(detector.optional(row)) ? -1 : (int) detector.optional(row),
                    spelled("sweep", row, "0|forward", "1|reverse|backward"),
                    (row.text("time") + row.text("date")).isEmpty() ? Double.NaN : times.applyAsDouble(row),
                    values);
        });
        // A view that is left out would change the calibration, so one bad row refuses the table.
        parsed.problems().forEach((r, problem) -> {
            throw InputException.of(
                            "{}", problem.substring(file.name().length() + 2).replaceFirst("^line \\d+: ", ""))
                    .at("line " + parsed.line(r));
        });
        rows = IntStream.range(0, parsed.size())
                .mapToObj(r -> requireNonNull(parsed.value(r)).on(parsed.line(r)))
                .toList();
        Limit.VIEWS.check(rows.size());
    }

    private void agree(String column, Object value) {
        Object earlier = attributes.putIfAbsent(column, value);
        if (earlier != null && !earlier.equals(value)) {
            throw InputException.of(
                    "{} is {}, and {} above. It holds for the whole table, so make a table for each.",
                    column,
                    Text.quote(value.toString()),
                    Text.quote(earlier.toString()));
        }
    }

    private static void checkTemperature(ViewType type, double kelvin) {
        if ((type == ViewType.INTERNAL || type == ViewType.EXTERNAL) && !(kelvin >= GranuleReader.COLDEST_BLACKBODY)) {
            throw Double.isNaN(kelvin)
                    ? InputException.of("this blackbody view has no target_temperature. Fill it in.")
                    : InputException.of(
                            "target_temperature is {} K, too cold for a blackbody. If it is in Celsius, name the column \"target_temperature (C)\".",
                            kelvin);
        }
    }

    private static ViewType type(String cell) {
        String word = cell.toLowerCase(Locale.ROOT).replaceFirst("[ _-]?(black ?body|view)$|\\.0*$", "");
        return IntStream.range(0, TYPES.size())
                .filter(code -> word.matches(TYPES.get(code)))
                .mapToObj(ViewType.BY_CODE::get)
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "view_type is {}. Use 0 or scene, 1 or cold, 2 or hot, or 3 or external.", Text.quote(cell)));
    }

    /** The place of a cell's spelling among some; −1 for a blank one. */
    private static int spelled(String column, Table.Row row, String... spellings) {
        String cell = row.text(column).toLowerCase(Locale.ROOT).replaceFirst("\\.0*$", "");
        return cell.isEmpty()
                ? -1
                : IntStream.range(0, spellings.length)
                        .filter(s -> cell.matches(spellings[s]))
                        .findFirst()
                        .orElseThrow(() -> InputException.of(
                                "{} is {}. Use {}, or leave it blank.",
                                column,
                                Text.quote(cell),
                                String.join(" or ", spellings).replace("|", " or ")));
    }

    /** A name relative to the table. Of a path on the user's own machine only the last part means anything here. */
    private static String name(String cell) {
        String path = cell.replace('\\', '/').replaceFirst("^(\\./)+", "");
        String name = path.matches("(?s)(/|[A-Za-z]:|(.*/)?\\.\\.?/|.*//).*")
                ? path.substring(path.lastIndexOf('/') + 1)
                : path;
        if (name.isEmpty() || name.endsWith("/") || name.matches("(?s)(.*/)?\\.\\.?|.*\\p{Cc}.*")) {
            throw InputException.of("file is {}. Give the name of a file beside this table.", Text.quote(cell));
        }
        return name;
    }
}
