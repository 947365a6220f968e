package radcal.core.internal.readers;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.table.Dates;
import radcal.core.internal.scene.GeostationaryGrid;
import radcal.core.statistics.Moments;

/** When each line of a CF scene was seen. */
final class CfTimes {
    private static final List<List<String>> SPANS =
            List.of(List.of("start_time", "end_time"), List.of("time_coverage_start", "time_coverage_end"));

    private CfTimes() {}

    /** From a variable by line or by pixel, or else from a span in the attributes, or else from a variable with one time. */
    static double[] of(ArrayFile file, List<Declared> all, Declared image, CfGrid grid) {
        Predicate<Declared> isTime = one -> one.unit().contains(" since ")
                && (one.standardName().equals("time") || one.name().matches("(?i)t|.*time"));
        int lines = grid.line().length();
        Optional<Declared> fine = CfGrid.beside(all, image, one -> isTime.test(one) && one.longAxes().length > 0);
        if (fine.isPresent()) {
            Variable variable = file.require(fine.get().name());
            if (fine.get().longAxes().length == 1) {
                return known(variable, variable.as(grid.line()).times());
            }
            return known(variable, byPixel(variable.as(grid.line(), grid.column())));
        }
        Optional<double[]> span = Stream.of(image.attributes(), file.attributes())
                .flatMap(about -> SPANS.stream()
                        .filter(names -> about.has(names.get(0)))
                        .map(names -> new double[] {
                            time(file, about, names.get(0)),
                            time(file, about, names.get(about.has(names.get(1)) ? 1 : 0))
                        }))
                .findFirst();
        Optional<Variable> single = CfGrid.beside(all, image, isTime).map(one -> file.require(one.name()));
        // A span of over three hours is that of a whole data set.
        if (span.isPresent() && Math.abs(span.get()[1] - span.get()[0]) <= 3 * 3600) {
            return spread(
                    file,
                    span.get()[0],
                    span.get()[1],
                    lines,
                    !(grid.grid() instanceof GeostationaryGrid)
                            && !image.attributes().has("grid_mapping")
                            && CfGrid.beside(all, image, one -> CfGrid.isLatitude(one) && one.longAxes().length == 2)
                                    .isPresent());
        }
        Variable variable = single.orElseThrow(() -> file.fault(
                "{} has no time. Add a variable time with a CF unit, for the scene or by line, or the attributes start_time and end_time.",
                image.name()));
        double time = known(variable, variable.times())[0];
        return spread(file, time, time, lines, false);
    }

    private static double time(ArrayFile file, Attributes about, String name) {
        String text = about.text(name);
        try {
            return text.matches("\\d{8}T\\d{6}Z?") ? Times.ofDigits(text.replaceAll("\\D", "")) : Dates.of(text);
        } catch (InputException e) {
            throw e.at("attribute " + name).in(file.source().name());
        }
    }

    /** A swath's lines follow each other through the span. In which order a grid was scanned is not known. */
    static double[] spread(ArrayFile file, double start, double end, int lines, boolean inOrder) {
        if (end != start) {
            file.source()
                    .inventory()
                    .assume(
                            inOrder
                                    ? "There is no time by line, so the lines are spread evenly over the scan's {} s."
                                    : "There is no time by line, so all take the middle of the scan's {} s.",
                            Math.rint(end - start));
        }
        return IntStream.range(0, lines)
                .mapToDouble(line -> start + (end - start) * (inOrder ? (line + 0.5) / lines : 0.5))
                .toArray();
    }

    private static double[] byPixel(Variable variable) {
        int columns = variable.length(1);
        double[] all = variable.times();
        return IntStream.range(0, variable.length(0))
                .mapToDouble(line -> Moments.of(Arrays.copyOfRange(all, line * columns, line * columns + columns))
                        .mean())
                .toArray();
    }

    private static double[] known(Variable variable, double[] times) {
        if (Arrays.stream(times).allMatch(Double::isNaN)) {
            throw variable.fault("all its times are missing. Fill them in.");
        }
        return times;
    }
}
