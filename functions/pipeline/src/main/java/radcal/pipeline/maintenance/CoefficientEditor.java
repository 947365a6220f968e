package radcal.pipeline.maintenance;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Action;
import radcal.pipeline.engine.ActionJournal;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Imports, pins and compares coefficients. The uploads that this wakes are run by the drain's next {@link Drain#only}. */
public final class CoefficientEditor {
    private final Store store;
    private final Pipeline pipeline;
    private final ActionJournal journal;

    public CoefficientEditor(Drain drain) {
        store = drain.store();
        pipeline = drain.pipeline();
        journal = drain.journal();
    }

    /** Completes an import or a pin that was left unfinished. */
    void resume(Action action) {
        String[] parts = action.subject().split("/", 2);
        withRules(parts[0], parts[1], Optional.empty(), (run, rules) -> change(run, rules, timeline -> timeline));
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
        journal.begin(
                new Action(Action.CHOOSE, run.instrument() + "/" + rules.kind().name()));
        Timeline timeline = catalogue.change(rules.kind().name(), (sources, old) -> how.apply(old));
        catalogue.copyChoices(rules.kind().name());
        rules.changed(run);
        run.ledgers().wake(run.coefficients().catalogue().latest(rules.kind().name()));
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
