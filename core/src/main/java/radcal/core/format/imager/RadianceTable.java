package radcal.core.format.imager;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;
import radcal.core.format.table.Csv;
import radcal.core.format.table.Parsed;
import radcal.core.format.table.Table;

/** A table of {@code time, band, radiance} that is to be corrected. Its other columns pass through. */
public final class RadianceTable {
    private static final List<String> KNOWN = List.of(
            "time",
            "date",
            "band",
            "radiance",
            "corrected_radiance",
            "longitude",
            "zenith",
            "monitored_zenith",
            "sensor_zenith",
            "sensor_zenith_angle");
    private static final List<String> ADDED = List.of(
            "corrected_radiance",
            "corrected_radiance_uncertainty",
            "version",
            "source",
            "problem",
            "statistical_uncertainty",
            "budget");
    private static final double BRIGHTEST = 500;

    private final Table table;
    private final Parsed<Row> rows;
    /** The table's radiance for 1 of the profile's. */
    private final double unit;

    /** With the time in seconds since 1970, and the radiance in the profile's unit. */
    public record Row(double time, String band, double radiance, double longitude, double zenith) {}

    /** What a row gets: its numbers in the profile's unit, or NaN and a problem. */
    public record Outcome(
            double radiance,
            double uncertainty,
            String version,
            String source,
            String problem,
            double statistical,
            String budget) {
        public static Outcome problem(String why) {
            return new Outcome(Double.NaN, Double.NaN, "", "", why, Double.NaN, "");
        }
    }

    /** Reads a table of some bands, in W/(m² sr µm) or in mW/(m² sr cm⁻¹) unless its header says otherwise, with our header for each of a user's own. */
    public RadianceTable(InputFile file, Collection<String> bands, boolean perMicron, Map<String, String> renamed) {
        table = Table.read(file, KNOWN, renamed);
        table.require(List.of("time", "band", "radiance"));
        if (table.has("corrected_radiance")) {
            throw table.fault(
                    "the table has been corrected already. Give the original, or remove the column corrected_radiance.");
        }
        Quantity quantity = perMicron ? Quantity.RADIANCE_PER_MICRON : Quantity.RADIANCE;
        Table.Field radiance = table.field("radiance", quantity, -1, BRIGHTEST);
        ToDoubleFunction<Table.Row> time = table.times();
        unit = 1 / quantity.from(table.unit("radiance")).applyAsDouble(1);
        Table.Field longitude = table.field("longitude", Quantity.ANGLE, -180, 360);
        Table.Field zenith = table.field(
                KNOWN.stream()
                        .filter(name -> name.contains("zenith") && table.has(name))
                        .findFirst()
                        .orElse("zenith"),
                Quantity.ANGLE,
                -90,
                90);
        rows = table.map(row -> new Row(
                time.applyAsDouble(row),
                row.choice("band", bands),
                radiance.required(row),
                longitude.optional(row),
                zenith.optional(row)));
    }

    public Parsed<Row> rows() {
        return rows;
    }

    public List<String> warnings() {
        return table.warnings();
    }

    /** Writes the table as CSV with each row's outcome, whose numbers are in the unit of the table's own radiance. */
    public void write(Path file, List<Outcome> outcomes) {
        int radiance = table.columns().indexOf("radiance");
        int time = table.unit("time").isEmpty() ? table.columns().indexOf("time") : -1;
        new Csv(Stream.concat(table.header().stream(), ADDED.stream()).toArray(String[]::new))
                .write(file, rows.size(), (csv, r) -> {
                    Row row = rows.value(r);
                    // What was read is written as it was understood, since the output has no decimal commas or local
                    // dates.
                    for (int c = 0; c < table.header().size(); c++) {
                        if (row != null && c == radiance) {
                            csv.cell(unit * row.radiance);
                        } else if (row != null && c == time) {
                            csv.time(row.time);
                        } else {
                            csv.cell(table.lines().get(r).cell(c));
                        }
                    }
                    Outcome outcome = outcomes.get(r);
                    csv.cell(unit * outcome.radiance)
                            .cell(unit * outcome.uncertainty)
                            .cell(outcome.version)
                            .cell(outcome.source)
                            .cell(outcome.problem)
                            .cell(unit * outcome.statistical)
                            .cell(outcome.budget)
                            .end();
                });
    }
}
