package radcal.core.format.imager.cf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Limit;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Declared;
import radcal.core.format.content.Answer;
import radcal.core.format.content.BandNames;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SceneFile;
import radcal.core.matchup.Grid;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;

/** A scene as CF netCDF, swath or gridded, in kelvin or radiance. Satpy's CF writer makes one of all that Satpy reads. */
public final class CfScene {
    public static final Format<SceneFile> FORMAT = Format.of(
            "a scene as CF netCDF",
            Content.SCENE,
            file -> Answer.of(file.arrays(CfScene::recognises)),
            file -> new SceneFile(
                    platform(file.arrays()), request -> file.file().reading(() -> read(file.arrays(), request))));

    /** Bands whose lines were seen within so many seconds of each other are one scene. */
    private static final double SAME_SECONDS = 5;

    private CfScene() {}

    private static boolean recognises(ArrayFile file) {

        return CfVariable.thermal(file, Declared.all(file)).stream()
                .anyMatch(one -> one.declared().standardName().startsWith("toa_")
                        || !one.beside(other -> CfGrid.isMapping(other) || CfGrid.isLatitude(other))
                                .isEmpty());
    }

    private static String platform(ArrayFile file) {
        return Stream.concat(
                        CfVariable.thermal(file, Declared.all(file)).stream().map(CfVariable::attributes),
                        Stream.of(file.attributes()))
                .flatMap(about ->
                        Stream.of(about.text("platform_name"), about.text("platform"), about.text("platform_ID")))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("")
                .replaceFirst(".*> *", "");
    }

    private static List<Scene> read(ArrayFile file, SceneFile.Request request) {
        List<Declared> all = Declared.all(file);
        List<CfVariable> thermal = CfVariable.thermal(file, all);
        List<CfVariable> measured =
                thermal.stream().filter(one -> one.derived().isEmpty()).toList();
        List<CfBand> bands = request.bands().stream()
                .flatMap(band -> variable(file, all, measured, band, request).stream()
                        .map(image -> CfBand.of(
                                band,
                                image,
                                file.measured(image.name()),
                                request.conversion(band),
                                () -> request.perMicron(band),
                                1)))
                .toList();
        if (bands.isEmpty()) {
            throw measured.isEmpty()
                    ? thermal.get(0)
                            .fault(
                                    "it is {}, and the file has nothing that an imager measured at the top of the atmosphere. Upload level 1 brightness temperatures or radiances.",
                                    thermal.get(0).derived().orElseThrow())
                    : file.fault(
                            "none of the profile's bands {} is among the scene's {}. Name each band's variable with imager.bands.<band>.variable.",
                            request.bands(),
                            measured.stream().map(CfVariable::name).toList());
        }
        return scenes(bands, platform(file), false);
    }

    /** A scene for each time step of the bands that share a grid and their times. With {@code inOrder} as in {@link CfTimes#of}. */
    static List<Scene> scenes(List<CfBand> bands, String platform, boolean inOrder) {
        List<Scene> scenes = new ArrayList<>();
        Collection<List<CfBand>> byGrid = bands.stream()
                .collect(Collectors.groupingBy(
                        band -> List.of(
                                band.grid().sources(),
                                band.grid().steps(),
                                CfViewpoint.stated(band.grid()).map(Declared::name)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        for (List<CfBand> alike : byGrid) {
            CfGrid grid = alike.get(0).grid();
            Limit.SCENES.check(scenes.size() + grid.steps());
            for (int step = 0; step < grid.steps(); step++) {
                Map<Timing, List<CfBand>> byTime = new LinkedHashMap<>();
                Map<List<String>, Timing> known = new HashMap<>();
                int at = step;
                for (CfBand band : alike) {
                    Timing own = known.computeIfAbsent(
                            CfTimes.sources(band.grid()), unused -> CfTimes.of(band.grid(), at, inOrder));
                    Timing shared = byTime.keySet().stream()
                            .filter(other -> other.isLike(own, SAME_SECONDS))
                            .findFirst()
                            .orElse(own);
                    byTime.computeIfAbsent(shared, unused -> new ArrayList<>()).add(band);
                }
                byTime.forEach((timing, some) -> scenes.add(new Scene(
                        grid.grids().apply(at),
                        timing,
                        CfViewpoint.zenith(grid, at, platform),
                        some.stream().map(CfBand::channel).toList(),
                        pixels(some, grid.grids().apply(at), at))));
            }
        }
        return scenes;
    }

    private static Scene.Pixels pixels(List<CfBand> bands, Grid grid, int step) {
        Map<String, CfBand> byName =
                bands.stream().collect(Collectors.toMap(band -> band.channel().name(), band -> band));
        Scene.Lines lines = (channel, line, out) ->
                requireNonNull(byName.get(channel.name())).read(step, line, out);
        return new Scene.Pixels() {
            @Override
            public void scan(List<Scene.Channel> channels, IntPredicate wanted, Supplier<Scene.Rows> consumers) {
                lines.of(grid).scan(channels, wanted, consumers);
            }

            @Override
            public String whyNone(Scene.Channel channel) {
                return requireNonNull(byName.get(channel.name())).whyNone();
            }
        };
    }

    /** The one that the profile names or that has the band's name, or else the only measured one with the band's number or wavelength. */
    private static Optional<CfVariable> variable(
            ArrayFile file, List<Declared> all, List<CfVariable> measured, String band, SceneFile.Request request) {
        String name =
                request.variable(band).isEmpty() ? band : request.variable(band).replaceFirst("^/", "");
        List<CfVariable> named = all.stream()
                .filter(one -> one.longAxes().length >= 2
                        && Stream.of(
                                        one.name(),
                                        one.simpleName(),
                                        one.attributes().text("original_name"))
                                .anyMatch(own -> BandNames.alike(own, name)))
                .map(one -> new CfVariable(file, all, one))
                .toList();
        Optional<CfVariable> exact =
                named.stream().filter(one -> one.name().equalsIgnoreCase(name)).findFirst();
        if (exact.isEmpty() && named.size() > 1) {
            throw file.fault(
                    "the band {} may be any of {}. Give its path as imager.bands.{}.variable.",
                    band,
                    named.stream().map(CfVariable::name).toList(),
                    band);
        }
        if (!named.isEmpty() || !request.variable(band).isEmpty()) {
            return exact.or(() -> named.stream().findFirst()).map(found -> checked(found, band, request.microns(band)));
        }
        Map<String, Predicate<CfVariable>> clues = new TreeMap<>(Map.of(
                "number",
                        one -> BandNames.sameNumber(band, one.declared().simpleName())
                                && BandNames.fits(request.microns(band), one.microns()),
                "wavelength", one -> request.bandAt(one.microns()).equals(Optional.of(band))));
        for (Map.Entry<String, Predicate<CfVariable>> clue : clues.entrySet()) {
            List<CfVariable> found = measured.stream().filter(clue.getValue()).toList();
            if (found.size() == 1) {
                file.source()
                        .inventory()
                        .assume(
                                "{} is taken as the band {}, by its {}.",
                                found.get(0).name(),
                                band,
                                clue.getKey());
                return Optional.of(found.get(0));
            }
        }
        return Optional.empty();
    }

    private static CfVariable checked(CfVariable image, String band, double[] microns) {
        if (!BandNames.fits(microns, image.microns())) {
            throw image.fault(
                    "it is a band at {} µm, and the profile takes it for {}, of {} to {} µm. Correct that band's variable or its band_um.",
                    image.microns(),
                    band,
                    microns[0],
                    microns[1]);
        }
        return image;
    }
}
