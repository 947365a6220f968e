package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.Times;
import radcal.pipeline.TestStore;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

class BrowserIT {
    private static final String HOSTILE = "=<img src=x onerror=console.error(1)>\"'&";

    @TempDir
    Path folder;

    private Browser browser;

    @BeforeEach
    void start() throws Exception {
        browser = new Browser(folder);
    }

    @AfterEach
    void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    /** The page as Chromium leaves it. Its policy turns any outside request into a console message. */
    private String open(String url) throws Exception {
        browser.open(url);
        String page = browser.value("document.documentElement.outerHTML").asText();
        assertThat(page).as(url).contains("default-src 'none'");
        return page;
    }

    @Test
    void theMonthlyReportPrintsInDarkModeWithDarkAxes() throws Exception {
        TestStore store = new TestStore(folder.resolve("store"))
                .put("in/ebb/fy2c-vissr/lake.csv", Outside.shared("changing/lake-step.csv"))
                .drain();
        Path report = folder.resolve("month.html");
        assertThat(Radcal.call(store.root, "report", "--month", "2006-01", "--output", report)
                        .status())
                .isZero();
        browser.screen(1000, true);
        browser.open(report.toUri().toString());
        browser.value("""
(() => {
  window.inks = new Set();
  const write = CanvasRenderingContext2D.prototype.fillText;
  CanvasRenderingContext2D.prototype.fillText = function (...words) {
    if (document.documentElement.classList.contains("printing")) { inks.add(this.fillStyle); }
    write.apply(this, words);
  };
})()""");
        assertThat(browser.print("month")).hasSizeGreaterThan(10_000);
        assertThat(browser.value("[...inks]")
                        .valueStream()
                        .map(ink -> Integer.parseInt(ink.asText().substring(3, 5), 16)))
                .as("the green of the labels on paper")
                .isNotEmpty()
                .allMatch(green -> green < 140);
    }

    @Test
    void aPlotsCsvHasWhatItShowsAndALineStopsAtAGap() throws Exception {
        double[] days = IntStream.range(0, 60)
                .filter(day -> day < 20 || day >= 40)
                .mapToDouble(day -> (double) day * Times.DAY)
                .toArray();
        Report report = new Report("", "");
        report.section("", "")
                .chart(Chart.overTime("Step", "K")
                        .line(
                                "shown",
                                days,
                                Arrays.stream(days)
                                        .map(time -> time < 30 * Times.DAY ? 0 : 1)
                                        .toArray())
                        .line("hidden", days, new double[days.length]));
        browser.screen(1000, false);
        browser.open(Files.write(folder.resolve("plot.html"), report.html("", List.of(), List.of()))
                .toUri()
                .toString());
        String csv = """
new Promise(function (done) {
  HTMLAnchorElement.prototype.click = () => {};
  URL.createObjectURL = (blob) => blob.text().then(done);
  setTimeout(() => document.querySelector("button").click(), 100);
})""";
        assertThat(browser.value(csv).asText().lines()).hasSize(81);
        assertThat(browser.value("""
(() => {
  const area = document.querySelector(".u-over");
  const canvas = document.querySelector("canvas");
  const column = canvas.getContext("2d").getImageData(area.offsetLeft + area.offsetWidth / 2, area.offsetTop, 1, area.offsetHeight).data;
  return column.some((red, i) => i % 4 === 0 && column[i + 3] > 0 && column[i + 2] - red > 100);
})()""").asBoolean()).as("a line crosses the gap").isFalse();
        browser.value("""
(() => {
  [...document.querySelectorAll(".u-series th")].pop().click();
  const over = document.querySelector(".u-over"), box = over.getBoundingClientRect();
  for (const [name, share] of [["touchstart", 0.5], ["touchend", 0.99]]) {
    const touch = new Touch({identifier: 1, target: over, clientX: box.left + share * box.width});
    over.dispatchEvent(new TouchEvent(name, {touches: name === "touchend" ? [] : [touch], changedTouches: [touch]}));
  }
})()""");
        assertThat(browser.value(csv).asText().lines().skip(1))
                .hasSizeBetween(18, 20)
                .allMatch(line -> line.startsWith("\"shown\"") && line.endsWith(",1"));
    }

    private static long count(String page, String text) {
        return Pattern.compile(text).matcher(page).results().count();
    }

    private String checked(String url, boolean charts) throws Exception {
        String page = open(url).replaceAll("(?s)<(script|style).*?</\\1>", "");
        assertThat(page).as(url).doesNotContain("<img").doesNotContainPattern("(src|href)=\"(https?:)?//");
        assertThat(count(page, "<canvas width=\"[1-9]|class=\"cells\""))
                .as(url)
                .isEqualTo(count(page, "<figure"))
                .isGreaterThanOrEqualTo(charts ? 1 : 0);
        return page;
    }

    @Test
    void everyPageDrawsWithNoErrorAndKeepsNamesAsText() throws Exception {
        TestStore store = new TestStore(folder.resolve("store")).copy(Outside.TEST_DATA, "in/", "config/");
        String quoted = "\"" + HOSTILE.replace("\"", "\"\"") + "\"";
        String pairs = "in/matchup/sdgsat1-tis/" + HOSTILE + ".csv";
        store.put(
                        pairs,
                        "time,band,site,monitored_dn,reference_radiance,reference_zenith\n2022-11-15,B2," + quoted
                                + ",2013,7.97,43\n")
                .put(
                        "config/mine.yaml",
                        "ebb:\n  mirrors: [calibration]\n  channels:\n    '" + HOSTILE.replace("'", "''")
                                + "': {band_um: [10.3, 11.3]}\n")
                .put(
                        "in/ebb/mine/a.csv",
                        Files.readString(Outside.TEST_DATA.resolve("in/ebb/fy2c-vissr/lake.csv"))
                                .replace("ir1", quoted))
                .put(
                        "in/matchup/fy4b-giirs/waits.nc",
                        Outside.TEST_DATA.resolve("in/matchup/fy3e-hiras/granule-2021-12-21.nc"));
        IntStream.range(0, 55).forEach(n -> store.put("in/lab/fy4b-giirs/bad" + n, "</script>" + HOSTILE));
        store.drain();
        assertThat(Files.readString(store.product(pairs, "matchups.csv"))).contains(",\"'=<img");
        assertThat(Files.readString(store.product("in/ebb/mine/a.csv", "calibration.csv")))
                .contains(",\"'=<img");
        for (String key : List.of(
                "in/lab/fy4b-giirs/lw-campaign.nc",
                "in/orbit/fy4b-giirs/lw-granule.nc",
                "in/ebb/mine/a.csv",
                pairs,
                store.keys("in/matchup/sdgsat1-tis/").get(3),
                "in/matchup/fy3e-hiras/granule-2021-12-21.nc",
                "in/matchup/fy4b-giirs/waits.nc")) {
            checked(store.product(key, "report.html").toUri().toString(), true);
        }
        assertThat(checked(
                        store.product("in/lab/fy4b-giirs/bad0", "report.html")
                                .toUri()
                                .toString(),
                        false))
                .contains("&lt;/script&gt;");

        open(store.product("in/ebb/mine/a.csv", "report.html").toUri().toString());
        assertThat(browser.value("""
        new Promise(function (done) {
          HTMLAnchorElement.prototype.click = () => {};
          URL.createObjectURL = (blob) => blob.text().then(done);
          document.querySelector("button").click();
        })""").asText())
                .containsPattern("\"series\",\"Time \\(UTC\\)\",.*\n\"gain\",2005-07-01T00:00:00Z,-0\\.1");

        try (Radcal service = new Radcal(folder, Map.of(), store.root)) {
            assertThat(checked(service.address + "/", false)).contains("sdgsat1-tis", "not netCDF");
            checked(service.address + "/runs?q=" + URLEncoder.encode("<" + HOSTILE.substring(2, 5), UTF_8), false);
            assertThat(browser.texts("td[data-label=Upload]"))
                    .singleElement()
                    .asString()
                    .contains(HOSTILE);
            for (String path : List.of(
                    "/instrument?name=mine",
                    "/instrument?name=fy3e-hiras",
                    "/instrument?name=sdgsat1-tis",
                    "/coefficients?instrument=fy4b-giirs&kind=nonlinearity-lw",
                    "/files/products/ebb/mine/a.csv/report.html")) {
                checked(service.address + path, true);
            }
            String first = checked(service.address + "/runs", false);
            String second = checked(
                    service.address
                            + first.replaceFirst("(?s).*href=\"([^\"]*)\">Next page.*", "$1")
                                    .replace("&amp;", "&"),
                    false);
            assertThat(count(first + second, "/report.html\""))
                    .isEqualTo(store.keys("in/").size());
            for (MatchResult link : Pattern.compile("href=\"(/files/[^\"]*)\"")
                    .matcher(second)
                    .results()
                    .toList()) {
                assertThat(service.get(link.group(1)).statusCode())
                        .as(link.group(1))
                        .isEqualTo(200);
            }
        }
    }
}
