package radcal.core.format.imager;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Once;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Region;
import radcal.core.format.content.Answer;
import radcal.core.format.content.BandNames;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SceneFile;
import radcal.core.format.table.Dates;
import radcal.core.format.table.Decoded;
import radcal.core.format.tiff.GeoTiff;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Scene;
import radcal.core.radiometry.Planck;

/** Landsat 8 and 9 at level 1: a tar, or a thermal band's GeoTIFF with the MTL file beside it. */
public final class LandsatReader {
    /** The name of any Landsat product: of a collection, of the time before them, or of analysis-ready tiles. */
    private static final String PRODUCT =
            "(.*/)?(L[COTEM]0\\d_(L\\d\\w\\w_\\d{6}|[A-Z]{2}_\\d{6})_\\d{8}_\\d{8}_C?0\\d(_[TR][12T])?|L[COTEM]\\d{14}[A-Z]{3}\\d\\d)";

    private static final Pattern NEEDED = Pattern.compile("(?i).*_(B10\\.TIF|B11\\.TIF|VZA\\.TIF|MTL\\.txt)");
    private static final Pattern SETTING = Pattern.compile("(?m)^\\s*(\\w+) *= *\"?([^\"\\r\\n]*)");
    private static final String METADATA = "MTL.TXT";

    /** The view angle changes by less than 0.1° over so many pixels. */
    private static final int ANGLE_STEP = 16;

    private static final String LEVEL_2 =
            "It holds the temperature of the surface, and not what the satellite saw. Download the scene's level 1 product, L1TP or L1GT.";

    public static final List<Format<?>> FORMATS = List.of(
            new Format<>(
                    "Landsat level 1",
                    Content.SCENE,
                    file -> Answer.of(!isSibling(file) && (isThermal(file) || isBundle(file))),
                    LandsatReader::open,
                    name -> List.of(stem(name) + "_MTL.txt")),
            Format.of(
                    "another file of a Landsat scene",
                    Content.SCENE_PART,
                    file -> Answer.of(!isSibling(file) && isPart(file) && !isThermal(file)),
                    Candidate::file),
            Format.foreign("Landsat level 2", file -> isLevel2(file) && (isPart(file) || isBundle(file)), LEVEL_2),
            Format.foreign(
                    "a scene of Landsat 1 to 7",
                    file -> isSibling(file) && !isLevel2(file) && (isPart(file) || isBundle(file)),
                    "radcal reads Landsat 8 and 9. Save others as CF netCDF, as Satpy does."));

    private LandsatReader() {}

    public static boolean isPart(Candidate file) {
        return file.named(PRODUCT + "_\\w+\\.(tiff?|txt|xml|json|jpe?g)");
    }

    private static boolean isBundle(Candidate file) {
        return file.hasAt(257, "ustar") && file.named(PRODUCT + ".*|.*\\.t(ar|gz)");
    }

    private static boolean isLevel2(Candidate file) {
        return file.named("(.*/)?L[COTEM]0\\d_(L2|[A-Z]{2}_).*");
    }

    private static boolean isSibling(Candidate file) {
        return isLevel2(file) || file.named("(.*/)?L[COTEM]0?[1-7][_\\d].*");
    }

    private static boolean isThermal(Candidate file) {
        return file.is(InputFile.Kind.TIFF) && file.named(PRODUCT + "_B1[01]\\.tiff?");
    }

    private static String stem(String name) {
        return name.replaceFirst(".*/", "").replaceFirst("_[^_]*$", "");
    }

    private static SceneFile open(Candidate file) {
        InputFile input = file.file();
        boolean loose = isThermal(file);
        Map<String, InputFile> parts = loose
                ? new HashMap<>(Map.of(
                        METADATA,
                        file.beside(List.of(stem(input.name()) + "_MTL.txt")).get(0),
                        input.name().replaceFirst("(?i).*_(B1[01]).*", "$1.TIF").toUpperCase(Locale.ROOT),
                        input))
                : input.reading(() -> unpack(input));
        InputFile text = parts.get(METADATA);
        if (text == null) {
            throw InputException.of(
                    "this tar has no file that ends in _MTL.txt, so it is no whole Landsat scene. Upload the bundle as USGS delivers it, or other files one by one.");
        }
        Metadata about = new Metadata(
                text,
                SETTING.matcher(Decoded.of(text.bytes(Limit.DOCUMENT_BYTES)).text())
                        .results()
                        .collect(Collectors.toMap(
                                found -> found.group(1), found -> found.group(2).strip(), (first, later) -> first)));
        // Level 2 repeats level 1's constants and its PROCESSING_LEVEL further down, so the first tells.
        if (about.values.getOrDefault("PROCESSING_LEVEL", "").startsWith("L2")
                || parts.values().stream().anyMatch(part -> part.name().matches("(?i).*_ST_B10.*"))) {
            throw InputException.of("this is Landsat level 2. {}", LEVEL_2);
        }
        String product = about.values.getOrDefault("LANDSAT_PRODUCT_ID", "");
        Matcher named = Pattern.compile("L[COT]0[89]_L1\\w\\w_\\d{6}_\\d{8}").matcher(product);
        if (loose && named.lookingAt() && !input.name().toUpperCase(Locale.ROOT).contains(named.group())) {
            throw InputException.of(
                    "the MTL file beside it is that of {}. Upload this scene's own.", Text.quote(product));
        }
        return new SceneFile(about.text("SPACECRAFT_ID"), request -> {
            if (loose) {
                request.beside(stem(input.name()) + "_VZA.TIF").ifPresent(angles -> parts.put("VZA.TIF", angles));
            }
            return List.of(read(file, parts, about, request));
        });
    }

    /** The members that are needed, by the end of their names in capitals. */
    private static Map<String, InputFile> unpack(InputFile tar) throws IOException {
        Map<String, InputFile> parts = new HashMap<>();
        try (Region region = tar.region();
                TarArchiveInputStream in =
                        new TarArchiveInputStream(new BufferedInputStream(region.stream(0, region.size()), 1 << 16))) {
            int members = 0;
            for (TarArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                Limit.VARIABLES.check(++members);
                Matcher needed = NEEDED.matcher(entry.getName());
                if (entry.isFile()
                        && !entry.isSparse()
                        && needed.matches()
                        && !entry.getName().matches("(.*/)?\\._.*")) {
                    Path copy = tar.scratch().newFile();
                    Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
                    if (parts.put(
                                    needed.group(1).toUpperCase(Locale.ROOT),
                                    new InputFile(
                                            copy,
                                            tar.name() + " (" + Text.printable(entry.getName()) + ")",
                                            tar.scratch()))
                            != null) {
                        throw InputException.of("this tar holds several scenes. Upload each by itself.");
                    }
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw InputException.of("the tar is cut short or damaged. Upload it again.")
                    .because(e);
        }
        tar.inventory().format("tar", new TreeSet<>(parts.keySet()));
        parts.keySet().stream().sorted().forEach(name -> tar.inventory().read(name, "member", ""));
        return parts;
    }

    private record Metadata(InputFile file, Map<String, String> values) {
        String text(String key) {
            return Optional.ofNullable(values.get(key))
                    .orElseThrow(() -> InputException.of(
                                    "{} is missing. Upload the MTL file of a level 1 product as USGS delivers it.", key)
                            .in(file.name()));
        }

        double number(String key) {
            if (!text(key).matches("[+-]?\\d+\\.?\\d*([eE][+-]?\\d\\d?)?")) {
                throw InputException.of(
                                "{} is {}, which is no number. Upload the file again.", key, Text.quote(text(key)))
                        .in(file.name());
            }
            return Double.parseDouble(text(key));
        }
    }

    private static Scene read(Candidate file, Map<String, InputFile> parts, Metadata about, SceneFile.Request request) {
        List<TiffBand> bands = new ArrayList<>();
        for (String band : request.bands()) {
            String number = (request.variable(band).isEmpty() ? band : request.variable(band)).replaceAll("\\D", "");
            InputFile part = parts.get("B" + number + ".TIF");
            if (part != null) {
                double microns = 1e4 * Planck.C2 / about.number("K2_CONSTANT_BAND_" + number);
                if (!BandNames.fits(request.microns(band), microns)) {
                    throw InputException.of(
                            "its band {} is at {} µm, and the profile takes it for {}, which is not. Correct that band's variable or its band_um.",
                            number,
                            Text.digits(microns, 3),
                            band);
                }
                GeoTiff image = GeoTiff.open(part);
                file.onClose(image::close);
                Band conversion = Band.ofConstants(
                        about.number("K1_CONSTANT_BAND_" + number), about.number("K2_CONSTANT_BAND_" + number));
                bands.add(new TiffBand(
                        new Scene.Channel(band, band, false, conversion),
                        image,
                        0,
                        about.number("RADIANCE_MULT_BAND_" + number),
                        about.number("RADIANCE_ADD_BAND_" + number)));
            }
        }
        if (bands.isEmpty()) {
            throw InputException.of(
                    "this Landsat scene has none of the profile's bands {}. Upload its bands 10 and 11 under landsat8-tirs or landsat9-tirs.",
                    request.bands());
        }
        double time = Dates.of(about.text("DATE_ACQUIRED") + "T" + about.text("SCENE_CENTER_TIME"));
        InputFile angles = parts.get("VZA.TIF");
        if (angles == null) {
            double roll = about.values.containsKey("ROLL_ANGLE") ? about.number("ROLL_ANGLE") : 0;
            file.file()
                    .inventory()
                    .assume(
                            "There is no _VZA.TIF, so the whole scene is taken as seen at its roll angle of {}°, where its edges are 8° further out.",
                            roll);
            return TiffBand.scene(bands, time, (line, column) -> roll);
        }
        Supplier<Scene.ByPixel> zenith =
                new Once<>(() -> zenith(angles, bands.get(0).image()));
        return TiffBand.scene(bands, time, (line, column) -> zenith.get().at(line, column));
    }

    /** The file has hundredths of a degree. */
    private static Scene.ByPixel zenith(InputFile file, GeoTiff scene) {
        try (GeoTiff image = GeoTiff.open(file)) {
            int step = Math.max(1, Math.min(ANGLE_STEP, image.width() / 400));
            Limit.VALUES.check((double) image.height() * image.width() / (step * step), file.name());
            float[][] angles = new float[image.height() / step + 1][image.width() / step + 1];
            image.scan(() -> (band, x, y, counts, length) -> {
                for (int i = Math.floorMod(-x, step); y % step == 0 && i < length; i += step) {
                    angles[y / step][(x + i) / step] = counts[i] / 100f;
                }
            });
            return (line, column) -> angles[(int) ((long) line * image.height() / scene.height()) / step][
                    (int) ((long) column * image.width() / scene.width()) / step];
        }
    }
}
