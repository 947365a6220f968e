package radcal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.Outside;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Upload;

/** Damaged files give a result or a clean rejection; a fault of any other kind fails the drain. */
@Timeout(300)
@Tag("slow")
class MutationTest {
    private static final int ROUNDS = Integer.getInteger("radcal.mutations", 40);

    @TempDir
    Path folder;

    static byte[] mutate(byte[] original, Random random) {
        byte[] bytes = random.nextInt(8) == 0
                ? Arrays.copyOf(original, 1 + random.nextInt(original.length))
                : original.clone();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            int reach = Math.min(bytes.length, 64 << random.nextInt(10));
            int at = random.nextInt(6) == 0 ? bytes.length - 1 - random.nextInt(reach) : random.nextInt(reach);
            bytes[at] = switch (random.nextInt(4)) {
                case 0 -> (byte) (bytes[at] ^ 1 << random.nextInt(8));
                case 1 -> (byte) new int[] {0, 0x7f, 0x80, 0xff}[random.nextInt(4)];
                case 2 -> (byte) ",;\"\n -.e9:<[".charAt(random.nextInt(12));
                default -> (byte) random.nextInt();
            };
        }
        return bytes;
    }

    private void survive(TestStore store, String key, String user) {
        byte[] original = store.store.read(key).orElseThrow().bytes();
        for (int round = 0; round < ROUNDS; round++) {
            store.put(key, mutate(original, new Random(31L * round + key.hashCode())));
            store.store.delete(Upload.of(user).orElseThrow().product(RunRecord.FILE));
            try {
                JsonNode result = store.event(user);
                assertThat(result.path("status").asText()).isIn("done", "waiting", "rejected");
                assertThat(result.path("message").asText()).isNotBlank().doesNotContain("\tat ");
            } catch (RuntimeException e) {
                throw new AssertionError(key + ", round " + round, e);
            }
        }
        store.put(key, original).drain();
    }

    @ParameterizedTest
    @CsvSource({
        "in/lab/, in/lab/, in/lab/ in/orbit/",
        "in/orbit/, in/orbit/, in/lab/ in/orbit/",
        "lake.csv, lake.csv, in/ebb/",
        "ir1.srf, telemetry.csv, in/ebb/",
        ".tiff, .tiff, in/matchup/sdg in/matchup/fy4a",
        "calib.xml, .tiff, in/matchup/sdg in/matchup/fy4a",
        "meta.xml, .tiff, in/matchup/sdg in/matchup/fy4a",
        ".HDF, .HDF, in/matchup/sdg in/matchup/fy4a",
        "21.nc, 21.nc, in/matchup/fy3e",
        "background, 21.nc, in/matchup/fy3e"
    })
    void everyKindOfTestData(String damaged, String user, String uploads) throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.TEST_DATA, ("config/ " + uploads).split(" "))
                .drain();
        UnaryOperator<String> find = part -> Stream.concat(store.keys("in/").stream(), store.keys("config/").stream())
                .filter(key -> key.contains(part))
                .findFirst()
                .orElseThrow();
        survive(store, find.apply(damaged), find.apply(user));
    }

    @ParameterizedTest
    @CsvSource({
        "fy2c-vissr, in/ebb/fy2c-vissr/lake.csv",
        "fy4b-giirs, in/lab/fy4b-giirs/lw-campaign.nc",
        "sdgsat1-tis, in/matchup/sdgsat1-tis/pairs.csv"
    })
    void profilesAndPairs(String instrument, String user) throws IOException {
        TestStore store = new TestStore(folder)
                .copy(Outside.TEST_DATA, user)
                .put(Profiles.key(instrument), Software.resource("profile/" + instrument + ".yaml"));
        if (user.endsWith("pairs.csv")) {
            survive(
                    store.put(
                            user,
                            "time;band;monitored_dn;reference_radiance;reference_zenith\n15.11.2022 03:00;B2;2013,4;7,97;43\n16.11.2022 03:00;B3;1391;7,37;43\n"),
                    user,
                    user);
        }
        survive(store, Profiles.key(instrument), user);
    }

    @Test
    void filesFromOtherTools() throws IOException {
        TestStore store = new TestStore(folder).copy(Outside.TEST_DATA, "in/matchup/sdg", "in/matchup/fy4a");
        Outside.python("xarray, h5py, netCDF4", Outside.script("sounder_forms.py"), folder);
        String scene = store.keys("in/matchup/sdgsat1-tis/").get(2);
        Outside.python(
                "openpyxl, rasterio",
                """
        import sys, csv, openpyxl, rasterio.shutil, os
        book = openpyxl.Workbook()
        for row in csv.reader(open(sys.argv[1])):
            book.active.append(row)
        book.save(sys.argv[2])
        rasterio.shutil.copy(sys.argv[3], sys.argv[3] + '.tif', compress='lzw', predictor=2)
        os.replace(sys.argv[3] + '.tif', sys.argv[3])
        """,
                Outside.TEST_DATA.resolve("in/ebb/fy2c-vissr/lake.csv"),
                store.place("in/ebb/fy2c-vissr/lake.xlsx"),
                folder.resolve(scene));
        List<String> keys = List.of(
                "in/ebb/fy2c-vissr/lake.xlsx",
                scene,
                "in/matchup/fy3e-hiras/ioda.nc4",
                store.keys("in/matchup/fy4b-giirs/").get(0),
                store.keys("in/matchup/metopc-iasi/").get(0),
                "in/matchup/fy4a-giirs/era5.nc",
                "in/matchup/fy4a-giirs/era5.zip");
        store.put(keys.get(5), folder.resolve("levels.nc"))
                .put(keys.get(6), folder.resolve("era5.zip"))
                .drain();
        keys.forEach(key -> survive(store, key, key));
    }

    @Test
    void aSpectrometersFileAndATableOfViews() throws IOException {
        OpusFile instrument = new OpusFile();
        String table = "in/orbit/ftir/views.csv";
        TestStore store = new TestStore(folder)
                .put("config/ftir.yaml", "orbit: {mode: classical}")
                .put("in/lab/ftir/a.0", instrument.of(300, 400))
                .put("in/orbit/ftir/a.0", instrument.of(300, 400))
                .put("in/orbit/ftir/cold.0", instrument.of(80))
                .put(
                        table,
                        "file,record,view_type,target_temperature,band\na.0,reference,2,400,b\ncold.0,,1,80,b\na.0,sample,0,,b\n")
                .drain();
        store.expect(table, "done");
        survive(store, "in/lab/ftir/a.0", "in/lab/ftir/a.0");
        survive(store, "in/orbit/ftir/a.0", table);
        survive(store, table, table);
    }
}
