package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.format.bufr.Message;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.Scheduler;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.series.SimulatedWatch;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One fault is one alert and one message, whatever the order of the uploads, and whoever is down. */
class NewsTest {
    private static final String PAIRS = "in/matchup/x/";

    private final MemoryStore memory = new MemoryStore();
    private final List<Map<String, String>> sent = new CopyOnWriteArrayList<>();
    private volatile boolean down;
    private int tries;

    private final Store store = new Forwarding(memory) {
        @Override
        public List<Notifier> notifiers() {
            return List.of(new Notifier() {
                @Override
                public String name() {
                    return "webhook";
                }

                @Override
                public boolean send(Message message) {
                    tries++;
                    if (down) {
                        throw new UncheckedIOException(new IOException("it hangs"));
                    }
                    return sent.add(message.fields());
                }
            });
        }
    };

    private SortedMap<String, byte[]> days(int seed, int days, IntToDoubleFunction fault) {
        memory.write(
                "config/x.yaml",
                "imager: {references: [metopc-iasi], bands: {ir: {band_um: [10.3, 11.3]}}}".getBytes(UTF_8));
        return SimulatedWatch.dailyPairs(PAIRS, seed, days, fault);
    }

    private void drain() {
        assertThat(Functions.drain(store, null, (upload, queued) -> {})
                        .all(false)
                        .faults())
                .isEmpty();
    }

    private List<String> events() {
        return sent.stream().map(fields -> fields.get("event")).toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void shuffledOverTwoWorkersWithKillsAndLateFilesOneFaultIsOpenedOnceAndStaysAcknowledged(int seed)
            throws Exception {
        SortedMap<String, byte[]> tables = days(
                seed,
                45,
                day -> seed % 2 == 0 ? (day >= 25 ? 0.6 : 0) : 0.6 * Math.max(0, Math.min(1, (day - 18) / 12.0)));
        List<String> keys = new ArrayList<>(tables.keySet());
        Collections.shuffle(keys, new Random(seed));
        for (int from = 0; from < keys.size(); from += 3) {
            Scheduler workers = new Scheduler(memory, 100L * seed + from, 0.004);
            keys.subList(from, from + 3).forEach(key -> workers.upload(key, tables.get(key), 2));
            workers.run(2);
            Announcer.send(store, false);
            if (sent.size() == 1 && AlertState.all(store).get(0).unacknowledged()) {
                Functions.actions(store).acknowledge(sent.get(0).get("id"), "the duty engineer", "");
            }
        }
        assertThat(events()).containsOnlyOnce("opened").doesNotContain("reopened");
        assertThat(AlertState.all(store))
                .filteredOn(state -> state.alert().open())
                .singleElement()
                .matches(state -> state.id().equals(sent.get(0).get("id")) && !state.unacknowledged());
    }

    @Test
    void aBacklogGivesAMessageForWhatIsOpenAndOneForAllThatIsOver() {
        days(7, 150, day -> (day >= 20 && day < 40) || (day >= 70 && day < 90) || day >= 120 ? 0.7 : 0)
                .forEach(memory::write);
        drain();
        drain();
        assertThat(events()).containsExactly("opened", "summary");
        assertThat(sent.get(1).get("ids").split(" ")).hasSize(2);
    }

    @Test
    void whatOpenedAndClosedWhileTheReceiverWasDownIsShownAsUnsentAndThenSent() {
        SortedMap<String, byte[]> tables = days(8, 60, day -> day >= 20 && day < 40 ? 0.7 : 0);
        down = true;
        tables.headMap(PAIRS + "2023-01-30").forEach(memory::write);
        drain();
        Announcer.send(store, true);
        assertThat(tries).as("neither a run nor a patient sender tries again").isEqualTo(1);
        tables.forEach(memory::write);
        drain();
        assertThat(Announcer.unsent(memory)).containsExactly(new Announcer.Unsent("webhook", 2, "it hangs"));
        down = false;
        drain();
        assertThat(events()).containsExactly("opened", "closed");
        assertThat(sent.get(1).get("reason")).contains("went back");
        assertThat(Announcer.unsent(memory)).isEmpty();
    }

    @Test
    void anAlertWhoseDataIsWithdrawnStaysOnRecordWithTheReasonAndComesBackAsItself() {
        days(9, 24, day -> day >= 20 ? 0.7 : 0).forEach(memory::write);
        drain();
        List<Upload> late = Stream.of("22", "23", "24")
                .map(day -> Upload.of(PAIRS + "2023-01-" + day + ".csv").orElseThrow())
                .toList();
        Withdrawals withdrawals = new Withdrawals(Functions.drain(store, null, (upload, queued) -> {}));
        late.forEach(withdrawals::withdraw);
        drain();
        assertThat(AlertBook.of(store, "x"))
                .singleElement()
                .matches(alert -> !alert.open() && alert.words().endsWith(InstrumentAlert.GONE));
        late.forEach(withdrawals::restore);
        drain();
        assertThat(events()).containsExactly("opened", "closed", "reopened");
        assertThat(sent)
                .extracting(fields -> fields.get("id"))
                .containsOnly(AlertBook.of(store, "x").get(0).id());
    }

    @Test
    void oldDaysThatAreLoadedBitByBitAreOneGap() {
        SortedMap<String, byte[]> tables = days(10, 6, day -> 0);
        memory.write(
                "config/x.yaml",
                (new String(memory.read("config/x.yaml").orElseThrow().bytes(), UTF_8) + "\nexpect_every: 36 h")
                        .getBytes(UTF_8));
        tables.forEach((key, table) -> {
            memory.write(key, table);
            drain();
        });
        assertThat(events()).containsExactly("opened");
        assertThat(AlertBook.of(store, "x"))
                .singleElement()
                .matches(alert -> alert.message().contains("2023-01-06"));
    }
}
