package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.content.Recognised;
import radcal.core.format.imager.TisScene;
import radcal.core.format.imager.TisXml;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.collocation.Outline;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.SceneLevel;
import radcal.pipeline.job.Parts;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.ImagerProfile;

/** An imager's scene: listed as a reference for other imagers, and itself compared with each of its references. */
public final class SceneJob {
    static final TimeIndex<Listed> INDEX = new TimeIndex<>("scenes", 900, Listed.class);

    private static final Pattern METADATA = Pattern.compile("(?is).*\\.(calib|meta)\\.xml");

    /** What another imager knows of a scene without opening it. An earlier release listed neither outline nor bands. */
    record Listed(String digest, Optional<Outline> outline, List<String> bands) implements TimeIndex.Entry {}

    private record Described(Outline outline, SortedMap<String, SceneLevel> scene) {}

    private SceneJob() {}

    /** An XML file of a scene. */
    public static String metadata(Run run) {
        run.profile().imager();
        if (!METADATA.matcher(run.inputs().upload().name()).matches()) {
            throw InputException.of(
                    "an XML file must belong to a scene. Name it <scene>.calib.xml or <scene>.meta.xml, beside <scene>.tiff.");
        }
        TisXml.read(run.inputs().file());
        return part(run);
    }

    /** Any file of a scene that is no scene by itself. */
    public static String part(Run run) {
        run.profile().imager();
        run.inputs().found("a scene's metadata");
        return "This file belongs to a scene, whose own result has the outcome.";
    }

    public static Verdict run(Run run, Recognised file) {
        ImagerProfile profile = run.profile().imager();
        run.inputs().found("an imager's scene");
        List<Scene> scenes = SceneRequest.read(
                run, run.inputs().upload(), profile, profile.bands().keySet(), file);
        Parts parts = new Parts(run);
        Described described =
                parts.of("levels", Described.class, () -> new Described(Outline.of(scenes), levels(run, scenes)));
        Outline outline = described.outline;
        SortedMap<String, SceneLevel> levels = described.scene;
        double[] times = Scene.moments(scenes);
        String words = levels.entrySet().stream()
                .map(band -> Text.of(
                        "{} at a mean of {} K in {}",
                        band.getKey(),
                        Text.digits(band.getValue().meanK(), 7),
                        Text.count(band.getValue().pixels(), "pixel")))
                .collect(Collectors.joining(", "));
        run.inputs()
                .found(
                        Text.of(
                                "an imager's scene of {} × {} pixels, as {}, with {}",
                                scenes.get(0).grid().lines(),
                                scenes.get(0).grid().columns(),
                                file.format().name(),
                                words),
                        times);
        run.outputs().result(described);
        List<Scene> dated = scenes.stream().filter(profile.criteria()::isDated).toList();
        if (dated.isEmpty()) {
            run.outputs().usable(false);
            return Verdict.of(Text.of(
                    "There is no pair, since the file gives only a start and an end, {} minutes apart, and a pair must be within {} s. Add a time for each line. It has {}.",
                    Math.round(scenes.get(0).timing().doubt() / 30),
                    profile.largestSeconds(),
                    words));
        }
        INDEX.add(run, times, new Listed(run.inputs().digest(), Optional.of(outline), List.copyOf(levels.keySet())));
        MatchupsTable table = new MatchupsTable();
        PairBudgets budgets = new PairBudgets(run, PairBudgets.Source.SCENES);
        Conclusions conclusions = new Conclusions(run, budgets);
        SounderPartners sounders = new SounderPartners(run, budgets, parts);
        ImagerPartners imagers = new ImagerPartners(run);
        for (String reference : profile.references()) {
            Map<String, Comparison> comparisons = new TreeMap<>();
            boolean imager = Imagers.profile(run, reference).has("imager");
            List<Pair> pairs = imager
                    ? imagers.pairs(dated, reference, comparisons)
                    : sounders.pairs(dated, reference, comparisons);
            if (pairs.stream().anyMatch(pair -> Double.isNaN(pair.monitoredZenith() + pair.referenceZenith()))) {
                run.warn(
                        Warning.PATH_NOT_CHECKED,
                        "This scene or its partner of {} has no satellite zenith angle, so both are taken to look through as much air. Where they do not, that can cost 1 K, so the budget has a term for it. Add a variable with the standard_name sensor_zenith_angle.",
                        reference);
            }
            if (!pairs.isEmpty()) {
                conclusions.addScene(reference, comparisons, pairs, table);
            }
        }
        parts.keep();
        if (!conclusions.isEmpty()) {
            table.writeTo(run.outputs());
            return conclusions.conclude();
        }
        if (file.format().equals(TisScene.FORMAT)) {
            throw new Waiting(
                    "Waiting for a scene under in/matchup/{}/ that covers this one within {} s of {}.",
                    Imagers.firstReference(run),
                    profile.largestSeconds(),
                    Times.iso(outline.start()));
        }
        return Verdict.of(Text.of(
                "Listed as a reference scene of {}, with {}{}.",
                Times.iso(outline.start()),
                words,
                profile.references().isEmpty()
                        ? ""
                        : Text.of(
                                "; no footprint or scene of {} matches it so far{}",
                                profile.references(),
                                sounders.whyNone())));
    }

    /** Those of the bands that have values. A wrong unit would give every pair a wrong temperature. */
    static SortedMap<String, SceneLevel> levels(Run run, List<Scene> scenes) {
        SortedMap<String, SceneLevel> levels = SceneLevel.of(scenes);
        List<String> empty = scenes.stream()
                .flatMap(scene -> scene.channels().stream()
                        .filter(channel ->
                                requireNonNull(levels.get(channel.name())).pixels() == 0)
                        .map(channel -> Text.of(
                                "no pixel of {} has a usable value: {}",
                                channel.name(),
                                scene.pixels().whyNone(channel))))
                .distinct()
                .toList();
        levels.values().removeIf(level -> level.pixels() == 0);
        if (levels.isEmpty()) {
            throw InputException.of("{}. Upload a scene with data.", String.join("; ", empty));
        }
        empty.forEach(why -> run.warn(Warning.BAND_EMPTY, "A band is left out, since {}.", why));
        levels.forEach((band, level) -> {
            if (level.meanK() < 150 || level.meanK() > 400) {
                throw InputException.of(
                        "{} has a mean brightness temperature of {} K, which no scene has. Check its units, and that its fill value is declared.",
                        band,
                        Text.digits(level.meanK(), 4));
            }
        });
        return levels;
    }
}
