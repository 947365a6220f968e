package radcal.core.format.imager;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.Times;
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

    private static final float FILL = -999_999;
    private static final String RADIANCE = "mW m-2 sr-1(cm-1)-1";

    /** A band's correction, in the band's own radiance unit. */
    public record Channel(String name, Band band, Correction correction) {}

    /** One date's corrections, with the first and last day of the pairs that they are made from. */
    public record Day(LocalDate date, LocalDate first, LocalDate last, List<Channel> channels) {}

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
        Map<String, Channel> byName = new LinkedHashMap<>();
        days.forEach(day -> day.channels.forEach(channel -> byName.put(channel.name, channel)));
        List<Channel> channels = List.copyOf(byName.values());
        List<Optional<Channel>> cells = days.stream()
                .flatMap(day -> channels.stream()
                        .map(one -> day.channels.stream()
                                .filter(own -> own.name.equals(one.name))
                                .findFirst()
                                .map(GsicsWriter::asLine)))
                .toList();
        int width = channels.stream()
                .mapToInt(channel -> channel.name.getBytes(UTF_8).length)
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
                    .values(days.stream()
                            .mapToInt(day -> day.channels.stream()
                                            .allMatch(channel ->
                                                    channel.correction.reason().isEmpty())
                                    ? 0
                                    : 1)
                            .toArray());
            file.variable("channel_name", NumberType.CHAR, "chan", "chan_strlen")
                    .values(channels.stream()
                            .map(channel -> Arrays.copyOf(channel.name.getBytes(UTF_8), width))
                            .flatMapToInt(name -> IntStream.range(0, width).map(i -> name[i]))
                            .toArray());
            file.variable("number_of_collocations", NumberType.INT, "date", "chan")
                    .described("number of collocations", "1")
                    .values(cells.stream()
                            .mapToDouble(cell -> cell.map(channel -> (double) channel.correction.count())
                                    .orElse(0.0))
                            .toArray());
            coefficients(file, channels, cells);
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

    private static void coefficients(NetcdfWriter file, List<Channel> channels, List<Optional<Channel>> cells) {
        file.attribute(
                "uncertainty_budget",
                "The standard errors are statistical. std_scene_tb_bias_uncertainty is the root sum of squares of all budget_* terms.");
        Map<String, ToDoubleFunction<Channel>> fixed = new TreeMap<>(Map.of(
                "central_wavelength:m",
                c -> 0.01 / c.band.wavenumber(),
                "wnc:cm-1",
                c -> c.band.wavenumber(),
                "alpha:1",
                c -> c.band.alpha(),
                "beta:K",
                c -> c.band.beta(),
                "std_scene_tb:K",
                c -> c.correction.standardSceneK()));
        Map<String, ToDoubleFunction<Channel>> dated = new TreeMap<>(Map.of(
                "slope:1",
                c -> c.correction.slope(),
                "slope_se:1",
                c -> c.correction.slopeSe(),
                "offset:" + RADIANCE,
                c -> c.correction.offset() / c.band.unit(),
                "offset_se:" + RADIANCE,
                c -> c.correction.offsetSe() / c.band.unit(),
                "covariance:" + RADIANCE,
                c -> c.correction.covariance() / c.band.unit(),
                "std_scene_tb_bias:K",
                c -> c.correction.standardSceneBiasK(),
                "std_scene_tb_bias_se:K",
                c -> c.correction.standardSceneBiasSeK()));
        dated.put(
                "std_scene_tb_bias_uncertainty:K", c -> c.correction.budgetK().getOrDefault(Budget.TOTAL, Double.NaN));
        cells.stream()
                .flatMap(Optional::stream)
                .flatMap(c -> Budget.ranked(c.correction.budgetK()).stream())
                .map(Map.Entry::getKey)
                .forEach(term -> dated.put(
                        BUDGET + term.replaceAll("\\W", "_") + ":K",
                        c -> c.correction.budgetK().getOrDefault(term, Double.NaN)));
        fixed.forEach((name, value) -> floats(
                file, name.split(":", 2), channels.stream().map(Optional::of).toList(), value, "chan"));
        dated.forEach((name, value) -> floats(file, name.split(":", 2), cells, value, "date", "chan"));
    }

    private static void floats(
            NetcdfWriter file,
            String[] nameAndUnit,
            List<Optional<Channel>> channels,
            ToDoubleFunction<Channel> value,
            String... axes) {
        file.variable(nameAndUnit[0], NumberType.FLOAT, axes)
                .described(nameAndUnit[0].replace('_', ' '), nameAndUnit[1])
                .attribute("_FillValue", FILL)
                .values(channels.stream()
                        .mapToDouble(cell -> cell.map(value::applyAsDouble).orElse(Double.NaN))
                        .map(v -> Double.isFinite(v) ? v : FILL)
                        .toArray());
    }
}
