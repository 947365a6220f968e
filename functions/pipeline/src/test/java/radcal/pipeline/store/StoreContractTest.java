package radcal.pipeline.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.InputException;
import radcal.core.format.Scratch;
import radcal.pipeline.Moto;
import radcal.pipeline.Stores;
import radcal.pipeline.store.s3.Aws;

/** Both stores keep the same promises. */
class StoreContractTest {
    private static final AtomicInteger BUCKETS = new AtomicInteger();

    @Nested
    class InAFolder extends Contract {
        @Override
        Store open() {
            return Stores.open(folder.toString());
        }

        @Test
        void aLinkOutOfTheStoreIsNotFollowed(@TempDir Path elsewhere) throws IOException {
            Files.createSymbolicLink(folder.resolve("out"), elsewhere);
            Files.writeString(elsewhere.resolve("secret"), "x");
            assertThatThrownBy(() -> store.read("out/secret")).hasMessageContaining("outside the store");
            assertThatThrownBy(() -> store.write("out/new/file", new byte[1]))
                    .hasMessageContaining("outside the store");
            assertThat(elsewhere.toFile().list()).containsExactly("secret");
        }
    }

    @Nested
    class OverAFolder extends Contract {
        private Overlay overlay;

        @Override
        Store open() {
            overlay = new Overlay(Stores.open(folder.resolve("absent").toString()));
            return overlay;
        }

        @AfterEach
        void leavesNothingBelow() {
            overlay.close();
            assertThat(folder).isEmptyDirectory();
        }
    }

    @Nested
    @Tag("slow")
    class InABucket extends Contract {
        private Moto moto;

        @Override
        Store open() throws Exception {
            moto = Moto.shared();
            return moto.bucket("contract-" + BUCKETS.incrementAndGet(), "/some prefix");
        }

        @AfterEach
        void leavesNoParts() {
            if (store != null) {
                String bucket = store.location("").split("/")[2];
                assertThat(Moto.at(moto.url, Aws::s3)
                                .listMultipartUploads(request -> request.bucket(bucket))
                                .uploads())
                        .isEmpty();
            }
        }
    }

    abstract static class Contract {
        @TempDir
        Path folder;

        Store store;

        abstract Store open() throws Exception;

        @BeforeEach
        void start() throws Exception {
            store = open();
        }

        @Test
        void keysOfAnySpellingRoundTripAndNoneEscapes() {
            List<String> keys = List.of("in/a b+c%20&=#?.nc", "in/sub/x", "in/青海 é.csv");
            keys.forEach(key -> store.write(key, key.getBytes(UTF_8)));
            assertThat(store.list("in/").map(Store.Entry::key)).containsExactlyElementsOf(keys);
            assertThat(store.list("in/", keys.get(0)).map(Store.Entry::key))
                    .containsExactlyElementsOf(keys.subList(1, 3));
            assertThat(store.folders("in/")).containsExactly("sub");
            keys.forEach(
                    key -> assertThat(new String(store.read(key).orElseThrow().bytes(), UTF_8))
                            .isEqualTo(key));
            store.delete(keys.get(0));
            store.delete(keys.get(0));
            assertThat(store.head(keys.get(0))).isEmpty();
            assertThat(store.read(keys.get(0))).isEmpty();
            Stream.of("../x", "a/../../x", "/x")
                    .forEach(key -> assertThatThrownBy(() -> store.read(key)).isInstanceOf(InputException.class));
        }

        @Test
        void aSwapWinsOnlyAgainstWhatWasRead() {
            assertThat(store.swap("k", new byte[] {1}, null)).isTrue();
            assertThat(store.swap("k", new byte[] {2}, null)).isFalse();
            String tag = store.read("k").orElseThrow().tag();
            assertThat(store.tag("k")).contains(tag);
            assertThat(store.swap("k", new byte[] {3}, tag)).isTrue();
            assertThat(store.swap("k", new byte[] {4}, tag)).isFalse();
            assertThat(store.swap("gone", new byte[] {4}, tag)).isFalse();
            assertThat(store.read("k").orElseThrow().bytes()).containsExactly(3);
        }

        @Test
        void listingsGoPastAThousand() {
            IntStream.range(1000, 2050).parallel().forEach(n -> store.write("many/" + n, new byte[1]));
            assertThat(store.list("many/").map(Store.Entry::key)).hasSize(1050).isSorted();
        }

        @Test
        void aLargeFileComesBackWholeAndOnlyInTheVersionAskedFor() throws IOException {
            byte[] bytes = new byte[35 << 20];
            new Random(1).nextBytes(bytes);
            try (Scratch scratch = store.scratch()) {
                store.write("large", Files.write(scratch.newFile(), bytes));
                Store.Entry entry = store.head("large").orElseThrow();
                assertThat(Arrays.equals(
                                Files.readAllBytes(store.fetch(entry, scratch).orElseThrow()), bytes))
                        .isTrue();
                store.write("large", new byte[1]);
                assertThat(store.fetch(entry, scratch)).isEmpty();
            }
        }

        @Test
        void aPreparedFileShowsOnlyOnceItIsWritten() throws IOException {
            byte[] bytes = new byte[9 << 20];
            new Random(2).nextBytes(bytes);
            try (Scratch scratch = store.scratch()) {
                Path file = Files.write(scratch.newFile(), bytes);
                Runnable abandon = store.prepare("kept", file);
                store.prepare("dropped", Files.write(scratch.newFile(), bytes)).run();
                assertThat(store.head("kept")).isEmpty();
                store.write("kept", file);
                abandon.run();
            }
            assertThat(Arrays.equals(store.read("kept").orElseThrow().bytes(), bytes))
                    .isTrue();
            assertThat(store.head("dropped")).isEmpty();
        }

        @Test
        void aClaimHasOneHolderAtATime() {
            try (Store.Claim held = store.claim("in/a").orElseThrow()) {
                held.check();
                assertThat(store.claim("in/a")).isEmpty();
                store.claim("in/b").orElseThrow().close();
            }
            store.claim("in/a").orElseThrow().close();
        }
    }
}
