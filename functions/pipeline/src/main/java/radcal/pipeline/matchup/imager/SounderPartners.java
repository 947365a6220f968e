package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Parts;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.matchup.sounder.Granules;
import radcal.pipeline.matchup.sounder.ListedGranule;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A scene's pairs with the footprints of the sounders that passed over it. */
final class SounderPartners {
    private static final int SAMPLED_SPECTRA = 32;

    private final Run run;
    private final PairBudgets budgets;
    private final Parts parts;
    private final List<String> reasons = new ArrayList<>();
    private final Map<String, Double> refused = new TreeMap<>();

    /** The share of a response that a sounder covers, for each reference and band where that is too little. */
    private record Refused(Map<String, Double> refusedCoverage) {}

    /** What one granule gives: its pairs, why it has none, each band's term for its response, and the coverage of those that are refused. */
    record Met(List<Pair> pairs, List<String> reasons, Map<String, Double> responseK, Map<String, Double> refused) {}

    SounderPartners(Run run, PairBudgets budgets, Parts parts) {
        this.parts = parts;
        this.run = run;
        this.budgets = budgets;
    }

    /** Why the footprints in the scenes gave no pairs, as the end of a sentence; blank if there were none. */
    String whyNone() {
        return reasons.stream().distinct().limit(3).map(reason -> "; " + reason).collect(Collectors.joining());
    }

    private void note(Upload granule, FootprintPairs.Found found, Met met) {
        ImagerProfile profile = run.profile().imager();
        if (found.inside() > 0 && found.pairs().isEmpty()) {
            met.reasons.add(Text.of(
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
            Met met, List<FootprintPairs.Wanted> bands, Sounding sounding, FootprintPairs.Found found) {
        BandSpectra spectra = new BandSpectra(sounding, found.footprints(), SAMPLED_SPECTRA);
        bands.stream()
                .filter(band -> found.pairs().stream()
                        .anyMatch(pair -> pair.band().equals(band.channel().name())))
                .forEach(band -> met.responseK.merge(
                        band.channel().name(), budgets.responseK(band.channel(), spectra), Math::max));
    }

    /** Each band that has pairs is entered in {@code comparisons}. */
    List<Pair> pairs(List<Scene> scenes, String reference, Map<String, Comparison> comparisons) {
        String settings = Tree.of(Imagers.profile(run, reference).sounder())
                + scenes.stream()
                        .flatMap(scene -> scene.channels().stream())
                        .map(channel -> Responses.digest(run, channel.name()))
                        .collect(Collectors.joining());
        Map<List<Object>, Pair> pairs = new LinkedHashMap<>();
        ListedGranule.near(
                        run,
                        reference,
                        Scene.moments(scenes),
                        run.profile().imager().largestSeconds(),
                        Outline.of(scenes))
                .forEach((upload, listed) -> {
                    if (!run.inputs().follow(upload, listed.digest())) {
                        return;
                    }
                    Met met = parts.of(
                            upload.key() + listed.digest() + settings, Met.class, () -> meet(scenes, upload, listed));
                    reasons.addAll(met.reasons);
                    met.responseK.forEach((band, kelvin) -> {
                        budgets.measured(reference, band, kelvin);
                        comparisons.computeIfAbsent(band, name -> Imagers.direct(run, name));
                    });
                    met.refused.forEach((band, coverage) -> {
                        refused.put(reference + "/" + band, coverage);
                        run.outputs().result(new Refused(refused));
                    });
                    // Granules that overlap have some footprints in common.
                    met.pairs.forEach(pair -> pairs.putIfAbsent(
                            List.of(
                                    pair.band(),
                                    Math.round(pair.time()),
                                    Math.round(1000 * pair.latitude()),
                                    Math.round(1000 * pair.longitude())),
                            pair));
                    if (!met.pairs.isEmpty()) {
                        ListedGranule.served(run, upload);
                    }
                });
        return List.copyOf(pairs.values());
    }

    private Met meet(List<Scene> scenes, Upload upload, ListedGranule listed) {
        Met met = new Met(new ArrayList<>(), new ArrayList<>(), new TreeMap<>(), new TreeMap<>());
        Profile sounder = Imagers.profile(run, upload.instrument());
        try (Recognised file =
                run.inputs().recognised(upload, run.inputs().partner(upload).orElseThrow(Store.Replaced::new))) {
            Sounding sounding = Granules.read(file.read(Content.SOUNDING), upload.instrument(), sounder);
            for (Scene scene : scenes.stream()
                    .sorted(Comparator.comparingDouble(
                            one -> Math.abs(one.times().getAverage() - (listed.from() + listed.to()) / 2)))
                    .toList()) {
                List<FootprintPairs.Wanted> bands = covered(scene, upload.instrument(), sounding, met);
                FootprintPairs.Found found = FootprintPairs.of(
                        scene,
                        bands,
                        sounding,
                        sounder.sounder().footprintKm(),
                        run.profile().imager().criteria());
                note(upload, found, met);
                weighResponses(met, bands, sounding, found);
                met.pairs.addAll(found.pairs());
            }
        }
        return met;
    }

    private List<FootprintPairs.Wanted> covered(Scene scene, String reference, Sounding sounding, Met met) {
        ImagerProfile profile = run.profile().imager();
        List<FootprintPairs.Wanted> bands = new ArrayList<>();
        for (Scene.Channel channel : scene.channels()) {
            SpectralResponse response = Imagers.response(run, channel.name());
            double coverage = BandSpectra.coverage(response, sounding);
            if (coverage >= profile.leastCoverage()) {
                bands.add(new FootprintPairs.Wanted(channel, Imagers.band(run, channel.name()), response));
            } else {
                run.warn(
                        Warning.RESPONSE_NOT_COVERED,
                        "Against {}, {}",
                        reference,
                        Refits.uncovered(channel.name(), coverage, profile));
                met.refused.put(channel.name(), coverage);
            }
        }
        return bands;
    }
}
