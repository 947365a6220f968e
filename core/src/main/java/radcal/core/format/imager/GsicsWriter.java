package radcal.core.format.imager;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.core.radiometry.Planck;
import radcal.core.statistics.Budget;

/** Writes corrections in the GSICS GEO-LEO-IR netCDF layout, whose radiance is in mW/(m² sr cm⁻¹). */
public final class GsicsWriter {
    /** The start of the name of each term of the budget. */
    static final String BUDGET = "budget_";

    private static final Pattern NOT_IN_A_NAME = Pattern.compile("\\W");
    private static final float FILL = -999_999;
    private static final String RADIANCE = "mW m-2 sr-1(cm-1)-1";
    private static final String COUNT = "number_of_collocations";

    /** The units of the variables that have one value for each band. */
    private static final Map<String, String> FIXED =
            Map.of("central_wavelength", "m", "wnc", "cm-1", "alpha", "1", "beta", "K", "std_scene_tb", "K");

    /** Those of the variables by date, beside the budget's. */
    private static final Map<String, String> DATED = Map.of(
            "slope",
            "1",
            "slope_se",
            "1",
            "offset",
            RADIANCE,
            "offset_se",
            RADIANCE,
            "covariance",
            RADIANCE,
            "std_scene_tb_bias",
            "K",
            "std_scene_tb_bias_se",
            "K",
            "std_scene_tb_bias_uncertainty",
            "K");

    /** A band's correction, in the band's own radiance unit. */
    public record Channel(String name, Band band, Correction correction) {}

    /**
     * One date's corrections as a file holds them.
     *
     * @param first with {@code last}, the days of the pairs that they are made from
     * @param limited whether a band has a bias alone
     * @param channels by band, the value of each variable that has one
     */
    public record Day(
            LocalDate date,
            LocalDate first,
            LocalDate last,
            boolean limited,
            Map<String, Map<String, Double>> channels) {
        public static Day of(LocalDate date, LocalDate first, LocalDate last, List<Channel> channels) {
            Map<String, Map<String, Double>> values = new TreeMap<>();
            channels.forEach(channel -> values.put(channel.name, values(asLine(channel))));
            return new Day(
                    date,
                    first,
                    last,
                    channels.stream()
                            .anyMatch(channel -> !channel.correction.reason().isEmpty()),
                    values);
        }

        public Day on(LocalDate other) {
            return new Day(other, first, last, limited, channels);
        }
    }

    private GsicsWriter() {}

    /** Writes the corrections of at least one date, in order, with further global attributes, which override its own. */
    public static void write(
            Path path,
            String monitored,
            String reference,
            boolean reanalysis,
            int windowDays,
            Map<String, String> attributes,
            List<Day> days) {
        double start = Times.of(days.get(0).first);
        double end = Times.of(days.get(days.size() - 1).last.plusDays(1));
        Map<String, Map<String, Double>> byName = new LinkedHashMap<>();
        days.forEach(day -> byName.putAll(day.channels));
        List<String> channels = List.copyOf(byName.keySet());
        List<Map<String, Double>> cells = days.stream()
                .flatMap(day -> channels.stream().map(name -> day.channels.getOrDefault(name, Map.of())))
                .toList();
        int width = channels.stream()
                .mapToInt(name -> name.getBytes(UTF_8).length)
                .max()
                .orElseThrow();
        try (NetcdfWriter file = new NetcdfWriter()) {
            file.dimension("date", days.size())
                    .dimension("chan", channels.size())
                    .dimension("chan_strlen", width)
                    .dimension("validity", 2)
                    .attribute(
                            "title",
                            monitored + " against " + reference + (reanalysis ? ": re-analysis" : ": near-real-time")
                                    + " correction in the GSICS layout")
                    .attribute(
                            "summary", "L_monitored = offset + slope * L_reference; correct with (L - offset) / slope")
                    .attribute("monitored_instrument", monitored)
                    .attribute("reference_instrument", reference)
                    .attribute("window_period", reanalysis ? "P" + windowDays / 2 + "D" : "P-" + windowDays + "D+0D")
                    .attribute("processing_level", "demonstration/v1.0.0")
                    .attribute("time_coverage_start", Times.iso(start))
                    .attribute("time_coverage_end", Times.iso(end))
                    .attribute("wmo_data_category", (short) 30)
                    .attribute("wmo_international_data_subcategory", (short) (reanalysis ? 5 : 4))
                    .attribute("local_data_subcategory", (short) 1)
                    .attribute("planck_function_constant_c1", Planck.C1)
                    .attribute("planck_function_constant_c1_unit", "mW m-2 sr-1 (cm-1)-4")
                    .attribute("planck_function_constant_c2", Planck.C2)
                    .attribute("planck_function_constant_c2_unit", "K cm")
                    .attribute(
                            "brightness_to_radiance_conversion_formula",
                            "radiance = c1 * wnc^3 / (exp(c2 * wnc / (alpha * tb + beta)) - 1)")
                    .attribute(
                            "radiance_to_brightness_conversion_formula",
                            "tb = (c2 * wnc / log(1 + c1 * wnc^3 / radiance) - beta) / alpha");
            file.attribute("Conventions", "CF-1.6")
                    .attribute("Metadata_Conventions", "Unidata Dataset Discovery v1.0")
                    .attribute("standard_name_vocabulary", "CF Standard Name Table")
                    .attribute("project", "Global Space-based Inter-Calibration System")
                    .attribute("keywords", "GSICS, inter-calibration, GEO-LEO-IR, infrared")
                    .attribute(
                            "references",
                            "Hewison et al., GSICS inter-calibration of infrared channels of geostationary imagers using Metop/IASI, 2013")
                    .attribute("history", "fitted by radcal")
                    // The time of writing would make files of the same pairs differ.
                    .attribute("date_created", Times.iso(end))
                    .attribute("date_modified", Times.iso(end))
                    .attribute("geospatial_lat_min", -90f)
                    .attribute("geospatial_lat_max", 90f)
                    .attribute("geospatial_lon_min", -180f)
                    .attribute("geospatial_lon_max", 180f)
                    .attribute("geospatial_lat_units", "degrees_north")
                    .attribute("geospatial_lon_units", "degrees_east");
            new TreeMap<>(attributes).forEach(file::attribute);
            file.variable("date", NumberType.DOUBLE, "date")
                    .described("date of the correction", Times.UNIT)
                    .values(days.stream().mapToDouble(day -> Times.of(day.date)).toArray());
            file.variable("validity_period", NumberType.DOUBLE, "date", "validity")
                    .described("the window of the collocations", Times.UNIT)
                    .values(days.stream()
                            .flatMapToDouble(
                                    day -> DoubleStream.of(Times.of(day.first), Times.of(day.last.plusDays(1))))
                            .toArray());
            file.variable("alert", NumberType.INT, "date")
                    .described("1 if a band has a bias alone", "1")
                    .values(days.stream().mapToInt(day -> day.limited ? 1 : 0).toArray());
            file.variable("channel_name", NumberType.CHAR, "chan", "chan_strlen")
                    .values(channels.stream()
                            .map(channel -> Arrays.copyOf(channel.getBytes(UTF_8), width))
                            .flatMapToInt(name -> IntStream.range(0, width).map(i -> name[i]))
                            .toArray());
            file.variable(COUNT, NumberType.INT, "date", "chan")
                    .described("number of collocations", "1")
                    .values(cells.stream()
                            .mapToDouble(cell -> cell.getOrDefault(COUNT, 0.0))
                            .toArray());
            coefficients(file, List.copyOf(byName.values()), cells);
            file.create(path);
        }
    }

    /** Readers of these files need a line. For a bias alone, it is the one that takes that bias from scenes near the standard one. */
    private static Channel asLine(Channel channel) {
        Correction bias = channel.correction;
        if (!Double.isNaN(bias.slope())) {
            return channel;
        }
        Band band = channel.band;
        double kelvin = bias.standardSceneK();
        double slope = band.slope(kelvin + bias.standardSceneBiasK()) / band.slope(kelvin);
        return new Channel(
                channel.name,
                band,
                Correction.ofLine(
                                bias.count(),
                                slope,
                                band.radiance(kelvin + bias.standardSceneBiasK()) - slope * band.radiance(kelvin),
                                0,
                                bias.standardSceneBiasSeK() * band.slope(kelvin),
                                0,
                                band,
                                kelvin)
                        .with(bias.budgetK()));
    }

    private static Map<String, Double> values(Channel channel) {
        Band band = channel.band;
        Correction line = channel.correction;
        Map<String, Double> values = new HashMap<>(Map.of(
                "central_wavelength",
                0.01 / band.wavenumber(),
                "wnc",
                band.wavenumber(),
                "alpha",
                band.alpha(),
                "beta",
                band.beta(),
                "std_scene_tb",
                line.standardSceneK(),
                COUNT,
                (double) line.count()));
        values.putAll(Map.of(
                "slope",
                line.slope(),
                "slope_se",
                line.slopeSe(),
                "offset",
                line.offset() / band.unit(),
                "offset_se",
                line.offsetSe() / band.unit(),
                "covariance",
                line.covariance() / band.unit(),
                "std_scene_tb_bias",
                line.standardSceneBiasK(),
                "std_scene_tb_bias_se",
                line.standardSceneBiasSeK(),
                "std_scene_tb_bias_uncertainty",
                line.budgetK().getOrDefault(Budget.TOTAL, Double.NaN)));
        Budget.ranked(line.budgetK())
                .forEach(term ->
                        values.put(BUDGET + NOT_IN_A_NAME.matcher(term.getKey()).replaceAll("_"), term.getValue()));
        return values;
    }

    /** The days of a file that {@link #write} made with some bands, which it writes again to the same bytes. */
    public static List<Day> days(ArrayFile file, List<String> bands) {
        double[] dates = file.require("date").values();
        double[] windows = file.require("validity_period").values();
        double[] limited = file.require("alert").values();
        Map<String, double[]> variables = new HashMap<>();
        file.names().stream()
                .filter(name -> FIXED.containsKey(name)
                        || DATED.containsKey(name)
                        || name.startsWith(BUDGET)
                        || name.equals(COUNT))
                .forEach(name -> variables.put(name, file.require(name).values()));
        List<Day> days = new ArrayList<>();
        for (int d = 0; d < dates.length; d++) {
            Map<String, Map<String, Double>> channels = new TreeMap<>();
            for (int b = 0; b < bands.size(); b++) {
                Map<String, Double> values = new HashMap<>();
                for (Map.Entry<String, double[]> variable : variables.entrySet()) {
                    double value = variable.getValue()[FIXED.containsKey(variable.getKey()) ? b : d * bands.size() + b];
                    if (Double.isFinite(value)) {
                        values.put(variable.getKey(), value);
                    }
                }
                if (values.getOrDefault(COUNT, 0.0) > 0) {
                    channels.put(bands.get(b), values);
                }
            }
            days.add(new Day(
                    Times.date(dates[d]),
                    Times.date(windows[2 * d]),
                    Times.date(windows[2 * d + 1]).minusDays(1),
                    limited[d] > 0,
                    channels));
        }
        return days;
    }

    private static void coefficients(
            NetcdfWriter file, List<Map<String, Double>> channels, List<Map<String, Double>> cells) {
        file.attribute(
                "uncertainty_budget",
                "The standard errors are statistical. std_scene_tb_bias_uncertainty is the root sum of squares of all budget_* terms.");
        Map<String, String> dated = new TreeMap<>(DATED);
        Set<String> names = new HashSet<>();
        cells.forEach(cell -> names.addAll(cell.keySet()));
        names.stream().filter(name -> name.startsWith(BUDGET)).forEach(name -> dated.put(name, "K"));
        new TreeMap<>(FIXED).forEach((name, unit) -> floats(file, name, unit, channels, "chan"));
        dated.forEach((name, unit) -> floats(file, name, unit, cells, "date", "chan"));
    }

    private static void floats(
            NetcdfWriter file, String name, String unit, List<Map<String, Double>> cells, String... axes) {
        file.variable(name, NumberType.FLOAT, axes)
                .described(name.replace('_', ' '), unit)
                .attribute("_FillValue", FILL)
                .values(cells.stream()
                        .mapToDouble(cell -> cell.getOrDefault(name, Double.NaN))
                        .map(v -> Double.isFinite(v) ? v : FILL)
                        .toArray());
    }
}
