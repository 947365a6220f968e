package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import radcal.core.Times;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.engine.Pipeline;

/** A new user's way from the archive through the README and the dashboard to the routine jobs, all on the demo's store. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Execution(ExecutionMode.SAME_THREAD)
class FirstHourIT {
    @TempDir
    static Path folder;

    private Manual manual;
    private String printed;

    @BeforeAll
    void followTheReadmeFromTheArchive() throws Exception {
        manual = Manual.in(Files.createDirectory(folder.resolve("home")), Radcal.BIN);
        printed = manual.follow("README.md");
    }

    @Test
    @Order(1)
    void theDemoFindsThePlantedFaultsAndNoOthers() throws IOException {
        assertThat(printed.substring(0, printed.indexOf("<!DOCTYPE")))
                .contains(
                        "μ of detector 22",
                        "with the correction",
                        "18 of 18 spectra are good",
                        "pairs with metopc-iasi, the median channel's difference is +0.2",
                        "\n    ./radcal serve --store demo-store\n")
                .contains(" demo-store/products/lab/fy4b-giirs/lw-campaign.nc/report.html")
                .doesNotContain("rejected", "waiting ", "(s)", folder.toString());
        assertThat(printed).contains("Of 7 instruments, 3 need a look");
        assertThat(manual.folder().resolve("store")).as("check makes no store").doesNotExist();
        TestStore store = new TestStore(manual.folder().resolve("demo-store"));
        assertThat(store.store.folders("monitor/").stream().flatMap(name -> AlertBook.of(store.store, name).stream()))
                .extracting(alert -> alert.instrument() + " " + alert.type() + " " + alert.since())
                .satisfiesExactly(
                        counts -> assertThat(counts).isEqualTo("fy2c-vissr telemetry 2005-12-07"),
                        step -> assertThat(step).isEqualTo("fy2c-vissr step 2005-11-27"),
                        jump -> assertThat(jump).isEqualTo("fy3e-hiras omb 2022-01-10"),
                        fov -> assertThat(fov).isEqualTo("fy3e-hiras omb 2021-12-31"),
                        ageing -> assertThat(ageing)
                                .isBetween("fy4b-giirs ageing 2024-01-08", "fy4b-giirs ageing 2024-01-12"));
        JsonNode aged = store.json("monitor/fy4b-giirs/orbit-lw.json").at("/days/2024-01-31/newest/aged");
        assertThat(aged).hasSize(1);
        assertThat(aged.path("65").asDouble()).isCloseTo(20, within(2.0));
        assertThat(Functions.pipeline(store.store, upload -> {}).survey().list("in/").stream()
                        .map(Pipeline.Listing::state))
                .containsOnly("done");
    }

    @Test
    @Order(2)
    void theDashboardTellsTheStoryOnAnyScreen() throws Exception {
        try (Browser browser = new Browser(folder);
                Radcal service = new Radcal(manual.folder(), Map.of(), "demo-store")) {
            for (boolean phone : List.of(true, false)) {
                browser.screen(phone ? 375 : 1280, phone);
                for (String path : List.of(
                        "instrument?name=fy2c-vissr",
                        "instrument?name=fy4b-giirs",
                        "instrument?name=fy3e-hiras",
                        "coefficients?instrument=fy3e-hiras&kind=omb-bias",
                        "files/products/matchup/noaa20-cris/overpass-2021-12-21.nc/report.html",
                        "files/products/matchup/fy3e-hiras/granule-2021-12-21.nc/report.html",
                        "files/products/orbit/fy4b-giirs/lw-granule.nc/report.html",
                        "log",
                        "runs",
                        "alerts",
                        "")) {
                    browser.open(service.address + "/" + path);
                    browser.picture((path.isEmpty()
                                    ? "overview"
                                    : path.replace("/report.html", "").replaceFirst(".*[=/]", ""))
                            + (phone ? "-phone" : ""));
                    assertThat(browser.value("document.documentElement.scrollWidth <= innerWidth")
                                    .asBoolean())
                            .as("%s fits", path)
                            .isTrue();
                    assertThat(browser.value("getComputedStyle(document.body).backgroundColor")
                                    .asText())
                            .isEqualTo(phone ? "rgb(20, 24, 29)" : "rgb(255, 255, 255)");
                }
            }
            assertThat(browser.texts("td .status"))
                    .containsExactly(
                            "OVER LIMIT",
                            "ALERT",
                            "ALERT",
                            "WELL",
                            "WELL",
                            "NOT MEASURED",
                            "NOT MEASURED",
                            "OPEN",
                            "OPEN",
                            "OPEN",
                            "OPEN",
                            "ACKNOWLEDGED");
            assertThat(browser.texts("td[data-label='Newest data']").get(0)).contains("years old", "2022-01-20");
            assertThat(browser.value("[...document.querySelectorAll('polyline')].map((line) => line.points.length)")
                            .valueStream()
                            .map(JsonNode::asInt)
                            .filter(points -> points >= 30))
                    .hasSize(4);
            browser.follow("document.querySelector('a[href$=fy3e-hiras]').click()");
            theMapShowsTheJump(browser);
            browser.open(service.address + "/runs");
            browser.follow(
                    "document.querySelector('[name=q]').value = 'TIS 2022-12-0'; document.querySelector('form button').click()");
            assertThat(browser.texts("td[data-label=Upload]"))
                    .hasSize(9)
                    .first()
                    .asString()
                    .contains("pairs-2022-12-09.csv");
        }
    }

    /** Its redness over its blueness, before and after the jump and outside its channels, at shares of the plot's size. */
    private static void theMapShowsTheJump(Browser browser) throws Exception {
        assertThat(browser.value("""
                [[0.3, 0.56], [0.9, 0.56], [0.9, 0.2]].map(function ([across, down]) {
                  const area = document.querySelector(".map .u-over");
                  const pixel = new OffscreenCanvas(1, 1).getContext("2d");
                  pixel.drawImage(document.querySelector(".map canvas"),
                    -area.offsetLeft - across * area.offsetWidth, -area.offsetTop - down * area.offsetHeight);
                  const [red, , blue] = pixel.getImageData(0, 0, 1, 1).data;
                  return red - blue > 100;
                })""").toString()).isEqualTo("[false,true,false]");
        assertThat(browser.value(
                                "JSON.parse(document.querySelector('.map script').textContent).marks.filter((mark) => mark.event === 'ALERT')")
                        .findValues("time"))
                .extracting(time -> Times.date(time.asDouble()).toString())
                .containsExactly("2021-12-31", "2022-01-10");
    }

    @Test
    @Order(3)
    void theRoutineJobsWork() throws Exception {
        manual.follow("docs/guides/routine.md");
        assertThat(new TestStore(manual.folder().resolve("demo-store")).alerts())
                .satisfiesExactlyInAnyOrder(
                        jump -> assertThat(jump).contains("near 1", "began on 2022-01-10"),
                        fov -> assertThat(fov).contains("field of view 7"));
    }
}
