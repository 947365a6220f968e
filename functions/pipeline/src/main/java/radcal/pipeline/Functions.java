package radcal.pipeline;

import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.visnow.jlargearrays.ConcurrencyUtils;
import radcal.core.nonlinearity.Mode;
import radcal.pipeline.alerts.Announcer;
import radcal.pipeline.dashboard.Actions;
import radcal.pipeline.dashboard.Silence;
import radcal.pipeline.ebb.EbbJob;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Job;
import radcal.pipeline.lab.LabJob;
import radcal.pipeline.maintenance.Rebuild;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.matchup.MatchupJob;
import radcal.pipeline.orbit.OrbitJob;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The one list of the functions, and the engine fitted with them. */
public final class Functions {
    /** Publishers come before their users. */
    private static final List<Job> JOBS = List.of(new LabJob(), new EbbJob(), new OrbitJob(), new MatchupJob());

    public static final List<String> NAMES = JOBS.stream().map(Job::name).toList();

    static {
        // The jobs already work on all cores, so each transform keeps to its caller's thread.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private Functions() {}

    /** A store's profiles, with a mode that overrides every profile's, or null. */
    public static Profiles profiles(Store store, @Nullable Mode mode) {
        Map<String, List<String>> sections = new LinkedHashMap<>();
        JOBS.forEach(job -> sections.put(job.name(), job.sections()));
        return new Profiles(store, sections, mode);
    }

    /** With {@code waker} taking each upload that must be looked at again because of what another has published. */
    public static Pipeline pipeline(Store store, Consumer<Upload> waker) {
        return new Pipeline(store, JOBS, profiles(store, null), waker);
    }

    /** Writes a local file with an instrument's published correction applied. It stores nothing. */
    public static Applied apply(Store store, String instrument, Path file, Optional<String> reference, Path output) {
        return pipeline(store, upload -> {})
                .aside(
                        Upload.of(new MatchupJob().name(), instrument, String.valueOf(file.getFileName())),
                        Optional.of(file),
                        run -> MatchupJob.apply(run, reference, output));
    }

    /** What local files would give as uploads, with {@code progress} told each as it starts. It stores nothing. */
    public static List<Trial.Finding> check(
            Store store, @Nullable Mode mode, Map<Upload, Path> files, Consumer<Upload> progress) {
        return Trial.of(store, JOBS, profiles(store, mode), files, progress);
    }

    /** With {@code progress} told each upload as it starts, and how many are queued behind it. */
    public static Drain drain(Store store, @Nullable Mode mode, ObjIntConsumer<Upload> progress) {
        return new Drain(
                store,
                JOBS,
                profiles(store, mode),
                progress,
                pipeline -> {
                    Silence.patrol(store, pipeline, Instant.now());
                    announce(store, false);
                },
                Withdrawals::resume);
    }

    /** Makes a store's damaged or missing state again; with {@code dryRun} it changes nothing, and says what it would do. */
    public static Rebuild.Report rebuild(Store store, boolean dryRun) {
        return Rebuild.of(
                store,
                dryRun,
                on -> new Drain(
                        on, JOBS, profiles(on, null), (upload, queued) -> {}, pipeline -> {}, Withdrawals::resume));
    }

    /** Sends the alerts that are owed, and logs what fails. Unless it is {@code patient}, it also tries a receiver that has only just failed. */
    public static void announce(Store store, boolean patient) {
        Announcer.send(store, patient)
                .forEach(unsent ->
                        System.getLogger(Functions.class.getName()).log(System.Logger.Level.WARNING, unsent.words()));
    }

    /** What can be done to a store by hand. */
    public static Actions actions(Store store) {
        return new Actions(
                store,
                pipeline(store, upload -> {}),
                () -> drain(store, null, (upload, queued) -> {}),
                files -> check(store, null, files, upload -> {}));
    }
}
