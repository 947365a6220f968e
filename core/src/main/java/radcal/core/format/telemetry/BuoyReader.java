package radcal.core.format.telemetry;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Times;
import radcal.core.blackbody.Buoy;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Declared;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.table.Decoded;

/** The standard meteorological and the oceanographic files of NOAA's National Data Buoy Center. */
public final class BuoyReader {
    public static final List<Format<?>> FORMATS = List.of(
            Format.of(
                    "an NDBC buoy's text",
                    Content.BUOY,
                    file -> Answer.of(file.hasColumns("mmddhh", "wtmp") || file.hasColumns("mmddhh", "otmp")),
                    file -> checked(text(file.file()))),
            Format.of(
                    "an NDBC buoy's netCDF",
                    Content.BUOY,
                    file -> Answer.of(file.arrays(arrays -> arrays.has("time")
                            && Declared.all(arrays).stream()
                                    .anyMatch(one -> one.name().equals("sea_surface_temperature")
                                            && one.longAxes().length < 2))),
                    file -> checked(arrays(file.arrays()))));

    private static final double COLDEST = 268;
    private static final double WARMEST = 318;

    /** Deeper than this, in metres, the water is not that of the surface. */
    private static final double DEEPEST = 3;

    private BuoyReader() {}

    private static Buoy checked(NavigableMap<Double, Double> kelvins) {
        kelvins.values().removeIf(kelvin -> !(kelvin > COLDEST && kelvin < WARMEST));
        if (kelvins.isEmpty()) {
            throw InputException.of(
                    "no row has a water temperature from {} to {} K within {} m of the surface. Check its unit, or take another station or year.",
                    COLDEST,
                    WARMEST,
                    DEEPEST);
        }
        return new Buoy(kelvins);
    }

    /** The month's column differs from the minute's only in case, and older files have no minutes and years of two digits. */
    private static NavigableMap<Double, Double> text(InputFile file) {
        List<String> lines =
                Decoded.of(file.bytes(Limit.TABLE_BYTES)).text().lines().toList();
        NavigableMap<Double, Double> kelvins = new TreeMap<>();
        List<String> header = List.of();
        String column = "WTMP";
        Map<Double, Double> depths = new HashMap<>();
        for (int l = 0; l < lines.size(); l++) {
            List<String> cells = List.of(lines.get(l).strip().split("\\s+", -1));
            if (cells.contains("WTMP") || cells.contains("OTMP")) {
                header = cells;
                column = cells.contains("WTMP") ? "WTMP" : "OTMP";
                continue;
            }
            if (cells.get(0).isEmpty() || cells.get(0).startsWith("#") || header.isEmpty()) {
                continue;
            }
            int parts = header.contains("mm") ? 5 : 4;
            String stamp = cells.size() != header.size()
                    ? ""
                    : (cells.get(0).length() == 2 ? "19" : "")
                            + String.join("", cells.subList(0, parts))
                            + (parts == 4 ? "00" : "");
            double time = Times.ofDigits(stamp);
            String value = stamp.isEmpty() ? "" : cells.get(header.indexOf(column));
            if (Double.isNaN(time) || !value.matches("MM|[+-]?\\d+\\.?\\d*")) {
                throw InputException.of(
                                "the row does not have the header's {} columns with a time and a temperature. Download the file again.",
                                header.size())
                        .at("line " + (l + 1))
                        .in(file.name());
            }
            String stated = header.contains("DEPTH") ? cells.get(header.indexOf("DEPTH")) : "0";
            double depth = stated.matches("\\d+\\.?\\d*") ? Double.parseDouble(stated) : Double.NaN;
            // Of several depths at one time, the shallowest with a reading counts.
            if (!value.matches("MM|99+\\.?0*") && depth <= depths.getOrDefault(time, DEEPEST)) {
                depths.put(time, depth);
                kelvins.put(time, Double.parseDouble(value) + Quantity.ICE_POINT);
            }
        }
        file.inventory().format("text in columns", header);
        file.inventory().read(column, "column " + (header.indexOf(column) + 1), "degC");
        return kelvins;
    }

    private static NavigableMap<Double, Double> arrays(ArrayFile file) {
        double[] times = file.require("time").times();
        double[] values = file.measured("sea_surface_temperature")
                .as(Axis.of(times.length, "time"))
                .values(Quantity.TEMPERATURE);
        NavigableMap<Double, Double> kelvins = new TreeMap<>();
        IntStream.range(0, times.length)
                .filter(i -> !Double.isNaN(times[i]))
                .forEach(i -> kelvins.put(times[i], values[i]));
        return kelvins;
    }
}
