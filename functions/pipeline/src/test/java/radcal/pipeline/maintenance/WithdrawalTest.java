package radcal.pipeline.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;

class WithdrawalTest {
    private static final String GRANULE = "in/matchup/fy3e-hiras/granule-2021-12-21.nc";
    private static final String LAB = "in/lab/fy4b-giirs/lw-campaign.nc";

    @TempDir
    Path folder;

    private static void withdraw(TestStore store, String key) {
        store.withdrawing(withdrawals -> withdrawals.withdraw(withdrawals.known(key)));
    }

    private static void restore(TestStore store, String key) {
        store.withdrawing(withdrawals -> withdrawals.restore(withdrawals.known(key)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                LAB,
                "in/orbit/fy4b-giirs/lw-granule.nc",
                "in/ebb/fy2c-vissr/lake.csv",
                GRANULE,
                GRANULE + ".background.nc",
                "in/matchup/fy4a-agri/FY4A-_AGRI--_N_REGC_1047E_L1-_FDI-_MULT_NOM_20221115030151_20221115030208_4000M_V0001.HDF"
            })
    void withdrawingIsAsIfNeverUploadedAndRestoringAsBefore(String key) throws IOException {
        String[] kept = key.startsWith("in/lab") || key.startsWith("in/orbit")
                ? new String[] {"in/lab/", "in/orbit/"}
                : new String[] {
                    "config/",
                    key.contains("agri") ? "in/matchup/sdgsat1-tis/" : key,
                    key.substring(0, key.lastIndexOf('/'))
                };
        TestStore store = new TestStore(folder.resolve("with")).copy(Outside.TEST_DATA, kept);
        TestStore never = new TestStore(folder.resolve("never")).copy(Outside.TEST_DATA, kept);
        never.store.delete(key);
        Map<String, String> before = store.drain().published();
        withdraw(store, key);
        assertThat(store.reprocess().published())
                .isEqualTo(never.drain().published())
                .isNotEqualTo(before);
        assertThat(Functions.pipeline(store.store, upload -> {}).survey().list("in/").stream()
                        .filter(run -> run.status().equals("withdrawn")))
                .hasSize(1);
        assertThat(store.event(key).path("status").asText())
                .as("its result stays")
                .isEqualTo("done");
        assertThat(store.published()).isEqualTo(never.published());
        restore(store, key);
        assertThat(store.reprocess().published()).isEqualTo(before);
    }

    @Test
    @Tag("slow")
    void anyOrderOfUploadsAndWithdrawalsEndsTheSame() throws IOException {
        List<String> lake = Files.readAllLines(Outside.shared("changing/lake-step.csv"));
        List<String> pairs = Files.readAllLines(Outside.shared("changing/pairs-step.csv"));
        Map<String, String> parts = new TreeMap<>();
        for (int part = 0; part < 3; part++) {
            parts.put(
                    "in/ebb/fy2c-vissr/" + part,
                    lake.get(0) + "\n" + String.join("\n", lake.subList(130 + 20 * part, 150 + 20 * part)));
            parts.put(
                    "in/matchup/sdgsat1-tis/" + part,
                    pairs.get(0) + "\n" + String.join("\n", pairs.subList(3500 + 410 * part, 3910 + 410 * part)));
        }
        Set<Map<String, String>> outcomes = new HashSet<>();
        for (int seed = 0; seed < 4; seed++) {
            TestStore store = new TestStore(folder.resolve("order" + seed));
            List<String> keys = new ArrayList<>(parts.keySet());
            Collections.shuffle(keys, new Random(seed));
            for (String key : keys) {
                if (seed > 0 || !key.endsWith("2")) {
                    store.put(key, parts.get(key)).event(key);
                }
            }
            keys.stream()
                    .filter(key -> key.endsWith("2") && store.store.head(key).isPresent())
                    .forEach(key -> withdraw(store, key));
            outcomes.add(store.reprocess().published());
        }
        assertThat(outcomes).hasSize(1);
    }

    @Test
    void anExpiredFileStillCountsIsListedAndCanBeWithdrawnAndRestored() throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, LAB, GRANULE);
        Map<String, String> before = store.drain().published();
        store.store.delete(LAB);
        store.store.delete(GRANULE + ".background.nc");
        store.put("config/fy3e-hiras.yaml", "sounder: {centre_fov: 4}");
        assertThat(store.reprocess().published()).isEqualTo(before);
        store.withdrawing(
                withdrawals -> assertThat(withdrawals.orphans(Set.of(GRANULE))).containsExactly(LAB));
        withdraw(store, LAB);
        assertThat(store.published().keySet()).noneMatch(key -> key.contains("nonlinearity"));
        store.withdrawing(
                withdrawals -> assertThat(withdrawals.orphans(Set.of(GRANULE))).isEmpty());
        restore(store, LAB);
        assertThat(store.published()).isEqualTo(before);
        assertThatThrownBy(() -> withdraw(store, LAB + "x")).hasMessageContaining("there is no upload");
    }
}
