package radcal.pipeline.matchup.imager;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.content.Satellites;
import radcal.core.format.content.SceneFile;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Scene;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.store.Upload;

/** Reads an upload's scene as its instrument's profile describes it. */
final class SceneRequest implements SceneFile.Request {
    private final Run run;
    private final Upload upload;
    private final ImagerProfile profile;
    private final Collection<String> bands;

    private SceneRequest(Run run, Upload upload, ImagerProfile profile, Collection<String> bands) {
        this.run = run;
        this.upload = upload;
        this.profile = profile;
        this.bands = bands;
    }

    /** Those of some bands that the file has. A scene of another satellite is refused. */
    static List<Scene> read(Run run, Upload upload, ImagerProfile profile, Collection<String> bands, Recognised file) {
        SceneFile scene = file.read(Content.SCENE);
        if (!scene.platform().isEmpty()
                && !profile.platform().isEmpty()
                && !Satellites.plain(scene.platform()).equals(Satellites.plain(profile.platform()))) {
            throw InputException.of(
                            "this is a scene of {}, which does not fit {} on {}. Upload it under that satellite's instrument, or correct imager.platform.",
                            Text.quote(scene.platform()),
                            upload.instrument(),
                            profile.platform())
                    .in(upload.name());
        }
        return file.candidate()
                .file()
                .reading(() -> scene.reader().apply(new SceneRequest(run, upload, profile, bands)));
    }

    @Override
    public Collection<String> bands() {
        return bands;
    }

    @Override
    public String variable(String band) {
        return profile.band(band).variable();
    }

    @Override
    public double[] microns(String band) {
        return profile.band(band).bandUm();
    }

    @Override
    public Optional<String> bandAt(double microns) {
        return Responses.file(run, upload.instrument())
                .flatMap(file -> file.nearest(microns)
                        .flatMap(own -> profile.bands().keySet().stream()
                                .filter(band -> file.nameOf(band, microns(band)).equals(Optional.of(own)))
                                .findFirst()));
    }

    @Override
    public int number(String band) {
        return profile.band(band).number();
    }

    @Override
    public Band conversion(String band) {
        return Imagers.band(run, upload.instrument(), profile, band);
    }

    @Override
    public double perMicron(String band) {
        return profile.perMicron()
                ? 1
                : 1 / Imagers.response(run, upload.instrument(), profile, band).perMicron();
    }

    @Override
    public double utcOffsetHours() {
        return profile.utcOffsetH();
    }

    @Override
    public Optional<InputFile> beside(String name) {
        return run.inputs()
                .partner(Upload.of(
                        upload.function(),
                        upload.instrument(),
                        upload.name().substring(0, upload.name().lastIndexOf('/') + 1) + name));
    }
}
