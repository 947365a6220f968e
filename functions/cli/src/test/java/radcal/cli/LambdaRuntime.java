package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Outside;
import radcal.pipeline.document.Json;

/** function.zip under AWS's runtime interface client, against a stand-in for the Runtime API. */
final class LambdaRuntime implements AutoCloseable {
    private final BlockingQueue<Map.Entry<byte[], Long>> events = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private final Process process;
    private final Path log;

    LambdaRuntime(Path unpacked, Path tmp, String function, Cloud cloud) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 4);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
        String client = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar -> jar.contains("aws-lambda-java-"))
                .collect(Collectors.joining(File.pathSeparator));
        Map<String, String> environment = new HashMap<>(cloud.as(function, 30));
        environment.putAll(Map.of(
                "AWS_LAMBDA_RUNTIME_API",
                "127.0.0.1:" + server.getAddress().getPort(),
                "LAMBDA_TASK_ROOT",
                unpacked.toString(),
                "RADCAL_STORE",
                cloud.location,
                "QUARKUS_LAMBDA_HANDLER",
                function));
        log = unpacked.resolveSibling(function + ".log");
        process = Outside.command(
                        unpacked,
                        environment,
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Djava.io.tmpdir=" + tmp,
                        "-cp",
                        String.join(File.pathSeparator, client, unpacked.toString(), unpacked + "/lib/*"),
                        "com.amazonaws.services.lambda.runtime.api.client.AWSLambda",
                        "io.quarkus.amazon.lambda.runtime.QuarkusStreamHandler::handleRequest")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (exchange.getRequestURI().getPath().endsWith("/next")) {
                Map.Entry<byte[], Long> event = events.take();
                Map.of(
                                "Content-Type",
                                "application/json",
                                "Lambda-Runtime-Aws-Request-Id",
                                "request",
                                "Lambda-Runtime-Invoked-Function-Arn",
                                "function",
                                "Lambda-Runtime-Deadline-Ms",
                                Long.toString(System.currentTimeMillis() + event.getValue()))
                        .forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(200, event.getKey().length);
                exchange.getResponseBody().write(event.getKey());
            } else {
                answers.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                exchange.sendResponseHeaders(202, -1);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Invokes the function with a batch of message bodies, and returns the places of those that it reports as failed. */
    List<String> invoke(long millis, String... bodies) throws Exception {
        events.add(Map.entry(
                Json.bytes(Map.of(
                        "Records",
                        IntStream.range(0, bodies.length)
                                .mapToObj(i -> Map.of("messageId", "" + i, "receiptHandle", "none", "body", bodies[i]))
                                .toList())),
                millis));
        Outside.await("the function answers", () -> !answers.isEmpty() || !process.isAlive());
        assertThat(answers.peek()).as(Files.readString(log)).contains("batchItemFailures");
        return Json.parse(answers.take().getBytes(UTF_8)).findValuesAsText("itemIdentifier");
    }

    @Override
    public void close() {
        process.destroyForcibly();
        server.stop(0);
        threads.shutdownNow();
    }
}
