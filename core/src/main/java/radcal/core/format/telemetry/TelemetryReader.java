package radcal.core.format.telemetry;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.blackbody.Mirrors;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.Water;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;
import radcal.core.format.table.Parsed;
import radcal.core.format.table.Table;

/** Reads blackbody telemetry, with the site measurements of rows that have them. */
public final class TelemetryReader {
    private static final List<String> REQUIRED = List.of("time", "channel", "dn_space", "dn_blackbody", "t_blackbody");
    private static final List<String> OPTIONAL = List.of(
            "date",
            "dn_site",
            "site_radiance",
            "t_water",
            "transmittance",
            "path_radiance",
            "buoy",
            "water_emissivity",
            "skin_k",
            "sky_radiance");
    private static final double COLDEST_PART = 150;
    private static final double HOTTEST_PART = 400;
    private static final double BRIGHTEST = 500;
    private final Table table;
    private final Collection<String> channels;
    private final ToDoubleFunction<Table.Row> time;
    private final Map<String, Table.Field> fields = new HashMap<>();
    private final String[] mirrors;

    /** Those of every row: the two counts, the blackbody's temperature, and each mirror's. */
    private final Table.Field[] always;

    /** Those of which a row over a site has at least one. */
    private final Table.Field[] ofSite;

    /**
     * One row.
     *
     * @param channel as the profile spells it
     * @param siteProblem why its site measurement cannot be used, though its telemetry can; else blank
     */
    public record Entry(String channel, Telemetry telemetry, Optional<SiteView> site, String siteProblem) {}

    /** For an imager with these channels and mirrors, whose counts lie in a range, with our header for each of a user's own. */
    public TelemetryReader(
            InputFile file,
            Collection<String> channels,
            List<String> mirrors,
            double lowestCount,
            double highestCount,
            Map<String, String> renamed) {
        this.channels = channels;
        this.mirrors = mirrors.stream().distinct().sorted().toArray(String[]::new);
        List<String> required = Stream.concat(
                        REQUIRED.stream(), mirrors.stream().map(mirror -> "t_" + mirror))
                .toList();
        table = Table.read(
                file,
                Stream.of(required, OPTIONAL, List.of("reference_radiance"))
                        .flatMap(List::stream)
                        .toList(),
                renamed);
        if (table.has("reference_radiance")) {
            throw table.fault("this is a table of imager pairs. Upload it under in/matchup/.");
        }
        table.require(required);
        time = table.times();
        for (String name : List.of("dn_space", "dn_blackbody", "dn_site")) {
            fields.put(name, table.field(name, null, lowestCount, highestCount));
        }
        required.stream()
                .filter(name -> name.startsWith("t_"))
                .forEach(name -> fields.put(name, table.kelvin(name, COLDEST_PART, HOTTEST_PART)));
        fields.put("t_water", table.kelvin("t_water", 230, 330));
        fields.put("transmittance", table.field("transmittance", Quantity.FRACTION, 0.01, 1));
        fields.put("site_radiance", table.field("site_radiance", Quantity.RADIANCE, 1e-6, BRIGHTEST));
        fields.put("water_emissivity", table.field("water_emissivity", Quantity.FRACTION, 0.8, 1));
        fields.put("skin_k", table.field("skin_k", null, -5, 5));
        fields.put("sky_radiance", table.field("sky_radiance", Quantity.RADIANCE, 0, BRIGHTEST));
        fields.put("path_radiance", table.field("path_radiance", Quantity.RADIANCE, 0, BRIGHTEST));
        always = Stream.concat(
                        Stream.of("dn_space", "dn_blackbody", "t_blackbody"),
                        Stream.of(this.mirrors).map(mirror -> "t_" + mirror))
                .map(this::field)
                .toArray(Table.Field[]::new);
        ofSite = Stream.of("dn_site", "site_radiance", "t_water")
                .map(this::field)
                .toArray(Table.Field[]::new);
    }

    public List<String> warnings() {
        return table.warnings();
    }

    /** Every row, in upload order, with the water's temperature, or NaN, for the site rows that lack one, by their time and their column {@code buoy}. */
    public Parsed<Entry> rows(ToDoubleBiFunction<Double, String> water) {
        return table.map(row -> entry(row, water));
    }

    private Table.Field field(String name) {
        return requireNonNull(fields.get(name));
    }

    private Entry entry(Table.Row row, ToDoubleBiFunction<Double, String> water) {
        String channel = row.choice("channel", channels);
        double[] kelvins = new double[mirrors.length];
        for (int m = 0; m < kelvins.length; m++) {
            kelvins[m] = always[3 + m].required(row);
        }
        Telemetry telemetry = new Telemetry(
                time.applyAsDouble(row),
                always[0].required(row),
                always[1].required(row),
                always[2].required(row),
                new Mirrors(mirrors, kelvins));
        if (Math.abs(telemetry.dnBlackbody() - telemetry.dnSpace()) < 1e-9) {
            throw InputException.of("dn_blackbody equals dn_space, so there is no gain. Correct or remove the row.");
        }
        try {
            return new Entry(channel, telemetry, site(row, telemetry, water), "");
        } catch (InputException e) {
            return new Entry(channel, telemetry, Optional.empty(), String.valueOf(e.getMessage()));
        }
    }

    private Optional<SiteView> site(Table.Row row, Telemetry telemetry, ToDoubleBiFunction<Double, String> water) {
        boolean any = false;
        for (Table.Field field : ofSite) {
            any = any || !Double.isNaN(field.optional(row));
        }
        if (!any) {
            return Optional.empty();
        }
        double counts = field("dn_site").required(row);
        if ((counts - telemetry.dnSpace()) * (telemetry.dnBlackbody() - telemetry.dnSpace()) <= 0) {
            throw InputException.of(
                    "dn_site and dn_blackbody lie on opposite sides of dn_space. Check the three counts.");
        }
        double radiance = field("site_radiance").optional(row);
        if (!Double.isNaN(radiance)) {
            return Optional.of(new SiteView(telemetry, counts, radiance, Double.NaN, Double.NaN, Double.NaN));
        }
        double kelvin = field("t_water").optional(row);
        if (Double.isNaN(kelvin) && !Double.isNaN(field("transmittance").optional(row))) {
            kelvin = water.applyAsDouble(telemetry.time(), row.text("buoy"));
        }
        if (Double.isNaN(kelvin)) {
            throw InputException.of(
                    "t_water is missing. Fill it in, or upload a buoy's file with a reading within an hour.");
        }
        return Optional.of(new SiteView(
                telemetry,
                counts,
                radiance,
                kelvin,
                field("transmittance").required(row),
                field("path_radiance").required(row),
                Optional.of(new Water(
                                field("water_emissivity").optional(row),
                                field("skin_k").optional(row),
                                field("sky_radiance").optional(row)))
                        .filter(stated -> !stated.equals(Water.UNSTATED))));
    }
}
