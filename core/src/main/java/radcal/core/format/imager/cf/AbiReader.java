package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.content.Answer;
import radcal.core.format.content.BandNames;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SceneFile;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Scene;
import radcal.core.radiometry.Planck;

/** GOES ABI: one band as level 1b radiance or as CMIP's temperature, or all of them as MCMIP. */
public final class AbiReader {
    public static final Format<SceneFile> FORMAT = Format.of(
            "GOES ABI",
            Content.SCENE,
            file -> Answer.of(file.arrays(AbiReader::recognises)),
            file -> new SceneFile(
                    file.arrays().attributes().text("platform_ID"),
                    request -> file.file().reading(() -> read(file.arrays(), request))));

    private static final Pattern IMAGE = Pattern.compile("(?i)Rad|CMI(?:_C(\\d\\d))?");
    private static final Pattern NAMED_BAND = Pattern.compile("-M\\dC(\\d\\d)_G\\d\\d");
    private static final int FIRST_THERMAL = 7;

    /** The thermal bands' central wavelengths in µm. */
    private static final double[] MICRONS = {3.9, 6.19, 6.93, 7.34, 8.44, 9.61, 10.33, 11.21, 12.29, 13.28};

    private AbiReader() {}

    public static boolean recognises(ArrayFile file) {
        return file.has("goes_imager_projection") && file.names().stream().anyMatch(IMAGE.asMatchPredicate());
    }

    private static List<Scene> read(ArrayFile file, SceneFile.Request request) {
        List<Declared> all = Declared.all(file);
        Map<Integer, CfVariable> images = new TreeMap<>();
        for (Declared one : all) {
            Matcher name = IMAGE.matcher(one.name());
            if (name.matches() && one.longAxes().length >= 2) {
                images.put(
                        name.group(1) == null ? number(file) : Integer.parseInt(name.group(1)),
                        new CfVariable(file, all, one));
            }
        }
        List<CfBand> bands = request.bands().stream()
                .flatMap(band -> images.entrySet().stream()
                        .filter(image -> isBand(image.getKey(), band, request))
                        .limit(1)
                        .map(image -> band(band, image.getValue(), request)))
                .toList();
        if (bands.isEmpty()) {
            throw file.fault(
                    "this is ABI's {}, which by number and wavelength is none of the profile's {}. Upload the thermal bands, 7 to 16, under an instrument such as goes19-abi.",
                    Text.named("band", images.keySet()),
                    request.bands());
        }
        return CfScene.scenes(bands, "", true);
    }

    /** The band of a file that has one, on which all that the file says must agree. Its own name counts only where it says nothing. */
    private static int number(ArrayFile file) {
        Function<String, IntStream> named =
                text -> NAMED_BAND.matcher(text).results().mapToInt(found -> Integer.parseInt(found.group(1)));
        int[] stated = IntStream.concat(
                        file.find("band_id").stream()
                                .flatMapToDouble(id -> Arrays.stream(id.values()))
                                .filter(Double::isFinite)
                                .mapToInt(id -> (int) id),
                        named.apply(file.attributes().text("dataset_name")))
                .distinct()
                .toArray();
        int[] numbers =
                stated.length > 0 ? stated : named.apply(file.source().name()).toArray();
        if (numbers.length != 1) {
            throw file.fault(
                    "band_id and dataset_name give the bands {}, where one is expected. Upload the file as NOAA delivers it.",
                    numbers);
        }
        return numbers[0];
    }

    private static boolean isBand(int number, String band, SceneFile.Request request) {
        return number >= FIRST_THERMAL
                && number < FIRST_THERMAL + MICRONS.length
                && BandNames.fits(request.microns(band), MICRONS[number - FIRST_THERMAL])
                && Stream.of(request.variable(band), band)
                        .map(BandNames::number)
                        .filter(own -> own.matches("\\d|1[0-6]"))
                        .limit(1)
                        .allMatch(own -> Integer.parseInt(own) == number);
    }

    private static CfBand band(String name, CfVariable image, SceneFile.Request request) {
        ArrayFile file = image.file();
        Variable values = file.find(image.name().replaceFirst("(?i)Rad|CMI", "DQF"))
                .map(file.require(image.name())::where)
                .orElseGet(() -> file.require(image.name()));
        if (!image.name().equalsIgnoreCase("Rad")) {
            return CfBand.of(name, image, values, request.conversion(name), () -> request.perMicron(name), 1);
        }
        ToDoubleFunction<String> scalar = constant ->
                Arrays.stream(file.require(constant).values()).findFirst().orElse(Double.NaN);
        double wavenumber = scalar.applyAsDouble("planck_fk2") / Planck.C2;
        Band conversion =
                Band.ofEffective(wavenumber, scalar.applyAsDouble("planck_bc2"), scalar.applyAsDouble("planck_bc1"));
        // The two constants come from one wavenumber, so their ratio differs from 1 by rounding alone.
        double gain = Planck.C1 * Math.pow(wavenumber, 3) / scalar.applyAsDouble("planck_fk1");
        if (!(Math.abs(gain - 1) < 0.01
                && conversion.radiance(300) > 0
                && BandNames.fits(request.microns(name), 1e4 / wavenumber))) {
            throw file.fault(
                    "planck_fk1, planck_fk2, planck_bc1 and planck_bc2 are missing or do not belong to the band {}. Upload the file as NOAA delivers it.",
                    name);
        }
        return CfBand.of(name, image, values, conversion, () -> request.perMicron(name), gain);
    }
}
