package radcal.pipeline.job;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radcal.core.Notice;
import radcal.core.Warning;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Origin;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Version;

/** The versions of a kind that a run takes, each at its data's own time. The result names all that were taken. */
public final class Taken<T> {
    private final Kind<T> kind;
    private final Holdings holdings;
    private final Catalogue catalogue;
    private final Consumer<RunRecord.Use> uses;
    private final Consumer<Notice> warn;
    private final Publication publication;
    private final Map<List<?>, Version<T>> read = new HashMap<>();

    Taken(
            Kind<T> kind,
            Holdings holdings,
            Catalogue catalogue,
            Consumer<RunRecord.Use> uses,
            Consumer<Notice> warn,
            Publication publication) {
        this.publication = publication;
        this.kind = kind;
        this.holdings = holdings;
        this.catalogue = catalogue;
        this.uses = uses;
        this.warn = warn;
    }

    public Holdings holdings() {
        return holdings;
    }

    /** The version that holds at a time, in seconds since 1970. */
    public Optional<Version<T>> at(double time) {
        return holdings.at(time).map(period -> use(period, false));
    }

    /** The same; failing that, the nearest one with a warning. */
    public Optional<Version<T>> orNearest(double time) {
        return at(time).or(() -> holdings.nearest(time).map(period -> use(period, true)));
    }

    private Version<T> use(Period period, boolean fallback) {
        return read.computeIfAbsent(List.of(period.version(), period.validFrom(), fallback), unused -> {
            Version<T> version = publication.shared(
                    kind.name() + " " + period.version(), () -> catalogue.version(kind, period.version()));
            Origin origin = version.origin();
            uses.accept(new RunRecord.Use(
                    kind.name(),
                    version.id(),
                    period.validFrom(),
                    period.validTo(),
                    origin.campaign(),
                    version.source(),
                    period.source().equals(Period.PINNED),
                    fallback));
            origin.importedFrom()
                    .ifPresent(file -> warn.accept(Warning.VERSION_IMPORTED.of(
                            "Version {} of {} was imported from {}, and not fitted here.",
                            version.id(),
                            kind.name(),
                            file)));
            if (period.source().equals(Period.PINNED)) {
                warn.accept(Warning.VERSION_PINNED.of(
                        "Version {} of {} is pinned, and is used whatever the time of the data.",
                        version.id(),
                        kind.name()));
            }
            if (fallback) {
                warn.accept(Warning.VERSION_FALLBACK.of(
                        "No version of {} holds at the time of this data, so the nearest serves as a fallback: {}, which holds {}.",
                        kind.name(),
                        version.id(),
                        period.words()));
            }
            return version;
        });
    }
}
