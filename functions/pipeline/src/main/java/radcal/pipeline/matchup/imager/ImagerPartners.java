package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.content.Recognised;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.Place;
import radcal.core.matchup.collocation.Outline;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.SceneLevel;
import radcal.core.matchup.collocation.ScenePairs;
import radcal.pipeline.job.Run;
import radcal.pipeline.store.Upload;

/** A scene's pairs with other imagers' scenes. Each place counts once, with the partner that saw it nearest in time. */
final class ImagerPartners {
    /** Responses whose centres differ by more than this share need a spectral match. */
    private static final double SAME_BAND = 0.001;

    private final Run run;

    private final List<String> used = new ArrayList<>();

    /** The first of the uploads that gave pairs, and all of them. */
    private record Partners(String partner, List<String> partners) {}

    ImagerPartners(Run run) {
        this.run = run;
    }

    /** Each band that has pairs is entered in {@code comparisons}. */
    List<Pair> pairs(List<Scene> scenes, String reference, Map<String, Comparison> comparisons) {
        Map<Upload, SceneJob.Listed> listed = SceneJob.INDEX.find(
                run, reference, Scene.moments(scenes), run.profile().imager().largestSeconds(), Outline.of(scenes));
        return scenes.stream()
                .flatMap(scene -> pairs(scene, listed, reference, comparisons).stream())
                .toList();
    }

    private List<Pair> pairs(
            Scene scene, Map<Upload, SceneJob.Listed> listed, String reference, Map<String, Comparison> comparisons) {
        Outline outline = Outline.of(List.of(scene));
        double seconds = run.profile().imager().largestSeconds();
        Map<String, String> partnerBands = new TreeMap<>();
        scene.channels()
                .forEach(channel -> Imagers.referenceBand(run, reference, channel.name())
                        .ifPresent(band -> partnerBands.put(channel.name(), band)));
        List<Map.Entry<Upload, SceneJob.Listed>> candidates = listed.entrySet().stream()
                .filter(one -> !one.getValue().digest().equals(run.inputs().digest())
                        && one.getValue()
                                .outline()
                                .filter(other -> !outline.meets(other, seconds))
                                .isEmpty())
                .sorted(Comparator.comparingDouble(one ->
                        one.getValue().outline().map(outline::secondsFrom).orElse(0.0)))
                .toList();
        // The scenes that have given pairs, by band.
        Map<String, List<Scene>> taken = new HashMap<>();
        List<Recognised> open = new ArrayList<>();
        List<Pair> pairs = new ArrayList<>();
        try {
            for (Map.Entry<Upload, SceneJob.Listed> candidate : candidates) {
                List<String> bands = partnerBands.keySet().stream()
                        .filter(band -> (candidate.getValue().bands().isEmpty()
                                        || candidate.getValue().bands().contains(partnerBands.get(band)))
                                && !scene.grid().lattice(9).stream()
                                        .allMatch(place -> isTaken(scene, taken.getOrDefault(band, List.of()), place)))
                        .toList();
                Optional<InputFile> file =
                        bands.isEmpty() ? Optional.empty() : run.inputs().partner(candidate.getKey());
                if (file.isPresent()) {
                    open.add(run.inputs().recognised(candidate.getKey(), file.get()));
                    List<Scene> others = SceneRequest.read(
                            run,
                            candidate.getKey(),
                            Imagers.profile(run, reference).imager(),
                            bands.stream()
                                    .map(band -> requireNonNull(partnerBands.get(band)))
                                    .distinct()
                                    .toList(),
                            open.get(open.size() - 1));
                    int before = pairs.size();
                    for (Scene other : others.stream()
                            .filter(run.profile().imager().criteria()::isDated)
                            .sorted(Comparator.comparingDouble(one -> Math.abs(
                                    one.times().getAverage() - scene.times().getAverage())))
                            .toList()) {
                        List<ScenePairs.Wanted> wanted = bands.stream()
                                .flatMap(band -> other
                                        .channel(requireNonNull(partnerBands.get(band)))
                                        .map(channel -> wanted(scene, reference, band, channel, comparisons))
                                        .stream())
                                .toList();
                        List<Pair> found =
                                ScenePairs.of(
                                                scene,
                                                other,
                                                wanted,
                                                run.profile().imager().criteria())
                                        .stream()
                                        .filter(pair -> !isTaken(
                                                scene,
                                                taken.getOrDefault(pair.band(), List.of()),
                                                new Place(pair.latitude(), pair.longitude())))
                                        .toList();
                        found.stream()
                                .map(Pair::band)
                                .distinct()
                                .forEach(band -> taken.computeIfAbsent(band, unused -> new ArrayList<>())
                                        .add(other));
                        pairs.addAll(found);
                    }
                    note(candidate.getKey(), pairs.size() > before, pairs.isEmpty());
                }
            }
        } finally {
            open.forEach(Recognised::close);
        }
        return pairs;
    }

    private void note(Upload partner, boolean gave, boolean noneSoFar) {
        if (gave && !used.contains(partner.key())) {
            used.add(partner.key());
            run.outputs().result(new Partners(used.get(0), used));
        } else if (noneSoFar) {
            run.warn(
                    Warning.NO_PAIRS,
                    "{} has no pixel that is close enough in time and whose surroundings both images fill.",
                    partner.name());
        }
    }

    /** Whether one of some scenes saw a place in time. */
    private boolean isTaken(Scene scene, List<Scene> earlier, Place place) {
        return earlier.stream()
                .anyMatch(other -> Math.abs(other.time(other.grid().pixel(place))
                                - scene.time(scene.grid().pixel(place)))
                        <= run.profile().imager().largestSeconds());
    }

    private ScenePairs.Wanted wanted(
            Scene scene, String reference, String band, Scene.Channel other, Map<String, Comparison> comparisons) {
        Comparison comparison = comparisons.computeIfAbsent(
                band,
                unused -> Imagers.against(
                                run,
                                reference,
                                band,
                                scene.times(),
                                () -> SceneLevel.sample(
                                        scene, scene.channel(band).orElseThrow()))
                        .apply(scene.times().getMin()));
        Scene.Channel own = scene.channel(band).orElseThrow();
        if (!Imagers.isMatched(comparison)
                && Math.abs(own.band().wavenumber() / other.band().wavenumber() - 1) > SAME_BAND) {
            run.warn(
                    Warning.NO_SPECTRAL_MATCH,
                    "{} and {} of {} are different bands, and there is no spectral match, so their temperatures are compared as they are. The budget has a term for that.",
                    band,
                    other.name(),
                    reference);
        }
        return new ScenePairs.Wanted(
                own, comparison.band(), other, Imagers.referenceConversion(run, reference, band, comparison));
    }
}
