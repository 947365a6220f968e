package radcal.pipeline.matchup;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import radcal.core.format.InputFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.matchup.imager.Gsics;
import radcal.pipeline.matchup.imager.ImagerRules;
import radcal.pipeline.matchup.imager.PairTableJob;
import radcal.pipeline.matchup.imager.Refits;
import radcal.pipeline.matchup.imager.SceneCorrection;
import radcal.pipeline.matchup.imager.SceneJob;
import radcal.pipeline.matchup.imager.TableCorrection;
import radcal.pipeline.matchup.sounder.Backgrounds;
import radcal.pipeline.matchup.sounder.BiasRules;
import radcal.pipeline.matchup.sounder.Era5Job;
import radcal.pipeline.matchup.sounder.GranuleCorrection;
import radcal.pipeline.matchup.sounder.OmbMonitor;
import radcal.pipeline.matchup.sounder.OverpassMonitor;
import radcal.pipeline.matchup.sounder.ShiftMonitor;
import radcal.pipeline.matchup.sounder.ShiftRules;
import radcal.pipeline.matchup.sounder.SounderJob;
import radcal.pipeline.profile.Profile;

/** Sends a matchup upload where its content belongs. */
public final class MatchupJob implements Job {
    @Override
    public String name() {
        return "matchup";
    }

    @Override
    public List<String> sections() {
        return List.of("imager", "sounder");
    }

    @Override
    public Verdict run(Run run) {
        try (Recognised file = run.inputs().recognised()) {
            if (file.holds(Content.SOUNDING)) {
                return SounderJob.run(run, file);
            }
            if (file.holds(Content.BACKGROUND)) {
                return Verdict.of(Backgrounds.run(run));
            }
            if (file.holds(Content.REANALYSIS)) {
                return Verdict.of(Era5Job.run(run));
            }
            if (file.holds(Content.SCENE)) {
                return SceneJob.run(run, file);
            }
            if (file.holds(Content.SCENE_GEOMETRY)) {
                return Verdict.of(
                        "This is AGRI's geometry file, which is not needed: angles are computed from the projection.");
            }
            if (file.holds(Content.SCENE_PART)) {
                return Verdict.of(SceneJob.part(run));
            }
            return file.holds(Content.SCENE_METADATA)
                    ? Verdict.of(SceneJob.metadata(run))
                    : PairTableJob.run(run, file.read(Content.PAIRS));
        }
    }

    /** Writes a table, a scene or a sounder's granule with the published correction applied; an imager's may name its reference. */
    public static Applied apply(Run run, Optional<String> reference, Path output) {
        InputFile input = run.inputs().file();
        return input.reading(() -> {
            try (Recognised file = run.inputs().recognised()) {
                if (file.holds(Content.SOUNDING)) {
                    return GranuleCorrection.apply(run, file, output);
                }
                if (file.holds(Content.SCENE)) {
                    return SceneCorrection.apply(run, reference, file, output);
                }
                return TableCorrection.apply(run, reference, file.read(Content.PAIRS), output);
            }
        });
    }

    @Override
    public List<KindRules<?>> kinds(Profile profile) {
        List<KindRules<?>> kinds =
                new ArrayList<>(profile.has("imager") ? ImagerRules.of(profile.imager()) : List.of());
        if (profile.has("sounder")) {
            kinds.add(new BiasRules());
            kinds.add(new ShiftRules());
        }
        return kinds;
    }

    @Override
    public void publish(Run run, Set<String> ledgers) {
        TimeIndex.publish(run, ledgers);
        Refits.publish(run, ledgers);
        Gsics.publish(run, ledgers);
        OmbMonitor.publish(run, ledgers);
        OverpassMonitor.publish(run, ledgers);
        ShiftMonitor.publish(run, ledgers);
    }
}
