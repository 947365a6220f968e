package radcal.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import radcal.core.InputException;
import radcal.pipeline.Exposure;
import radcal.pipeline.Functions;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Queues;

/** The Quarkus application, run inside this process so that signals reach it. */
final class Service {
    private static final long START_SECONDS = 120;

    private Service() {}

    /** The folder of this installation. */
    static Path home() {
        try {
            return Path.of(Service.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .resolve("../..")
                    .normalize();
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Comes before anything logs, as the AWS SDK does when a bucket is opened. */
    static void prepareLog() {
        System.setProperty("java.util.logging.manager", "org.jboss.logmanager.LogManager");
    }

    /** Starts the service and waits until it listens; returns its address. A port of 0 takes any that is free. */
    static String start(String store, Optional<Queues> queues, String host, int port) throws IOException {
        return start(store, queues, false, host, port);
    }

    /** A bucket without queues is polled, and its events may come from Kafka. */
    static String start(String store, Optional<Queues> queues, boolean kafka, String host, int port)
            throws IOException {
        Exposure.check(host, System.getenv().getOrDefault("RADCAL_TOKEN", ""));

        prepareLog();
        InetSocketAddress address = reserve(host, port);
        queues.ifPresent(found -> {
            Functions.NAMES.forEach(function -> found.url(found.bucket().queue(function)));
            System.setProperty("radcal.connector", "smallrye-sqs");
            System.setProperty("radcal.queue-prefix", found.bucket().queue(""));
        });
        System.setProperty(
                "radcal.trigger",
                queues.isPresent() ? "sqs" : kafka ? "kafka" : store.startsWith("s3://") ? "poll" : "folder");
        if (kafka) {
            System.setProperty("radcal.events-connector", "smallrye-kafka");
            System.setProperty("radcal.bucket", Bucket.of(store).name());
        }
        System.setProperty("radcal.store", store.replace("$", "\\$"));
        System.setProperty("quarkus.http.host", host);
        System.setProperty("quarkus.http.port", Integer.toString(address.getPort()));
        String url = "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort() + "/";
        System.setProperty("radcal.address", url);
        Thread main = new Thread(Service::boot, "radcal-service");
        main.start();
        InetSocketAddress reachable = address.getAddress().isAnyLocalAddress()
                ? new InetSocketAddress(InetAddress.getLoopbackAddress(), address.getPort())
                : address;
        for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
                main.isAlive() && System.nanoTime() < end;
                Pause.millis(50)) {
            if (listens(reachable)) {
                return url;
            }
        }
        throw new IOException("the service did not start");
    }

    private static InetSocketAddress reserve(String host, int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getByName(host))) {
            return (InetSocketAddress) probe.getLocalSocketAddress();
        } catch (IOException | IllegalArgumentException e) {
            throw InputException.of(
                            "cannot listen on {} port {} ({}). Choose another with --port.",
                            host,
                            port,
                            String.valueOf(e.getMessage()))
                    .because(e);
        }
    }

    private static boolean listens(InetSocketAddress address) {
        try (Socket socket = new Socket(address.getAddress(), address.getPort())) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    private static void boot() {
        try {
            Class.forName("io.quarkus.bootstrap.runner.QuarkusEntryPoint")
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) new String[0]);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the service cannot be loaded; build it with mvn package", e);
        }
    }
}
