package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Documents;
import radcal.pipeline.series.PairDay;
import radcal.pipeline.store.Upload;

/** What the pages say of actions and of counts. */
class OutcomesTest {
    private static final String LAKE = "in/ebb/fy2c-vissr/lake.csv";
    private static final String PROFILE = "config/fy2c-vissr.yaml";

    @TempDir
    Path folder;

    private TestStore store;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(folder.resolve("store"));
    }

    private String page(String address) {
        Map<String, String> query = Stream.of(address.replaceFirst("#.*", "")
                        .replaceFirst("[^?]*\\??", "")
                        .split("&"))
                .filter(pair -> pair.contains("="))
                .collect(Collectors.toMap(
                        pair -> pair.split("=")[0], pair -> URLDecoder.decode(pair.split("=", 2)[1], UTF_8)));
        return new String(
                        new Dashboard(store.store, Functions.pipeline(store.store, upload -> {}))
                                .page(address.replaceFirst("[?#].*", ""), name -> query.getOrDefault(name, ""))
                                .orElseThrow(),
                        UTF_8)
                .replaceAll("(?s)<(script|style)>.*?</\\1>", "");
    }

    /** The page that an action leads to. */
    private String act(Map<String, Path> files, String... fields) {
        Map<String, String> form = IntStream.range(0, fields.length / 2)
                .boxed()
                .collect(Collectors.toMap(i -> fields[2 * i], i -> fields[2 * i + 1]));
        return page(Functions.actions(store.store).perform(name -> form.getOrDefault(name, ""), files, "tester"));
    }

    private String act(String... fields) {
        return act(Map.of(), fields);
    }

    private AlertState stepped(String profile) throws IOException {
        store.put(PROFILE, profile)
                .put(LAKE, Outside.shared("changing/lake-step.csv"))
                .drain();
        return AlertState.all(store.store).get(0);
    }

    @Test
    void everyAcknowledgementStays() throws IOException {
        AlertState state = stepped("");
        act("action", "acknowledge", "id", state.id(), "by", "first", "note", "asked the agency");
        act("action", "acknowledge", "id", state.id(), "by", "second", "note", "已".repeat(240));
        assertThat(AlertState.all(store.store).get(0).acknowledgements())
                .extracting(AlertState.Seen::by)
                .containsExactly("first", "second");
        assertThat(page(state.alert().path())).contains("asked the agency", "已".repeat(240));
    }

    @Test
    void anEventKeepsCommentsSaysWhatItClosedAndCanBeTakenBack() throws IOException {
        String profile = "ebb:\n  events:\n    # From the agency.\n    - 2001-01-01 # launch\n  drift_k: 0.5\n";
        AlertState state = stepped(profile);
        String date = state.alert().since().toString();
        assertThatThrownBy(() -> act("action", "event", "instrument", "fy2c-vissr", "date", "2150-01-01"))
                .hasMessageContaining("future");
        assertThat(act("action", "event", "instrument", "fy2c-vissr", "id", state.id(), "date", "2002-02-02"))
                .contains("stays open");
        act("action", "remove-event", "instrument", "fy2c-vissr", "date", "2002-02-02");
        assertThat(act(
                        "action",
                        "event",
                        "instrument",
                        "fy2c-vissr",
                        "id",
                        state.id(),
                        "date",
                        date,
                        "by",
                        "duty",
                        "note",
                        "a decontamination"))
                .contains(state.id() + " of fy2c-vissr has closed", "By duty", "a decontamination");
        assertThat(Files.readString(store.root.resolve(PROFILE)))
                .contains("# From the agency.", "2001-01-01 # launch", date);
        assertThat(page(state.alert().path()))
                .contains("An event in the profile explains it")
                .doesNotContain("to close this alert");
        assertThat(act("action", "remove-event", "instrument", "fy2c-vissr", "date", date))
                .contains(state.id() + " of fy2c-vissr has opened");
        assertThat(Files.readString(store.root.resolve(PROFILE))).isEqualTo(profile);
    }

    @Test
    void aRejectedUploadIsNotCalledDoneAndCanBeReplaced() throws IOException {
        Map<String, Path> bad = Map.of("a;b,c=d.csv", Files.writeString(folder.resolve("bad"), "time\n1\n"));
        Map<String, Path> good = Map.of("a;b,c=d.csv", Outside.TEST_DATA.resolve(LAKE));
        assertThat(act(bad, "action", "upload", "function", "ebb", "instrument", "fy2c-vissr"))
                .contains("Rejected", "and is rejected");
        assertThat(act("action", "reprocess", "key", "in/ebb/fy2c-vissr/a;b,c=d.csv"))
                .contains("Nothing was changed", "did not run");
        assertThatThrownBy(() -> act(good, "action", "upload", "function", "ebb", "instrument", "fy2c-vissr"))
                .hasMessageContaining("Replace");
        assertThat(act(good, "action", "replace", "function", "ebb", "instrument", "fy2c-vissr"))
                .contains("is replaced", "and is done");
        assertThatThrownBy(() -> act(
                        Map.of("已".repeat(90), folder.resolve("bad")),
                        "action",
                        "upload",
                        "function",
                        "ebb",
                        "instrument",
                        "fy2c-vissr"))
                .hasMessageContaining("270 bytes");
    }

    @Test
    void aDeletedUploadThatStillCountsIsListedAndCanBeWithdrawn() throws IOException {
        store.copy(Outside.TEST_DATA, LAKE).drain().store.delete(LAKE);
        assertThat(page("/runs?status=gone")).contains("lake.csv");
        assertThat(act("action", "withdraw", "key", LAKE)).contains("is withdrawn");
        assertThat(store.keys("coefficients/")).noneMatch(key -> key.endsWith("latest.json"));
        assertThat(page("/runs?status=gone")).doesNotContain("lake.csv");
    }

    @Test
    void theLogSaysThatItGoesOn() {
        IntStream.range(0, 230)
                .forEach(n -> new ActionLog(store.store)
                        .add(new ActionLog.Entry(
                                "2024-01-01T00:00:00Z", "who" + n + ".", "check", "", "", "", List.of())));
        String first = page("/log");
        assertThat(first).contains("There are older entries");
        Set<String> seen = new HashSet<>();
        for (String page = first;
                ;
                page = page(page.replaceFirst("(?s).*href=\"(/log\\?after[^\"]*)\".*", "$1")
                        .replace("&#61;", "="))) {
            Pattern.compile("who\\d+\\.").matcher(page).results().forEach(name -> seen.add(name.group()));
            if (!page.contains("/log?after")) {
                break;
            }
        }
        assertThat(seen).hasSize(230);
    }

    @Test
    void aPairThatTwoTablesHoldCountsOnceWhicheverGoes() throws IOException {
        List<String> rows = IntStream.range(0, 40)
                .mapToObj(n -> Text.of(
                        "2022-11-15T03:00:{}Z,B2,{},{},0,winter\n",
                        10 + n,
                        7.05 + 0.05 * n + 0.01 * (n % 3),
                        7 + 0.05 * n))
                .toList();
        IntFunction<String> table =
                count -> "time,band,monitored_radiance,reference_radiance,reference_zenith,atmosphere\n"
                        + String.join("", rows.subList(0, count));
        LongSupplier counted = () -> PairDay.series("sdgsat1-tis", "fy4a-agri")
                .read(new Documents(store.store), 1)
                .get("2022-11-15")
                .bands()
                .get("B2")
                .overall()
                .count();
        Upload cut = Upload.of("matchup", "sdgsat1-tis", "cut.csv");
        store.put(cut.key(), table.apply(25))
                .drain()
                .put("in/matchup/sdgsat1-tis/whole.csv", table.apply(40))
                .drain();
        assertThat(counted.getAsLong()).isEqualTo(40);
        act("action", "withdraw", "key", cut.key());
        assertThat(counted.getAsLong()).isEqualTo(40);
        act("action", "restore", "key", cut.key());
        assertThat(counted.getAsLong()).isEqualTo(40);
        act("action", "withdraw", "key", "in/matchup/sdgsat1-tis/whole.csv");
        assertThat(counted.getAsLong()).isEqualTo(25);
    }

    @Test
    void aSounderWhoseDataIsAllScreenedShowsItsColdBiasAndItsReportsCountTheirAlerts() throws IOException {
        double[] channels = ChannelGrid.between(650, 1100, 10).wavenumbers();
        double start = Times.of(LocalDate.of(2022, 1, 25));
        for (int day = 0; day < 12; day++) {
            store.put(
                    "in/matchup/fy3e-hiras/" + day + ".nc",
                    SounderPass.of(channels, 200, start + day * Times.DAY, day < 7 ? 0 : -9, day));
        }
        store.drain();
        assertThat(page("/instrument?name=fy3e-hiras"))
                .containsPattern("−[89]\\.?\\d* K")
                .contains(Gauge.UNSCREENED);
        String month = new String(
                new MonthlyReport(store.store, Functions.pipeline(store.store, upload -> {}))
                        .html(YearMonth.of(2022, 2)),
                UTF_8);
        assertThat(month).containsPattern("Days with data\"[^>]*>5\\b").doesNotContain("O−B watched");
        long alerts = store.codes("in/matchup/fy3e-hiras/11.nc").stream()
                .filter("alert"::equals)
                .count();
        assertThat(alerts).isPositive();
        assertThat(Files.readString(store.product("in/matchup/fy3e-hiras/11.nc", "report.html"))
                        .replaceAll("<[^>]*>|\\s", ""))
                .containsAnyOf("Alerts" + alerts, alerts + "Alerts");
    }

    @Test
    void coefficientsAreFoundByDate() throws IOException {
        AlertState state = stepped("");
        List<Period> periods = store.periods("fy2c-vissr", "ebb-ir1");
        assertThat(periods).hasSizeGreaterThan(1);
        String address = "/coefficients?instrument=fy2c-vissr&kind=ebb-ir1&q=";
        assertThat(page(address + state.alert().since().minusDays(20)))
                .containsPattern("(?s)class=\"verdict\">[^<]*" + periods.get(0).version());
        assertThat(page(address + "2030-01-01"))
                .containsPattern("(?s)class=\"verdict\">[^<]*"
                        + periods.get(periods.size() - 1).version());
    }
}
