package radcal.core.format.content;

import java.util.List;
import radcal.core.blackbody.Buoy;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.nonlinearity.spectrometer.Scan;

/**
 * A kind of content, which several formats may hold. A job asks for one of these, and so need not know the formats.
 *
 * @param <T> what a reader makes of it
 * @param functions those that take it; none for what radcal knows and does not take
 * @param place where it belongs, as a sentence
 */
@SuppressWarnings("UnusedTypeParameter") // It ties a job's request to what the reader returns.
public record Content<T>(String name, List<String> functions, String place) {
    private static final List<String> MATCHUP = List.of("matchup");
    private static final String SOUNDER = "Upload it under in/matchup/<sounder>/.";
    private static final String IMAGER = "Upload it under in/matchup/<imager>/.";

    public static final Content<ArrayFile> INTERFEROGRAMS =
            new Content<>("interferograms", List.of("lab", "orbit"), "Upload it under in/lab/ or in/orbit/.");
    public static final Content<List<Scan>> SCANS = new Content<>(
            "a spectrometer's scans",
            List.of("lab", "orbit"),
            "Upload it under in/lab/ftir/, alone or beside a table of views.");
    public static final Content<InputFile> TELEMETRY =
            new Content<>("telemetry", List.of("ebb"), "Upload it under in/ebb/<imager>/.");
    public static final Content<InputFile> PAIRS = new Content<>("pairs", MATCHUP, IMAGER);
    public static final Content<SceneFile> SCENE = new Content<>("scene", MATCHUP, IMAGER);
    public static final Content<InputFile> SCENE_PART = new Content<>("part of a scene", MATCHUP, IMAGER);
    public static final Content<Buoy> BUOY =
            new Content<>("a buoy's record", List.of("ebb"), "Upload it under in/ebb/<imager>/.");
    public static final Content<ArrayFile> SCENE_GEOMETRY = new Content<>("scene geometry", MATCHUP, IMAGER);

    public static final Content<InputFile> SCENE_METADATA = new Content<>("scene metadata", MATCHUP, IMAGER);
    public static final Content<SounderFile> SOUNDING = new Content<>("sounding", MATCHUP, SOUNDER);
    public static final Content<ArrayFile> BACKGROUND = new Content<>("background", MATCHUP, SOUNDER);
    public static final Content<InputFile> REANALYSIS = new Content<>("reanalysis", MATCHUP, SOUNDER);
}
