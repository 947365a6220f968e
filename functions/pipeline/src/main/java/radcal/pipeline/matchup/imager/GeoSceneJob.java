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
import radcal.core.format.table.Csv;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.GeoScene;
import radcal.core.matchup.Pair;
import radcal.core.matchup.SounderPairs;
import radcal.core.matchup.SpectralMatch;
import radcal.core.omb.Sounding;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Run;
import radcal.pipeline.matchup.Index;
import radcal.pipeline.profile.ImagerProfile;

/** A geostationary scene: listed as a reference for finer imagers, and itself compared with the sounders that passed under it. */
public final class GeoSceneJob {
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
                    run.upload().instrument(),
                    platform.equals("FY4B") ? "fy4b" : "fy4a");
        }
        GeoScene scene = AgriReader.read(file, bands);
        Index.SCENES.add(run, scene.lineTimes(), new Index.Listed(run.digest(), scene.extent(), List.of()));
        run.figure("extent", scene.extent());
        Csv csv = Imagers.csv();
        List<String> verdicts = profile.references().stream()
                .flatMap(reference -> against(run, scene, bands, reference, csv).stream())
                .toList();
        if (verdicts.isEmpty()) {
            return Text.of(
                    "Listed as a reference scene of {}; no footprint of {} matches it so far.",
                    Times.iso(scene.extent().start()),
                    profile.references());
        }
        run.product("matchups.csv", csv.bytes());
        return "Bias " + String.join("; ", verdicts) + ".";
    }

    private static Optional<String> against(Run run, GeoScene scene, List<String> bands, String reference, Csv csv) {
        ImagerProfile profile = run.profile().imager();
        Map<String, Comparison> comparisons = new TreeMap<>();
        List<Pair> pairs = new ArrayList<>();
        Index.SOUNDINGS
                .find(run, reference, scene.lineTimes(), profile.largestSeconds())
                .forEach((upload, listed) -> {
                    boolean visible = listed.places().stream()
                            .anyMatch(place -> scene.extent().projection().zenith(place) < 90);
                    (visible ? run.partner(upload) : Optional.<InputFile>empty()).ifPresent(granule -> {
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
                                    run.warn("Against {}, {}", reference, Refits.uncovered(name, coverage, profile));
                                    run.figureIn("refused_coverage", reference + "/" + name, coverage);
                                }
                            }
                        }
                    });
                });
        return pairs.isEmpty()
                ? Optional.empty()
                : Optional.of(Imagers.concludeScene(run, reference, comparisons, pairs, csv));
    }
}
