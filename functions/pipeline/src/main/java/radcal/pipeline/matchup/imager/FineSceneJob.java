package radcal.pipeline.matchup.imager;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.imager.GeoTiff;
import radcal.core.format.imager.TisXml;
import radcal.core.internal.format.Content;
import radcal.core.internal.readers.Recognised;
import radcal.core.matchup.Band;
import radcal.core.matchup.CoarseImage;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.GeoScene;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Pair;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Warning;
import radcal.pipeline.store.Upload;

/** A fine imager's GeoTIFF: once its two XML files and a reference scene are there, it is collocated with that. */
public final class FineSceneJob {
    private static final Pattern COMPANION = Pattern.compile("(?is).*\\.(calib|meta)\\.xml");

    private static final String SCENE = "a fine imager's scene";

    private record Partner(String partner) {}

    private FineSceneJob() {}

    public static String companion(Run run) {
        run.profile().imager();
        if (!COMPANION.matcher(run.inputs().upload().name()).matches()) {
            throw InputException.of(
                    "an XML file must belong to a scene. Name it <scene>.calib.xml or <scene>.meta.xml, beside <scene>.tiff.");
        }
        TisXml.read(run.inputs().file());
        run.inputs().found("a scene's metadata");
        return "This file belongs to a scene, whose own result has the outcome.";
    }

    public static String run(Run run, Recognised scene) {
        ImagerProfile profile = run.profile().imager();
        Upload upload = run.inputs().upload();
        try (GeoTiff image = GeoTiff.open(scene.read(Content.FINE_SCENE))) {
            run.inputs().found(SCENE);
            List<TisXml> xml = scene.companions().stream().map(TisXml::read).toList();
            double time = xml.get(1).time() - 3600 * profile.utcOffsetH();
            run.inputs().found(SCENE, time);
            run.inputs()
                    .file()
                    .inventory()
                    .assume(
                            "The time in meta.xml is taken as {} hours ahead of UTC, as imager.utc_offset_h says.",
                            profile.utcOffsetH());
            Matcher day = Pattern.compile("_(\\d{8})_").matcher(upload.name());
            if (day.find() && Math.abs(Times.ofDigits(day.group(1)) + Times.DAY / 2.0 - time) > Times.DAY) {
                throw InputException.of(
                        "meta.xml gives the time {}, and the scene's name the day {}. Upload the XML files that belong to this scene.",
                        Times.iso(time),
                        day.group(1));
            }
            for (String reference : profile.references()) {
                Optional<String> verdict = collocate(
                        run,
                        image,
                        reference,
                        xml.get(0),
                        time,
                        Math.abs(xml.get(1).roll()));
                if (verdict.isPresent()) {
                    return verdict.get();
                }
            }
            throw new Waiting(
                    "Waiting for a scene under in/matchup/{}/ that covers this one within {} s of {}.",
                    profile.references().get(0),
                    profile.largestSeconds(),
                    Times.iso(time));
        }
    }

    private static Optional<String> collocate(
            Run run, GeoTiff image, String reference, TisXml calibration, double time, double zenith) {
        ImagerProfile profile = run.profile().imager();
        Map<Geostationary, CoarseImage> grids = new HashMap<>();
        Function<GeoScene.Extent, CoarseImage> grid =
                extent -> grids.computeIfAbsent(extent.projection(), projection -> new CoarseImage(image, projection));
        List<Map.Entry<Upload, GeoScene.Extent>> candidates =
                GeoSceneJob.INDEX
                        .find(run, reference, new double[] {time}, profile.largestSeconds())
                        .entrySet()
                        .stream()
                        .map(entry -> Map.entry(entry.getKey(), entry.getValue().extent()))
                        .filter(entry -> grid.apply(entry.getValue()).overlaps(entry.getValue())
                                && time >= entry.getValue().start() - profile.largestSeconds()
                                && time <= entry.getValue().end() + profile.largestSeconds())
                        .sorted(Comparator.comparingDouble(
                                entry -> Math.abs(grid.apply(entry.getValue()).timeIn(entry.getValue()) - time)))
                        .toList();
        for (Map.Entry<Upload, GeoScene.Extent> candidate : candidates) {
            Optional<InputFile> partner = run.inputs().partner(candidate.getKey());
            if (partner.isEmpty()) {
                continue;
            }
            try (ArrayFile file = ArrayFile.open(partner.get())) {
                List<CoarseImage.Channel> channels = channels(run, image, reference, calibration);
                List<Pair> pairs = grid.apply(candidate.getValue())
                        .pairs(
                                AgriReader.read(
                                        file,
                                        channels.stream()
                                                .map(CoarseImage.Channel::referenceName)
                                                .toList()),
                                channels,
                                time,
                                zenith,
                                profile.largestSeconds());
                if (!pairs.isEmpty()) {
                    run.outputs().result(new Partner(candidate.getKey().key()));
                    return Optional.of(conclude(run, reference, pairs));
                }
                run.warn(
                        Warning.NO_PAIRS,
                        "{} has no pixel that is close enough in time and whose 5 × 5 surroundings both images fill.",
                        candidate.getKey().name());
            }
        }
        return Optional.empty();
    }

    private static List<CoarseImage.Channel> channels(Run run, GeoTiff image, String reference, TisXml calibration) {
        ImagerProfile profile = run.profile().imager();
        return profile.bands().entrySet().stream()
                .map(entry -> {
                    int number = entry.getValue().number();
                    if (number < 1 || number > image.bands()) {
                        throw InputException.of(
                                "the TIFF has {}, and the profile puts {} at number {}. Upload the file with all bands, or correct the profile.",
                                Text.count(image.bands(), "band"),
                                entry.getKey(),
                                number);
                    }
                    double[] line = calibration.calibration(number);
                    return new CoarseImage.Channel(
                            entry.getKey(),
                            number - 1,
                            line[0],
                            line[1],
                            entry.getValue().referenceBand(),
                            Band.of(Imagers.referenceResponse(run, reference, entry.getKey()), profile.perMicron()));
                })
                .toList();
    }

    private static String conclude(Run run, String reference, List<Pair> pairs) {
        Map<String, Comparison> comparisons = new TreeMap<>();
        DoubleSummaryStatistics times = pairs.stream().mapToDouble(Pair::time).summaryStatistics();
        pairs.forEach(pair -> comparisons.computeIfAbsent(
                pair.band(), band -> Imagers.againstImager(run, band, times).apply(times.getMin())));
        MatchupsTable table = new MatchupsTable();
        Conclusions conclusions = new Conclusions(run);
        conclusions.addScene(reference, comparisons, pairs, table);
        table.writeTo(run.outputs());
        return conclusions.verdict();
    }
}
