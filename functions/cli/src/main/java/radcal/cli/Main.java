package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.document.Software;
import radcal.pipeline.store.Failures;

/** The entry point, and the exit status. */
@Command(
        name = "radcal",
        description = "Calibrates satellite infrared instruments.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        footer =
                "%nExit status: 0 all done or waiting, 1 an upload or file rejected or an alert unacknowledged, 2 usage, 3 store unreachable or a fault to retry.")
public final class Main {
    static final int REJECTED = 1;
    static final int USAGE = 2;
    static final int FAULT = 3;
    private static final List<String> COMMANDS = List.of(
            "demo",
            "check",
            "profile",
            "run",
            "drain",
            "serve",
            "status",
            "alerts",
            "report",
            "export",
            "reprocess",
            "withdraw",
            "restore",
            "coefficients",
            "apply",
            "redrive",
            "prune",
            "rebuild",
            "simulate");

    private Main() {}

    public static void main(String[] arguments) {
        // The libraries' logs go nowhere here, and SLF4J need not say so.
        System.setProperty("slf4j.internal.verbosity", "ERROR");

        System.setProperty("java.util.logging.SimpleFormatter.format", "radcal: %5$s%n");
        System.exit(run(
                new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
                new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
                arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        // Starting picocli takes a tenth of a large granule's time, and the commonest call needs no parser.
        boolean plainDrain = arguments.length > 0
                && arguments[0].equals("drain")
                && (arguments.length == 1
                        || (arguments.length == 3 && arguments[1].equals("--store") && !arguments[2].startsWith("-")));
        if (!plainDrain) {
            return parse(out, err, arguments);
        }
        DrainCommand drain = new DrainCommand();
        drain.store = arguments.length == 3 ? arguments[2] : null;
        try {
            return drain.printingTo(out, err).call();
        } catch (Exception failure) {
            return explain(failure, err);
        }
    }

    private static int parse(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().version(Software.VERSION);
        for (String name : arguments.length > 0 && COMMANDS.contains(arguments[0]) ? List.of(arguments[0]) : COMMANDS) {
            line.addSubcommand(
                    name,
                    name.equals("coefficients")
                            ? CoefficientsCommand.of(out, err)
                            : command(name).printingTo(out, err));
        }
        return line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, unused, parsed) -> explain(failure, err))
                .execute(arguments);
    }

    private static int explain(Exception failure, PrintWriter err) {
        err.println("radcal: "
                + Text.printable(
                        failure instanceof InputException
                                ? String.valueOf(failure.getMessage())
                                : Failures.describe(failure)));
        return failure instanceof InputException ? USAGE : FAULT;
    }

    private static StoreCommand command(String name) {
        return switch (name) {
            case "demo" -> new DemoCommand();
            case "check" -> new CheckCommand();
            case "profile" -> new ProfileCommand();
            case "run" -> new RunCommand();
            case "drain" -> new DrainCommand();
            case "serve" -> new ServeCommand();
            case "alerts" -> new AlertsCommand();
            case "report" -> new ReportCommand();
            case "export" -> new ExportCommand();
            case "status" -> new StatusCommand();
            case "reprocess" -> new ReprocessCommand();
            case "withdraw" -> new WithdrawCommand();
            case "restore" -> new RestoreCommand();
            case "apply" -> new ApplyCommand();
            case "redrive" -> new RedriveCommand();
            case "rebuild" -> new RebuildCommand();
            case "prune" -> new PruneCommand();
            default -> new SimulateCommand();
        };
    }
}
