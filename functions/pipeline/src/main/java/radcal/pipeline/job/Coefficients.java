package radcal.pipeline.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Store;

/** The coefficients that a run takes, and those that it publishes. */
public final class Coefficients {
    private final List<RunRecord.Use> uses = new ArrayList<>();
    private final SortedMap<String, String> published = new TreeMap<>();

    private final Catalogue catalogue;
    private final Inputs inputs;
    private final Outputs outputs;
    private final Waiters waiters;
    private final Publication publication;

    Coefficients(Store store, Inputs inputs, Outputs outputs, Waiters waiters, Publication publication) {
        this.publication = publication;
        catalogue = new Catalogue(store, inputs.upload().instrument());
        this.inputs = inputs;
        this.outputs = outputs;
        this.waiters = waiters;
    }

    public Catalogue catalogue() {
        return catalogue;
    }

    /** The version taken of each kind; of several, the one that holds last. */
    public SortedMap<String, String> used() {
        SortedMap<String, String> used = new TreeMap<>();
        uses.stream()
                .sorted(Comparator.comparing(use -> use.validFrom().orElse("")))
                .forEach(use -> used.put(use.kind(), use.version()));
        return used;
    }

    /** A kind's versions for data observed between two times. Only a change for those times makes this run stale. */
    public <T> Taken<T> take(Kind<T> kind, double from, double to) {
        Holdings holdings = publication.inForce(
                kind.name(), () -> catalogue.timeline(kind.name()).inForce());
        String key = catalogue.latest(kind.name());
        Dependency.Span span = Optional.ofNullable(inputs.dependencies.get(key))
                .flatMap(Dependency::observed)
                .map(before -> new Dependency.Span(Math.min(from, before.from()), Math.max(to, before.to())))
                .orElse(new Dependency.Span(from, to));
        inputs.dependencies.put(
                key, new Dependency(key, "", holdings.fingerprint(span.from(), span.to()), false, Optional.of(span)));
        return new Taken<>(
                kind,
                holdings,
                catalogue,
                use -> {
                    if (!uses.contains(use)) {
                        uses.add(use);
                    }
                },
                outputs::warn,
                publication);
    }

    /** Publishes the periods that some sources give, and wakes the uploads that wait for them; returns the fits. */
    public <T> Holdings publish(Kind<T> kind, Function<Documents.Sources, List<Draft<T>>> fit) {
        return republish(kind, (sources, old) -> fit.apply(sources));
    }

    /** The same for a fit that reuses what it can of the old periods. */
    public <T> Holdings republish(Kind<T> kind, BiFunction<Documents.Sources, List<Period>, List<Draft<T>>> fit) {
        Timeline timeline = catalogue.publish(kind, fit);
        publication.published();
        waiters.wake(catalogue.latest(kind.name()));
        return named(kind, timeline);
    }

    /** Names a kind's newest fit in the result, where this run has left that as it stands. */
    public void leave(Kind<?> kind) {
        named(kind, catalogue.timeline(kind.name()));
    }

    private Holdings named(Kind<?> kind, Timeline timeline) {
        Holdings fits = timeline.fits();
        fits.last().ifPresent(period -> published.put(kind.name(), period.version()));
        if (timeline.pinned().isPresent() || !timeline.imported().isEmpty()) {
            outputs.warn(
                    Warning.FIT_OVERRIDDEN,
                    Text.of(
                            "A pinned or imported version of {} overrides the fit where it holds; see radcal coefficients list.",
                            kind.name()));
        }
        return fits;
    }

    /** The published version that this upload went into, where that need not be the last. */
    public <T> Version<T> own(Kind<T> kind, Period period) {
        published.put(kind.name(), period.version());
        return catalogue.version(kind, period.version());
    }

    /** Every version that the run has taken. */
    public List<RunRecord.Use> uses() {
        return uses;
    }

    /** The versions that it has written, by kind. */
    public SortedMap<String, String> published() {
        return published;
    }
}
