package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import radcal.core.Outside;
import radcal.pipeline.document.Json;

/** One headless Chromium, steered over its debugging protocol. A page that logs anything, as a blocked request does, fails. */
final class Browser implements AutoCloseable, WebSocket.Listener {
    private final Process process;
    private final WebSocket socket;
    private final StringBuilder part = new StringBuilder();
    private final BlockingQueue<JsonNode> messages = new LinkedBlockingQueue<>();
    private final List<String> logged = new ArrayList<>();
    private int calls;
    private boolean loaded;

    Browser(Path folder) throws Exception {
        Path profile = folder.resolve("profile");
        List<Object> words = new ArrayList<>(List.of(
                Outside.program("chromium"),
                "--headless",
                "--disable-gpu",
                "--hide-scrollbars",
                "--disable-quic",
                "--disable-extensions",
                "--disable-software-rasterizer",
                "--disable-features=Translate,OptimizationHints,MediaRouter,BackForwardCache",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + profile,
                "--remote-debugging-port=0",
                "about:blank"));
        if (System.getProperty("user.name").equals("root")) {
            words.add(1, "--no-sandbox");
        }
        process = Outside.command(folder, Map.of(), words.toArray())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            socket = connect(profile.resolve("DevToolsActivePort"));
            for (String domain : List.of("Page", "Runtime", "Log")) {
                call(domain + ".enable", Map.of());
            }
        } catch (Exception | AssertionError e) {
            close();
            throw e;
        }
    }

    private WebSocket connect(Path portFile) throws Exception {
        Outside.await(
                "Chromium listens",
                () -> Files.exists(portFile) && Files.readAllLines(portFile).size() > 1);
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest tab = HttpRequest.newBuilder(URI.create(
                        "http://127.0.0.1:" + Files.readAllLines(portFile).get(0) + "/json/new"))
                .PUT(HttpRequest.BodyPublishers.noBody())
                .build();
        String address = Json.parse(client.send(tab, HttpResponse.BodyHandlers.ofByteArray())
                        .body())
                .path("webSocketDebuggerUrl")
                .asText();
        return client.newWebSocketBuilder()
                .buildAsync(URI.create(address), this)
                .get();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence data, boolean last) {
        part.append(data);
        if (last) {
            messages.add(Json.parse(part.toString().getBytes(UTF_8)));
            part.setLength(0);
        }
        from.request(1);
        return null;
    }

    private JsonNode next() throws InterruptedException {
        JsonNode message = messages.poll(3, TimeUnit.MINUTES);
        assertThat(message).as("an answer from Chromium").isNotNull();
        String event = message.path("method").asText();
        loaded |= event.equals("Page.loadEventFired");
        if (Set.of("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown")
                .contains(event)) {
            logged.add(message.toString());
        }
        return message;
    }

    private JsonNode call(String method, Map<String, Object> parameters) throws Exception {
        socket.sendText(
                        new String(Json.bytes(Map.of("id", ++calls, "method", method, "params", parameters)), UTF_8),
                        true)
                .get();
        JsonNode message = next();
        while (message.path("id").asInt() != calls) {
            message = next();
        }
        assertThat(message.has("error")).as("%s", message).isFalse();
        return message.path("result");
    }

    /** Sets the screen for the pages that follow. */
    void screen(int width, boolean dark) throws Exception {
        open("about:blank");
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        call(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light"))));
    }

    void open(String url) throws Exception {
        load(() -> call("Page.navigate", Map.of("url", url)));
    }

    /** Runs a script that leads to another page, as a click does. */
    void follow(String script) throws Exception {
        load(() -> value(script));
    }

    private void load(Callable<?> start) throws Exception {
        loaded = false;
        start.call();
        while (!loaded) {
            next();
        }
        assertThat(logged).as(value("location.href").asText()).isEmpty();
    }

    /** The value of an expression, or of the promise that it gives. */
    JsonNode value(String expression) throws Exception {
        JsonNode result =
                call("Runtime.evaluate", Map.of("expression", expression, "returnByValue", true, "awaitPromise", true));
        assertThat(result.has("exceptionDetails")).as("%s", result).isFalse();
        return result.at("/result/value");
    }

    /** The text of each element that matches a selector. */
    List<String> texts(String selector) throws Exception {
        return value("[...document.querySelectorAll(`" + selector + "`)].map((one) => one.innerText)")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Keeps a picture of the whole page under {@code target/pictures}, for a person to look at. */
    void picture(String name) throws Exception {
        Files.write(
                Files.createDirectories(Outside.ROOT.resolve("functions/cli/target/pictures"))
                        .resolve(name + ".png"),
                Base64.getDecoder()
                        .decode(call("Page.captureScreenshot", Map.of("captureBeyondViewport", true))
                                .path("data")
                                .asText()));
    }

    /** Prints the page, and keeps the PDF beside the pictures. */
    byte[] print(String name) throws Exception {
        byte[] pdf = Base64.getDecoder()
                .decode(call("Page.printToPDF", Map.of()).path("data").asText());
        Files.write(
                Files.createDirectories(Outside.ROOT.resolve("functions/cli/target/pictures"))
                        .resolve(name + ".pdf"),
                pdf);
        return pdf;
    }

    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
