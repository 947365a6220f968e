package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;

/** The webhook and the mail, received on loopback. */
class NotifyingTest {
    private static final String HOSTILE = "<!channel> é\r\nBcc: x@localhost\r\n.\r\n\"";
    private static final String BOOK = AlertBook.key("x", "ebb", "ir");
    private final List<JsonNode> posted = new CopyOnWriteArrayList<>();
    private final List<MimeMessage> mailed = new CopyOnWriteArrayList<>();
    private volatile boolean down = true;

    private void answer(ServerSocket server) {
        while (!server.isClosed()) {
            try (Socket socket = server.accept();
                    BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))) {
                OutputStream out = socket.getOutputStream();
                out.write((down ? "421 later\r\n" : "220 ready\r\n").getBytes(UTF_8));
                for (String line = down ? null : in.readLine(); line != null; line = in.readLine()) {
                    if (line.equals("DATA")) {
                        out.write("354 go on\r\n".getBytes(UTF_8));
                        mailed.add(new MimeMessage(
                                null,
                                new ByteArrayInputStream(in.lines()
                                        .takeWhile(one -> !one.equals("."))
                                        .map(one -> one.replaceFirst("^\\.", ""))
                                        .collect(Collectors.joining("\r\n"))
                                        .getBytes(UTF_8))));
                    }
                    out.write((line.equals("QUIT")
                                    ? "221 bye\r\n"
                                    : line.contains("<gone@") ? "550 no such user\r\n" : "250 ok\r\n")
                            .getBytes(UTF_8));
                }
            } catch (IOException | MessagingException e) {
                assertThat(server.isClosed()).as("%s", e).isTrue();
            }
        }
    }

    private static void raise(Store store, String severity) {
        LocalDate day = LocalDate.of(2024, 1, 5);
        new Documents(store)
                .write(
                        BOOK,
                        new AlertBook(List.of(new InstrumentAlert(
                                "x",
                                "ebb",
                                "step",
                                "ir",
                                severity,
                                day,
                                day,
                                true,
                                Optional.empty(),
                                HOSTILE,
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty()))));
    }

    @Test
    void eachChangeArrivesOnceThoughBothWereDownAtFirst() throws Exception {
        HttpServer web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 4);
        web.createContext("/", exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            if (!down) {
                posted.add(Json.parse(body));
            }
            exchange.sendResponseHeaders(down ? 503 : 204, -1);
            exchange.close();
        });
        web.start();
        try (ServerSocket smtp = new ServerSocket(0, 4, InetAddress.getLoopbackAddress())) {
            new Thread(() -> answer(smtp)).start();
            Store store = new Forwarding(new MemoryStore()) {
                @Override
                protected <T> T call(String name, String key, Supplier<T> work) {
                    return work.get();
                }

                @Override
                public List<Notifier> notifiers() {
                    return Notifiers.of(Map.of(
                            "RADCAL_ALERT_WEBHOOK",
                            "http://127.0.0.1:" + web.getAddress().getPort() + "/secret",
                            "RADCAL_ALERT_MAIL",
                            "duty@localhost",
                            "RADCAL_SMTP",
                            "smtp://127.0.0.1:" + smtp.getLocalPort()));
                }
            };
            Runnable drainTwice = () -> IntStream.range(0, 2)
                    .forEach(unused ->
                            Functions.drain(store, null, (upload, queued) -> {}).all(false));
            raise(store, InstrumentAlert.WARNING);
            assertThat(Announcer.send(store, true))
                    .hasSize(2)
                    .first()
                    .asString()
                    .contains("503")
                    .doesNotContain("secret");
            down = false;
            drainTwice.run();
            raise(store, InstrumentAlert.CRITICAL);
            drainTwice.run();
            store.delete(BOOK);
            drainTwice.run();
        } finally {
            web.stop(0);
        }
        assertThat(posted)
                .extracting(body -> body.path("event").asText())
                .containsExactly("opened", "worsened", "closed");
        assertThat(posted.get(0).path("message").asText()).isEqualTo(HOSTILE);
        assertThat(posted.get(0).path("text").asText()).doesNotContain("<!");
        assertThat(mailed).hasSize(3);
        assertThat(mailed.get(1).getSubject()).isEqualTo("radcal: step alert for x has worsened");
        assertThat(mailed.get(0).getHeader("Bcc")).isNull();
        assertThat(mailed.get(0).getContent().toString())
                .contains(HOSTILE, posted.get(0).path("link").asText());
    }

    @Test
    void aRefusedAddressIsNamedAndTheOthersGetTheirMail() throws IOException {
        down = false;
        try (ServerSocket smtp = new ServerSocket(0, 4, InetAddress.getLoopbackAddress())) {
            new Thread(() -> answer(smtp)).start();
            assertThatThrownBy(() -> new MailNotifier(
                                    "duty@localhost, gone@localhost", "", "smtp://127.0.0.1:" + smtp.getLocalPort())
                            .send(new Messages("").trial()))
                    .isInstanceOf(Notifier.Partly.class)
                    .hasMessageContaining("refused gone@localhost");
        }
        assertThat(mailed).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "/mine, '', /type, 1",
        "/hooks/abcdefghijklmnopqrstuvwxyz, '', /text, 1",
        "/v1/spaces/A/messages, '', /text, 1",
        "/strict, '', /text, 2",
        "/workflows/a1/triggers/manual/paths/invoke, '', /attachments/0/content/body/1/inlines/0/text, 1",
        "/any, teams, /attachments/0/contentType, 1"
    })
    void eachServiceGetsTheBodyThatItTakes(String path, String format, String field, int posts) throws IOException {
        HttpServer web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 4);
        web.createContext("/", exchange -> {
            posted.add(0, Json.parse(exchange.getRequestBody().readAllBytes()));
            exchange.sendResponseHeaders(field.equals("/text") && posted.get(0).size() > 1 ? 400 : 204, -1);
            exchange.close();
        });
        web.start();
        try {
            new WebhookNotifier("http://127.0.0.1:" + web.getAddress().getPort() + path, format)
                    .send(new Messages("").trial());
        } finally {
            web.stop(0);
        }
        assertThat(posted).hasSize(posts);
        assertThat(posted.get(0).at(field).asText()).isNotEmpty();
    }
}
