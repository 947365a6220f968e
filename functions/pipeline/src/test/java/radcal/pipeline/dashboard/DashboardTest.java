package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.Functions;
import radcal.pipeline.MemoryStore;
import radcal.pipeline.TestStore;
import radcal.pipeline.Uploads;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.document.ExistenceMarkers;
import radcal.pipeline.document.Json;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.maintenance.CoefficientEditor;
import radcal.pipeline.store.Forwarding;
import radcal.pipeline.store.Store;

class DashboardTest {
    private static final String EBB = "in/ebb/fy2c-vissr/";

    private static String page(Store store, String address) {
        Map<String, String> query = new HashMap<>();
        Pattern.compile("[?&](\\w+)=([^&]*)")
                .matcher(address)
                .results()
                .forEach(one -> query.put(one.group(1), URLDecoder.decode(one.group(2), UTF_8)));
        return new String(
                new Dashboard(store, Functions.pipeline(store, upload -> {}))
                        .page(address.replaceFirst("\\?.*", ""), name -> query.getOrDefault(name, ""))
                        .orElseThrow(),
                UTF_8);
    }

    private static List<String> found(String page, String pattern) {
        return Pattern.compile(pattern)
                .matcher(page)
                .results()
                .map(one -> one.group(1).replace("&#61;", "=").replace("&amp;", "&"))
                .toList();
    }

    /** The number of points in the first series of each plot, by its title. */
    private static Map<String, Integer> plots(String page) {
        return Pattern.compile("application/json\">(.*?)</script>")
                .matcher(page)
                .results()
                .map(one -> Json.parse(one.group(1).getBytes(UTF_8)))
                .collect(Collectors.toMap(
                        chart -> chart.path("title").asText().replaceFirst(",.*", ""),
                        chart -> Base64.getDecoder()
                                        .decode(chart.at("/series/0/x").asText())
                                        .length
                                / 8));
    }

    @Test
    void pagesGoNewestFirstAndKeepTheirPlaceWhileUploadsArrive(@TempDir Path folder) throws IOException {
        TestStore store = new TestStore(folder);
        List<String> names =
                IntStream.range(0, 120).mapToObj(n -> "u" + n).collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(names, new Random(1));
        for (String name : names) {
            Files.setLastModifiedTime(
                    Files.writeString(store.place(EBB + name), ""),
                    FileTime.fromMillis(1_700_000_000_000L - 60_000L * names.indexOf(name)));
        }
        List<String> seen = new ArrayList<>();
        for (List<String> next = List.of("/runs"); !next.isEmpty(); ) {
            String page = page(store.store, next.get(0));
            seen.addAll(found(page, "fy2c-vissr/(\\w+)</td>"));
            store.put(EBB + "late" + seen.size(), "").put(EBB + seen.get(seen.size() - 1), "replaced");
            next = found(page, "href=\"([^\"]*)\">Next page");
        }
        assertThat(seen).isEqualTo(names);
        assertThat(found(page(store.store, "/runs?q=VISSR+2023-11-14+22:13"), "fy2c-vissr/(\\w+)</td>"))
                .containsExactly(names.get(0));
    }

    @Test
    @Tag("slow")
    void aMissionIsPlottedWholeFromAFewDocuments() {
        MemoryStore store = new MemoryStore();
        IntStream.range(0, 250).forEach(day -> store.write(EBB + day + ".csv", Uploads.telemetry(24 * day, false)));
        Functions.drain(store, null, (upload, queued) -> {}).all(false);
        AtomicInteger calls = new AtomicInteger();
        Store counted = new Forwarding(store) {
            @Override
            protected <T> T call(String name, String key, Supplier<T> work) {
                calls.incrementAndGet();
                return work.get();
            }
        };
        assertThat(plots(page(counted, "/instrument?name=fy2c-vissr"))).containsEntry("Gain", 250);
        assertThat(calls.get()).isLessThan(15);
        assertThat(page(store, "/")).contains("not measured", "2023-09-07");
    }

    @Test
    void daysWithoutASummaryArePlottedFromTheirUploads() {
        MemoryStore store = new MemoryStore();
        Uploads.mixed(20).forEach(store::write);
        Functions.drain(store, null, (upload, queued) -> {}).all(false);
        Supplier<Map<String, Integer>> all = () -> plots(Stream.of("fy4b-giirs", "fy2c-vissr", "fy3e-hiras")
                .map(name -> page(store, "/instrument?name=" + name))
                .collect(Collectors.joining()));
        Map<String, Integer> summarised = all.get();
        Stream.of("fy4b-giirs/orbit-lw", "fy2c-vissr/ebb-ir1", "fy3e-hiras/omb/map/2023-01")
                .map(name -> "monitor/" + name + ".json")
                .peek(new ExistenceMarkers(store)::forget)
                .forEach(key -> assertThat(store.delete(key, store.tag(key).orElseThrow()))
                        .isTrue());
        assertThat(all.get())
                .isEqualTo(summarised)
                .containsEntry("Noise of the median detector", 3)
                .containsEntry("O−B by channel and day", 3);
    }

    @Test
    void theStateFollowsTheLimitThePinAndTheProfile() throws IOException {
        MemoryStore store = new MemoryStore();
        store.write(EBB + "lake.csv", Files.readAllBytes(Outside.shared("changing/lake-step.csv")));
        store.write(
                "config/fy2c-vissr/ir1.srf", Files.readAllBytes(Outside.shared("samples/config/fy2c-vissr/ir1.srf")));
        store.write("config/fy2c-vissr.yaml", "ebb: {events: [2006-01-01]}".getBytes(UTF_8));
        Drain drain = Functions.drain(store, null, (upload, queued) -> {});
        drain.all(false);
        assertThat(found(page(store, "/"), "status \\w+\">([^<]*)")).containsExactly("well", "closed");

        // The transform from before the step leaves the whole step of 1.5 K as bias.
        new CoefficientEditor(drain)
                .pin(
                        "fy2c-vissr",
                        "ebb-ir1",
                        Optional.of(new Catalogue(store, "fy2c-vissr")
                                .timeline("ebb-ir1")
                                .fitted()
                                .get(0)
                                .version()));
        assertThat(page(store, "/")).contains("over limit");
        assertThat(Double.parseDouble(
                        found(page(store, "/"), ">(\\+[\\d.]+) K, limit").get(0)))
                .isCloseTo(1.5, within(0.3));
        store.write("config/fy2c-vissr.yaml", "ebb: {bias_limit_k: 2}".getBytes(UTF_8));
        assertThat(page(store, "/")).contains("limit ±2").doesNotContain("over limit");
        store.write("config/fy2c-vissr.yaml", "ebb: {bias_limit: 2}".getBytes(UTF_8));
        assertThat(page(store, "/")).contains("no profile", "is unknown in ebb");
        assertThat(plots(page(store, "/instrument?name=fy2c-vissr"))).containsKey("Gain");
    }
}
