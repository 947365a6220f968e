package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;

import io.restassured.RestAssured;
import io.restassured.response.ValidatableResponse;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import radcal.core.Outside;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The routes of a service that does not watch its store, so that only a request starts a function. */
@Execution(ExecutionMode.SAME_THREAD)
class HttpIT {
    private static final String LAB = "in/lab/fy4b-giirs/lw-campaign.nc";

    private static Store store;
    private static Radcal service;

    @BeforeAll
    static void serve(@TempDir Path folder) throws Exception {
        service = new Radcal(folder, Map.of("RADCAL_JAVA_OPTS", "-Dradcal.consume=false"), "store");
        store = new FolderStore(folder.resolve("store"));
    }

    @AfterAll
    static void stop() {
        if (service != null) {
            service.close();
        }
    }

    private static RequestSpecification given() {
        return RestAssured.given().baseUri(service.address);
    }

    /** The tests share the store, so each upload gets a name of its own. */
    private String upload(String key, String as) throws IOException {
        String fresh = key.substring(0, key.lastIndexOf('/') + 1) + System.nanoTime() + as;
        store.write(fresh, Files.readAllBytes(Outside.TEST_DATA.resolve(key)));
        return fresh;
    }

    private static ValidatableResponse call(String function, Object body) {
        return given().contentType("application/json")
                .body(body)
                .post("/" + function)
                .then();
    }

    @Test
    void anOpenAlertIsAGaugeAndOnTheDashboard() {
        String key = AlertBook.key("gauged", "ebb", "ir1");
        for (boolean open : List.of(true, false)) {
            new Documents(store)
                    .write(
                            key,
                            new AlertBook(List.of(InstrumentAlert.of(
                                    "gauged",
                                    "ebb",
                                    "step",
                                    "ir1",
                                    LocalDate.EPOCH,
                                    Optional.of(LocalDate.EPOCH).filter(day -> !open),
                                    "It stepped."))));
            given().get("/q/metrics")
                    .then()
                    .body(containsString("radcal_alerts_open{function=\"ebb\",instrument=\"gauged\",type=\"step\"} "
                            + (open ? "1.0" : "0.0")));
            String page = given().get("/").asString();
            assertThat(page.indexOf("It stepped.")).isPositive();
            assertThat(page.indexOf("It stepped.") < page.indexOf("Waiting or rejected"))
                    .isEqualTo(open);
        }
    }

    @Test
    void eachFunctionAnswersWithItsResult() throws IOException {
        call("lab", Map.of("key", upload(LAB, " é+1.nc")))
                .statusCode(200)
                .body("status", equalTo("done"), "excluded_temperatures_k", hasItem(250f));
        String granule = upload("in/orbit/fy4b-giirs/lw-granule.nc", ".nc");
        call("orbit", Map.of("instrument", "fy4b-giirs", "name", granule.substring(granule.lastIndexOf('/') + 1)))
                .statusCode(200)
                .body("good_spectra", equalTo(18));
        call("ebb", Map.of("key", upload("in/ebb/fy2c-vissr/lake.csv", ".csv")))
                .statusCode(200)
                .body("site_rows", equalTo(41));
        call("matchup", Map.of("key", upload("in/matchup/fy3e-hiras/granule-2021-12-21.nc", ".nc")))
                .statusCode(200)
                .body("status", equalTo("waiting"));
        call("lab", Map.of("key", "in/lab/fy4b-giirs/none.nc")).statusCode(200).body("status", equalTo("absent"));
        given().get("/q/health/ready").then().statusCode(200);
        given().get("/q/metrics").then().body(containsString("radcal_runs_total{function=\"lab\",status=\"done\""));
        given().get("/files/" + Upload.of(granule).orElseThrow().product("spectra.nc"))
                .then()
                .statusCode(200)
                .contentType("application/x-netcdf");
        given().get("/runs?status=waiting").then().statusCode(200).body(containsString("Waiting for its background"));
    }

    @Test
    void noRequestReachesOutsideTheStore() throws IOException {
        for (Object body : List.of(
                Map.of("key", "in/lab/x/../../../../pom.xml"),
                Map.of("key", "/in/lab/x/y"),
                Map.of("key", "config/x.yaml"),
                Map.of("key", "in/orbit/x/y"),
                Map.of("instrument", "..", "name", "x"),
                "{}",
                "{",
                "")) {
            call("lab", body).statusCode(400);
        }
        String key = upload(LAB, ".nc");
        Path link = Files.createDirectories(Path.of(store.location("products"))).resolve("link" + System.nanoTime());
        Files.createSymbolicLink(link, Outside.ROOT.resolve("pom.xml"));
        for (String path : List.of(
                "/files/" + key,
                "/files/products/%2e%2e/%2e%2e/%2e%2e/pom.xml",
                "/files/products/..%2f..%2f..%2fpom.xml",
                "/files/products/" + link.getFileName(),
                "/coefficients?instrument=..&kind=..")) {
            assertThat(given().urlEncodingEnabled(false).get(path).statusCode())
                    .as(path)
                    .isIn(400, 404);
        }
        Files.delete(link);
    }

    @Test
    void anotherSitesPageCannotInvokeAFunction() {
        String body = "{\"key\": \"" + LAB + "\"}";
        given().header("Origin", "https://site.example")
                .contentType("application/json")
                .body(body)
                .post("/lab")
                .then()
                .statusCode(403);
        given().contentType("text/plain").body(body).post("/lab").then().statusCode(415);
        for (String path : List.of("/lab", "/lab/", "//lab", "/x/../lab", "/%6cab")) {
            assertThat(given().urlEncodingEnabled(false)
                            .get(path + "?key=" + LAB)
                            .statusCode())
                    .as(path)
                    .isIn(404, 405);
        }
        given().header("Host", "site.example").get("/").then().statusCode(403);
        given().delete("/files/products/x").then().statusCode(405);
    }
}
