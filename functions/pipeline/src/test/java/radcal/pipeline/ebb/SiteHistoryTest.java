package radcal.pipeline.ebb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import radcal.core.Times;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.SiteView;
import radcal.core.format.telemetry.TelemetryWriter;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.LakeSeason;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A history of site rows that is too long to be kept whole. */
class SiteHistoryTest {
    private static final String FOLDER = "in/ebb/fy2c-vissr/";
    private static final List<String> MIRRORS = List.of("primary", "secondary", "refraction", "calibration");
    private static final SpectralResponse BAND = SpectralResponse.flat(10.3, 11.3);
    private static final Kind<EbbFit> KIND = Kind.ebb("ir1");

    private static List<SiteView> season(int first, int rows, double stepK) {
        EbbTransform truth = new EbbTransform(
                "truth", -114 + stepK, new TreeMap<>(Map.of("secondary", 0.3, "calibration", 0.1)), 0, null);
        return LakeSeason.of(truth, MIRRORS, BAND, first, rows, 0.1, 5).stream()
                .map(LakeSeason.Truth::view)
                .toList();
    }

    private static MemoryStore store() {
        MemoryStore store = new MemoryStore();
        store.write("config/fy2c-vissr.yaml", "ebb: {published_model: none}".getBytes(UTF_8));
        return store;
    }

    private static Drain upload(Store store, String name, List<SiteView> rows) {
        store.write(FOLDER + name, TelemetryWriter.csv("ir1", rows, true));
        Drain drain = Functions.drain(store, null, (upload, queued) -> {});
        assertThat(drain.only(List.of(Upload.of(FOLDER + name).orElseThrow())).faults())
                .isEmpty();
        return drain;
    }

    private static List<Period> periods(Store store) {
        return new Catalogue(store, "fy2c-vissr").timeline(KIND.name()).fitted();
    }

    private static EbbFit fit(Store store, Period period) {
        return new Catalogue(store, "fy2c-vissr")
                .version(KIND, period.version())
                .content();
    }

    @Test
    void theTransformIsTheLeastSquaresFitOfAllRowsThoughFewAreKept() {
        List<SiteView> rows = season(0, 900, 0);
        MemoryStore store = store();
        upload(store, "all.csv", rows);

        EbbFit fit = fit(store, periods(store).get(0));
        List<String> chosen = List.copyOf(fit.transform().slopes().keySet());
        OLSMultipleLinearRegression plain = new OLSMultipleLinearRegression();
        plain.newSampleData(
                rows.stream().mapToDouble(row -> row.difference(BAND)).toArray(),
                rows.stream()
                        .map(row -> chosen.stream()
                                .mapToDouble(row.telemetry()::mirror)
                                .toArray())
                        .toArray(double[][]::new));
        double[] misses = plain.estimateResiduals();
        assertThat(periods(store)).hasSize(1);
        assertThat(fit.count()).isEqualTo(900);
        assertThat(fit.transform().scatterK()).isCloseTo(plain.estimateRegressionStandardError(), within(1e-4));
        IntStream.range(0, rows.size())
                .forEach(i -> assertThat(rows.get(i).difference(BAND)
                                - fit.transform().difference(rows.get(i).telemetry()))
                        .isCloseTo(misses[i], within(1e-4)));
    }

    @Test
    void aStepKeepsItsDateAndAnyOrderOfUploadsGivesTheSameVersions() {
        List<SiteView> rows = Stream.concat(season(0, 130, 0).stream(), season(130, 500, 1.5).stream())
                .toList();
        MemoryStore whole = store();
        upload(whole, "all.csv", rows);
        assertThat(periods(whole))
                .extracting(Period::from)
                .containsExactly(
                        Double.NEGATIVE_INFINITY, rows.get(130).telemetry().time());
        assertThat(periods(whole))
                .extracting(period -> fit(whole, period).count())
                .containsExactly(130, 500);
        assertThat(AlertBook.open(whole))
                .filteredOn(alert -> alert.type().equals("step"))
                .singleElement()
                .extracting(InstrumentAlert::since)
                .isEqualTo(Times.date(rows.get(130).telemetry().time()));

        for (int seed = 0; seed < 2; seed++) {
            List<Integer> order = new ArrayList<>(IntStream.range(0, 42).boxed().toList());
            if (seed > 0) {
                Collections.shuffle(order, new Random(seed));
            }
            MemoryStore parts = store();
            order.forEach(part -> upload(parts, part + ".csv", rows.subList(15 * part, 15 * part + 15)));
            upload(parts, "again.csv", rows.subList(100, 140));
            upload(parts, "replaced.csv", season(700, 9, 5));
            new Withdrawals(upload(parts, "replaced.csv", season(640, 90, 1.5)))
                    .withdraw(Upload.of(FOLDER + "replaced.csv").orElseThrow());
            assertThat(periods(parts))
                    .extracting(Period::version)
                    .isEqualTo(periods(whole).stream().map(Period::version).toList());
        }
    }

    @Test
    void oneMoreRowLeavesProductsFreshAndALostLedgerIsNamed() {
        List<SiteView> rows = season(0, 421, 0);
        MemoryStore store = store();
        IntStream.range(0, 42).forEach(part -> upload(store, part + ".csv", rows.subList(10 * part, 10 * part + 10)));
        Functions.drain(store, null, (upload, queued) -> {}).all(true);
        String before = periods(store).get(0).version();

        upload(store, "more.csv", rows.subList(420, 421));
        assertThat(periods(store).get(0).version()).isNotEqualTo(before);
        // Refits add up, so a product that was made many refits ago may pass the tenth with this one.
        assertThat(Functions.pipeline(store, upload -> {}).survey().list("in/").stream())
                .hasSize(43)
                .filteredOn(Pipeline.Listing::stale)
                .hasSizeLessThan(3);

        String ledger = store.list("state/ledgers/fy2c-vissr/ebb-ir1/")
                .findFirst()
                .orElseThrow()
                .key();
        store.delete(ledger);
        assertThatThrownBy(() -> new Withdrawals(Functions.drain(store, null, (upload, queued) -> {}))
                        .withdraw(Upload.of(FOLDER + "0.csv").orElseThrow()))
                .hasMessageContaining(ledger + " is missing");
    }
}
