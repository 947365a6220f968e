package radcal.core.format.imager;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SceneFile;
import radcal.core.format.tiff.GeoTiff;
import radcal.core.matchup.collocation.Scene;

/** SDGSAT-1 TIS level 4: a GeoTIFF of all bands, with two XML files beside it. */
public final class TisScene {
    /** Its scenes wait for a reference, since they serve as none. */
    public static final Format<SceneFile> FORMAT = new Format<>(
            "SDGSAT-1 TIS",
            Content.SCENE,
            file -> Answer.of(file.is(InputFile.Kind.TIFF) && !LandsatReader.isPart(file)),
            file -> new SceneFile("", request -> List.of(read(file, request))),
            TisScene::metadata);

    private static final int BANDS = 3;

    private TisScene() {}

    private static List<String> metadata(String image) {
        String stem = image.replaceFirst("(?i)\\.tiff?(\\.gz)?$", "").replaceFirst(".*/", "");
        return List.of(stem + ".calib.xml", stem + ".meta.xml");
    }

    private static Scene read(Candidate file, SceneFile.Request request) {
        GeoTiff image = GeoTiff.open(file.file());
        file.onClose(image::close);
        if (file.named("(.*/)?KX10_(?!TIS).*") || (image.bands() < BANDS && !file.named("(.*[^a-z])?TIS[^a-z].*"))) {
            throw InputException.of(
                    "this GeoTIFF of {} is no scene of SDGSAT-1 TIS, and has no Landsat product's name. Restore its name as it was delivered, or save it as CF netCDF with its units and its time.",
                    Text.count(image.bands(), "band"));
        }
        List<TisXml> xml = file.beside(metadata(file.file().name())).stream()
                .map(TisXml::read)
                .toList();
        double time = xml.get(1).time() - 3600 * request.utcOffsetHours();
        file.file()
                .inventory()
                .assume(
                        "The time in meta.xml is taken as {} hours ahead of UTC, as imager.utc_offset_h says.",
                        request.utcOffsetHours());
        Matcher day = Pattern.compile("_(\\d{8})_").matcher(file.file().name());
        if (day.find() && Math.abs(Times.ofDigits(day.group(1)) + Times.DAY / 2.0 - time) > Times.DAY) {
            throw InputException.of(
                    "meta.xml gives the time {}, and the scene's name the day {}. Upload the XML files that belong to this scene.",
                    Times.iso(time),
                    day.group(1));
        }
        List<TiffBand> bands = request.bands().stream()
                .map(band -> {
                    int number = request.number(band);
                    if (number < 1 || number > image.bands()) {
                        throw InputException.of(
                                "the TIFF has {}, and the profile puts {} at number {}. Upload the file with all bands, or correct the profile.",
                                Text.count(image.bands(), "band"),
                                band,
                                number);
                    }
                    double[] line = xml.get(0).calibration(number);
                    return new TiffBand(
                            new Scene.Channel(band, band, false, request.conversion(band)),
                            image,
                            number - 1,
                            line[0],
                            line[1]);
                })
                .toList();
        double roll = xml.get(1).roll();
        return TiffBand.scene(bands, time, (line, column) -> roll);
    }
}
