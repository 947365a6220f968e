package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.Quantity;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.table.Dates;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Grid;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;

/** When the pixels of a CF image were seen. */
final class CfTimes {
    private static final List<List<String>> SPANS =
            List.of(List.of("start_time", "end_time"), List.of("time_coverage_start", "time_coverage_end"));

    /** A longer span in a file's attributes is that of the data set that it was cut from. */
    private static final double LONGEST_SPAN = 2 * Times.DAY;

    /** A line that took no longer than this, in seconds, has one time. */
    private static final double ONE_TIME = 5;

    /** The speed of a low orbit over the ground is within a sixth of this, in km/s. */
    private static final double GROUND_SPEED = 6.7;

    /** No granule of a swath is longer, in seconds. */
    private static final double GRANULE = 1200;

    private final CfGrid grid;
    private final CfVariable image;
    private final int step;

    private CfTimes(CfGrid grid, int step) {
        this.grid = grid;
        this.step = step;
        image = grid.image();
    }

    /**
     * From a variable by line or by pixel, or else from a span, or else from a variable with one time.
     *
     * @param inOrder whether the format is known to be scanned from its first line to its last
     */
    static Timing of(CfGrid grid, int step, boolean inOrder) {
        return new CfTimes(grid, step).timing(inOrder);
    }

    /** What an image's times depend on, so that bands with the same need one reading. */
    static List<String> sources(CfGrid grid) {
        return Stream.concat(
                        grid.image().beside(one -> isTime(one) || isOffset(one)).stream()
                                .map(Declared::name),
                        SPANS.stream().flatMap(List::stream).map(grid.image().attributes()::text))
                .toList();
    }

    private static boolean isTime(Declared one) {
        return one.unit().contains(" since ")
                && (one.standardName().equals("time")
                        || (one.standardName().isEmpty()
                                && (one.simpleName().matches("(?i)t|.*time")
                                        || one.attributes().text("axis").equals("T"))));
    }

    private static boolean isDuration(Declared one) {
        return !Quantity.unstated(one.unit())
                && Quantity.DURATION.find(one.unit()).isPresent();
    }

    /** As GHRSST's sst_dtime. */
    private static boolean isOffset(Declared one) {
        return isDuration(one)
                && (one.simpleName() + " " + one.attributes().text("long_name"))
                        .matches("(?is)(dt |.*dtime|.*time.?(offset|diff|delta)|.*(offset|delta|relative).?time).*");
    }

    private Timing timing(boolean inOrder) {
        List<Declared> times = image.beside(CfTimes::isTime);
        Optional<Declared> time = times.stream()
                .filter(grid::varies)
                .findFirst()
                .or(() -> times.stream()
                        .filter(one -> grid.step() < 0 || one.longAxes().length > 0)
                        .min(Comparator.comparing(one -> !one.standardName().equals("time")
                                && !one.simpleName().matches("(?i)t|time"))));
        if (grid.step() >= 0
                && time.filter(one -> Arrays.stream(image.axesOf(one)).anyMatch(axis -> axis == grid.step()))
                        .isEmpty()) {
            throw image.fault(
                    "its dimension {} is no time. Save each band as a variable of its own, or give that dimension a time with a CF unit.",
                    Text.quote(image.declared().dimension(grid.step())));
        }
        Optional<Declared> offset = image.beside(CfTimes::isOffset).stream()
                .findFirst()
                .filter(unused -> time.filter(grid::varies).isEmpty());
        if (time.isPresent() && (grid.varies(time.get()) || offset.isPresent())) {
            return byPixel(time.get(), offset);
        }
        image
                .beside(one -> isDuration(one)
                        && grid.varies(one)
                        && one.simpleName()
                                .matches("(?i)(.*_)?(d|scan|line|pixel|obs\\w*|acq\\w*)?_?(time|hour)(_offset)?"))
                .stream()
                .findFirst()
                .ifPresent(one -> {
                    throw image.fault(
                            "{} seems to hold its times, and does not say from when they count. Give that a CF unit such as \"seconds since 2024-01-01\".",
                            one.name());
                });
        double[] span = time.flatMap(this::bounds)
                .or(() -> attributes()
                        .filter(ends ->
                                grid.step() < 0 && (time.isEmpty() || Math.abs(ends[1] - ends[0]) <= LONGEST_SPAN)))
                .or(() -> time.map(one -> raster(one).at(0, 0)).map(one -> new double[] {one, one}))
                .orElseThrow(
                        () -> image.fault(
                                "it has no time. Add a variable time with a CF unit, for the scene or by line, or the attributes start_time and end_time."));
        if (Double.isNaN(span[0] + span[1])
                || (span[0] == span[1]
                        && image.attributes().text("cell_methods").matches("(.* )?(t|time): *mean.*"))) {
            throw image.fault(
                    "its time is missing, or it is a mean over a time that has no bounds. Upload single scenes with their times.");
        }
        return spread(span[0], span[1], inOrder);
    }

    private Optional<double[]> bounds(Declared time) {
        return time.named("bounds", image.all()).stream()
                .findFirst()
                .map(ends -> {
                    DoubleUnaryOperator clock = ends.unit().isEmpty()
                            ? image.file().require(time.name()).clock("")
                            : image.file().require(ends.name()).clock("");
                    return Arrays.stream(image.file().require(ends.name()).values())
                            .skip(2L * step)
                            .limit(2)
                            .map(clock)
                            .toArray();
                })
                .filter(ends -> ends.length == 2);
    }

    private Optional<double[]> attributes() {
        return Stream.of(image.attributes(), image.file().attributes())
                .flatMap(about -> SPANS.stream()
                        .filter(names -> about.has(names.get(0)))
                        .map(names -> new double[] {
                            time(about, names.get(0)), time(about, names.get(about.has(names.get(1)) ? 1 : 0))
                        }))
                .findFirst();
    }

    private double time(Attributes about, String name) {
        String text = about.text(name);
        try {
            return Dates.of(text);
        } catch (InputException e) {
            throw e.at("attribute " + name).in(image.file().source().name());
        }
    }

    /** A swath's lines follow each other through the span, unless it has been cut. In which order a grid was scanned is not known. */
    private Timing spread(double start, double end, boolean inOrder) {
        Grid places = grid.grids().apply(step);
        boolean swath = !(places instanceof Geostationary)
                && !image.attributes().has("grid_mapping")
                && image.beside(CfGrid::isLatitude).get(0).longAxes().length > 1;
        boolean even = inOrder
                || (swath
                        && (end - start <= GRANULE
                                || Math.abs(places.lengthKm() / (end - start) / GROUND_SPEED - 1) < 1 / 6.0));
        if (end != start) {
            image.file()
                    .source()
                    .inventory()
                    .assume(
                            even
                                    ? "There is no time by line, so the lines are spread evenly over the scan's {} s."
                                    : "There is no time by line, so all take the middle of the scan's {} s.",
                            Math.rint(end - start));
        }
        return even ? Timing.inOrder(start, end, grid.lines()) : Timing.between(start, end, grid.lines());
    }

    private Raster raster(Declared one) {
        Variable variable = image.file().require(one.name());
        return new Raster(
                grid.plane(variable),
                step,
                grid.columns(),
                isDuration(one) ? variable.unit(Quantity.DURATION) : variable.clock(""));
    }

    /** One pass over all pixels, which are not kept. */
    private Timing byPixel(Declared time, Optional<Declared> offset) {
        Raster base = raster(time);
        Scene.ByPixel pixels = offset.map(this::raster)
                .<Scene.ByPixel>map(later -> (l, c) -> base.at(l, c) + later.at(l, c))
                .orElse(base);
        int columns = Stream.concat(Stream.of(time), offset.stream())
                        .flatMapToInt(one -> Arrays.stream(image.axesOf(one)))
                        .anyMatch(axis -> axis == grid.column())
                ? grid.columns()
                : 1;
        double[] lines = new double[grid.lines()];
        Map<Long, Double> minutes = new ConcurrentHashMap<>();
        AtomicBoolean uneven = new AtomicBoolean();
        Parallel.forEach(lines.length, line -> {
            DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
            long last = Long.MIN_VALUE;
            for (int column = 0; column < columns; column++) {
                double seconds = pixels.at(line, column);
                if (!Double.isNaN(seconds)) {
                    seen.accept(seconds);
                    if ((long) (seconds / 60) != last) {
                        last = (long) (seconds / 60);
                        minutes.merge(last, seconds, Math::min);
                        Limit.MINUTES.check(minutes.size());
                    }
                }
            }
            lines[line] = seen.getCount() == 0 ? Double.NaN : seen.getAverage();
            // A pixel without a time must not take that of its line.
            uneven.compareAndSet(
                    false,
                    seen.getMax() - seen.getMin() > ONE_TIME || (seen.getCount() > 0 && seen.getCount() < columns));
        });
        if (minutes.isEmpty()) {
            throw image.file().require(offset.orElse(time).name()).fault("all its times are missing. Fill them in.");
        }
        return uneven.get()
                ? new Timing(
                        lines,
                        Optional.of(pixels),
                        minutes.values().stream()
                                .mapToDouble(one -> one)
                                .sorted()
                                .toArray(),
                        0)
                : Timing.of(lines);
    }
}
