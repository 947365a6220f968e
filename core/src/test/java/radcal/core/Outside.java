package radcal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import radcal.core.format.Scratch;

/** What tests need from outside the project. Its absence skips a test, and fails it under CI=true. */
public final class Outside {
    public static final Path ROOT =
            Path.of(System.getProperty("radcal.root")).toAbsolutePath().normalize();
    public static final Path TEST_DATA = ROOT.resolve("test-data");
    private static final String PYTHON = System.getenv().getOrDefault("RADCAL_PYTHON", "/usr/bin/python3");
    /** Looks for modules without importing them, which takes seconds. */
    private static final String FIND_MODULES =
            "import sys, importlib.util; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1].split(', '))))";

    private static final Pattern NUMBER = Pattern.compile("-?[\\d.]+([eE][+-]?\\d+)?");
    private static final Pattern GAP = Pattern.compile("[,\\s]+");
    private static final Map<String, Boolean> MODULES = new ConcurrentHashMap<>();

    /** What a process left. */
    public record Ended(int status, String out, String err) {}

    private Outside() {}

    public static void need(boolean present, String what) {
        assertThat(present || !"true".equals(System.getenv("CI")))
                .as(what + " is required under CI=true")
                .isTrue();
        Assumptions.assumeTrue(present, what + " is absent");
    }

    public static Path shared(String path) {
        Path file = ROOT.resolveSibling("shared").resolve(path);
        // The reference data is not public, so even CI may lack all of it.
        Assumptions.assumeTrue(Files.isDirectory(ROOT.resolveSibling("shared")), "../shared is absent");
        need(Files.exists(file), "../shared/" + path);
        return file;
    }

    public static String program(String name) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), name);
        return found.orElseThrow().toString();
    }

    /** Runs Python code, warnings as they come, and returns what it prints. */
    public static String python(String modules, String code, Object... arguments) {
        need(
                MODULES.computeIfAbsent(
                        modules,
                        unused -> Files.isExecutable(Path.of(PYTHON))
                                && run(ROOT, Map.of(), PYTHON, "-c", FIND_MODULES, modules).status == 0),
                "Python with " + modules);
        Ended ended = run(
                ROOT,
                Map.of(),
                Stream.concat(Stream.of(PYTHON, "-c", code), Stream.of(arguments))
                        .toArray());
        assertThat(ended.status).as(ended.err).isZero();
        return ended.out;
    }

    /** A script among the test resources. */
    public static String script(String name) throws IOException {
        try (InputStream in = Outside.class.getResourceAsStream("/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    public static ProcessBuilder command(Path folder, Map<String, String> environment, Object... words) {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(words).map(Object::toString).toList()).directory(folder.toFile());
        builder.environment().putAll(environment);
        return builder;
    }

    public static Ended run(Path folder, Map<String, String> environment, Object... words) {
        try (Scratch scratch = new Scratch()) {
            Path out = scratch.newFile();
            Path err = scratch.newFile();
            Process process = command(folder, environment, words)
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            process.getOutputStream().close();
            boolean ended = process.waitFor(8, TimeUnit.MINUTES);
            process.destroyForcibly();
            assertThat(ended).as("%s ends", words[0]).isTrue();
            return new Ended(
                    process.exitValue(),
                    new String(Files.readAllBytes(out), UTF_8),
                    new String(Files.readAllBytes(err), UTF_8));
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Waits for something that another thread or process brings about. */
    public static void await(String what, Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
        // Looking may cost calls to the emulator, so a long wait looks less often.
        for (long millis = 50; !condition.call(); millis = Math.min(400, millis + 10)) {
            assertThat(System.nanoTime() < end).as("waiting until " + what).isTrue();
            Thread.sleep(millis);
        }
    }

    /** The rows of a plain table that start with a number; other cells are NaN. */
    public static double[][] numbers(Path file) {
        try (Stream<String> lines = Files.lines(file)) {
            return lines.map(String::strip)
                    .filter(line -> NUMBER.matcher(line).lookingAt())
                    .map(line -> GAP.splitAsStream(line)
                            .mapToDouble(cell -> NUMBER.matcher(cell).matches() ? Double.parseDouble(cell) : Double.NaN)
                            .toArray())
                    .toArray(double[][]::new);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static double[] column(double[][] rows, int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
    }

    /** Prints a measured figure, for docs/reference/validation.md, and returns it. */
    public static double measured(String what, double value) {
        System.out.println("measured: " + what + " = " + Text.digits(value, 3));
        return value;
    }
}
