package radcal.core.format.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.table.Line;
import radcal.core.format.table.Numbers;
import radcal.core.format.table.Sheets;
import radcal.core.radiometry.SpectralResponse;

/** Spectral responses as agencies distribute them: against µm, nm or cm⁻¹, on any scale, with or without a header. */
public final class ResponseReader {
    private static final double CENTRE_TOLERANCE = 0.15;
    private static final double LARGEST_MICRONS = 100;
    private static final double SMALLEST_NANOMETRES = 3200;

    /** MODIS marks a point that was not measured with −99. */
    private static final double DETECTOR_FILL = -90;

    private ResponseReader() {}

    /**
     * Reads a response. Detectors that follow one another are averaged, and of several response columns the first is used.
     *
     * @param nominalCentre the channel's centre in cm⁻¹, which settles the unit and guards against the wrong file; NaN if unknown
     */
    public static SpectralResponse read(InputFile file, double nominalCentre) {
        return read(file, nominalCentre, 1, warning -> {});
    }

    /** The same with a choice among the response columns, counted from 1. With 0 the first is used, and {@code warn} is told. */
    public static SpectralResponse read(InputFile file, double nominalCentre, int column, Consumer<String> warn) {
        return file.reading(() -> {
            Sheets.Cells cells = Sheets.read(file, line -> isData(line) ? 2 : 0);
            file.inventory().format(cells.format(), List.of());
            List<Line> lines = cells.lines().stream()
                    .filter(line -> !line.comment())
                    .dropWhile(line -> !isData(line))
                    .toList();
            Numbers numbers = new Numbers(lines);
            List<double[]> rows = new ArrayList<>();
            for (Line line : lines) {
                if (!isData(line)) {
                    throw InputException.of(
                                    "{} is not a wavelength and a response. Correct or remove the line.",
                                    Text.quote(String.join(" ", line.cells())))
                            .at("line " + line.number());
                }
                rows.add(line.cells().stream()
                        .filter(cell -> !cell.isEmpty())
                        .mapToDouble(numbers::parse)
                        .toArray());
            }
            // A header line may hold a channel number and a count of points.
            if (rows.size() > 3 && rows.get(0).length != rows.get(1).length) {
                rows.remove(0);
            }
            if (rows.size() < 3) {
                throw InputException.of(
                        "fewer than three lines hold a wavelength or wavenumber and a response. Give the response as two columns of numbers.");
            }
            int skipped = isNumbered(rows) ? 1 : 0;
            rows.replaceAll(row -> Arrays.copyOfRange(row, skipped, row.length));
            int axis = axisColumn(rows);
            boolean bothAxes = rows.stream()
                    .allMatch(row -> row.length > axis + 2
                            && (Math.abs(row[axis] * row[axis + 1] / 1e4 - 1) < 0.01
                                    || Math.abs(row[axis] * row[axis + 1] / 1e7 - 1) < 0.01));
            int first = axis + (bothAxes ? 2 : 1);
            int columns = rows.stream().mapToInt(row -> row.length).min().orElseThrow() - first;
            if (column > columns) {
                throw InputException.of(
                        "response_column is {}, and the file has {}. Correct it in the profile.",
                        column,
                        Text.count(columns, "response column"));
            }
            if (column == 0
                    && rows.stream()
                            .anyMatch(row -> Arrays.stream(row, first, first + columns)
                                    .anyMatch(value -> value != row[first]))) {
                warn.accept(Text.of(
                        "{} has {} response columns, and the first is used. They may be of other detectors, temperatures or flight models, so choose one with response_column in the profile.",
                        file.name(),
                        columns));
            }
            int chosen = first + Math.max(1, column) - 1;
            SpectralResponse response =
                    axis == 0 ? one(rows, axis, chosen, nominalCentre) : averaged(rows, axis, chosen, nominalCentre);
            file.inventory()
                    .content(Text.of(
                            "a spectral response centred at {} µm, from columns {} and {}{}",
                            Text.digits(1e4 / response.centre(), 4),
                            skipped + axis + 1,
                            skipped + chosen + 1,
                            axis == 0 ? "" : ", as the mean of its detectors"));
            return response;
        });
    }

    /**
     * Whether the first column numbers the rows, as R and pandas write it. After a selection it has gaps, and what gives it away is
     * that the next column only rises or only falls, as no response does.
     */
    private static boolean isNumbered(List<double[]> rows) {
        IntToDoubleFunction step = r -> rows.get(r)[0] - rows.get(r - 1)[0];
        return rows.stream().allMatch(row -> row.length > 2 && row[0] == Math.rint(row[0]))
                && ((rows.get(0)[0] <= 1 && IntStream.range(1, rows.size()).allMatch(r -> step.applyAsDouble(r) == 1))
                        || (IntStream.range(1, rows.size()).allMatch(r -> step.applyAsDouble(r) != 0)
                                && Math.abs(IntStream.range(1, rows.size())
                                                .mapToDouble(r -> Math.signum(rows.get(r)[1] - rows.get(r - 1)[1]))
                                                .sum())
                                        == rows.size() - 1));
    }

    /** The wavelength's column. Those before it number the band and the detector, so they are whole and seldom change. */
    private static int axisColumn(List<double[]> rows) {
        int width = rows.stream().mapToInt(row -> row.length).min().orElseThrow();
        IntPredicate label = c -> rows.stream().allMatch(row -> row[c] == Math.rint(row[c]))
                && 3 * rows.stream().mapToDouble(row -> row[c]).distinct().count() <= rows.size();
        int axis = (int)
                IntStream.range(0, Math.min(2, width - 2)).takeWhile(label).count();
        if (axis == 2 && rows.stream().anyMatch(row -> row[0] != rows.get(0)[0])) {
            throw InputException.of(
                    "the first column names several bands. Keep the lines of this channel's band alone.");
        }
        return axis;
    }

    private static SpectralResponse one(List<double[]> rows, int axis, int column, double nominalCentre) {
        double[] values = rows.stream().mapToDouble(row -> row[column]).toArray();
        double peak = Arrays.stream(values).max().orElse(0);
        if (Arrays.stream(values).anyMatch(value -> !(value >= -0.05 * peak))) {
            throw InputException.of(
                    "the response has large negative or missing values. Remove lines that hold a missing-value mark.");
        }
        return inUnit(rows.stream().mapToDouble(row -> row[axis]).toArray(), values, nominalCentre);
    }

    private static SpectralResponse averaged(List<double[]> rows, int axis, int column, double nominalCentre) {
        List<double[]> measured = rows.stream()
                .filter(row -> row[column] > DETECTOR_FILL && row[axis] > 0)
                .toList();
        return SpectralResponse.mean(measured.stream()
                .collect(Collectors.groupingBy(row -> row[axis - 1], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> one(own, axis, column, nominalCentre))
                .toList());
    }

    private static boolean isData(Line line) {
        List<String> filled =
                line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return filled.size() >= 2 && filled.stream().allMatch(Numbers::numeric);
    }

    private static SpectralResponse inUnit(double[] axis, double[] values, double nominalCentre) {
        return SpectralResponse.of(
                Arrays.stream(axis).map(unit(axis, values, nominalCentre)).toArray(), values);
    }

    /** What turns the axis into cm⁻¹. */
    private static DoubleUnaryOperator unit(double[] axis, double[] values, double nominalCentre) {
        double middle = IntStream.range(0, axis.length)
                        .mapToDouble(i -> axis[i] * values[i])
                        .sum()
                / Arrays.stream(values).sum();
        List<DoubleUnaryOperator> units =
                List.of(microns -> 1e4 / microns, wavenumber -> wavenumber, nanometres -> 1e7 / nanometres);
        if (Double.isNaN(nominalCentre)) {
            return units.get(middle < LARGEST_MICRONS ? 0 : middle < SMALLEST_NANOMETRES ? 1 : 2);
        }
        return units.stream()
                .filter(one -> Math.abs(one.applyAsDouble(middle) / nominalCentre - 1) < CENTRE_TOLERANCE)
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "the response is centred at {}, which as µm, nm or cm⁻¹ is not this channel's {} µm. Check that it is the right channel's file.",
                        middle,
                        1e4 / nominalCentre));
    }
}
