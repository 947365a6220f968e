package radcal.cli;

import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import radcal.core.Text;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

@Command(description = "List the versions with their periods and sources.")
final class VersionsCommand extends StoreCommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "INSTRUMENT", description = "Default: all.")
    @Nullable
    String instrument;

    @Parameters(index = "1", arity = "0..1", paramLabel = "KIND", description = "Default: all.")
    @Nullable
    String kind;

    /** A version in one of its periods; {@code state} is "in force", "overridden" by an import or a pin, or "superseded". */
    private record Row(
            String instrument,
            String kind,
            String version,
            String state,
            String source,
            boolean pinned,
            Optional<String> validFrom,
            Optional<String> validTo,
            List<String> uploads) {}

    @Override
    public Integer call() throws IOException {
        Store opened = open(false);
        List<Row> rows = new ArrayList<>();
        for (String name :
                instrument == null ? opened.folders(Keys.TIMELINE.folder()) : List.of(Store.checked(instrument))) {
            Catalogue catalogue = new Catalogue(opened, name);
            catalogue.kinds().stream()
                    .filter(one -> kind == null || one.equals(kind))
                    .forEach(one -> list(catalogue, name, one, rows));
        }
        if (rows.isEmpty()) {
            say("There are no such coefficients.");
        }
        emit(rows);
        return 0;
    }

    private void list(Catalogue catalogue, String name, String one, List<Row> rows) {
        Timeline timeline = catalogue.timeline(one);
        Set<String> imports = timeline.imported().stream().map(Period::version).collect(Collectors.toSet());
        Set<String> shown = new HashSet<>();
        BiConsumer<Period, String> add = (period, state) -> {
            boolean pinned = period.source().equals(Period.PINNED);
            String source =
                    imports.contains(period.version()) ? Period.IMPORTED : pinned ? Period.FITTED : period.source();
            rows.add(new Row(
                    name,
                    one,
                    period.version(),
                    state,
                    source,
                    pinned,
                    period.validFrom(),
                    period.validTo(),
                    period.uploads()));
            say(
                    "  {}  {}, {}: {}{}",
                    period.version(),
                    pinned ? "pinned" : state,
                    period.words(),
                    source,
                    period.uploads().isEmpty() ? "" : Text.of(" from {}", period.uploads()));
            shown.add(period.version());
        };
        say("{} {}", name, one);
        timeline.inForce().periods().values().forEach(period -> add.accept(period, "in force"));
        Stream.concat(timeline.fits().periods().values().stream(), timeline.imported().stream())
                .filter(period -> !shown.contains(period.version()))
                .forEach(period -> add.accept(period, "overridden"));
        for (Store.Entry entry : catalogue.history(one)) {
            String version = Keyed.nameOf(entry.key());
            if (!shown.contains(version)) {
                rows.add(new Row(
                        name, one, version, "superseded", "", false, Optional.empty(), Optional.empty(), List.of()));
                say("  {}  superseded; written {}", version, entry.modified().truncatedTo(ChronoUnit.SECONDS));
            }
        }
    }
}
