package radcal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.Scratch;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Sounding;
import radcal.core.simulation.Interferometer;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.ChannelGrid;

/** Small seeded uploads of every function. */
public final class Uploads {

    private static final long START = 1_672_531_200;

    private Uploads() {}

    /** One row of telemetry, over a site if asked. */
    public static byte[] telemetry(int hour, boolean site) {
        Random random = new Random(31L * hour);
        double secondary = 284 + 3 * random.nextDouble();
        return Text.of(
                        "time,channel,dn_space,dn_blackbody,t_blackbody,t_primary,t_secondary,t_refraction,t_calibration,dn_site,site_radiance\n{},ir1,1000,480,289,{},{},{},{},{}\n",
                        Times.iso(START + 3600.0 * hour),
                        277 + random.nextDouble(),
                        secondary,
                        276 + random.nextDouble(),
                        272 + 5 * random.nextDouble(),
                        site ? "500," + (90 + 2 * (secondary - 285) + 0.2 * random.nextGaussian()) : ",")
                .getBytes(UTF_8);
    }

    /** Three pairs of an imager and its reference. */
    public static byte[] pairs(int hour) {
        Random random = new Random(37L * hour);
        StringBuilder rows =
                new StringBuilder("time,band,monitored_radiance,reference_radiance,reference_zenith,atmosphere\n");
        for (int row = 0; row < 3; row++) {
            double radiance = 6 + 3 * random.nextDouble();
            rows.append(Text.of(
                    "{},B2,{},{},10,winter\n",
                    Times.iso(START + 3600.0 * hour + row),
                    radiance + 0.03 * random.nextGaussian(),
                    radiance));
        }
        return rows.toString().getBytes(UTF_8);
    }

    private static byte[] written(Consumer<Path> writer) {
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.newFile();
            writer.accept(file);
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A sounder's granule and its background. */
    static Map<String, byte[]> sounding(int seed, double seconds) {
        Sounding pass = SounderPass.of(
                IntStream.range(0, 200).mapToDouble(k -> 790 + 0.625 * k).toArray(), 18, START + seconds, 0.3, seed);
        String key = "in/matchup/fy3e-hiras/" + seed + ".nc";
        return new TreeMap<>(Map.of(
                key,
                written(file -> SounderWriter.write(file, pass.footprints(), pass.observed(), "observed_radiance")),
                key + ".background.nc",
                written(file -> SounderWriter.write(
                        file,
                        pass.footprints(),
                        pass.background().orElseThrow(),
                        "simulated_brightness_temperature"))));
    }

    /** So many uploads by key, over a month at most. Of many, most are routine telemetry, as in service. */
    public static SortedMap<String, byte[]> mixed(int count) {
        Interferometer instrument = new Interferometer(ChannelGrid.between(640, 1170, 0.625), new int[] {9}, 0.5, 1);
        SortedMap<String, byte[]> uploads = new TreeMap<>();
        uploads.put(
                "in/lab/fy4b-giirs/campaign.nc",
                written(file -> GranuleWriter.write(
                        file, instrument.campaign(new double[] {200, 260, 290, 320}, Double.NaN), "lw", "normal")));
        for (int i = 0; uploads.size() < count; i++) {
            int hour = 7 * i % 720;
            int kind = i % (i < 60 ? 6 : 100);
            switch (kind) {
                case 0 -> uploads.putAll(sounding(i, 3600.0 * hour));
                case 1 ->
                    uploads.put(
                            "in/orbit/fy4b-giirs/" + i + ".nc",
                            written(file -> GranuleWriter.write(
                                    file, instrument.quarterHour(START + 3600.0 * hour, 2), "lw", "")));
                case 2 -> uploads.put("in/matchup/sdgsat1-tis/" + i + ".csv", pairs(hour));
                default -> uploads.put("in/ebb/fy2c-vissr/" + i + ".csv", telemetry(hour, kind < 5));
            }
        }
        return uploads;
    }
}
