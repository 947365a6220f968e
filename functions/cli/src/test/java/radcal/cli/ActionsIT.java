package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Store;

/** The dashboard's actions in a browser. */
class ActionsIT {
    private static final String TOKEN = "a-token-of-the-duty-engineer";
    private static final String LAKE = "in/ebb/fy2c-vissr/lake.csv";

    @TempDir
    Path folder;

    private static void press(Browser browser, String action) throws Exception {
        browser.follow("document.querySelector('button[value=" + action + "]').click()");
    }

    private static void drop(Browser browser, String address, String action, String table) throws Exception {
        browser.open(address + "/");
        browser.value(
                "(() => { const files = new DataTransfer(); files.items.add(new File(["
                        + new String(Json.bytes(table), UTF_8)
                        + "], '" + (action.equals("check") ? "a;b,c=d é" : "lake")
                        + ".csv')); const form = document.querySelector('form[enctype]'); form.file.files = files.files; form.function.value = 'ebb'; form.instrument.value = 'fy2c-vissr'; })()");
        press(browser, action);
    }

    private void day(Store store, Radcal service, String address) throws Exception {
        String table = Files.readString(Outside.shared("changing/lake-step.csv"));
        try (Browser browser = new Browser(folder)) {
            drop(browser, address, "check", table);
            assertThat(browser.texts(".outcome").get(0)).contains("a;b,c=d é.csv (done)", "stored nothing");
            assertThat(store.head(LAKE)).isEmpty();
            drop(browser, address, "upload", table);
            browser.open(address + "/");
            String action = browser.value("document.querySelector('form[enctype]').getAttribute('action')")
                    .asText();
            forge(store, service, action);
            browser.follow("document.querySelector('a[href^=\"/alert?\"]').click()");
            String zoom =
                    "(() => { const over = document.querySelector('.u-over'), box = over.getBoundingClientRect(), canvas = document.querySelector('canvas'), before = canvas.toDataURL(); for (const [name, x] of [['touchstart', 40], ['touchend', 140]]) { const touch = new Touch({identifier: 1, target: over, clientX: box.left + x}); over.dispatchEvent(new TouchEvent(name, {touches: name === 'touchend' ? [] : [touch], changedTouches: [touch]})); } return new Promise((done) => setTimeout(() => done(canvas.toDataURL() !== before), 300)); })()";
            assertThat(browser.value(zoom).asBoolean()).as("a finger zooms").isTrue();
            browser.value("document.querySelectorAll('[name=by]').forEach((field) => field.value = '<i>duty</i>')");
            browser.value(
                    "document.querySelectorAll('[name=note]').forEach((field) => field.value = '已'.repeat(1000))");
            press(browser, "acknowledge");
            assertThat(AlertState.all(store).get(0).acknowledged().orElseThrow().by())
                    .isEqualTo("<i>duty</i>");
            browser.open(address + AlertState.all(store).get(0).alert().path());
            browser.value("document.querySelectorAll('[name=by]').forEach((field) => field.value = 'duty')");
            press(browser, "event");
            assertThat(AlertBook.open(store)).isEmpty();
            for (String button : List.of("reprocess", "withdraw", "restore")) {
                browser.open(address + "/runs");
                press(browser, button);
                assertThat(store.head("coefficients/fy2c-vissr/ebb-ir1/latest.json")
                                .isPresent())
                        .isEqualTo(!button.equals("withdraw"));
            }
            // The page of the outcome is one that can be loaded again, and a second tab's button finds its work done.
            browser.follow("location.reload()");
            assertThat(browser.value("location.pathname").asText()).isEqualTo("/runs");
            assertThat(browser.texts(".outcome").get(0)).contains("is restored");
            try (Browser other = new Browser(Files.createDirectories(folder.resolve("other")))) {
                other.open(address + "/runs");
                press(browser, "withdraw");
                press(other, "withdraw");
                assertThat(other.texts(".outcome").get(0)).contains("Nothing was changed", "withdrawn already");
            }
            browser.open(address + "/log");
            assertThat(browser.texts("td[data-label=Action]"))
                    .containsExactly(
                            "withdraw",
                            "withdraw",
                            "restore",
                            "withdraw",
                            "reprocess",
                            "event",
                            "acknowledge",
                            "upload",
                            "check");
            assertThat(browser.texts("td[data-label=Who]")).contains("<i>duty</i>");
        }
    }

    /** With the user's own credentials, as a browser would add them, and even with the secret. */
    private static void forge(Store store, Radcal service, String action) throws Exception {
        for (List<String> way : List.of(
                List.of("/actions", "Origin", service.address),
                List.of(action, "Origin", "http://localhost:1"),
                List.of(action, "Origin", "null"),
                List.of(action, "Sec-Fetch-Site", "same-site"))) {
            HttpRequest forged = HttpRequest.newBuilder(URI.create(service.address + way.get(0)))
                    .version(HttpClient.Version.HTTP_1_1)
                    .headers(
                            way.get(1),
                            way.get(2),
                            "Authorization",
                            "Bearer " + TOKEN,
                            "Content-Type",
                            "application/x-www-form-urlencoded")
                    .POST(HttpRequest.BodyPublishers.ofString("action=withdraw&key=" + LAKE))
                    .build();
            assertThat(HttpClient.newHttpClient()
                            .send(forged, HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .as("%s", way)
                    .isEqualTo(403);
        }
        HttpResponse<String> oldTab = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(service.address + "/actions?check=old"))
                                .version(HttpClient.Version.HTTP_1_1)
                                .headers(
                                        "Origin",
                                        service.address,
                                        "Authorization",
                                        "Bearer " + TOKEN,
                                        "Content-Type",
                                        "application/x-www-form-urlencoded")
                                .POST(HttpRequest.BodyPublishers.ofString("action=withdraw&note=my+words&key=" + LAKE))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(oldTab.statusCode()).isEqualTo(403);
        assertThat(oldTab.body()).contains("Nothing was done", "Send again: withdraw", "my words");
        assertThat(store.list("state/withdrawn/")).isEmpty();
    }

    @Test
    void onAFolder() throws Exception {
        TestStore store = new TestStore(folder.resolve("store"));
        try (Radcal service = new Radcal(
                folder, Map.of(), List.of(Radcal.BIN, "serve", "--actions", "--store", store.root, "--port", 0))) {
            day(store.store, service, service.address);
            assertThat(service.get("/files/products/ebb/fy2c-vissr/lake.csv/report.html")
                            .body())
                    .contains(">Overview</a>");
            assertThat(service.get("/nowhere").body()).contains("Not found", ">Overview</a>");
        }
    }

    @Test
    void onABucketWithAToken() throws Exception {
        try (Cloud cloud = Cloud.of("actions", 5)) {
            Map<String, String> environment = new HashMap<>(cloud.as("worker", 5));
            environment.put("RADCAL_TOKEN", TOKEN);
            try (Radcal service = new Radcal(
                    folder,
                    environment,
                    List.of(Radcal.BIN, "serve", "--actions", "--store", cloud.location, "--port", 0))) {
                day(cloud.store, service, service.address.replace("//", "//duty:" + TOKEN + "@"));
            }
        }
    }

    @Test
    void cronIsToldOfAnAlertUntilItIsAcknowledged() throws IOException {
        Path store = new TestStore(folder)
                .put(LAKE, Outside.shared("changing/lake-step.csv"))
                .drain()
                .root;
        Outside.Ended open = Radcal.call(store, "alerts", "--check");
        assertThat(open.status()).isEqualTo(1);
        assertThat(Radcal.call(store, "alerts", "acknowledge", open.out().substring(0, 8), "--note", "asked the agency")
                        .out())
                .contains("asked the agency");
        assertThat(Radcal.call(store, "alerts", "--check").status()).isZero();
        assertThat(Radcal.call(store, "export", "fy2c-vissr", "gain").out())
                .startsWith("date,instrument,series,subject,value,unit");
        assertThat(Radcal.call(store, "report", "--month", "2006-01", "--output", folder.resolve("month.html"))
                        .status())
                .isZero();
    }
}
