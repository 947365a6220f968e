package radcal.pipeline.store.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.format.InputFile;
import radcal.core.format.Inventory;
import radcal.core.format.Region;
import radcal.core.format.Scratch;
import radcal.pipeline.Functions;
import radcal.pipeline.Moto;
import radcal.pipeline.Stores;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A large object is read while the rest of it is on its way. */
@Tag("slow")
class DownloadTest {
    private static final int SIZE = 40 << 20;
    private static final byte[] CONTENT = new byte[SIZE];
    private static final Store.Entry ENTRY = new Store.Entry("in/a", SIZE, "\"1\"", Instant.EPOCH);

    private final CountDownLatch middle = new CountDownLatch(1);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Scratch scratch = new Scratch();
    private volatile String version = ENTRY.version();
    private volatile boolean ignoresRanges;
    private HttpServer server;
    private Store store;

    static {
        new Random(1).nextBytes(CONTENT);
    }

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 64);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
        store = Moto.at("http://127.0.0.1:" + server.getAddress().getPort(), () -> Stores.open("s3://slow"));
    }

    @AfterEach
    void stop() {
        middle.countDown();
        scratch.close();
        server.stop(0);
        threads.shutdownNow();
    }

    /** The part in the middle is held back. */
    private void answer(HttpExchange exchange) throws IOException {
        String[] range = exchange.getRequestHeaders().getFirst("Range").split("[=-]");
        int from = ignoresRanges ? 0 : Integer.parseInt(range[1]);
        int to = ignoresRanges ? SIZE : Integer.parseInt(range[2]) + 1;
        try (exchange) {
            if (!ignoresRanges && from <= SIZE / 2 && SIZE / 2 < to) {
                middle.await();
            }
            if (!version.equals(exchange.getRequestHeaders().getFirst("If-Match"))) {
                exchange.sendResponseHeaders(412, -1);
                return;
            }
            exchange.sendResponseHeaders(200, to - from);
            exchange.getResponseBody().write(CONTENT, from, to - from);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Test
    void whatHasArrivedCanBeReadBeforeTheRest() throws IOException {
        Store.Copy copy = store.startFetching(ENTRY, scratch).orElseThrow();
        FileDigest digest = new FileDigest(copy);
        try (Region region = new InputFile(copy.path(), "a", scratch, new Inventory(), copy.arrival()).region()) {
            for (int at : new int[] {SIZE - 9, 0, (32 << 20) - 4, SIZE / 2 - 9}) {
                assertThat(region.bytes(at, 9)).isEqualTo(Arrays.copyOfRange(CONTENT, at, at + 9));
            }
        }
        middle.countDown();
        assertThat(digest.get()).isEqualTo(FileDigest.of(Files.write(scratch.newFile(), CONTENT)));
        assertThat(Arrays.equals(Files.readAllBytes(copy.whole()), CONTENT)).isTrue();
    }

    @Test
    void anObjectThatIsReplacedOnTheWayIsNoticed() {
        Store.Copy copy = store.startFetching(ENTRY, scratch).orElseThrow();
        FileDigest digest = new FileDigest(copy);
        version = "\"2\"";
        middle.countDown();
        assertThatThrownBy(() -> copy.arrival().await(SIZE / 2, 1)).isInstanceOf(Store.Replaced.class);
        assertThatThrownBy(digest::get).isInstanceOf(Store.Replaced.class);
        assertThat(store.fetch(ENTRY, scratch)).isEmpty();
    }

    @Test
    void aServerThatIgnoresRangesIsAFault() {
        ignoresRanges = true;
        assertThatThrownBy(() -> store.fetch(ENTRY, scratch))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("did not send the range");
    }

    @ParameterizedTest
    @ValueSource(strings = {"granule-2021-12-21.nc", "granule-2021-12-21.nc.background.nc"})
    void aRunWhoseFileStopsArrivingLeavesNoResultAndIsRetried(String name, @TempDir Path folder) throws IOException {
        String granule = "in/matchup/fy3e-hiras/granule-2021-12-21.nc";
        TestStore kept = new TestStore(folder).copy(Outside.TEST_DATA, granule);
        Store failing = new Forwarding(kept.store) {
            @Override
            public Optional<Copy> startFetching(Entry entry, Scratch room) {
                // Of this file, all comes that the job reads, and only the hash asks for more.
                return fetch(entry, room)
                        .map(path -> new Copy(path, (position, length) -> {
                            if (entry.key().endsWith(name) && position > 0 && position + length > entry.size()) {
                                throw new UncheckedIOException(new IOException("the line is down"));
                            }
                        }));
            }
        };
        assertThatThrownBy(() -> Functions.pipeline(failing, upload -> {})
                        .process(Upload.of(granule).orElseThrow(), false))
                .hasMessageContaining("the line is down");
        assertThat(kept.keys("products/")).isEmpty();
        kept.drain().expect(granule, "done", "46 of 72");
    }
}
