package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.format.table.Csv;
import radcal.pipeline.document.Software;

/** Writes a series as a tidy table, with one value a row. */
public final class Export {
    private Export() {}

    public static byte[] csv(String instrument, List<Line> lines) {
        Csv csv = new Csv("date", "instrument", "series", "subject", "value", "unit");
        lines.forEach(line -> line.days()
                .forEach(
                        (date, value) -> csv.row(date, instrument, line.series(), line.subject(), value, line.unit())));
        return csv.bytes();
    }

    /** With {@code value} by time and subject. */
    public static void netcdf(Path path, String instrument, List<Line> lines) {
        List<String> dates = lines.stream()
                .flatMap(line -> line.days().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        int width = lines.stream()
                        .mapToInt(line -> line.subject().getBytes(UTF_8).length)
                        .max()
                        .orElse(0)
                + 1;
        try (NetcdfWriter file = new NetcdfWriter()) {
            file.dimension("time", dates.size())
                    .dimension("subject", lines.size())
                    .dimension("subject_length", width)
                    .attribute("instrument", instrument)
                    .attribute("source", Software.VERSION);
            file.variable("time", NumberType.DOUBLE, "time")
                    .described("start of the day", Times.UNIT)
                    .values(dates.stream()
                            .mapToDouble(date -> Times.of(LocalDate.parse(date)))
                            .toArray());
            file.variable("subject", NumberType.CHAR, "subject", "subject_length")
                    .attribute("_Encoding", "utf-8")
                    .values(lines.stream()
                            .map(line -> Arrays.copyOf(line.subject().getBytes(UTF_8), width))
                            .flatMapToInt(name -> IntStream.range(0, width).map(i -> name[i]))
                            .toArray());
            List<String> units = lines.stream().map(Line::unit).distinct().toList();
            file.variable("value", NumberType.DOUBLE, "time", "subject")
                    .described(lines.get(0).series(), units.size() == 1 ? units.get(0) : "")
                    .values(dates.stream()
                            .flatMapToDouble(date -> lines.stream()
                                    .mapToDouble(line -> line.days().getOrDefault(date, Double.NaN)))
                            .toArray());
            file.create(path);
        }
    }
}
