package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.collocation.BandSpectra;
import radcal.core.matchup.collocation.FootprintPairs;
import radcal.core.matchup.collocation.Outline;
import radcal.core.matchup.collocation.Scene;
import radcal.core.omb.Sounding;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.job.Run;
import radcal.pipeline.matchup.sounder.Granules;
import radcal.pipeline.matchup.sounder.ListedGranule;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.store.Upload;

/** A scene's pairs with the footprints of the sounders that passed over it. */
final class SounderPartners {
    private static final int SAMPLED_SPECTRA = 32;

    private final Run run;
    private final PairBudgets budgets;
    private final List<String> reasons = new ArrayList<>();
    private final Map<String, Double> refused = new TreeMap<>();

    /** The share of a response that a sounder covers, for each reference and band where that is too little. */
    private record Refused(Map<String, Double> refusedCoverage) {}

    SounderPartners(Run run, PairBudgets budgets) {
        this.run = run;
        this.budgets = budgets;
    }

    /** Why the footprints in the scenes gave no pairs, as the end of a sentence; blank if there were none. */
    String whyNone() {
        return reasons.stream().distinct().limit(3).map(reason -> "; " + reason).collect(Collectors.joining());
    }

    private void note(Upload granule, FootprintPairs.Found found) {
        ImagerProfile profile = run.profile().imager();
        if (found.inside() > 0 && found.pairs().isEmpty()) {
            reasons.add(Text.of(
                    "{} has {} in it, but {}",
                    granule.name(),
                    Text.count(found.inside(), "footprint"),
                    found.simultaneous() == 0
                            ? Text.of("none within {} s", profile.largestSeconds())
                            : found.samePath() == 0
                                    ? Text.of(
                                            "their paths through the air differ from the imager's by over {} %",
                                            100 * profile.largestPathChange())
                                    : "none has usable values of both instruments all round it"));
        }
    }

    private void weighResponses(
            String reference, List<FootprintPairs.Wanted> bands, Sounding sounding, FootprintPairs.Found found) {
        BandSpectra spectra = new BandSpectra(sounding, found.footprints(), SAMPLED_SPECTRA);
        bands.stream()
                .filter(band -> found.pairs().stream()
                        .anyMatch(pair -> pair.band().equals(band.channel().name())))
                .forEach(band -> budgets.measure(reference, band.channel(), spectra));
    }

    /** Each band that has pairs is entered in {@code comparisons}. */
    List<Pair> pairs(List<Scene> scenes, String reference, Map<String, Comparison> comparisons) {
        Outline outline = Outline.of(scenes);
        ImagerProfile profile = run.profile().imager();
        SounderProfile sounder = Imagers.profile(run, reference).sounder();
        Map<List<Object>, Pair> pairs = new LinkedHashMap<>();
        ListedGranule.near(run, reference, Scene.moments(scenes), profile.largestSeconds())
                .forEach((upload, listed) -> Optional.of(upload)
                        .filter(unused -> listed.mayReach(outline))
                        .flatMap(run.inputs()::partner)
                        .ifPresent(granule -> {
                            try (Recognised file = run.inputs().recognised(upload, granule)) {
                                Sounding sounding = Granules.read(
                                        file.read(Content.SOUNDING), reference, Imagers.profile(run, reference));
                                List<Pair> found = scenes.stream()
                                        .sorted(Comparator.comparingDouble(scene -> Math.abs(
                                                scene.times().getAverage() - (listed.from() + listed.to()) / 2)))
                                        .flatMap(scene -> {
                                            List<FootprintPairs.Wanted> bands =
                                                    covered(scene, reference, sounding, comparisons);
                                            FootprintPairs.Found some = FootprintPairs.of(
                                                    scene, bands, sounding, sounder.footprintKm(), profile.criteria());
                                            note(upload, some);
                                            weighResponses(reference, bands, sounding, some);
                                            return some.pairs().stream();
                                        })
                                        .toList();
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
            Scene scene, String reference, Sounding sounding, Map<String, Comparison> comparisons) {
        ImagerProfile profile = run.profile().imager();
        List<FootprintPairs.Wanted> bands = new ArrayList<>();
        for (Scene.Channel channel : scene.channels()) {
            SpectralResponse response = Imagers.response(run, channel.name());
            double coverage = BandSpectra.coverage(response, sounding);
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
