package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.TestStore;

class BrowserIT {
    private static final String HOSTILE = "=<img src=x onerror=console.error(1)>\"'&";

    @TempDir
    Path folder;

    /** The page as Chromium leaves it. Its policy turns any outside request into a console message. */
    private String open(String url) {
        List<Object> words = new ArrayList<>(List.of(
                Outside.program("chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-extensions",
                "--disable-software-rasterizer",
                "--disable-features=Translate,OptimizationHints,MediaRouter",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--virtual-time-budget=3000",
                "--dump-dom",
                url));
        if (System.getProperty("user.name").equals("root")) {
            words.add(1, "--no-sandbox");
        }
        Outside.Ended ended = Outside.run(folder, Map.of(), words.toArray());
        assertThat(ended.err().lines().filter(line -> line.contains(":CONSOLE")))
                .as(url)
                .isEmpty();
        assertThat(ended.out()).as(url).contains("default-src 'none'");
        return ended.out();
    }

    private static long count(String page, String text) {
        return Pattern.compile(text).matcher(page).results().count();
    }

    private String checked(String url, boolean charts) {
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
        Outside.program("chromium");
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

        Path download = Files.writeString(
                folder.resolve("download.html"),
                Files.readString(store.product("in/ebb/mine/a.csv", "report.html")) + """
        <script>HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (blob) => { blob.text().then((text) => { document.body.textContent = text; }); return ""; };
        document.querySelector("button").click();</script>""");
        assertThat(open(download.toUri().toString()))
                .containsPattern("\"series\",\"Time \\(UTC\\)\",.*\n\"gain\",2005-07-01T00:00:00Z,-0\\.1");

        try (Radcal service = new Radcal(folder, Map.of(), store.root)) {
            assertThat(checked(service.address + "/", false)).contains("sdgsat1-tis", "not netCDF");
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
