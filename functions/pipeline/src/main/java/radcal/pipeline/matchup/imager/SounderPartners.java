package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.internal.format.Content;
import radcal.core.internal.readers.Recognised;
import radcal.core.internal.scene.FootprintPairs;
import radcal.core.internal.scene.Outline;
import radcal.core.internal.scene.Scene;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.SounderPairs;
import radcal.core.omb.Sounding;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Run;
import radcal.pipeline.matchup.sounder.Granules;
import radcal.pipeline.matchup.sounder.ListedGranule;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.profile.Warning;

/** A scene's pairs with the footprints of the sounders that passed over it. */
final class SounderPartners {
    private final Run run;
    private final Scene scene;
    private final Outline outline;
    private final Map<String, Double> refused = new TreeMap<>();

    /** The share of a response that a sounder covers, for each reference and band where that is too little. */
    private record Refused(Map<String, Double> refusedCoverage) {}

    SounderPartners(Run run, Scene scene, Outline outline) {
        this.run = run;
        this.scene = scene;
        this.outline = outline;
    }

    /** Each band that has pairs is entered in {@code comparisons}. */
    List<Pair> pairs(String reference, Map<String, Comparison> comparisons) {
        ImagerProfile profile = run.profile().imager();
        SounderProfile sounder = Imagers.profile(run, reference).sounder();
        Map<List<Object>, Pair> pairs = new LinkedHashMap<>();
        ListedGranule.near(run, reference, scene.lineTimes(), profile.largestSeconds())
                .forEach((upload, listed) -> Optional.of(upload)
                        .filter(unused -> listed.mayReach(outline))
                        .flatMap(run.inputs()::partner)
                        .ifPresent(granule -> {
                            try (Recognised file = run.inputs().recognised(upload, granule)) {
                                Sounding sounding = Granules.read(
                                        file.read(Content.SOUNDING), reference, Imagers.profile(run, reference));
                                List<Pair> found = FootprintPairs.of(
                                        scene,
                                        covered(reference, sounding, comparisons),
                                        sounding,
                                        sounder.footprintKm(),
                                        profile.criteria());
                                // Granules that overlap have some footprints in common.
                                found.forEach(pair -> pairs.putIfAbsent(
                                        List.of(
                                                pair.band(),
                                                Math.round(pair.time()),
                                                Math.round(1000 * pair.latitude()),
                                                Math.round(1000 * pair.longitude())),
                                        pair));
                                if (!found.isEmpty()) {
                                    ListedGranule.served(run, upload);
                                }
                            }
                        }));
        return List.copyOf(pairs.values());
    }

    private List<FootprintPairs.Wanted> covered(
            String reference, Sounding sounding, Map<String, Comparison> comparisons) {
        ImagerProfile profile = run.profile().imager();
        List<FootprintPairs.Wanted> bands = new ArrayList<>();
        for (Scene.Channel channel : scene.channels()) {
            SpectralResponse response = Imagers.response(run, channel.name());
            double coverage = SounderPairs.coverage(response, sounding);
            if (coverage >= profile.leastCoverage()) {
                bands.add(new FootprintPairs.Wanted(
                        channel,
                        comparisons
                                .computeIfAbsent(channel.name(), name -> Imagers.direct(run, name))
                                .band(),
                        response));
            } else {
                run.warn(
                        Warning.RESPONSE_NOT_COVERED,
                        "Against {}, {}",
                        reference,
                        Refits.uncovered(channel.name(), coverage, profile));
                refused.put(reference + "/" + channel.name(), coverage);
                run.outputs().result(new Refused(refused));
            }
        }
        return bands;
    }
}
