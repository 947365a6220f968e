package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.format.content.Satellites;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.Scene;

/** The satellite's zenith angle over a CF image: from a variable, or else from where a geostationary satellite stands. */
final class CfViewpoint {
    /** From the most exact on. Satpy's own stand in its JSON, or flattened into attributes. */
    private static final List<String> PREFIXES =
            List.of("satellite_actual_", "satellite_nominal_", "satellite_", "projection_");

    /** A satellite that is lower than this, in km, moves over the ground. */
    private static final double LOWEST = 30_000;

    private CfViewpoint() {}

    /** The variable of angles, if there is one. */
    static Optional<Declared> stated(CfGrid grid) {
        return grid
                .image()
                .beside(one -> grid.varies(one)
                        && (one.standardName().matches("(sensor|platform)_zenith_angle")
                                || one.simpleName()
                                        .matches("(?i)(sat(ellite)?|sensor|view(ing)?)_?zen(ith)?(_?angle)?|vza")))
                .stream()
                .findFirst();
    }

    static Optional<Scene.ByPixel> zenith(CfGrid grid, int step, String platform) {
        Optional<Declared> stated = stated(grid);
        if (stated.isPresent() || Satellites.isPolar(platform)) {
            return stated.map(angles -> grid.angles(angles, step));
        }
        Grid places = grid.grids().apply(step);
        Optional<Geostationary> own =
                Optional.of(places).filter(Geostationary.class::isInstance).map(Geostationary.class::cast);
        double longitude = position(grid.image(), "longitude", "subpoint_lon")
                .or(() -> own.map(Geostationary::longitude))
                .orElse(Double.NaN);
        Place below =
                new Place(position(grid.image(), "latitude", "subpoint_lat").orElse(0.0), longitude);
        Geostationary earth = own.orElseGet(() -> new Geostationary(longitude));
        double distance = position(grid.image(), "altitude", "height")
                .map(height -> earth.equatorKm() + (height > 1e5 ? height / 1000 : height))
                .orElse(earth.orbitKm());
        return Math.abs(longitude) <= 360 && Math.abs(below.latitude()) < 90 && distance > LOWEST
                ? Optional.of((line, column) -> earth.zenith(places.place(line, column), below, distance))
                : Optional.empty();
    }

    /** One coordinate of the satellite, by its names in Satpy and in NOAA's files. */
    private static Optional<Double> position(CfVariable image, String name, String noaa) {
        return Stream.concat(
                        image.file().find("nominal_satellite_" + noaa).stream()
                                .flatMapToDouble(found -> Arrays.stream(found.values()))
                                .limit(1)
                                .boxed(),
                        PREFIXES.stream()
                                .flatMap(prefix -> Stream.of(
                                                image.attributes(), image.file().attributes())
                                        .flatMap(about -> values(about, prefix + name))))
                .filter(Double::isFinite)
                .findFirst();
    }

    private static Stream<Double> values(Attributes about, String key) {
        return Stream.concat(
                Pattern.compile("[\"']" + key + "[\"']: *\"?(-?\\d+\\.?\\d*(?:[eE][+-]?\\d+)?)")
                        .matcher(about.text("orbital_parameters"))
                        .results()
                        .map(found -> Double.parseDouble(found.group(1))),
                Stream.of(key, "orbital_parameters_" + key)
                        .flatMap(name ->
                                Arrays.stream(about.numbers(name)).limit(1).boxed()));
    }
}
