package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.GeoScene;
import radcal.core.matchup.Pair;
import radcal.core.matchup.SounderPairs;
import radcal.core.matchup.SpectralMatch;
import radcal.core.omb.Sounding;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.TimeIndex;
import radcal.pipeline.matchup.sounder.ListedGranule;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Warning;

/** A geostationary scene: listed as a reference for finer imagers, and itself compared with the sounders that passed under it. */
public final class GeoSceneJob {
    static final TimeIndex<Listed> INDEX = new TimeIndex<>("scenes", 900, Listed.class);

    /** What a finer imager knows of a scene without opening it. */
    record Listed(String digest, GeoScene.Extent extent) implements TimeIndex.Entry {}

    /** With the share of a response that a sounder covers, for each reference and band where that is too little. */
    private record Result(GeoScene.Extent extent, Optional<Map<String, Double>> refusedCoverage) {}

    private GeoSceneJob() {}

    public static String run(Run run, ArrayFile file) {
        ImagerProfile profile = run.profile().imager();
        String platform = AgriReader.platform(file);
        List<String> bands = profile.bands().keySet().stream()
                .filter(band -> band.startsWith("ch") && AgriReader.has(file, band))
                .toList();
        if (bands.isEmpty()
                || !(platform.isEmpty() || profile.platform().isEmpty() || platform.equals(profile.platform()))) {
            throw InputException.of(
                    "this is an AGRI scene of {} with {}, which does not fit {}. Upload it under in/matchup/{}-agri/.",
                    Text.quote(platform),
                    file.names().stream()
                            .filter(name -> name.contains("NOMChannel"))
                            .toList(),
                    run.instrument(),
                    platform.equals("FY4B") ? "fy4b" : "fy4a");
        }
        GeoScene scene = AgriReader.read(file, bands);
        run.inputs().found("an AGRI scene with " + Text.named("band", bands), scene.lineTimes());
        INDEX.add(run, scene.lineTimes(), new Listed(run.inputs().digest(), scene.extent()));
        MatchupsTable table = new MatchupsTable();
        Conclusions conclusions = new Conclusions(run);
        Map<String, Double> refused = new TreeMap<>();
        for (String reference : profile.references()) {
            Map<String, Comparison> comparisons = new TreeMap<>();
            List<Pair> pairs = pairs(run, scene, bands, reference, comparisons, refused);
            if (!pairs.isEmpty()) {
                conclusions.addScene(reference, comparisons, pairs, table);
            }
        }
        run.outputs().result(new Result(scene.extent(), Optional.of(refused).filter(some -> !some.isEmpty())));
        if (conclusions.isEmpty()) {
            return Text.of(
                    "Listed as a reference scene of {}; no footprint of {} matches it so far.",
                    Times.iso(scene.extent().start()),
                    profile.references());
        }
        table.writeTo(run.outputs());
        return conclusions.verdict();
    }

    /** The pairs with one sounder's footprints. Each band is entered in {@code comparisons} or in {@code refused}. */
    private static List<Pair> pairs(
            Run run,
            GeoScene scene,
            List<String> bands,
            String reference,
            Map<String, Comparison> comparisons,
            Map<String, Double> refused) {
        ImagerProfile profile = run.profile().imager();
        List<Pair> pairs = new ArrayList<>();
        ListedGranule.INDEX
                .find(run, reference, scene.lineTimes(), profile.largestSeconds())
                .forEach((upload, listed) -> {
                    boolean visible = listed.places().stream()
                            .anyMatch(place -> scene.extent().projection().zenith(place) < 90);
                    (visible ? run.inputs().partner(upload) : Optional.<InputFile>empty()).ifPresent(granule -> {
                        try (ArrayFile file = ArrayFile.open(granule)) {
                            Sounding sounding = SoundingReader.read(
                                    file,
                                    Imagers.profile(run, reference).sounder().modelWavenumbers());
                            for (String name : bands) {
                                SpectralResponse response = Imagers.response(run, name);
                                double coverage = SounderPairs.coverage(response, sounding);
                                if (coverage >= profile.leastCoverage()) {
                                    Band band = comparisons
                                            .computeIfAbsent(
                                                    name,
                                                    unused -> new Comparison(
                                                            Imagers.band(run, name),
                                                            Map.of(),
                                                            SpectralMatch.IDENTITY,
                                                            profile.largestRstd(),
                                                            profile.largestZenithDeg()))
                                            .band();
                                    pairs.addAll(SounderPairs.of(
                                            scene,
                                            name,
                                            band,
                                            response,
                                            sounding,
                                            profile.largestSeconds(),
                                            profile.largestPathChange()));
                                } else {
                                    run.warn(
                                            Warning.RESPONSE_NOT_COVERED,
                                            "Against {}, {}",
                                            reference,
                                            Refits.uncovered(name, coverage, profile));
                                    refused.put(reference + "/" + name, coverage);
                                }
                            }
                        }
                    });
                });
        return pairs;
    }
}
