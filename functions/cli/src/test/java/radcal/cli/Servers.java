package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import radcal.core.Outside;

/** Real servers on loopback, with their update checks and telemetry off. They end when this closes. */
final class Servers implements AutoCloseable {
    static final String KEY = "radcal-test";
    static final String SECRET = "radcal-test-secret";
    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();
    private final Path folder;
    private final List<Process> processes = new ArrayList<>();

    Servers(Path folder) {
        this.folder = folder;
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return GIVEN.add(free.getLocalPort()) ? free.getLocalPort() : freePort();
        }
    }

    private Process launch(String name, Map<String, String> environment, List<?> words) throws IOException {
        Process process = Outside.command(folder, environment, words.toArray())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start();
        processes.add(process);
        return process;
    }

    private void listen(String name, Process process, int port) throws Exception {
        Outside.await(name + " listens", () -> {
            assertThat(process.isAlive())
                    .as(Files.readString(folder.resolve(name + ".log"), StandardCharsets.ISO_8859_1))
                    .isTrue();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
    }

    /** Returns its address. */
    String minio(Map<String, String> settings) throws Exception {
        Map<String, String> environment = new HashMap<>(settings);
        environment.putAll(Map.of(
                "MINIO_ROOT_USER",
                KEY,
                "MINIO_ROOT_PASSWORD",
                SECRET,
                "MINIO_UPDATE",
                "off",
                "MINIO_CALLHOME_ENABLE",
                "off",
                "MINIO_BROWSER",
                "off",
                "HOME",
                folder.toString()));
        int port = freePort();
        listen(
                "minio",
                launch(
                        "minio",
                        environment,
                        List.of(
                                Outside.program("minio"),
                                "server",
                                "--address",
                                "127.0.0.1:" + port,
                                folder.resolve("minio"))),
                port);
        return "http://127.0.0.1:" + port;
    }

    /** Returns the address of its S3 gateway. */
    String seaweed() throws Exception {
        List<Object> words = new ArrayList<>(List.of(
                Outside.program("weed"),
                "-logtostderr",
                "server",
                "-s3",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=64",
                "-volume.max=32",
                "-s3.port.iceberg=0",
                "-dir=" + Files.createDirectory(folder.resolve("weed"))));
        int port = 0;
        for (String part : List.of("master", "volume", "filer", "s3")) {
            port = freePort();
            words.addAll(List.of("-" + part + ".port=" + port, "-" + part + ".port.grpc=" + freePort()));
        }
        listen("weed", launch("weed", Map.of("AWS_ACCESS_KEY_ID", KEY, "AWS_SECRET_ACCESS_KEY", SECRET), words), port);
        return "http://127.0.0.1:" + port;
    }

    /** One broker from the tests' class path. Returns its host and port. */
    String kafka() throws Exception {
        int port = freePort();
        Path settings = Files.writeString(
                folder.resolve("kafka.properties"), """
process.roles=broker,controller
node.id=1
listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
controller.listener.names=CONTROLLER
controller.quorum.voters=1@127.0.0.1:%2$d
log.dirs=%3$s
num.partitions=4
offsets.topic.replication.factor=1
offsets.topic.num.partitions=1
group.initial.rebalance.delay.ms=0
log.cleaner.enable=false
""".formatted(port, freePort(), folder.resolve("kafka")));
        List<Object> java = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx384m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"));
        Outside.Ended formatted = Outside.run(
                folder,
                Map.of(),
                Stream.concat(
                                java.stream(),
                                Stream.of(
                                        "kafka.tools.StorageTool",
                                        "format",
                                        "-t",
                                        "cmFkY2FsLXRlc3QtMDAwMQ",
                                        "-c",
                                        settings))
                        .toArray());
        assertThat(formatted.status()).as(formatted.err()).isZero();
        listen(
                "kafka",
                launch(
                        "kafka",
                        Map.of(),
                        Stream.concat(java.stream(), Stream.of("kafka.Kafka", settings))
                                .toList()),
                port);
        return "127.0.0.1:" + port;
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
