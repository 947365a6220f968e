package radcal.core.format.interferogram;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.Recognised;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.spectrometer.Scan;

/**
 * Reads a table of views with the spectrometer's files that it names. They are joined into a temporary file of radcal's own layout, so that
 * one reader checks both alike.
 */
public final class ViewTable {

    /** Steps between samples that differ by less than this share are the same. */
    private static final double SAME_SPACING = 1e-6;

    private final Candidate table;
    private final Function<Candidate, Recognised> recogniser;
    private final ViewRows rows;
    private final List<InputFile> files;

    /** One sweep of one row. */
    private record View(ViewRows.Row row, int sweep, double time) {}

    private ViewTable(Candidate table, Function<Candidate, Recognised> recogniser) {
        this.table = table;
        this.recogniser = recogniser;
        rows = new ViewRows(table.file());
        files = table.beside(rows.rows.stream().map(ViewRows.Row::file).toList());
    }

    /** The format, whose {@code recogniser} finds the formats of the files that a table names. */
    public static Format<ArrayFile> format(Function<Candidate, Recognised> recogniser) {
        return Format.of(
                "a table of views",
                Content.INTERFEROGRAMS,
                file -> Answer.of(file.hasColumns("file", "view_type")),
                file -> file.arrays(() -> new ViewTable(file, recogniser).joined()));
    }

    /** The scans that a row selects, by sweep and then by detector. */
    private List<List<Scan>> scans(int index) {
        ViewRows.Row row = rows.rows.get(index);
        InputFile file = files.get(index);
        List<Scan> all;
        try (Recognised opened = file.reading(() -> recogniser.apply(new Candidate(file, names -> List.of())))) {
            all = opened.read(Content.SCANS);
        }
        String record = row.record().isEmpty() ? all.get(0).name() : row.record();
        List<Scan> chosen = all.stream()
                .filter(scan -> scan.name().equals(record)
                        && (row.detector() < 0 || scan.detector() == row.detector())
                        && (row.sweep() < 0 || scan.sweep() == row.sweep()))
                .toList();
        if (chosen.isEmpty()) {
            throw InputException.of(
                            "{} has no such record, detector or sweep. It has: {}.",
                            row.file(),
                            all.stream().map(Scan::label).collect(Collectors.joining("; ")))
                    .at("line " + row.line());
        }
        return List.copyOf(chosen.stream()
                .collect(Collectors.groupingBy(Scan::sweep, TreeMap::new, Collectors.toList()))
                .values());
    }

    /** Reads each file twice, for its layout and then for its counts, so that only one is in memory at a time. */
    private InputFile joined() {
        List<Scan> first = scans(0).get(0);
        List<View> views = new ArrayList<>();
        for (int r = 0; r < files.size(); r++) {
            ViewRows.Row row = rows.rows.get(r);
            for (List<Scan> sweep : scans(r)) {
                checkAlike(row, sweep, first);
                double time = Double.isNaN(row.time()) ? sweep.get(0).header().time() : row.time();
                if (Double.isNaN(time)) {
                    throw InputException.of(
                                    "the date and time of {} cannot be read. Give it in a column time.", row.file())
                            .at("line " + row.line());
                }
                views.add(new View(row, sweep.get(0).sweep(), time));
            }
        }
        InputFile source = table.file();
        source.inventory()
                .content(
                        Text.of(
                                "a table of {} in {}",
                                Text.count(views.size(), "view"),
                                Text.count(
                                        rows.rows.stream()
                                                .map(ViewRows.Row::file)
                                                .distinct()
                                                .count(),
                                        "file")),
                        views.stream().mapToDouble(View::time).toArray());
        Path path = source.scratch().newFile();
        write(path, views, first);
        return new InputFile(path, source.name(), source.scratch());
    }

    private void checkAlike(ViewRows.Row row, List<Scan> sweep, List<Scan> first) {
        Map<String, String> own = layout(sweep, first.get(0).spacing());
        layout(first, first.get(0).spacing()).forEach((what, value) -> {
            if (!own.getOrDefault(what, value).equals(value)) {
                throw InputException.of(
                                "the {} of {} is {}, and that of {} is {}. Views calibrate each other only if they were measured alike, so make a table for each setting.",
                                what,
                                row.file(),
                                Text.quote(own.getOrDefault(what, "")),
                                rows.rows.get(0).file(),
                                Text.quote(value))
                        .at("line " + row.line());
            }
        });
    }

    private static Map<String, String> layout(List<Scan> sweep, double usualSpacing) {
        Scan scan = sweep.get(0);
        Map<String, String> layout = new TreeMap<>(scan.header().setup());
        layout.put(
                "number of samples",
                Text.of(
                        "{}",
                        sweep.stream()
                                .map(one -> one.counts().length)
                                .distinct()
                                .toList()));
        layout.put(
                "list of detectors",
                Text.of("{}", sweep.stream().map(Scan::detector).toList()));
        layout.put(
                "step between samples",
                Text.digits(
                                1e4
                                        * (Math.abs(scan.spacing() / usualSpacing - 1) < SAME_SPACING
                                                ? usualSpacing
                                                : scan.spacing()),
                                8)
                        + " µm");
        return layout;
    }

    private void write(Path path, List<View> views, List<Scan> first) {
        int samples = first.get(0).counts().length;
        Limit.SAMPLES.check(samples);
        if (first.stream().anyMatch(scan -> scan.counts().length != samples)) {
            throw InputException.of("the two detectors' records differ in length. Choose one in a column detector.");
        }
        try (NetcdfWriter file = new NetcdfWriter()) {
            file.dimension("view", views.size())
                    .dimension("detector", first.size())
                    .dimension("direction", 2)
                    .dimension("sample", samples)
                    .attribute("laser_wavelength_um", 1e4 * first.get(0).spacing());
            rows.attributes.forEach(file::attribute);
            file.variable("detector", NumberType.INT, "detector")
                    .values(first.stream().mapToInt(Scan::detector).toArray());
            file.variable("cos_theta", NumberType.DOUBLE, "direction", "detector")
                    .values(DoubleStream.generate(() -> 1)
                            .limit(2L * first.size())
                            .toArray());
            file.variable("view_type", NumberType.BYTE, "view")
                    .values(views.stream()
                            .mapToInt(view -> ViewType.BY_CODE.indexOf(view.row.type()))
                            .toArray());
            file.variable("sweep", NumberType.BYTE, "view")
                    .values(views.stream().mapToInt(View::sweep).toArray());
            file.variable("time", NumberType.DOUBLE, "view")
                    .attribute("units", Times.UNIT)
                    .values(views.stream().mapToDouble(View::time).toArray());
            for (String name : views.get(0).row.values().keySet()) {
                int copies = name.equals("dc_level") ? first.size() : 1;
                (name.equals("dc_level")
                                ? file.variable(name, NumberType.DOUBLE, "view", "detector")
                                : file.variable(name, NumberType.DOUBLE, "view"))
                        .values(views.stream()
                                .flatMapToDouble(view -> DoubleStream.generate(
                                                () -> view.row.values().getOrDefault(name, Double.NaN))
                                        .limit(copies))
                                .toArray());
            }
            NetcdfWriter.Slot counts = file.variable("interferogram", NumberType.FLOAT, "view", "detector", "sample");
            file.create(path);
            long position = 0;
            for (int r = 0; r < files.size(); r++) {
                for (Scan scan : scans(r).stream().flatMap(List::stream).toList()) {
                    counts.write(position, scan.counts());
                    position += samples;
                }
            }
        }
    }
}
