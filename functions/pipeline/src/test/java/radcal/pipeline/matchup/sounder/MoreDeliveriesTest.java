package radcal.pipeline.matchup.sounder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.pipeline.TestStore;
import radcal.pipeline.store.Upload;

/** Sounders' files as weather centres keep them, with a planted bias. */
class MoreDeliveriesTest {
    private static final String SCREENING =
            "sounder: {screening: {ocean_only: false, latitude_deg: 90, warmer_than_k: 150}}";
    private static final String IASI = "in/matchup/metopc-iasi/";

    @TempDir
    Path folder;

    private TestStore store() throws IOException {
        TestStore store = new TestStore(folder);
        Stream.of("metopc-iasi", "npp-cris", "aqua-airs")
                .forEach(name -> store.put("config/" + name + ".yaml", SCREENING));
        return store;
    }

    private static Path more(String name) {
        return Outside.shared("deliveries/more/" + name);
    }

    /** By group, bin and channel: the count and the mean. */
    private static Map<String, List<double[]>> statistics(TestStore store, String key) throws IOException {
        List<String> lines = Files.readAllLines(store.product(key, "statistics.csv"));
        List<String> header = List.of(lines.get(0).split(","));
        return lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(Collectors.groupingBy(
                        cells -> cells[header.indexOf("group")] + " " + cells[header.indexOf("bin")],
                        Collectors.mapping(
                                cells -> Stream.of("wavenumber", "count", "mean_k")
                                        .mapToDouble(column -> Double.parseDouble(cells[header.indexOf(column)]))
                                        .toArray(),
                                Collectors.toList())));
    }

    @ParameterizedTest
    @CsvSource({
        "gsi-diag.nc4, metopc-iasi, 0.4, 150",
        "cris-radiance.nc4, npp-cris, 0.3, 15",
        "cris-spectral-radiance.nc4, npp-cris, 0.3, 15",
        "old-names.nc4, metopc-iasi, 0.3, 120",
        "airs-positions.nc4, aqua-airs, 0.3, 96"
    })
    void eachGivesItsBias(String name, String instrument, double bias, int footprints) throws IOException {
        String key = "in/matchup/" + instrument + "/" + name;
        TestStore store = store().put(key, more(name)).drain();
        store.expect(key, "done");
        Map<String, List<double[]>> groups = statistics(store, key);
        assertThat(groups.get("all all"))
                .allSatisfy(channel -> assertThat(channel[2]).isCloseTo(bias, within(0.002)))
                .anyMatch(channel -> channel[1] == footprints);
        assertThat(groups.keySet().stream()
                        .filter(group -> group.startsWith("fov "))
                        .count())
                .isEqualTo(name.startsWith("cris") ? 9 : name.startsWith("airs") ? 1 : 0);
    }

    @Test
    void crisIsRefusedAsIasi() throws IOException {
        store().put(IASI + "a.nc4", more("is-cris.nc4")).drain().expect(IASI + "a.nc4", "rejected", "CRIS", "IASI");
    }

    @Test
    void viewsThatCountFromZeroAreToldByTheirTimes() throws IOException {
        Map<String, List<double[]>> groups =
                statistics(store().put(IASI + "a.nc4", more("fov-from-0.nc4")).drain(), IASI + "a.nc4");
        IntStream.rangeClosed(1, 4)
                .forEach(fov ->
                        assertThat(groups.get("fov " + fov).get(0)[2]).isCloseTo(fov == 1 ? 1 : 0, within(0.002)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void footprintsOfTwoGranulesCountOnceInAnyOrder(boolean wholeFirst) throws IOException {
        TestStore store = store();
        for (String name :
                wholeFirst ? List.of("line.nc4", "line-first-100.nc4") : List.of("line-first-100.nc4", "line.nc4")) {
            store.put(IASI + name, more(name)).event(IASI + name);
        }
        ToIntFunction<TestStore> count =
                own -> own.json(own.keys("monitor/metopc-iasi/omb/daily/").get(0))
                        .at("/count/0")
                        .asInt();
        assertThat(count.applyAsInt(store)).isEqualTo(120);
        assertThat(store.codes(IASI + "line-first-100.nc4"))
                .contains("footprints_repeated")
                .doesNotContain("few_clear");
        assertThat(count.applyAsInt(store.withdrawing(withdrawals -> withdrawals.withdraw(
                                Upload.of(IASI + "line.nc4").orElseThrow()))
                        .drain()))
                .isEqualTo(100);
    }

    @Test
    void oneMissingSampleCostsOnlyItsNeighboursAndTheBackgroundMayLackTheEnding() throws IOException {
        TestStore store = store().put(IASI + "x.background.nc", more("one-sample-missing.nc.background.nc"))
                .drain();
        assertThat(store.codes(IASI + "x.background.nc")).contains("granule_absent");
        store.put(IASI + "x.nc", more("one-sample-missing.nc")).event(IASI + "x.nc");
        assertThat(store.drain().codes(IASI + "x.background.nc")).isEmpty();
        assertThat(store.expect(IASI + "x.nc", "done").path("clear").asInt()).isEqualTo(120);
        List<double[]> all = statistics(store, IASI + "x.nc").get("all all");
        assertThat(all)
                .filteredOn(channel -> channel[0] < 2100)
                .allSatisfy(channel -> assertThat(channel[2]).isCloseTo(0, within(0.002)));
        assertThat(all).noneMatch(channel -> Math.abs(channel[0] - 2745) < 4).anyMatch(channel -> channel[0] > 2735);
    }

    @Test
    void noChannelIsLostToGlintAtNight() throws IOException {
        assertThat(statistics(
                                store().put(IASI + "a.nc", more("night-without-azimuth.nc"))
                                        .drain(),
                                IASI + "a.nc")
                        .get("all all"))
                .hasSize(8)
                .allMatch(channel -> channel[1] == 500);
    }

    @Test
    void negativeRadiancesLeaveNoBias() throws IOException {
        // The noise is 0.02 mW/(m² sr cm⁻¹) in the short waves, and ten times that in the window.
        assertThat(statistics(
                                store().put(IASI + "a.nc", more("cold-short-wave.nc"))
                                        .drain(),
                                IASI + "a.nc")
                        .get("all all"))
                .hasSize(8)
                .allSatisfy(channel -> {
                    assertThat(channel[1]).isEqualTo(20_000);
                    assertThat(Outside.measured("O−B at " + channel[0], channel[2]))
                            .isCloseTo(
                                    0,
                                    within(3
                                            * (channel[0] > 2000 ? 0.02 : 0.2)
                                            / Planck.slope(channel[0], 230)
                                            / Math.sqrt(20_000)));
                });
    }

    @Test
    void aScreeningThatLeavesNothingNamesItsTest() throws IOException {
        assertThat(new TestStore(folder)
                        .put(IASI + "a.nc4", more("line.nc4"))
                        .event(IASI + "a.nc4")
                        .path("warnings")
                        .toString())
                .contains("Screening leaves 0 of 120", "sounder.screening.latitude_deg");
    }
}
