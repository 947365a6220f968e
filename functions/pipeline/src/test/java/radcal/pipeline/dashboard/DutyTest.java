package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Upload;

/** A duty engineer's actions and pages, without a browser. */
class DutyTest {
    private static final String LAKE = "in/ebb/fy2c-vissr/lake.csv";

    @TempDir
    Path folder;

    private TestStore stepped() throws IOException {
        return new TestStore(folder)
                .put("config/fy2c-vissr.yaml", "# Ours.\nebb:\n  drift_k: 0.5 # agreed\n")
                .put(LAKE, Outside.shared("changing/lake-step.csv"))
                .drain();
    }

    private static String page(TestStore store, String path, Map<String, String> query) {
        return new String(
                new Dashboard(store.store, Functions.pipeline(store.store, upload -> {}))
                        .page(path, name -> query.getOrDefault(name, ""))
                        .orElseThrow(),
                UTF_8);
    }

    private static void perform(TestStore store, Map<String, String> fields) {
        Functions.actions(store.store).perform(name -> fields.getOrDefault(name, ""), Map.of(), "tester");
    }

    @Test
    void anAlertIsSeenOnItsEvidenceAcknowledgedAndClosedByAnEvent() throws IOException {
        TestStore store = stepped();
        AlertState open = AlertState.all(store.store).get(0);
        assertThat(page(store, "/alert", Map.of("instrument", "fy2c-vissr", "id", open.id())))
                .contains("Change of the blackbody: ir1", "\"baseline\"", "\"onset\"")
                .doesNotContain("<form");
        perform(store, Map.of("action", "acknowledge", "id", open.id(), "note", "<b>known</b>"));
        assertThat(store.stale(LAKE)).isFalse();
        assertThat(AlertState.all(store.store)).noneMatch(AlertState::unacknowledged);
        perform(
                store,
                Map.of(
                        "action",
                        "event",
                        "instrument",
                        "fy2c-vissr",
                        "date",
                        open.alert().since().toString()));
        assertThat(Files.readString(folder.resolve("config/fy2c-vissr.yaml")))
                .contains(
                        "# Ours.",
                        "drift_k: 0.5 # agreed",
                        "events: [" + open.alert().since() + "]");
        assertThat(AlertState.all(store.store))
                .isNotEmpty()
                .noneMatch(state -> state.alert().open());
        assertThat(page(store, "/alerts", Map.of())).contains("&lt;b&gt;known");
        assertThat(page(store, "/log", Map.of())).contains("acknowledge", "ebb.events");
    }

    @Test
    void aWithdrawnUploadsReportSaysSoUntilItIsRestored() throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, LAKE).drain();
        perform(store, Map.of("action", "withdraw", "key", LAKE));
        assertThat(Files.readString(store.product(LAKE, "report.html")))
                .contains(">withdrawn</span>")
                .doesNotContain(">done</span>");
        perform(store, Map.of("action", "restore", "key", LAKE));
        assertThat(Files.readString(store.product(LAKE, "report.html"))).contains(">done</span>");
    }

    @Test
    @Tag("slow")
    void aMonthIsReportedAndASeriesIsExported() throws IOException {
        TestStore store = stepped();
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        assertThat(new String(new MonthlyReport(store.store, pipeline).html(YearMonth.of(2006, 1)), UTF_8))
                .contains("Bias left at the site: ir1", "took a step", "fitted, holds from 2006-01-01")
                .doesNotContain("<a href");
        List<Line> lines = new Lines(store.store, "fy2c-vissr", pipeline.profile("fy2c-vissr")).of("t-ebb");
        Export.netcdf(folder.resolve("a.nc"), "fy2c-vissr", lines);
        String printed = Outside.python(
                "xarray",
                """
import sys, pandas, xarray
table, arrays = pandas.read_csv(sys.argv[1], parse_dates=['date']), xarray.open_dataset(sys.argv[2])
assert (table.date.values == arrays.time.values).all() and abs(table.value - arrays.value.sel(subject='ir1').values).max() < 1e-3
print(len(table), *table.columns)
""",
                Files.write(folder.resolve("a.csv"), Export.csv("fy2c-vissr", lines)),
                folder.resolve("a.nc"));
        assertThat(printed.strip())
                .isEqualTo(lines.get(0).days().size() + " date instrument series subject value unit");
    }

    @Test
    void aTableThatIsCutAnywhereGivesNoWrongNumber() throws IOException {
        String whole = Files.readString(Outside.TEST_DATA.resolve(LAKE));
        int end = whole.indexOf('\n', 2000);
        for (int length = whole.lastIndexOf('\n', 2000) + 2; length <= end; length++) {
            MemoryStore store = new MemoryStore();
            store.write(LAKE, whole.substring(0, length).getBytes(UTF_8));
            RunRecord record = Functions.pipeline(store, upload -> {})
                    .process(Upload.of(LAKE).orElseThrow(), false)
                    .orElseThrow()
                    .record();
            // The last two digits of a number change nothing, and cannot be told from dropped zeros.
            if (length == end || length < end - 2) {
                assertThat(record.warnings().toString().contains("looks cut short"))
                        .as("%d of %d bytes", length, end)
                        .isEqualTo(length < end);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "%.5f, 9.1234, false",
        "%.5f, 9.12, true",
        "%.2f, 9.1, true",
        "%.2f, 9.12, false",
        "%s, 9.1, false",
        "%s, 9, true"
    })
    void aLastNumberIsJudgedByHowItsColumnIsWritten(String form, String last, boolean cut) throws IOException {
        List<String> rows = Files.readAllLines(Outside.TEST_DATA.resolve(LAKE));
        StringBuilder text = new StringBuilder(rows.get(0));
        for (int row = 1; row <= 12; row++) {
            double value = (form.equals("%s") ? 901 + 10 * row : 900 + 5 * row) / 100.0;
            text.append('\n')
                    .append(rows.get(row)
                            .replaceFirst("[^,]*$", row < 12 ? String.format(Locale.ROOT, form, value) : last));
        }
        TestStore store = new TestStore(folder).put(LAKE, text.toString());
        assertThat(store.event(LAKE).path("warnings").toString().contains("looks cut short"))
                .isEqualTo(cut);
    }

    @ParameterizedTest
    @CsvSource({"fy2c-vissr.yml, true", "fy2c-visr.yaml, false", "FY2C-VISSR.yaml.txt, true", "other.yaml, false"})
    void aProfileUnderAWrongNameIsPointedOut(String name, boolean meant) throws IOException {
        TestStore store = new TestStore(folder)
                .put("config/" + name, "ebb: {drift_k: 1}")
                .copy(Outside.TEST_DATA, LAKE)
                .drain();
        assertThat(store.codes(LAKE).contains("profile_not_read")).isEqualTo(meant);
        assertThat(page(store, "/", Map.of())).contains("config/" + name + " is not read, since");
    }

    @Test
    void aMendedProfileIsPromisedOnTheListOfRuns() throws IOException {
        TestStore store = new TestStore(folder)
                .put("config/fy2c-vissr.yaml", "ebb: {drift: 1}")
                .copy(Outside.TEST_DATA, LAKE)
                .drain();
        assertThat(page(store.put("config/fy2c-vissr.yaml", "ebb: {drift_k: 1}"), "/runs", Map.of()))
                .contains("Its settings have changed since");
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        assertThat(pipeline.rejected()).singleElement().matches(pipeline::isDue);
        assertThat(page(store.drain(), "/runs", Map.of())).containsPattern("\\d warning");
    }
}
