package radcal.core.format.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.radiometry.SpectralResponse;

/** Spectral responses as agencies distribute them: against µm, nm or cm⁻¹, on any scale, with or without a header. */
public final class ResponseReader {
    private static final double CENTRE_TOLERANCE = 0.15;
    private static final double LARGEST_MICRONS = 100;
    private static final double SMALLEST_NANOMETRES = 3200;

    private ResponseReader() {}

    /**
     * Reads a response. Of several response columns, which belong to a channel's detectors, the first is used.
     *
     * @param nominalCentre the channel's centre in cm⁻¹, which settles the unit and guards against the wrong file; NaN if unknown
     */
    public static SpectralResponse read(InputFile file, double nominalCentre) {
        return file.reading(() -> {
            List<Line> lines = Sheets.read(file, line -> isData(line) ? 2 : 0).lines().stream()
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
            boolean bothAxes = rows.stream()
                    .allMatch(row -> row.length > 2
                            && (Math.abs(row[0] * row[1] / 1e4 - 1) < 0.01
                                    || Math.abs(row[0] * row[1] / 1e7 - 1) < 0.01));
            double[] axis = rows.stream().mapToDouble(row -> row[0]).toArray();
            double[] values =
                    rows.stream().mapToDouble(row -> row[bothAxes ? 2 : 1]).toArray();
            double peak = Arrays.stream(values).max().orElseThrow();
            if (Arrays.stream(values).anyMatch(value -> value < -0.05 * peak)) {
                throw InputException.of(
                        "the response has large negative values. Remove lines that hold a missing-value mark.");
            }
            return inUnit(axis, values, nominalCentre);
        });
    }

    private static boolean isData(Line line) {
        List<String> filled =
                line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return filled.size() >= 2 && filled.stream().allMatch(Numbers::numeric);
    }

    private static SpectralResponse inUnit(double[] axis, double[] values, double nominalCentre) {
        double middle = IntStream.range(0, axis.length)
                        .mapToDouble(i -> axis[i] * values[i])
                        .sum()
                / Arrays.stream(values).sum();
        List<DoubleUnaryOperator> units =
                List.of(microns -> 1e4 / microns, wavenumber -> wavenumber, nanometres -> 1e7 / nanometres);
        if (Double.isNaN(nominalCentre)) {
            return SpectralResponse.of(
                    Arrays.stream(axis)
                            .map(units.get(middle < LARGEST_MICRONS ? 0 : middle < SMALLEST_NANOMETRES ? 1 : 2))
                            .toArray(),
                    values);
        }
        DoubleUnaryOperator unit = units.stream()
                .filter(one -> Math.abs(one.applyAsDouble(middle) / nominalCentre - 1) < CENTRE_TOLERANCE)
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "the response is centred at {}, which as µm, nm or cm⁻¹ is not this channel's {} µm. Check that it is the right channel's file.",
                        middle,
                        1e4 / nominalCentre));
        return SpectralResponse.of(Arrays.stream(axis).map(unit).toArray(), values);
    }
}
