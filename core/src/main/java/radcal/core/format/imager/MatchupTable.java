package radcal.core.format.imager;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.format.InputFile;
import radcal.core.format.Inventory;
import radcal.core.format.Quantity;
import radcal.core.format.table.Parsed;
import radcal.core.format.table.Table;
import radcal.core.matchup.Band;
import radcal.core.matchup.Pair;

/** A table uploaded for an imager: pairs, simulated radiance against angle, or simulated spectra. */
public final class MatchupTable {
    private static final List<String> KNOWN = List.of(
            "time",
            "date",
            "band",
            "monitored_dn",
            "monitored_radiance",
            "reference_radiance",
            "reference_zenith",
            "monitored_zenith",
            "solar_zenith",
            "latitude",
            "longitude",
            "site",
            "atmosphere",
            "monitored_rstd",
            "reference_rstd",
            "zenith",
            "radiance",
            "case",
            "wavenumber",
            "wavelength",
            "dn_blackbody",
            "reference",
            "monitored_k",
            "reference_k");
    private static final double BRIGHTEST = 500;
    private static final double COLDEST = 150;
    private static final double HOTTEST = 400;
    private final Table table;
    private final Inventory inventory;
    private final Quantity radiance;

    /** What a table holds, by its columns. */
    public enum Content {
        PAIRS,
        ANGLES,
        SPECTRA
    }

    /** A simulated radiance of a band's reference at a zenith angle; rows of one case differ in angle alone. */
    public record AngleRow(String band, String atmosphere, String simulation, double zenith, double radiance) {}

    /** For an imager whose radiance is per micron, or else per wavenumber, with our header for each of a user's own. */
    public MatchupTable(InputFile file, boolean perMicron, Map<String, String> renamed) {
        table = Table.read(file, KNOWN, renamed);
        inventory = file.inventory();
        radiance = perMicron ? Quantity.RADIANCE_PER_MICRON : Quantity.RADIANCE;
        if (table.has("dn_blackbody")) {
            throw table.fault("this is blackbody telemetry. Upload it under in/ebb/.");
        }
    }

    public Content content() {
        return table.has("reference_radiance") || table.has("reference_k")
                ? Content.PAIRS
                : table.has("wavenumber") || table.has("wavelength")
                        ? Content.SPECTRA
                        : table.has("zenith") && table.has("radiance") ? Content.ANGLES : Content.PAIRS;
    }

    public List<String> warnings() {
        return table.warnings();
    }

    /** Whether it gives the reference as temperatures. */
    public boolean inKelvin() {
        return table.has("reference_k");
    }

    /** Whether one side is in kelvin and the other is not, so that the band's conversion enters the bias. */
    public boolean mixesUnits() {
        return table.has("reference_k") != table.has("monitored_k");
    }

    public boolean namesReferences() {
        return table.has("reference");
    }

    /** A pair with the name of its reference. */
    public record Referred(String reference, Pair pair) {}

    /**
     * The pairs, with each band's conversion from counts to radiance (Eq. 7), which gives NaN if the profile has none.
     *
     * @param references the first serves the rows that name none
     * @param conversions by reference, or a blank for the monitored imager, and by band
     */
    public Parsed<Referred> pairs(
            Map<String, DoubleUnaryOperator> bands,
            List<String> references,
            BiFunction<String, String, Band> conversions) {
        table.require(List.of(
                "time",
                "band",
                Stream.of("monitored_radiance", "monitored_k")
                        .filter(table::has)
                        .findFirst()
                        .orElse("monitored_dn"),
                table.has("reference_k") ? "reference_k" : "reference_radiance",
                "reference_zenith"));
        noteFallbacks();
        Table.Field monitoredKelvin = table.kelvin("monitored_k", COLDEST, HOTTEST);
        Table.Field referenceKelvin = table.kelvin("reference_k", COLDEST, HOTTEST);
        ToDoubleFunction<Table.Row> time = table.times();
        Table.Field counts = table.field("monitored_dn", null, 1e-9, 1e9);
        Table.Field monitored = table.field("monitored_radiance", radiance, 1e-9, BRIGHTEST);
        Table.Field reference = table.field("reference_radiance", radiance, 1e-9, BRIGHTEST);
        Table.Field referenceZenith = table.field("reference_zenith", Quantity.ANGLE, 0, 90);
        Table.Field monitoredZenith = table.field("monitored_zenith", Quantity.ANGLE, -90, 90);
        Table.Field sun = table.field("solar_zenith", Quantity.ANGLE, 0, 180);
        Table.Field latitude = table.field("latitude", Quantity.ANGLE, -90, 90);
        Table.Field longitude = table.field("longitude", Quantity.ANGLE, -180, 360);
        Table.Field monitoredRstd = table.field("monitored_rstd", Quantity.FRACTION, 0, 10);
        Table.Field referenceRstd = table.field("reference_rstd", Quantity.FRACTION, 0, 10);
        return table.map(row -> {
            String band = row.choice("band", bands.keySet());
            String against = references.isEmpty()
                    ? ""
                    : row.text("reference").isEmpty() ? references.get(0) : row.choice("reference", references);
            double seen = monitored.optional(row);
            if (Double.isNaN(seen)) {
                seen = table.has("monitored_k")
                        ? conversions.apply("", band).radiance(monitoredKelvin.required(row))
                        : table.has("monitored_dn")
                                ? requireNonNull(bands.get(band)).applyAsDouble(counts.required(row))
                                : monitored.required(row);
            }
            double referred = table.has("reference_k") && Double.isNaN(reference.optional(row))
                    ? conversions.apply(against, band).radiance(referenceKelvin.required(row))
                    : reference.required(row);
            if (Double.isNaN(seen)) {
                throw InputException.of(
                        "the profile has no gain for {}. Give monitored_radiance, or set the band's gain and bias.",
                        band);
            }
            return new Referred(
                    against,
                    new Pair(
                            time.applyAsDouble(row),
                            band,
                            row.text("site"),
                            row.text("atmosphere").toLowerCase(Locale.ROOT),
                            latitude.optional(row),
                            longitude.optional(row),
                            sun.optional(row),
                            seen,
                            Math.abs(monitoredZenith.optional(row)),
                            monitoredRstd.optional(row),
                            referred,
                            referenceZenith.required(row),
                            referenceRstd.optional(row)));
        });
    }

    private void noteFallbacks() {
        if (!table.has("monitored_radiance") && !table.has("monitored_k")) {
            inventory.assume("monitored_dn is turned into radiance with the profile's gain and bias.");
        }
        if (!table.has("monitored_zenith")) {
            inventory.assume("The table has no monitored_zenith, so the imager is taken to look straight down.");
        }
        if (!table.has("monitored_rstd") && !table.has("reference_rstd")) {
            inventory.assume(
                    "The table has no monitored_rstd or reference_rstd, so every scene is taken as uniform enough.");
        }
    }

    /** The rows of a table of radiance, in any one unit, against angle. */
    public Parsed<AngleRow> angles(Collection<String> bands) {
        table.require(List.of("band", "atmosphere", "zenith", "radiance"));
        Table.Field zenith = table.field("zenith", Quantity.ANGLE, 0, 89);
        Table.Field value = table.field("radiance", null, Double.MIN_NORMAL, Double.MAX_VALUE);
        return table.map(row -> {
            if (row.text("atmosphere").isEmpty()) {
                throw InputException.of("atmosphere is missing. Name it, for example winter or summer.");
            }
            return new AngleRow(
                    row.choice("band", bands),
                    row.text("atmosphere").toLowerCase(Locale.ROOT),
                    row.text("case"),
                    zenith.required(row),
                    value.required(row));
        });
    }

    /**
     * The rows of a table of spectra, each as its wavenumber followed by one radiance in mW/(m² sr cm⁻¹) for every other column.
     * Without a unit, radiance against wavelength is in W/(m² sr µm).
     */
    public Parsed<double[]> spectra() {
        boolean microns = !table.has("wavenumber");
        Table.Field axis = microns
                ? table.microns("wavelength", 1, 100)
                : table.field("wavenumber", Quantity.WAVENUMBER, 100, 10_000);
        List<String> names = table.columns().stream()
                .filter(name -> !name.isEmpty() && !name.equals("wavenumber") && !name.equals("wavelength"))
                .toList();
        if (Set.copyOf(names).size() < Math.max(3, names.size())) {
            throw table.fault(
                    "spectral matching needs at least three spectra, each in a column with a name of its own; the header has {}.",
                    table.columns());
        }
        List<Boolean> perMicron = names.stream()
                .map(table::unit)
                .map(unit -> Quantity.RADIANCE_PER_MICRON.find(unit).isPresent()
                        && (microns || Quantity.RADIANCE.find(unit).isEmpty()))
                .toList();
        List<Table.Field> fields = IntStream.range(0, names.size())
                .mapToObj(c -> table.field(
                        names.get(c),
                        perMicron.get(c) ? Quantity.RADIANCE_PER_MICRON : Quantity.RADIANCE,
                        -10,
                        BRIGHTEST))
                .toList();
        return table.map(row -> {
            double wavenumber = microns ? 1e4 / axis.required(row) : axis.required(row);
            return DoubleStream.concat(
                            DoubleStream.of(wavenumber),
                            IntStream.range(0, fields.size())
                                    .mapToDouble(c -> fields.get(c).required(row)
                                            * (perMicron.get(c) ? 1e7 / (wavenumber * wavenumber) : 1)))
                    .toArray();
        });
    }
}
