package radcal.pipeline.matchup.sounder;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.pipeline.job.Run;
import radcal.pipeline.store.Upload;

/** How a granule and its background find each other by name: {@code x.nc} has {@code x.nc.background.nc} or {@code x.background.nc}. */
public final class Backgrounds {
    static final String ENDING = ".background.nc";

    private Backgrounds() {}

    private static String unpacked(String name) {
        return name.replaceFirst("\\.gz$", "");
    }

    private static Stream<String> names(String granule) {
        return Stream.of(granule, unpacked(granule), unpacked(granule).replaceFirst("\\.[^./]+$", ""))
                .distinct()
                .flatMap(stem -> Stream.of(stem + ENDING, stem + ENDING + ".gz"));
    }

    private static Upload beside(Run run, String name) {
        return Upload.of(run.inputs().upload().function(), run.instrument(), name);
    }

    /** That of a run's granule. The run is repeated when one arrives. */
    static Optional<InputFile> of(Run run) {
        return names(run.inputs().upload().name())
                .flatMap(name -> run.inputs().partner(beside(run, name)).stream())
                .findFirst();
    }

    /** The run of a background itself. */
    public static String run(Run run) {
        run.profile().sounder();
        run.inputs().found("a sounder's simulated background");
        Upload upload = run.inputs().upload();
        if (!unpacked(upload.name()).endsWith(ENDING)) {
            throw InputException.of(
                    "this is a background without observations. Name it <granule's name>{}, beside its granule.",
                    ENDING);
        }
        String stem =
                unpacked(upload.name()).substring(0, unpacked(upload.name()).length() - ENDING.length());
        List<String> candidates = Stream.of("", ".nc", ".gz", ".nc4", ".nc.gz", ".h5", ".HDF", ".hdf", ".bufr", ".bin")
                .map(ending -> stem + ending)
                .toList();
        Optional<String> granule = candidates.stream()
                .filter(name ->
                        run.ledgers().store().head(beside(run, name).key()).isPresent())
                .findFirst();
        if (granule.isEmpty()) {
            candidates.forEach(name -> run.inputs().partner(beside(run, name)));
            run.warn(
                    Warning.GRANULE_ABSENT,
                    "There is no granule {} beside this background so far. Upload it, or correct this file's name.",
                    stem);
        }
        return Text.of("This is the background of {}, whose own result has the outcome.", granule.orElse(stem));
    }
}
