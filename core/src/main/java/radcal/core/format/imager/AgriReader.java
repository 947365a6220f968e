package radcal.core.format.imager;

import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SceneFile;
import radcal.core.matchup.Band;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;
import radcal.core.statistics.Moments;

/** FY-4A and FY-4B AGRI level 1 at 4 km, full disk or regional, calibrated through the file's lookup tables. */
public final class AgriReader {
    public static final Format<SceneFile> FORMAT = Format.of(
            "AGRI L1",
            Content.SCENE,
            file -> Answer.of(file.arrays(AgriReader::recognises)),
            file -> new SceneFile(
                    platform(file.arrays()),
                    request -> List.of(read(file.arrays(), request.bands(), request::conversion))));

    private static final int HIGHEST_COUNT = 4095;
    private static final double COLDEST = 100;
    private static final double HOTTEST = 500;
    private final ArrayFile file;
    private final Map<String, Channel> channels = new ConcurrentHashMap<>();

    private record Channel(Variable counts, double[] kelvins) {}

    private AgriReader(ArrayFile file) {
        this.file = file;
    }

    /** Whether a file has AGRI's counts. */
    public static boolean recognises(ArrayFile file) {
        return file.names().stream().anyMatch(name -> name.matches("(Data/)?NOMChannel\\d\\d"));
    }

    /** Whether a file is the GEO companion, whose angles are computed here instead. */
    public static boolean isGeometry(ArrayFile file) {
        return !recognises(file) && file.has("NOMSatelliteZenith", "Navigation/NOMSatelliteZenith");
    }

    /** Whether a file has a band named as "ch12". */
    private static boolean has(ArrayFile file, String band) {
        return file.has("NOMChannel" + number(band), "Data/NOMChannel" + number(band));
    }

    private static String number(String band) {
        return ("00" + band.replaceAll("\\D", "")).replaceAll(".*(..)", "$1");
    }

    /** The satellite that a file names, such as "FY4A"; blank if none. */
    private static String platform(ArrayFile file) {
        return file.attributes().text("Satellite Name").replace("-", "").toUpperCase(Locale.ROOT);
    }

    /** The scene in an open file, with those that it has of some bands named as "ch12". */
    public static Scene read(ArrayFile file, Collection<String> wanted, Function<String, Band> conversions) {
        List<String> bands = wanted.stream()
                .filter(band -> band.startsWith("ch") && has(file, band))
                .toList();
        if (bands.isEmpty()) {
            throw file.fault(
                    "this is an AGRI scene with {}, and the profile has the bands {}. Upload it under in/matchup/{}-agri/.",
                    file.names().stream()
                            .filter(name -> name.contains("NOMChannel"))
                            .toList(),
                    wanted,
                    platform(file).equals("FY4B") ? "fy4b" : "fy4a");
        }
        return file.source().reading(() -> new AgriReader(file).scene(bands, conversions));
    }

    private Scene scene(List<String> bands, Function<String, Band> conversions) {
        Attributes about = file.attributes();
        int[] shape = file.require(file.names().stream()
                        .filter(name -> name.matches("(Data/)?NOMChannel\\d\\d"))
                        .reduce((a, b) -> b)
                        .orElseThrow())
                .shape();
        double longitude = about.number("NOMCenterLon", Double.NaN);
        boolean disk = Arrays.equals(shape, new int[] {Geostationary.SIDE, Geostationary.SIDE});
        double line = disk ? 0 : about.number("Begin Line Number", Double.NaN);
        double column = disk ? 0 : about.number("Begin Pixel Number", Double.NaN);
        boolean otherResolution = Pattern.compile("_(0500|1000|2000)M")
                .matcher(file.source().name() + about.text("File Name"))
                .find();
        if (shape.length != 2
                || otherResolution
                || !(Math.abs(longitude) <= 360
                        && line >= 0
                        && column >= 0
                        && Math.min(shape[0], shape[1]) > 0
                        && line + shape[0] <= Geostationary.SIDE
                        && column + shape[1] <= Geostationary.SIDE)) {
            throw InputException.of(
                    "this is not the 4 km AGRI layout: the counts have shape {}, NOMCenterLon is {}, Begin Line Number {} and Begin Pixel Number {}, on a disk of {} × {}. Upload the 4000M FDI file.",
                    shape,
                    longitude,
                    line,
                    column,
                    Geostationary.SIDE,
                    Geostationary.SIDE);
        }
        double[] times = lineTimes(shape[0]);
        DoubleSummaryStatistics span =
                Arrays.stream(times).filter(Double::isFinite).summaryStatistics();
        Times.checkAgainstName(file.source().name(), span.getMin(), span.getMax(), 1800);
        bands.forEach(band -> channel(band, shape));
        Geostationary grid =
                new Geostationary(Math.rint(longitude * 1000) / 1000, (int) line, (int) column, shape[0], shape[1]);
        Scene.Lines lines = (band, row, out) -> {
            Channel channel = channel(band.name(), shape);
            channel.counts.read(out, 0, row);
            // Fills are masked first: a 65,536-entry table would turn them into a plausible temperature.
            for (int c = 0; c < out.length; c++) {
                out[c] = out[c] >= 0 && out[c] < channel.kelvins.length
                        ? (float) channel.kelvins[(int) out[c]]
                        : Float.NaN;
            }
        };
        return new Scene(
                grid,
                Timing.of(times),
                Optional.of((l, c) -> grid.zenith(grid.place(l, c))),
                bands.stream()
                        .map(band -> new Scene.Channel(band, band, true, conversions.apply(band)))
                        .toList(),
                lines.of(grid));
    }

    private Channel channel(String band, int[] shape) {
        return channels.computeIfAbsent(band, unused -> {
            String number = number(band);
            Variable counts = file.require("NOMChannel" + number, "Data/NOMChannel" + number)
                    .as(Axis.of(shape[0], "line"), Axis.of(shape[1], "column"))
                    .unscaled();
            Variable table =
                    file.require("CALChannel" + number, "Calibration/CALChannel" + number, "Data/CALChannel" + number);
            double[] range = counts.attributes().numbers("valid_range");
            double highest = range.length == 2 ? Math.min(range[1], 65_533) : HIGHEST_COUNT;
            double[] kelvins = Arrays.stream(table.values())
                    .limit(Math.max(0, (long) highest + 1))
                    .map(kelvin -> kelvin > COLDEST && kelvin < HOTTEST ? kelvin : Double.NaN)
                    .toArray();
            if (Arrays.stream(kelvins).allMatch(Double::isNaN)) {
                throw table.fault(
                        "it holds no temperature between {} and {} K. Check that {} is a thermal band.",
                        COLDEST,
                        HOTTEST,
                        band);
            }
            return new Channel(counts, kelvins);
        });
    }

    private double[] lineTimes(int lines) {
        Variable stamps = file.require("NOMObsTime", "NOMObs/NOMObsTime");
        long[] digits = stamps.as(Axis.of(lines, "line"), Axis.of(2, "ends")).longs();
        double[] times = IntStream.range(0, lines)
                .mapToDouble(l -> Moments.of(
                                Times.ofDigits(Long.toString(digits[2 * l])),
                                Times.ofDigits(Long.toString(digits[2 * l + 1])))
                        .mean())
                .toArray();
        if (Arrays.stream(times).allMatch(Double::isNaN)) {
            throw stamps.fault(
                    "no line has a time of the form yyyyMMddHHmmssSSS; the first is {}. This layout is not known.",
                    digits[0]);
        }
        return times;
    }
}
