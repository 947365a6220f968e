package radcal.pipeline.ebb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import radcal.core.Text;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

class GainMonitorTest {
    private static final String SERIES = "monitor/fy2c-vissr/ebb-ir1.json";

    /** Rows on some of five days, at hours that often coincide with another upload's. */
    private static byte[] table(Random random) {
        StringBuilder rows = new StringBuilder(
                "time,channel,dn_space,dn_blackbody,t_blackbody,t_primary,t_secondary,t_refraction,t_calibration\n");
        for (int row = random.nextInt(4); row >= 0; row--) {
            rows.append(Text.of(
                    "2006-01-0{}T0{}:00:00Z,ir1,1000,{},289,277,287,276,273\n",
                    1 + random.nextInt(5),
                    random.nextInt(2),
                    440 + random.nextInt(40)));
        }
        return rows.toString().getBytes(UTF_8);
    }

    private static Drain upload(Store store, String key, byte[] bytes) {
        store.write(key, bytes);
        Drain drain = Functions.drain(store, null, (upload, queued) -> {});
        assertThat(drain.only(List.of(Upload.of(key).orElseThrow())).faults()).isEmpty();
        return drain;
    }

    @Test
    void replacingAndWithdrawingLeaveTheDaysOfTheUploadsThatRemain() {
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            MemoryStore changed = new MemoryStore();
            NavigableMap<String, byte[]> remaining = new TreeMap<>();
            for (int step = 0; step < 10; step++) {
                String key = "in/ebb/fy2c-vissr/" + (step == 5 ? 9 : random.nextInt(4)) + ".csv";
                remaining.put(key, table(random));
                upload(changed, key, remaining.get(key));
            }
            new Withdrawals(Functions.drain(changed, null, (upload, queued) -> {}))
                    .withdraw(Upload.of(remaining.pollFirstEntry().getKey()).orElseThrow());
            MemoryStore plain = new MemoryStore();
            remaining.descendingMap().forEach((key, bytes) -> upload(plain, key, bytes));
            assertThat(changed.read(SERIES).orElseThrow().bytes())
                    .asString()
                    .as("seed %d", seed)
                    .isEqualTo(new String(plain.read(SERIES).orElseThrow().bytes(), UTF_8));
        }
    }
}
