package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Stands between the product and the emulator, to note each call and to spoil some. */
final class FaultProxy implements AutoCloseable {
    final String url;
    final List<Call> calls = new CopyOnWriteArrayList<>();
    final AtomicInteger injected = new AtomicInteger();
    volatile Function<Call, Fault> plan = call -> Fault.NONE;
    volatile Imitation imitation = Imitation.AWS;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String target;

    enum Fault {
        NONE,
        ERROR_500,
        ERROR_503,
        CONFLICT_409,
        CUT_BEFORE,
        CUT_AFTER,
        CUT_AFTER_HEADERS,
        CUT_IN_BODY,
        FORBIDDEN
    }

    /** How conditions are answered. */
    enum Imitation {
        AWS,
        /** 501 for a delete with a condition. */
        LOCALSTACK,
        /** 412 for a tag in quotes. */
        CEPH,
        /** Conditions are ignored. */
        CARELESS
    }

    /** A request, by the access key that signed it; {@code action} is SQS's, and blank for S3. */
    record Call(String caller, String method, String path, String query, String action, String body) {}

    FaultProxy(String target) throws IOException {
        this.target = target;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 64);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readAllBytes();
        UnaryOperator<String> header =
                name -> Objects.toString(exchange.getRequestHeaders().getFirst(name), "");
        String action = header.apply("X-Amz-Target").replace("AmazonSQS.", "");
        Call call = new Call(
                header.apply("Authorization").replaceFirst(".*Credential=(\\w+)/.*", "$1"),
                exchange.getRequestMethod(),
                exchange.getRequestURI().getPath(),
                Objects.toString(exchange.getRequestURI().getQuery(), ""),
                action,
                action.isEmpty() ? "" : new String(body, UTF_8));
        calls.add(call);
        Fault fault = plan.apply(call);
        injected.addAndGet(fault == Fault.NONE ? 0 : 1);
        Integer status = Map.of(
                        Fault.ERROR_500, 500, Fault.ERROR_503, 503, Fault.CONFLICT_409, 409, Fault.FORBIDDEN, 403)
                .get(fault);
        String tag = header.apply("If-Match");
        if (imitation == Imitation.LOCALSTACK && call.method().equals("DELETE") && !tag.isEmpty()) {
            status = 501;
        } else if (imitation == Imitation.CEPH && !call.method().equals("GET") && tag.startsWith("\"")) {
            status = 412;
        }
        if (status != null) {
            exchange.sendResponseHeaders(status, -1);
        } else if (fault != Fault.CUT_BEFORE) {
            HttpResponse<byte[]> response = forward(exchange, body, action.isEmpty());
            if (fault != Fault.CUT_AFTER) {
                response.headers().map().forEach((name, values) -> {
                    if (!Set.of("connection", "transfer-encoding", "date").contains(name)) {
                        exchange.getResponseHeaders().put(name, values);
                    }
                });
                exchange.sendResponseHeaders(
                        response.statusCode(), response.body().length == 0 ? -1 : response.body().length);
                int sent =
                        switch (fault) {
                            case CUT_AFTER_HEADERS -> 0;
                            case CUT_IN_BODY -> response.body().length / 2;
                            default -> response.body().length;
                        };
                exchange.getResponseBody().write(response.body(), 0, sent);
                exchange.getResponseBody().flush();
            }
        }
        // Closing an exchange that is not whole drops its connection.
        exchange.close();
    }

    private HttpResponse<byte[]> forward(HttpExchange exchange, byte[] body, boolean s3) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(target + exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
        exchange.getRequestHeaders().forEach((name, values) -> {
            String lower = name.toLowerCase(Locale.ROOT);
            if (imitation == Imitation.CEPH && lower.equals("if-match")) {
                request.header(name, '"' + values.get(0).replace("\"", "") + '"');
            } else if (!Set.of("connection", "content-length", "expect", "host", "transfer-encoding")
                            .contains(lower)
                    && !(imitation == Imitation.CARELESS && lower.startsWith("if-"))) {
                request.header(name, values.get(0));
            }
        });
        // S3 checks a condition and writes in one step; the emulator does so only if it gets one request at a time.
        synchronized (s3 ? this : request) {
            try {
                return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            } catch (InterruptedException e) {
                throw new IOException(e);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
