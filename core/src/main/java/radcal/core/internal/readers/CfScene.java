package radcal.core.internal.readers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.sounder.BackgroundReader;
import radcal.core.format.sounder.Era5Reader;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.internal.format.Answer;
import radcal.core.internal.format.Content;
import radcal.core.internal.format.Format;
import radcal.core.internal.format.SceneFile;
import radcal.core.internal.scene.GeostationaryGrid;
import radcal.core.internal.scene.Scene;
import radcal.core.matchup.Band;
import radcal.core.matchup.GeoScene;

/** A scene as CF netCDF, swath or gridded, in kelvin or radiance. Satpy's CF writer makes one of all that Satpy reads. */
final class CfScene {
    static final Format<SceneFile> FORMAT = Format.of(
            "a scene as CF netCDF",
            Content.SCENE,
            file -> Answer.of(file.arrays(CfScene::recognises)),
            file -> new SceneFile(
                    platform(file.arrays()), request -> file.file().reading(() -> read(file.arrays(), request))));

    private static final Pattern NUMBERED = Pattern.compile("(?i)(?:.*_)?(?:c|ch|channel|b|band)?_?0*(\\d+[ab]?)");

    private CfScene() {}

    private static boolean recognises(ArrayFile file) {
        if (AbiReader.recognises(file)
                || SoundingReader.recognises(file)
                || BackgroundReader.recognises(file)
                || Era5Reader.recognises(file)
                || AgriReader.recognises(file)
                || GsicsReader.recognises(file)) {
            return false;
        }
        List<Declared> all = Declared.all(file);
        return all.stream()
                .anyMatch(one -> isThermal(one)
                        && (one.standardName().startsWith("toa_")
                                || CfGrid.beside(
                                                all,
                                                one,
                                                other -> CfGrid.isMapping(other)
                                                        || (CfGrid.isLatitude(other) && other.longAxes().length > 0))
                                        .isPresent()));
    }

    private static boolean isThermal(Declared one) {
        return one.longAxes().length == 2
                && (one.standardName().matches("toa_(brightness_temperature|outgoing_radiance.*)")
                        || (one.unit().matches(".*[A-Za-z].*")
                                && Stream.of(Quantity.TEMPERATURE, Quantity.RADIANCE, Quantity.RADIANCE_PER_MICRON)
                                        .anyMatch(quantity ->
                                                quantity.find(one.unit()).isPresent())));
    }

    private static String platform(ArrayFile file) {
        return Stream.concat(
                        Declared.all(file).stream().filter(CfScene::isThermal).map(Declared::attributes),
                        Stream.of(file.attributes()))
                .flatMap(about -> Stream.of(about.text("platform_name"), about.text("platform")))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("")
                .replaceFirst(".*> *", "");
    }

    private static Scene read(ArrayFile file, SceneFile.Request request) {
        List<Declared> all = Declared.all(file);
        List<Declared> thermal = all.stream().filter(CfScene::isThermal).toList();
        Map<String, Declared> found = new LinkedHashMap<>();
        request.bands()
                .forEach(band -> variable(file, all, thermal, band, request.variable(band))
                        .ifPresent(one -> found.put(band, one)));
        Declared first = found.values().stream().findFirst().orElse(thermal.get(0));
        CfGrid grid = CfGrid.of(file, all, first);
        double[] times = CfTimes.of(file, all, first, grid);
        if (found.isEmpty()) {
            throw file.fault(
                    "none of the profile's bands {} is among the scene's {}. Name each band's variable with imager.bands.<band>.variable.",
                    request.bands(),
                    thermal.stream().map(Declared::name).toList());
        }
        List<Scene.Channel> channels = new ArrayList<>();
        Map<String, ObjIntConsumer<float[]>> readers = new HashMap<>();
        found.forEach((band, declared) -> {
            Variable variable = file.require(declared.name()).as(grid.line(), grid.column());
            Quantity quantity = quantity(variable, declared);
            DoubleUnaryOperator unit = variable.unit(quantity);
            Band conversion = request.conversion(band);
            double factor = quantity == Quantity.TEMPERATURE
                    ? 1
                    : quantity == Quantity.RADIANCE ? conversion.unit() : request.perMicron(band);
            float offset = (float) unit.applyAsDouble(0);
            float scale = (float) (factor * (unit.applyAsDouble(1) - unit.applyAsDouble(0)));
            channels.add(new Scene.Channel(band, declared.name(), quantity == Quantity.TEMPERATURE, conversion));
            readers.put(band, (out, line) -> {
                variable.read(out, 0, line);
                for (int i = 0; i < out.length; i++) {
                    out[i] = out[i] * scale + offset;
                }
            });
        });
        Scene.Lines lines = (channel, line, out) ->
                requireNonNull(readers.get(channel.name())).accept(out, line);
        return new Scene(grid.grid(), times, zenith(file, all, first, grid), channels, lines.of(grid.grid()));
    }

    private static Quantity quantity(Variable variable, Declared declared) {
        if (declared.unit().isEmpty()) {
            return declared.standardName().endsWith("wavelength")
                    ? Quantity.RADIANCE_PER_MICRON
                    : declared.standardName().contains("radiance") ? Quantity.RADIANCE : Quantity.TEMPERATURE;
        }
        return Stream.of(Quantity.TEMPERATURE, Quantity.RADIANCE, Quantity.RADIANCE_PER_MICRON)
                .filter(quantity -> declared.unit().length() > 0
                        && !declared.unit().equals("1")
                        && quantity.find(declared.unit()).isPresent())
                .findFirst()
                .orElseThrow(() -> variable.fault(
                        "the unit {} is neither a temperature nor a radiance. Use K, mW/(m2 sr cm-1) or W/(m2 sr um).",
                        Text.quote(declared.unit())));
    }

    /** The one that the profile names, or of the band's name, or else the only thermal one with the band's number. */
    private static Optional<Declared> variable(
            ArrayFile file, List<Declared> all, List<Declared> thermal, String band, String stated) {
        String name = stated.isEmpty() ? band : stated;
        Optional<Declared> named = all.stream()
                .filter(one -> one.longAxes().length == 2
                        && (one.name().equalsIgnoreCase(name)
                                || one.attributes().text("original_name").equalsIgnoreCase(name)))
                .findFirst();
        List<Declared> numbered = thermal.stream()
                .filter(one -> !number(band).isEmpty() && number(one.name()).equals(number(band)))
                .toList();
        if (named.isPresent() || !stated.isEmpty() || numbered.size() != 1) {
            return named;
        }
        file.source()
                .inventory()
                .assume(
                        "{} is taken as the band {}, by its number.",
                        numbered.get(0).name(),
                        band);
        return Optional.of(numbered.get(0));
    }

    private static String number(String name) {
        Matcher found = NUMBERED.matcher(name);
        return found.matches() ? found.group(1).toLowerCase(Locale.ROOT) : "";
    }

    private static Optional<Scene.Zenith> zenith(ArrayFile file, List<Declared> all, Declared image, CfGrid grid) {
        Optional<Declared> stated = CfGrid.beside(
                all,
                image,
                one -> one.longAxes().length == 2
                        && (one.standardName().matches("(sensor|platform)_zenith_angle")
                                || one.name()
                                        .matches("(?i)(sat(ellite)?|sensor|view(ing)?)_?zen(ith)?(_?angle)?|vza")));
        if (stated.isPresent()) {
            return Optional.of(Raster.ofAngles(file.require(stated.get().name()).as(grid.line(), grid.column()))::at);
        }
        // Satpy keeps the satellite's longitude with a scene that it has resampled.
        Matcher kept = Pattern.compile("\"(?:satellite_nominal|projection)_longitude\": *(-?\\d+\\.?\\d*)")
                .matcher(image.attributes().text("orbital_parameters"));
        Optional<GeostationaryGrid> view = grid.grid() instanceof GeostationaryGrid own
                ? Optional.of(own)
                : kept.find()
                        ? Optional.of(GeostationaryGrid.of(
                                new GeoScene.Extent(Double.parseDouble(kept.group(1)), 0, 0, 1, 1, 0, 0)))
                        : Optional.empty();
        return view.map(from -> (line, column) -> from.zenith(grid.grid().place(line, column)));
    }
}
