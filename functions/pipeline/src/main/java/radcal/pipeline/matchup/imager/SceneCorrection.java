package radcal.pipeline.matchup.imager;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.format.content.Recognised;
import radcal.core.format.imager.cf.SceneWriter;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.core.matchup.collocation.Scene;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;

/** Applies an imager's published correction to a scene, each line at its own time and each pixel at its own local time. */
public final class SceneCorrection {
    private SceneCorrection() {}

    /** Against a reference, or else the first of the profile's that has a correction. */
    public static Applied apply(Run run, Optional<String> wanted, Recognised file, Path output) {
        if (file.candidate().arrays(arrays -> arrays.attributes().has(SceneWriter.VERSIONS))) {
            throw InputException.of("the scene has been corrected already. Give the original.");
        }
        ImagerProfile profile = run.profile().imager();
        List<Scene> scenes = SceneRequest.read(
                run, run.inputs().upload(), profile, profile.bands().keySet(), file);
        SceneJob.levels(run, scenes);
        Corrector corrector = new Corrector(
                run,
                wanted,
                Arrays.stream(Scene.moments(scenes)).filter(Double::isFinite).summaryStatistics());
        List<Optional<Corrector.Step>> all = scenes.stream()
                .flatMap(scene -> steps(scene, corrector).stream())
                .flatMap(List::stream)
                .toList();
        List<Corrector.Step> used = all.stream().flatMap(Optional::stream).toList();
        Applied applied = corrector.applied("line", all.size(), used.size());
        SceneWriter.write(
                output,
                scenes,
                Map.of(
                        "source",
                        Software.VERSION,
                        "uncertainty_budget",
                        scenes.stream()
                                .flatMap(scene -> scene.channels().stream()
                                        .flatMap(channel -> corrector
                                                .at(
                                                        channel.name(),
                                                        scene.times().getMax())
                                                .map(step -> channel.name() + ": " + step.budget())
                                                .stream()))
                                .distinct()
                                .collect(Collectors.joining("; ")),
                        SceneWriter.VERSIONS,
                        used.stream()
                                .map(step -> step.version().id())
                                .distinct()
                                .collect(Collectors.joining(" "))),
                scene -> change(run, scene, steps(scene, corrector)));
        return applied;
    }

    /** By channel and line. */
    private static List<List<Optional<Corrector.Step>>> steps(Scene scene, Corrector corrector) {
        return scene.channels().stream()
                .map(channel -> Arrays.stream(scene.timing().lines())
                        .mapToObj(time -> corrector.at(channel.name(), time))
                        .toList())
                .toList();
    }

    private static SceneWriter.Change change(Run run, Scene scene, List<List<Optional<Corrector.Step>>> steps) {
        List<Band> bands = scene.channels().stream()
                .map(channel -> Imagers.band(run, channel.name()).effective())
                .toList();
        return (c, line, column, values, uncertainties) -> {
            Optional<Corrector.Step> step = steps.get(c).get(line);
            Scene.Channel channel = scene.channels().get(c);
            Band band = bands.get(c);
            // A file's own conversion may be in another unit than the profile's.
            double unit = band.unit() / channel.band().unit();
            for (int i = 0; i < values.length; i++) {
                if (step.isEmpty() || Float.isNaN(values[i])) {
                    values[i] = Float.NaN;
                    uncertainties[i] = Float.NaN;
                    continue;
                }
                double longitude = step.get().curves().localTimes().isPresent()
                        ? scene.grid().place(line, column + i).longitude()
                        : Double.NaN;
                Correction.Corrected corrected = step.get()
                        .apply(
                                channel.kelvin() ? band.radiance(values[i]) : unit * values[i],
                                band,
                                scene.timing().at(line, column + i),
                                longitude,
                                step.get().curves().zenithBias().isPresent()
                                                && scene.zenith().isPresent()
                                        ? scene.zenith().get().at(line, column + i)
                                        : Double.NaN);
                values[i] = (float)
                        (channel.kelvin() ? band.temperature(corrected.radiance()) : corrected.radiance() / unit);
                uncertainties[i] = (float)
                        (step.get().uncertainty(corrected, band) / (channel.kelvin() ? band.slope(values[i]) : unit));
            }
        };
    }
}
