package radcal.pipeline.matchup;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.sounder.BackgroundReader;
import radcal.core.format.sounder.Era5Reader;
import radcal.core.format.sounder.SoundingReader;
import radcal.pipeline.engine.Applied;
import radcal.pipeline.engine.Job;
import radcal.pipeline.engine.KindRules;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.TimeIndex;
import radcal.pipeline.matchup.imager.FineSceneJob;
import radcal.pipeline.matchup.imager.GeoSceneJob;
import radcal.pipeline.matchup.imager.Gsics;
import radcal.pipeline.matchup.imager.ImagerRules;
import radcal.pipeline.matchup.imager.PairTableJob;
import radcal.pipeline.matchup.imager.Refits;
import radcal.pipeline.matchup.imager.TableCorrection;
import radcal.pipeline.matchup.sounder.BiasRules;
import radcal.pipeline.matchup.sounder.Era5Job;
import radcal.pipeline.matchup.sounder.GranuleCorrection;
import radcal.pipeline.matchup.sounder.OmbMonitor;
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
    public String run(Run run) {
        InputFile input = run.inputs().file();
        return switch (input.kind()) {
            case HDF5, CLASSIC -> array(run);
            case TIFF -> FineSceneJob.run(run);
            case XML -> FineSceneJob.companion(run);
            case ZIP -> input.isWorkbook() ? PairTableJob.run(run) : Era5Job.run(run);
            default -> {
                if (input.name().matches("(?i).*\\.(nc4?|h5|hdf5?|tiff?|mat)(\\.gz)?")) {
                    throw ArrayFile.notAnArray(input);
                }
                yield PairTableJob.run(run);
            }
        };
    }

    private static String array(Run run) {
        try (ArrayFile file = ArrayFile.open(run.inputs().file())) {
            if (SoundingReader.recognises(file)) {
                return SounderJob.run(run, file);
            }
            if (BackgroundReader.recognises(file)) {
                return SounderJob.background(run);
            }
            if (AgriReader.recognises(file)) {
                return GeoSceneJob.run(run, file);
            }
            if (AgriReader.isGeometry(file)) {
                return "This is AGRI's geometry file, which is not needed: angles are computed from the projection.";
            }
            if (Era5Reader.recognises(file)) {
                return Era5Job.run(run);
            }
            throw SoundingReader.unrecognised(file);
        }
    }

    /** Writes a table or a sounder's granule with the published correction applied; an imager's may name its reference. */
    public static Applied apply(Run run, Optional<String> reference, Path output) {
        InputFile input = run.inputs().file();
        return input.reading(() -> {
            if (!input.isArray()) {
                return TableCorrection.apply(run, reference, output);
            }
            try (ArrayFile file = ArrayFile.open(input)) {
                return GranuleCorrection.apply(run, file, output);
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
        ShiftMonitor.publish(run, ledgers);
    }
}
