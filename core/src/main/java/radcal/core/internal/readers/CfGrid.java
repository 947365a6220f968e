package radcal.core.internal.readers;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.internal.scene.GeostationaryGrid;
import radcal.core.internal.scene.Grid;
import radcal.core.internal.scene.SampledGrid;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Place;

/** Where the pixels of a variable lie, by a geostationary mapping or by latitudes and longitudes, with the axes of its lines and columns. */
record CfGrid(Grid grid, Axis line, Axis column) {
    private static final double METRES = 1000;

    static boolean isLatitude(Declared one) {
        return one.standardName().equals("latitude")
                || one.unit().matches("degrees?_?N(orth)?|degrees?_north")
                || one.name().matches("(?i)(.*/)?lat(itude)?");
    }

    private static boolean isLongitude(Declared one) {
        return one.standardName().equals("longitude")
                || one.unit().matches("degrees?_?E(ast)?|degrees?_east")
                || one.name().matches("(?i)(.*/)?lon(gitude)?");
    }

    static boolean isMapping(Declared one) {
        return one.attributes().text("grid_mapping_name").equals("geostationary");
    }

    /** Of the variables that pass a test and fit an image, one that it names as a coordinate, or else the first. */
    static Optional<Declared> beside(List<Declared> all, Declared image, Predicate<Declared> test) {
        List<String> named = List.of(image.attributes().text("coordinates").split("\\s+", -1));
        return all.stream()
                .filter(test)
                .filter(one -> Arrays.stream(one.longAxes())
                        .allMatch(axis -> Arrays.stream(image.longAxes())
                                .anyMatch(own -> image.shape()[own] == one.shape()[axis]
                                        && (one.dimensions().get(axis).isEmpty()
                                                || image.dimensions()
                                                        .get(own)
                                                        .equals(one.dimensions().get(axis))))))
                .min(Comparator.comparing(one -> !named.contains(one.name())));
    }

    static CfGrid of(ArrayFile file, List<Declared> all, Declared image) {
        Arrays.stream(image.shape()).forEach(Limit.IMAGE_SIDE::check);
        Optional<Declared> mapping = all.stream()
                .filter(CfGrid::isMapping)
                .min(Comparator.comparing(
                        one -> !one.name().equals(image.attributes().text("grid_mapping"))));
        Optional<Declared> x = beside(
                all,
                image,
                one -> one.longAxes().length == 1
                        && (one.name().equals("x") || one.standardName().startsWith("projection_x")));
        Optional<Declared> y = beside(
                all,
                image,
                one -> one.longAxes().length == 1
                        && (one.name().equals("y") || one.standardName().startsWith("projection_y")));
        if (mapping.isPresent() && x.isPresent() && y.isPresent()) {
            return new CfGrid(
                    geostationary(file, file.require(mapping.get().name()), x.get(), y.get()),
                    axis(y.get(), 0),
                    axis(x.get(), 0));
        }
        Supplier<InputException> lacking = () -> file.fault(
                "{} has neither latitudes and longitudes nor a geostationary grid_mapping with x and y. Add them; Satpy does with include_lonlats=True.",
                image.name());
        Declared north = beside(all, image, one -> isLatitude(one) && one.longAxes().length > 0)
                .orElseThrow(lacking);
        Declared east = beside(all, image, one -> isLongitude(one) && one.longAxes().length == north.longAxes().length)
                .orElseThrow(lacking);
        if (north.longAxes().length == 1) {
            double[] latitudes = file.require(north.name()).values(Quantity.ANGLE);
            double[] longitudes = file.require(east.name()).values(Quantity.ANGLE);
            return new CfGrid(
                    new SampledGrid(
                            latitudes.length,
                            longitudes.length,
                            (line, column) -> place(latitudes[line], longitudes[column])),
                    axis(north, 0),
                    axis(east, 0));
        }
        Axis line = axis(image, 0);
        Axis column = axis(image, 1);
        Raster latitudes = Raster.ofAngles(file.require(north.name()).as(line, column));
        Raster longitudes = Raster.ofAngles(file.require(east.name()).as(line, column));
        return new CfGrid(
                new SampledGrid(
                        line.length(), column.length(), (l, c) -> place(latitudes.at(l, c), longitudes.at(l, c))),
                line,
                column);
    }

    private static Place place(double latitude, double longitude) {
        return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360
                ? new Place(latitude, Math.IEEEremainder(longitude, 360))
                : new Place(Double.NaN, Double.NaN);
    }

    private static Axis axis(Declared variable, int index) {
        int axis = variable.longAxes()[index];
        String name = variable.dimensions().get(axis);
        return Axis.of(
                variable.shape()[axis],
                !name.isEmpty() ? name : variable.longAxes().length == 1 ? variable.name() : index == 0 ? "y" : "x");
    }

    private static GeostationaryGrid geostationary(ArrayFile file, Variable mapping, Declared x, Declared y) {
        Attributes about = mapping.attributes();
        double height = about.number("perspective_point_height", Double.NaN);
        double equator =
                about.number("semi_major_axis", about.number("earth_radius", METRES * Geostationary.EQUATOR_KM));
        double inverse = about.number("inverse_flattening", about.has("earth_radius") ? 0 : 298.257223563);
        double longitude = about.number("longitude_of_projection_origin", Double.NaN);
        String sweep = about.has("sweep_angle_axis")
                ? about.text("sweep_angle_axis")
                : Map.of("x", "y", "y", "x").getOrDefault(about.text("fixed_angle_axis"), "");
        if (!(height > 3e7 && height < 5e7 && equator > 6e6 && equator < 7e6 && Math.abs(longitude) <= 360)
                || !sweep.matches("[xy]")) {
            throw mapping.fault(
                    "a geostationary mapping needs perspective_point_height and semi_major_axis in metres, longitude_of_projection_origin, and sweep_angle_axis x or y; it has {}, {}, {} and {}. Correct them.",
                    height,
                    equator,
                    longitude,
                    Text.quote(sweep));
        }
        return new GeostationaryGrid(
                longitude,
                (height + equator) / METRES,
                equator / METRES,
                about.number("semi_minor_axis", inverse == 0 ? equator : equator * (1 - 1 / inverse)) / METRES,
                sweep.equals("x"),
                angles(file.require(x.name()), about.number("false_easting", 0), height),
                angles(file.require(y.name()), about.number("false_northing", 0), height));
    }

    /** Coordinates in metres are the angles times the satellite's height. */
    private static GeostationaryGrid.Angles angles(Variable variable, double origin, double height) {
        double[] values = variable.values();
        String unit = variable.attributes().text("units").toLowerCase(Locale.ROOT);
        double scale = unit.matches("rad(ians?)?")
                ? 1
                : unit.matches("m|met(er|re)s?") ? 1 / height : unit.equals("km") ? METRES / height : Double.NaN;
        double step = (values[values.length - 1] - values[0]) / (values.length - 1);
        if (!(Math.abs(values[0] * scale) < 1)
                || !IntStream.range(0, values.length)
                        .allMatch(i -> Math.abs(values[i] - values[0] - i * step) < 0.1 * Math.abs(step))) {
            throw variable.fault(
                    "its values, in {}, are not evenly spaced scan angles. Give them in rad or m.", Text.quote(unit));
        }
        return new GeostationaryGrid.Angles((values[0] - origin) * scale, step * scale, values.length);
    }
}
