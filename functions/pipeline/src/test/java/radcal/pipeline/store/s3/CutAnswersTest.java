package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.format.Scratch;
import radcal.pipeline.Moto;
import radcal.pipeline.Stores;
import radcal.pipeline.store.Store;

/** An answer of S3 that ends early is asked for again, and never passes for a short one. */
class CutAnswersTest {
    private static final String BODY =
            "<ListBucketResult><Contents><Key>in/a</Key><Size>1</Size></Contents></ListBucketResult>";
    private final AtomicInteger cutsLeft = new AtomicInteger();
    private volatile int cutAt;
    private HttpServer server;
    private Store store;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 8);
        server.createContext("/", this::answer);
        server.start();
        store = Moto.at("http://127.0.0.1:" + server.getAddress().getPort(), () -> Stores.open("s3://cut"));
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        exchange.getResponseHeaders().add("ETag", "\"1\"");
        exchange.sendResponseHeaders(200, BODY.length());
        exchange.getResponseBody()
                .write(BODY.getBytes(UTF_8), 0, cutsLeft.getAndDecrement() > 0 ? cutAt : BODY.length());
        exchange.getResponseBody().flush();
        exchange.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void listingsAndObjectsComeWhole(int bytes) {
        cutAt = bytes;
        cutsLeft.set(1);
        assertThat(store.list("in/").map(Store.Entry::key)).containsExactly("in/a");
        cutsLeft.set(1);
        assertThat(store.read("in/a").orElseThrow().bytes()).asString(UTF_8).isEqualTo(BODY);
        cutsLeft.set(1);
        try (Scratch scratch = store.scratch()) {
            Store.Entry entry = new Store.Entry("in/a", BODY.length(), "\"1\"", Instant.EPOCH);
            assertThat(store.fetch(entry, scratch).orElseThrow()).hasContent(BODY);
        }
    }

    @Test
    void anAnswerThatIsAlwaysCutIsAFault() {
        cutsLeft.set(Integer.MAX_VALUE);
        assertThatThrownBy(() -> store.list("in/").toList()).isInstanceOf(UncheckedIOException.class);
    }
}
