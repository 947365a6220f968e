package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import radcal.core.Outside;

/** The built product, as a process. */
final class Radcal implements AutoCloseable {
    /** From the archive, unpacked outside the checkout. */
    static final Path BIN = install();

    final Process process;
    final String address;
    private final Path log;

    private static Path install() {
        try {
            Path place = Files.createTempDirectory("radcal with space");
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> Outside.run(Outside.ROOT, Map.of(), "rm", "-r", place)));
            assertThat(Outside.run(
                                    place,
                                    Map.of(),
                                    "tar",
                                    "xzf",
                                    Outside.ROOT.resolve("functions/cli/target/radcal.tar.gz"))
                            .status())
                    .isZero();
            Path launcher = place.resolve("radcal/bin/radcal");
            // The launcher records its classes on first use, which tests that start together would each do.
            Outside.run(Outside.ROOT, Map.of(), launcher, "--version");
            return launcher;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts a service, and waits until it listens. */
    Radcal(Path folder, Map<String, String> environment, Object store) throws Exception {
        this(folder, environment, List.of(BIN, "serve", "--store", store, "--port", 0));
    }

    Radcal(Path folder, Map<String, String> environment, List<?> command) throws Exception {
        log = Files.createTempFile(folder, "serve", ".log");
        process = Outside.command(folder, environment, command.toArray())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Outside.await("the service listens", () -> log().contains(" at http://") || !process.isAlive());
        assertThat(process.isAlive()).as(log()).isTrue();
        address = log().replaceFirst("(?s).* at (http://\\S+)/\\s.*", "$1");
    }

    static Outside.Ended run(Path folder, Map<String, String> environment, Object... arguments) {
        return Outside.run(
                folder,
                environment,
                Stream.concat(Stream.of(BIN), Stream.of(arguments)).toArray());
    }

    /** Runs a command in this process, which saves starting one where the launcher and the environment do not matter. */
    static Outside.Ended call(Path store, Object... arguments) {
        return callOn(store.toString(), arguments);
    }

    /** The same on the emulator, at which a cloud has pointed this process. It passes by the cloud's proxy. */
    static Outside.Ended call(Cloud cloud, Object... arguments) {
        return callOn(cloud.location, arguments);
    }

    private static Outside.Ended callOn(String store, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(Stream.of(arguments), Stream.of("--store", store))
                        .map(Object::toString)
                        .toArray(String[]::new));
        return new Outside.Ended(status, out.toString(), err.toString());
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    HttpResponse<String> get(String path, String... headers) throws Exception {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(address + path)).version(HttpClient.Version.HTTP_1_1);
        return HttpClient.newHttpClient()
                .send(
                        (headers.length > 0 ? request.headers(headers) : request).build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
