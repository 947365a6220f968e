package radcal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.table.Dates;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Values;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Tree;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.maintenance.CoefficientEditor;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Store;

/** The commands under {@code radcal coefficients}. */
@Command(description = "List, show, compare, import and pin coefficients.")
final class CoefficientsCommand {
    private CoefficientsCommand() {}

    static CommandLine of(PrintWriter out, PrintWriter err) {
        return new CommandLine(new CoefficientsCommand())
                .addSubcommand("list", new VersionsCommand().printingTo(out, err))
                .addSubcommand("show", new Show().printingTo(out, err))
                .addSubcommand("diff", new Diff().printingTo(out, err))
                .addSubcommand("import", new Import().printingTo(out, err))
                .addSubcommand("forget", new Forget().printingTo(out, err))
                .addSubcommand("pin", new Pin().printingTo(out, err))
                .addSubcommand("unpin", new Unpin().printingTo(out, err));
    }

    /** A command on one kind of one instrument. */
    abstract static class OnKind extends ChangingCommand {
        @Parameters(index = "0", paramLabel = "INSTRUMENT")
        String instrument = "";

        @Parameters(index = "1", paramLabel = "KIND", description = "such as nonlinearity-lw")
        String kind = "";

        Version<Tree> version(Store opened, String wanted) {
            return new CoefficientEditor(drain(opened)).version(instrument, new Kind<>(kind, Tree.class), wanted);
        }

        /** Makes a change, and says so in a sentence. */
        int change(Consumer<CoefficientEditor> how, String sentence) throws IOException {
            Store opened = open(false);
            Drain drain = drain(opened);
            how.accept(new CoefficientEditor(drain));
            return conclude(opened, drain, List.of(), List.of(sentence), Optional.empty());
        }
    }

    @Command(description = "Print a version as JSON, which import takes back.")
    static final class Show extends OnKind {
        @Parameters(index = "2", arity = "0..1", paramLabel = "VERSION", description = "Default: latest.")
        String version = "latest";

        @Option(
                names = "--at",
                paramLabel = "TIME",
                description = "The version that holds at this time of observation.")
        @Nullable
        String at;

        @Override
        public Integer call() throws IOException {
            Store opened = open(false);
            String wanted = Optional.ofNullable(at)
                    .map(time -> new Catalogue(opened, instrument)
                            .timeline(kind)
                            .inForce()
                            .at(Dates.of(time))
                            .orElseThrow(() -> InputException.of(
                                    "no version of {} holds at {}. radcal coefficients list shows the periods.",
                                    kind,
                                    time))
                            .version())
                    .orElse(version);
            json = true;
            emit(version(opened, wanted).document());
            return 0;
        }
    }

    @Command(description = "Compare two versions: in kelvin where that has a meaning, and value by value.")
    static final class Diff extends OnKind {
        @Parameters(index = "2", paramLabel = "FROM")
        String from = "";

        @Parameters(index = "3", arity = "0..1", paramLabel = "TO", description = "Default: latest.")
        String to = "latest";

        private record Change(String name, Optional<Object> from, Optional<Object> to) {}

        private record Difference(String from, String to, Map<String, Double> changeK, List<Change> values) {}

        @Override
        public Integer call() throws IOException {
            Store opened = open(false);
            Version<Tree> first = version(opened, from);
            Version<Tree> second = version(opened, to);
            Map<String, Object> before = Values.of(first.document());
            Map<String, Object> after = Values.of(second.document());
            Difference difference = new Difference(
                    first.id(),
                    second.id(),
                    new CoefficientEditor(drain(opened)).changeK(instrument, kind, first.id(), second.id()),
                    Stream.concat(after.keySet().stream(), before.keySet().stream())
                            .distinct()
                            .map(name -> new Change(
                                    name, Optional.ofNullable(before.get(name)), Optional.ofNullable(after.get(name))))
                            .filter(change -> !change.from.equals(change.to))
                            .toList());
            say("From {} to {}, {} changed.", first.id(), second.id(), Text.count(difference.values.size(), "value"));
            difference.changeK.forEach((what, kelvin) -> say("{} K  {}", Report.signed(kelvin), what));
            difference.values.forEach(
                    change -> say("{}: {} → {}", change.name, change.from.orElse("none"), change.to.orElse("none")));
            emit(difference);
            return 0;
        }
    }

    @Command(
            description =
                    "Take your own coefficients from JSON in the form of a version, or μ from a table of detector, mu and mu_uncertainty.")
    static final class Import extends OnKind {
        @Parameters(index = "2", paramLabel = "FILE")
        Path file = Path.of("");

        @Option(
                names = "--from",
                paramLabel = "TIME",
                description = "Default: the file's valid_from, or the beginning of time.")
        @Nullable
        String from;

        @Option(
                names = "--to",
                paramLabel = "TIME",
                description = "Default: the file's valid_to, or the start of the next campaign or import.")
        @Nullable
        String to;

        @Override
        public Integer call() throws IOException {
            requireReadable(file);
            Store opened = open(true);
            Drain drain = drain(opened);
            CoefficientEditor.Imported imported;
            try {
                imported = new CoefficientEditor(drain)
                        .importFile(instrument, kind, file, Optional.ofNullable(from), Optional.ofNullable(to));
            } catch (InputException e) {
                return refuse(e);
            }
            List<String> changes = new ArrayList<>();
            changes.add(Text.of(
                    "Imported version {} of {}, {}.",
                    imported.period().version(),
                    kind,
                    imported.period().words()));
            if (imported.earlier() > 0) {
                changes.add(Text.of("The file also gave {} before that.", Text.count(imported.earlier(), "period")));
            }
            imported.warnings().forEach(warning -> changes.add("warning: " + warning));
            return conclude(
                    opened,
                    drain,
                    List.of(),
                    changes,
                    Optional.of(imported.period().version()));
        }
    }

    @Command(description = "Take an import back.")
    static final class Forget extends OnKind {
        @Parameters(index = "2", paramLabel = "VERSION")
        String version = "";

        @Override
        public Integer call() throws IOException {
            return change(
                    editor -> editor.forget(instrument, kind, version),
                    Text.of("The import {} of {} no longer holds.", version, kind));
        }
    }

    @Command(description = "Make all runs use one version, whatever the time of their data.")
    static final class Pin extends OnKind {
        @Parameters(index = "2", paramLabel = "VERSION")
        String version = "";

        @Override
        public Integer call() throws IOException {
            return change(
                    editor -> editor.pin(instrument, kind, Optional.of(version)),
                    Text.of("{} is pinned to {}.", kind, version));
        }
    }

    @Command(description = "Let data take the version of its own time again.")
    static final class Unpin extends OnKind {
        @Override
        public Integer call() throws IOException {
            return change(editor -> editor.pin(instrument, kind, Optional.empty()), Text.of("{} is not pinned.", kind));
        }
    }
}
