package radcal.pipeline;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.function.Supplier;
import radcal.core.Outside;
import radcal.pipeline.store.Store;

/** An emulated S3 and SQS on loopback. One serves all tests of a process, each in buckets of its own. */
public final class Moto {
    private static Moto running;

    public final String url;
    private final Process process;

    public static synchronized Moto shared() throws Exception {
        if (running == null) {
            running = new Moto();
        }
        return running;
    }

    /** Makes a client of some endpoint. The SDK reads that from a property, which tests that run side by side share. */
    public static <T> T at(String endpoint, Supplier<T> client) {
        synchronized (System.class) {
            System.setProperty("aws.endpointUrl", endpoint);
            return client.get();
        }
    }

    private Moto() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        url = "http://127.0.0.1:" + port;
        process = Outside.command(Outside.ROOT, Map.of(), Outside.program("moto_server"), "-H", "127.0.0.1", "-p", port)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
        Outside.await("moto_server listens", () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
    }

    /** A store in a new bucket without queues. */
    public Store bucket(String name, String prefix) throws Exception {
        HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url + "/" + name))
                                .version(HttpClient.Version.HTTP_1_1)
                                .PUT(HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.discarding());
        return at(url, () -> Stores.open("s3://" + name + prefix));
    }

    private void stop() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
