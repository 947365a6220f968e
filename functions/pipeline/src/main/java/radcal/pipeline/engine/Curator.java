package radcal.pipeline.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.monitor.Arrivals;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Warning;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Damaged;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Keyed;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Tree;
import radcal.pipeline.store.Upload;

/** What a user does to a store by hand: takes uploads out and back in, and imports, pins and compares coefficients. */
public final class Curator {
    private final Store store;
    private final Documents documents;
    private final Pipeline pipeline;

    /** The actions that have been done here, and whose consequences may still be running. */
    private final Set<Action> begun = new HashSet<>();

    public Curator(Store store, Pipeline pipeline) {
        this.store = store;
        this.pipeline = pipeline;
        documents = new Documents(store);
    }

    private void begin(Action action) {
        documents.write(action.key(), action);
        begun.add(action);
    }

    /** Completes the actions that others have left unfinished, and returns the uploads that must run again for them. */
    List<Upload> resume() {
        List<Upload> changed = new ArrayList<>();
        for (Store.Entry note : store.list(Action.FOLDER).toList()) {
            try {
                documents
                        .read(note.key(), Action.class)
                        .filter(action -> !begun.contains(action))
                        .ifPresent(action -> resume(action, changed));
            } catch (Damaged | InputException e) {
                // It stays until its instrument is mended, and holds up no other.
                System.getLogger(Curator.class.getName())
                        .log(System.Logger.Level.WARNING, "a change by hand cannot be completed: " + Drain.describe(e));
            }
        }
        return staleBeside(changed);
    }

    private void resume(Action action, List<Upload> changed) {
        if (action.verb().equals(Action.CHOOSE)) {
            String[] parts = action.subject().split("/", 2);
            withRules(parts[0], parts[1], Optional.empty(), (run, rules) -> change(run, rules, timeline -> timeline));
            return;
        }
        Upload upload = Upload.of(action.subject()).orElseThrow();
        // Its own command may have finished it meanwhile, and another may have undone it since.
        claimed(
                upload,
                run -> documents
                                .read(action.key(), Action.class)
                                .filter(action::equals)
                                .isPresent()
                        && (action.verb().equals(Action.WITHDRAW) ? withdraw(run) >= 0 : restore(run)));
        changed.add(upload);
        if (action.verb().equals(Action.RESTORE)) {
            pipeline.wake(upload);
        }
    }

    /** Says that all that follows from the actions done here has run. */
    void finish() {
        begun.forEach(action -> store.read(action.key())
                .filter(blob ->
                        Tree.stored(action.key(), blob.bytes(), Action.class).equals(action))
                .ifPresent(blob -> store.delete(action.key(), blob.tag())));
        begun.clear();
    }

    /** Refuses a key that was never uploaded. */
    public Upload known(String key) {
        return Upload.of(Store.checked(key))
                .filter(upload -> store.head(key).isPresent()
                        || RunRecord.read(store, upload).isPresent()
                        || Withdrawal.holds(store, key))
                .orElseThrow(() -> InputException.of(
                        "there is no upload {}. Give its key as radcal status lists it.", Text.quote(key)));
    }

    /** Takes an upload out of all coefficients and series; returns the number of ledgers that it was in. */
    public int withdraw(Upload upload) {
        return claimed(upload, this::withdraw);
    }

    private int withdraw(Run run) {
        Upload upload = run.inputs().upload();
        Arrivals.forget(store, upload);
        String marker = Withdrawal.markerOf(upload.key());
        SortedMap<String, Tree> entries = run.series().entries();
        // An earlier try may have taken some out already.
        documents.read(marker, Withdrawal.class).ifPresent(earlier -> entries.putAll(earlier.entries()));
        if (!entries.isEmpty()) {
            run.profile();
        }
        begin(new Action(Action.WITHDRAW, upload.key()));
        documents.write(marker, new Withdrawal(upload.key(), entries));
        store.write(Withdrawal.copyOf(upload), new byte[0]);
        relabel(upload, true);
        run.series().takeBack(true, gone -> pipeline.jobOf(upload).orElseThrow().publish(run, gone));
        return entries.size();
    }

    /** Puts a withdrawn upload back; false if it was not withdrawn. */
    public boolean restore(Upload upload) {
        return claimed(upload, this::restore);
    }

    private void relabel(Upload upload, boolean withdrawn) {
        String key = upload.product(RunRecord.REPORT);
        store.read(key).ifPresent(page -> store.write(key, Report.withdrawn(page.bytes(), withdrawn)));
    }

    private boolean restore(Run run) {
        Upload upload = run.inputs().upload();
        String marker = Withdrawal.markerOf(upload.key());
        Optional<Withdrawal> withdrawal = documents.read(marker, Withdrawal.class);
        if (withdrawal.filter(found -> !found.entries().isEmpty()).isPresent()) {
            run.profile();
        }
        begin(new Action(Action.RESTORE, upload.key()));
        withdrawal
                .map(Withdrawal::entries)
                .filter(entries -> !entries.isEmpty())
                .ifPresent(entries -> {
                    Set<String> ledgers = run.series()
                            .contribute(entries.entrySet().stream()
                                    .collect(Collectors.toMap(
                                            entry -> Keyed.ledger(entry.getKey(), Tree.class), Map.Entry::getValue)));
                    pipeline.jobOf(upload).orElseThrow().publish(run, ledgers);
                });
        relabel(upload, false);
        store.delete(Withdrawal.copyOf(upload));
        store.delete(marker);
        return withdrawal.isPresent();
    }

    private <T> T claimed(Upload upload, Function<Run, T> work) {
        try (Store.Claim claim = store.awaitClaim(upload.key())) {
            return pipeline.aside(upload, Optional.empty(), run -> {
                claim.check();
                T result = work.apply(run);
                run.series().wake(upload.key());
                return result;
            });
        }
    }

    /** The stale uploads of the same functions and instruments as some. What they contribute rests on what has changed. */
    public List<Upload> staleBeside(List<Upload> uploads) {
        return uploads.stream()
                .filter(upload -> !upload.instrument().isEmpty())
                .map(upload -> "in/" + upload.function() + "/" + upload.instrument() + "/")
                .distinct()
                .flatMap(prefix -> pipeline.list(prefix, ""))
                .filter(Pipeline.Listing::stale)
                .map(Pipeline.Listing::upload)
                .filter(other -> Series.noted(documents, other).stream()
                        .anyMatch(ledger -> pipeline.jobOf(other).orElseThrow().feedsCoefficients(ledger)))
                .toList();
    }

    /** The keys of the uploads that still contribute, though their files are gone. */
    public List<String> orphans(Set<String> present) {
        return store.list("products/")
                .flatMap(entry -> RunRecord.uploadOf(entry.key()).stream())
                .filter(upload -> !present.contains(upload.key())
                        && !Series.noted(documents, upload).isEmpty())
                .map(Upload::key)
                .toList();
    }

    /** What an import has made, with what the user should know of it. */
    public record Imported(Period period, int earlier, List<String> warnings) {}

    /** Takes a user's own coefficients from a file, for the times given here or else in the file. */
    public Imported importFile(String instrument, String kind, Path file, Optional<String> from, Optional<String> to) {
        return withRules(
                instrument,
                kind,
                Optional.of(file),
                (run, rules) -> run.inputs().file().reading(() -> {
                    List<Period> periods = Imports.keep(run, rules, from, to);
                    if (change(run, rules, timeline -> timeline.importing(periods))
                            .pinned()
                            .isPresent()) {
                        run.warn(
                                Warning.IMPORT_BEHIND_PIN,
                                "A version of {} is pinned, so the import takes effect only after radcal coefficients unpin.",
                                kind);
                    }
                    return new Imported(
                            periods.get(periods.size() - 1),
                            periods.size() - 1,
                            run.outputs().warnings());
                }));
    }

    /** Takes an import back. Its version stays, for the products that name it. */
    public void forget(String instrument, String kind, String version) {
        withRules(
                instrument,
                kind,
                Optional.empty(),
                (run, rules) -> change(run, rules, timeline -> {
                    if (timeline.forgetting(version).equals(timeline)) {
                        throw InputException.of(
                                "{} is no import of {}. radcal coefficients list shows them.",
                                Text.quote(version),
                                kind);
                    }
                    return timeline.forgetting(version);
                }));
    }

    /** Makes all runs use one version, whatever their time; with none, the periods hold again. */
    public void pin(String instrument, String kind, Optional<String> version) {
        withRules(instrument, kind, Optional.empty(), (run, rules) -> {
            Optional<String> id = version.map(
                    wanted -> version(instrument, rules.kind(), wanted).id());
            return change(run, rules, timeline -> timeline.pinning(id));
        });
    }

    private Timeline change(Run run, KindRules<?> rules, UnaryOperator<Timeline> how) {
        Catalogue catalogue = run.coefficients().catalogue();
        begin(new Action(Action.CHOOSE, run.instrument() + "/" + rules.kind().name()));
        Timeline timeline = catalogue.change(rules.kind().name(), (sources, old) -> how.apply(old));
        catalogue.copyChoices(rules.kind().name());
        rules.changed(run);
        run.series().wake(run.coefficients().catalogue().latest(rules.kind().name()));
        return timeline;
    }

    /** A version by its name, or "latest". */
    public <T> Version<T> version(String instrument, Kind<T> kind, String wanted) {
        return Optional.of(wanted)
                .filter(name -> name.matches("\\w+"))
                .flatMap(name -> new Catalogue(store, instrument).find(kind, name))
                .orElseThrow(() -> InputException.of(
                        "{} has no version {} of {}. radcal coefficients list shows those there are.",
                        instrument,
                        Text.quote(wanted),
                        kind.name()));
    }

    /** What going from one version to another does, in kelvin, by what it is done to. */
    public Map<String, Double> changeK(String instrument, String kind, String from, String to) {
        return withRules(instrument, kind, Optional.empty(), (run, rules) -> changeK(run, rules, from, to));
    }

    private <T extends Record> Map<String, Double> changeK(Run run, KindRules<T> rules, String from, String to) {
        return rules.changeK(
                run,
                version(run.instrument(), rules.kind(), from).content(),
                version(run.instrument(), rules.kind(), to).content());
    }

    private <T> T withRules(
            String instrument, String kind, Optional<Path> file, BiFunction<Run, KindRules<?>, T> work) {
        Profile profile = pipeline.profile(instrument);
        List<String> known = new ArrayList<>();
        for (Job job : pipeline.jobs()) {
            for (KindRules<?> rules : job.kinds(profile)) {
                if (rules.kind().name().equals(kind)) {
                    String name =
                            file.map(path -> String.valueOf(path.getFileName())).orElse(kind);
                    return pipeline.aside(Upload.of(job.name(), instrument, name), file, run -> work.apply(run, rules));
                }
                known.add(rules.kind().name());
            }
        }
        throw InputException.of(
                "{} has no coefficients of the kind {}. Use one of {}.", instrument, Text.quote(kind), known);
    }
}
