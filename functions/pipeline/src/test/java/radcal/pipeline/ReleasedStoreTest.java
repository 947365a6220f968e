package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Times;
import radcal.core.omb.Sounding;
import radcal.core.simulation.SounderPass;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.AlertState;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.document.Documents;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.series.PairDay;
import radcal.pipeline.store.Upload;

/** Stores that releases wrote, each with three open alerts, tracked terms, an import, a pin and a withdrawal. */
@ParameterizedClass
@CsvSource({"e82691f, 063d508b68435bc1", "c0ccc1e, 970e8ef0ab8e7d1f"})
class ReleasedStoreTest {
    private static final String WITHDRAWN = "in/matchup/sdgsat1-tis/pairs-2022-11-17.csv";

    private final String release;
    private final String pinned;
    private TestStore store;

    ReleasedStoreTest(String release, String pinned) {
        this.release = release;
        this.pinned = pinned;
    }

    @BeforeEach
    void unpack(@TempDir Path folder) throws IOException {
        store = new TestStore(folder).unzip("store-" + release + ".zip");
    }

    private void itsAlertsAndCoefficientsAreThere() {
        assertThat(AlertBook.open(store.store))
                .extracting(alert -> alert.instrument() + " " + alert.type() + " " + alert.since())
                .containsExactly(
                        "fy2c-vissr step 2005-11-27", "fy4b-giirs noise 2024-01-01", "metopc-iasi omb 2022-01-08");
        assertThat(store.periods("fy4b-giirs", "tracked-lw")).isNotEmpty();
        assertThat(store.periods("fy4b-giirs", "nonlinearity-mw"))
                .extracting(Period::source)
                .containsExactly("imported");
        assertThat(store.periods("sdgsat1-tis", "gsics-fy4a-agri"))
                .extracting(Period::version)
                .containsExactly(pinned);
    }

    @Test
    void itOpensWholeAndNothingIsStale() {
        Map<String, String> published = store.published();
        Pipeline pipeline = Functions.pipeline(store.store, upload -> {});
        assertThat(pipeline.survey().list("in/").stream().map(Pipeline.Listing::state))
                .hasSize(8)
                .containsOnly("done", "withdrawn");
        itsAlertsAndCoefficientsAreThere();
        Dashboard dashboard = new Dashboard(store.store, pipeline);
        assertThat(dashboard.page("/", name -> "")).isPresent();
        assertThat(store.store.folders("monitor/"))
                .hasSize(4)
                .allSatisfy(instrument -> assertThat(dashboard.page("/instrument", name -> instrument))
                        .isPresent());
        assertThat(store.drain().published())
                .containsAllEntriesOf(published)
                .containsKey("monitor/fy2c-vissr/watch/ebb-ir1/2005-10.json");
        assertThat(pipeline.survey().list("in/")).noneMatch(Pipeline.Listing::stale);
    }

    @Test
    void runningItAgainAndRestoringKeepsAllOfIt() {
        List<String> ids = AlertBook.open(store.store).stream()
                .map(alert -> Functions.actions(store.store)
                        .acknowledge(alert.id(), "the duty engineer", "")
                        .id())
                .toList();
        store.keys("products/").stream()
                .filter(key -> key.endsWith("result.json") && !key.contains("11-17"))
                .forEach(store.store::delete);
        store.drain()
                .withdrawing(
                        withdrawals -> withdrawals.restore(Upload.of(WITHDRAWN).orElseThrow()));
        itsAlertsAndCoefficientsAreThere();
        assertThat(AlertState.all(store.store))
                .allMatch(state -> state.acknowledged().isPresent())
                .extracting(AlertState::id)
                .containsExactlyInAnyOrderElementsOf(ids);
        assertThat(PairDay.series("sdgsat1-tis", "fy4a-agri").read(new Documents(store.store), 12))
                .hasSize(2);
    }

    @Test
    void aNewGranuleLeavesTheAlertOfTheOldDaysOpen() throws IOException {
        Sounding pass = SounderPass.of(
                new double[] {680, 810, 830, 850, 870, 890, 900, 1400},
                60,
                Times.of(LocalDate.of(2022, 1, 11)),
                0.8,
                1);
        String key = "in/matchup/metopc-iasi/new.nc";
        store.put(key, pass);
        store.drain().expect(key, "done");
        itsAlertsAndCoefficientsAreThere();
    }
}
