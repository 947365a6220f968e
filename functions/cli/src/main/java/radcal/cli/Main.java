package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Drain;
import radcal.pipeline.Software;

/** The entry point, and the exit status. */
@Command(
        name = "radcal",
        description = "Calibrates satellite infrared instruments.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        footer =
                "%nExit status: 0 all done or waiting, 1 an upload rejected, 2 usage, 3 store unreachable or a fault to retry.")
public final class Main {
    static final int REJECTED = 1;
    static final int USAGE = 2;
    static final int FAULT = 3;
    private static final List<String> COMMANDS =
            List.of("demo", "run", "drain", "serve", "status", "reprocess", "redrive", "simulate");

    private Main() {}

    public static void main(String[] arguments) {
        // The libraries' logs go nowhere here, and SLF4J need not say so.
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        System.exit(run(
                new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
                new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
                arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().version(Software.VERSION);
        // Reading a command's annotations takes time, so only the one that is asked for is read.
        for (String name : arguments.length > 0 && COMMANDS.contains(arguments[0]) ? List.of(arguments[0]) : COMMANDS) {
            line.addSubcommand(name, command(name));
        }
        return line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, unused, parsed) -> {
                    err.println("radcal: "
                            + Text.printable(
                                    failure instanceof InputException
                                            ? String.valueOf(failure.getMessage())
                                            : Drain.describe(failure)));
                    return failure instanceof InputException ? USAGE : FAULT;
                })
                .execute(arguments);
    }

    private static StoreCommand command(String name) {
        return switch (name) {
            case "demo" -> new DemoCommand();
            case "run" -> new RunCommand();
            case "drain" -> new DrainCommand();
            case "serve" -> new ServeCommand();
            case "status" -> new StatusCommand();
            case "reprocess" -> new ReprocessCommand();
            case "redrive" -> new RedriveCommand();
            default -> new SimulateCommand();
        };
    }
}
