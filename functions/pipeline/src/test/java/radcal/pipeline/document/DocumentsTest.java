package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

class DocumentsTest {
    private final MemoryStore store = new MemoryStore();
    private final Documents documents = new Documents(store);
    private final Keyed<Entry> ledger = Keyed.ledger(Keys.LEDGER.of("imager", "rows"), Entry.class);

    private record Entry(String text, List<Double> numbers) {}

    private List<Entry> contributions() {
        List<Entry> found = new ArrayList<>();
        documents.derive("state/other.json", sources -> {
            found.addAll(sources.ledger(ledger));
            return Optional.empty();
        });
        return found;
    }

    @Test
    void anEditLeavesEveryOtherEntryAsItWas() {
        Random random = new Random(1);
        List<String> texts = List.of("", "}", "\"entries\":{", "青海湖", "\\", "𝜇\n");
        Map<String, Entry> expected = new TreeMap<>();
        for (int step = 0; step < 300; step++) {
            String name = texts.get(random.nextInt(texts.size())) + random.nextInt(3);
            Optional<Entry> entry = Optional.of(new Entry(
                            texts.get(random.nextInt(texts.size())),
                            random.doubles(random.nextInt(4)).boxed().toList()))
                    .filter(unused -> random.nextInt(4) > 0);
            documents.edit(ledger, sources -> Map.of(name, entry));
            expected.compute(name, (unused, old) -> entry.orElse(null));
            assertThat(documents.entries(ledger)).isEqualTo(expected);
        }
    }

    @Test
    void plainValuesArePassedOnWhole() {
        Keyed<Tree> values = Keyed.days(ledger.key(), Tree.class);
        store.write(
                ledger.key(),
                "{ \"days\" : { \"a\" : 1.5 , \"b\":\"x\", \"c\" : [ 1 ],\"d\":true,\"e\":2}, \"format\": 1 }"
                        .getBytes(UTF_8));
        Map<String, Tree> before = documents.entries(values);
        documents.edit(values, sources -> Map.of("f", Optional.of(Tree.of("new"))));
        assertThat(documents.entries(values)).hasSize(6).containsAllEntriesOf(before);
    }

    @Test
    void theSameContentCountsOnceHoweverItIsSpelt() {
        store.write(ledger.key(), """
{"format":1,"entries":{"c":{"text":"other"},"b":{"numbers":[1.0E-4], "text":"same"},"a":{"text":"same","numbers":[0.0001]}}}""".getBytes(UTF_8));
        assertThat(contributions()).containsExactly(new Entry("same", List.of(1e-4)), new Entry("other", List.of()));
    }

    @Test
    void aLedgerThatIsCutAnywhereIsDamaged() {
        documents.edit(ledger, sources -> Map.of("a", Optional.of(new Entry("x", List.of(1.0)))));
        byte[] whole = store.read(ledger.key()).orElseThrow().bytes();
        for (int length = 0; length < whole.length; length++) {
            store.write(ledger.key(), Arrays.copyOf(whole, length));
            assertThatThrownBy(this::contributions).isInstanceOf(Damaged.class);
            assertThatThrownBy(() -> documents.edit(ledger, sources -> Map.of()))
                    .isInstanceOf(Damaged.class);
        }
    }

    @Test
    void aLedgerOfALaterReleaseIsRefused() {
        store.write(ledger.key(), "{\"format\":9,\"entries\":{\"a\":7}}".getBytes(UTF_8));
        assertThatThrownBy(this::contributions).hasMessageContaining("upgrade radcal");
    }

    @Test
    void aLedgerThatARivalIsStillMakingIsNeverReportedLost() {
        AtomicBoolean locked = new AtomicBoolean(true);
        Store contended = (Store) Proxy.newProxyInstance(
                Store.class.getClassLoader(), new Class<?>[] {Store.class}, (proxy, method, arguments) -> {
                    // Another reader, or a kill, may come between any two calls.
                    assertThat(documents.entries(ledger)).hasSizeLessThan(2);
                    return method.getName().equals("swap") && locked.getAndSet(false)
                            ? false
                            : method.invoke(store, arguments);
                });
        new Documents(contended).edit(ledger, sources -> Map.of("a", Optional.of(new Entry("x", List.of()))));
        store.delete(ledger.key());
        assertThatThrownBy(this::contributions).hasMessageContaining("missing");
    }
}
