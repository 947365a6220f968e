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
import radcal.core.Outside;
import radcal.pipeline.store.Store;

/** An emulated S3 and SQS on loopback. */
public final class Moto implements AutoCloseable {
    public final String url;
    private final Process process;

    public Moto() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        url = "http://127.0.0.1:" + port;
        process = Outside.command(Outside.ROOT, Map.of(), Outside.program("moto_server"), "-H", "127.0.0.1", "-p", port)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Outside.await("moto_server listens", () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
        System.setProperty("aws.endpointUrl", url);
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
        return Store.open("s3://" + name + prefix);
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
