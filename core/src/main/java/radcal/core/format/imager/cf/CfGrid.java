package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Once;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.SampledGrid;
import radcal.core.matchup.collocation.Scene;

/**
 * Where the pixels of an image lie, by a geostationary mapping or by latitudes and longitudes.
 *
 * @param grids by time step
 * @param sources the variables that tell it
 * @param step the image's axis of time steps, or -1
 * @param line its axis of lines
 * @param column its axis of columns
 */
record CfGrid(CfVariable image, IntFunction<Grid> grids, List<String> sources, int step, int line, int column) {
    private static final double METRES = 1000;

    static boolean isLatitude(Declared one) {
        return isCoordinate(one, "latitude", "degrees?_?N(orth)?|degrees?_north", "lat(itude)?");
    }

    private static boolean isLongitude(Declared one) {
        return isCoordinate(one, "longitude", "degrees?_?E(ast)?|degrees?_east", "lon(gitude)?");
    }

    /** That of a rotated pole has another standard name. */
    private static boolean isCoordinate(Declared one, String standard, String unit, String name) {
        return one.longAxes().length > 0
                && (one.standardName().isEmpty()
                        ? one.unit().matches(unit) || one.simpleName().matches("(?i)" + name)
                        : one.standardName().equals(standard));
    }

    static boolean isMapping(Declared one) {
        return one.attributes().text("grid_mapping_name").equals("geostationary");
    }

    static CfGrid of(CfVariable image) {
        Arrays.stream(image.declared().shape()).forEach(Limit.IMAGE_SIDE::check);
        boolean names = image.attributes().has("grid_mapping");
        // A mapping that the image does not name is its own only if nothing else places it.
        Optional<Declared> mapping = names
                ? image.declared().named("grid_mapping", image.all()).stream()
                        .filter(CfGrid::isMapping)
                        .findFirst()
                : image.beside(CfGrid::isLatitude).isEmpty() ? image.only(CfGrid::isMapping) : Optional.empty();
        Optional<Declared> x = mapping.flatMap(unused -> image.only(one -> isProjected(one, "x")));
        Optional<Declared> y = mapping.flatMap(unused -> image.only(one -> isProjected(one, "y")));
        if (mapping.isPresent() && x.isPresent() && y.isPresent()) {
            Grid grid = geostationary(
                    image.file(), image.file().require(mapping.get().name()), x.get(), y.get());
            return of(
                    image,
                    step -> grid,
                    List.of(mapping.get().name(), x.get().name(), y.get().name()),
                    y.get(),
                    x.get());
        }
        Supplier<InputException> lacking = () -> image.fault(
                "it has neither latitudes and longitudes nor a geostationary grid_mapping with x and y. Add them; Satpy does with include_lonlats=True.");
        Declared north = image.only(CfGrid::isLatitude).orElseThrow(lacking);
        Declared east = image.only(one -> isLongitude(one) && one.longAxes().length == north.longAxes().length)
                .orElseThrow(lacking);
        CfGrid axes = of(
                image,
                step -> new SampledGrid(0, 0, (l, c) -> place(0, 0)),
                List.of(north.name(), east.name()),
                north,
                east);
        IntFunction<Grid> grids = step -> {
            Scene.ByPixel latitudes = axes.angles(north, step);
            Scene.ByPixel longitudes = axes.angles(east, step);
            return new SampledGrid(
                    axes.lines(), axes.columns(), (l, c) -> place(latitudes.at(l, c), longitudes.at(l, c)));
        };
        Supplier<Grid> fixed = new Once<>(() -> grids.apply(0));
        return new CfGrid(
                image,
                north.longAxes().length > 2 ? grids : step -> fixed.get(),
                axes.sources,
                axes.step,
                axes.line,
                axes.column);
    }

    private static boolean isProjected(Declared one, String axis) {
        return one.longAxes().length == 1
                && (one.simpleName().equals(axis) || one.standardName().startsWith("projection_" + axis));
    }

    /** With the axes that two coordinates span, of which the first gives the lines. */
    private static CfGrid of(
            CfVariable image, IntFunction<Grid> grids, List<String> sources, Declared down, Declared across) {
        int[] own = image.declared().longAxes();
        int[] first = image.axesOf(down);
        int[] second = image.axesOf(across);
        int line = first[Math.max(0, first.length - 2)];
        // Without names, a square's two coordinates both fit its first axis.
        int column = second.length == 1
                        && second[0] == line
                        && across.dimension(across.longAxes()[0]).isEmpty()
                ? own[own.length - 1]
                : second[second.length - 1];
        int[] rest = Arrays.stream(own)
                .filter(axis -> axis != line && axis != column)
                .toArray();
        if (line == column || rest.length > 1) {
            throw image.fault(
                    "its dimensions {} are not those of an image with at most a time beside them. Save each band as a variable of its own, by line and column.",
                    image.declared().dimensions());
        }
        return new CfGrid(image, grids, sources, rest.length == 0 ? -1 : rest[0], line, column);
    }

    int steps() {
        return step < 0 ? 1 : image.declared().shape()[step];
    }

    int lines() {
        return image.declared().shape()[line];
    }

    int columns() {
        return image.declared().shape()[column];
    }

    /** Whether a variable that fits the image varies over it. */
    boolean varies(Declared other) {
        return Arrays.stream(image.axesOf(other)).anyMatch(axis -> axis != step);
    }

    /** A variable that fits the image, by step, line and column. */
    Variable plane(Variable variable) {
        return variable.along(image.declared(), step, line, column);
    }

    /** One step of a variable of angles that fits the image, in degrees. */
    Scene.ByPixel angles(Declared other, int at) {
        Variable variable = image.file().require(other.name());
        if (other.longAxes().length == 1 && varies(other)) {
            double[] values = variable.values(Quantity.ANGLE);
            boolean byColumn = image.axesOf(other)[0] == column
                    || (isLongitude(other)
                            && other.dimension(other.longAxes()[0]).isEmpty()
                            && values.length == columns());
            return (l, c) -> values[byColumn ? c : l];
        }
        return new Raster(plane(variable), at, columns(), variable.unit(Quantity.ANGLE));
    }

    private static Place place(double latitude, double longitude) {
        return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360
                ? new Place(
                        latitude, Math.abs(longitude) <= 180 ? longitude : longitude - Math.copySign(360, longitude))
                : new Place(Double.NaN, Double.NaN);
    }

    private static Geostationary geostationary(ArrayFile file, Variable mapping, Declared x, Declared y) {
        Attributes about = mapping.attributes();
        double height = about.number("perspective_point_height", Double.NaN);
        double equator =
                about.number("semi_major_axis", about.number("earth_radius", METRES * Geostationary.EQUATOR_KM));
        double inverse = about.number("inverse_flattening", about.has("earth_radius") ? 0 : 298.257223563);
        double longitude = about.number("longitude_of_projection_origin", Double.NaN);
        String sweep = about.has("sweep_angle_axis")
                ? about.text("sweep_angle_axis")
                : Map.of("x", "y", "y", "x").getOrDefault(about.text("fixed_angle_axis"), "");
        if (about.number("latitude_of_projection_origin", 0) != 0
                || about.number("longitude_of_prime_meridian", 0) != 0) {
            throw mapping.fault(
                    "its origin is off the equator, or its prime meridian is not Greenwich's. Give the image latitudes and longitudes in its place.");
        }
        if (!(height > 3e7 && height < 5e7 && equator > 6e6 && equator < 7e6 && Math.abs(longitude) <= 360)
                || !sweep.matches("[xy]")) {
            throw mapping.fault(
                    "a geostationary mapping needs perspective_point_height and semi_major_axis in metres, longitude_of_projection_origin, and sweep_angle_axis x or y; it has {}, {}, {} and {}. Correct them.",
                    height,
                    equator,
                    longitude,
                    Text.quote(sweep));
        }
        return new Geostationary(
                longitude,
                (height + equator) / METRES,
                equator / METRES,
                about.number("semi_minor_axis", inverse == 0 ? equator : equator * (1 - 1 / inverse)) / METRES,
                sweep.equals("x"),
                angles(file.require(x.name()), about.number("false_easting", 0), height),
                angles(file.require(y.name()), about.number("false_northing", 0), height));
    }

    /** Coordinates in metres are the angles times the satellite's height. */
    private static Geostationary.Angles angles(Variable variable, double origin, double height) {
        double[] values = variable.values();
        String unit = variable.attributes().text("units");
        double scale = Quantity.unstated(unit)
                ? Double.NaN
                : Quantity.LENGTH
                        .find(unit)
                        .map(metres -> metres.applyAsDouble(1) / height)
                        .or(() -> Quantity.ANGLE.find(unit).map(degrees -> Math.toRadians(degrees.applyAsDouble(1))))
                        .orElse(Double.NaN);
        double step = (values[values.length - 1] - values[0]) / (values.length - 1);
        if (!(Math.abs(values[0] * scale) < 1)
                || !IntStream.range(0, values.length)
                        .allMatch(i -> Math.abs(values[i] - values[0] - i * step) < 0.1 * Math.abs(step))) {
            throw variable.fault(
                    "its values, in {}, are not evenly spaced scan angles. Give them in rad or m.", Text.quote(unit));
        }
        return new Geostationary.Angles((values[0] - origin) * scale, step * scale, values.length);
    }
}
