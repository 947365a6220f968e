package radcal.pipeline.matchup.imager;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.Apodization;
import radcal.core.statistics.Moments;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;

/** Perfect imagers with random bands, errors of the response, references, angles and lakes, under default settings. */
class DrawnImagersTest {
    private static final int DRAWS = Integer.getInteger("radcal.draws", 24);
    private static final double START = 1_672_588_800;
    private static final double[] CHANNELS =
            IntStream.range(0, 1000).mapToDouble(k -> 740 + 0.5 * k).toArray();

    @TempDir
    Path folder;

    /** A published number's error and its stated uncertainty, in kelvin. */
    private record Outcome(String kind, double error, double stated) {}

    /** A clear scene, whose vapour absorbs more towards both ends of the window. */
    private record Air(double surface, double vapour) {
        static Air draw(Random random) {
            double surface = 265 + 35 * random.nextDouble();
            return new Air(surface, (surface - 255) / 12 * (1 + 0.1 * random.nextGaussian()));
        }

        double radiance(double wavenumber) {
            return Planck.radiance(
                    wavenumber,
                    surface - vapour * (0.4 + Math.pow((wavenumber - 950) / 130, 2) + 0.2 * Math.sin(wavenumber / 3)));
        }
    }

    /** A trapezium as it is stated, and as it is. */
    private record Channel(double from, double to, SpectralResponse stated, SpectralResponse real) {
        static Channel draw(double middle, Random random) {
            double half = 0.3 + 0.2 * random.nextDouble();
            SpectralResponse stated = SpectralResponse.of(
                    DoubleStream.of(-half - 0.05, 0.05 - half, half - 0.05, half + 0.05)
                            .map(off -> 1e4 / (middle + off))
                            .toArray(),
                    new double[] {0, 1, 1, 0});
            return new Channel(
                    middle - half,
                    middle + half,
                    stated,
                    stated.moved(0.1 * random.nextGaussian()).widened(1 + 0.01 * random.nextGaussian()));
        }

        String file() {
            return Text.of("{} 0\n{} 1\n{} 1\n{} 0\n", from - 0.05, from + 0.05, to - 0.05, to + 0.05);
        }

        String band() {
            return "{ir: {band_um: [" + from + ", " + to + "]}}";
        }

        double kelvin(Air air) {
            return real.temperature(real.mean(air::radiance));
        }
    }

    @Test
    void twiceTheStatedUncertaintyCoversWhatIsPublished() throws IOException {
        List<Outcome> all = new ArrayList<>();
        for (int seed = 0; seed < DRAWS; seed++) {
            Random random = new Random(7919L * seed + 1);
            TestStore store = new TestStore(folder.resolve("store" + seed));
            Channel own = Channel.draw(10.4 + 1.6 * random.nextDouble(), random);
            all.addAll(pairs(store, own, seed % 4, random));
            all.add(lake(store, own, random));
        }
        all.stream()
                .collect(Collectors.groupingBy(Outcome::kind, TreeMap::new, Collectors.toList()))
                .forEach((kind, some) -> {
                    Outside.measured(
                            kind + ", RMS error of " + some.size() + ", K",
                            Moments.of(some, Outcome::error).rms());
                    Outside.measured(
                            kind + ", RMS stated, K",
                            Moments.of(some, Outcome::stated).rms());
                });
        assertThat(Outside.measured(
                        "covered",
                        Moments.of(all, one -> Math.abs(one.error) <= 2 * one.stated ? 1 : 0)
                                .mean()))
                .isGreaterThanOrEqualTo(0.95);
        assertThat(Outside.measured(
                        "stated over actual",
                        1 / Moments.of(all, one -> one.error / one.stated).rms()))
                .isLessThan(2);
        assertThat(Outside.measured(
                        "largest error of a correction, K",
                        all.stream()
                                .filter(one -> !one.kind.equals("lake"))
                                .mapToDouble(one -> Math.abs(one.error))
                                .max()
                                .orElseThrow()))
                .isLessThan(0.15);
    }

    /** Against a sounder with a bias by angle; or another imager with stored spectra, without them, or without its response. */
    private List<Outcome> pairs(TestStore store, Channel own, int kind, Random random) throws IOException {
        Channel other = kind == 0
                ? new Channel(own.from, own.to, own.stated, own.stated)
                : Channel.draw(
                        (own.from + own.to) / 2 + (random.nextBoolean() ? 1 : -1) * (0.1 + 0.2 * random.nextDouble()),
                        random);
        double edge = kind == 0 ? 2 * random.nextDouble() - 1 : 0;
        store.put(
                        "config/own.yaml",
                        "imager: {references: [" + (kind == 0 ? "metopc-iasi" : "other") + "], bands: " + own.band()
                                + "}\nebb: {channels: " + own.band() + "}")
                .put("config/own/ir.srf", own.file())
                .put("config/other.yaml", "imager: {bands: " + other.band() + "}");
        if (kind != 3) {
            store.put("config/other/ir.srf", other.file());
        }
        StringBuilder table =
                new StringBuilder("time,band,reference_zenith,monitored_zenith,reference_k,monitored_k\n");
        for (int day = 0; day < 6; day++) {
            double shared = 0.03 * random.nextGaussian();
            for (int pair = 0; pair < 100; pair++) {
                Air air = Air.draw(random);
                double zenith = 55 * random.nextDouble();
                table.append(Times.iso(START + day * Times.DAY) + ",ir," + zenith + "," + zenith + ","
                        + (other.kelvin(air) + 0.1 * random.nextGaussian()) + ","
                        + (own.kelvin(air) + edge * Math.pow(zenith / 55, 2) + shared + 0.1 * random.nextGaussian())
                        + "\n");
            }
        }
        store.put("in/matchup/own/pairs.csv", table.toString()).event("in/matchup/own/pairs.csv");
        if (kind % 2 == 1) {
            List<Air> airs = Stream.generate(() -> Air.draw(random)).limit(100).toList();
            SounderWriter.write(
                    store.place("in/matchup/mine/pass.nc"),
                    SounderPass.of(CHANNELS, airs.size(), START, 0, 1).footprints(),
                    new Spectra(
                            CHANNELS,
                            Apodization.HAMMING,
                            false,
                            (f, row) -> IntStream.range(0, row.length)
                                    .forEach(k -> row[k] = (float) airs.get(f).radiance(CHANNELS[k]))),
                    "observed_radiance");
            store.put("config/mine.yaml", "sounder: {reference_only: true}").event("in/matchup/mine/pass.nc");
        }
        assertThat(store.codes("in/matchup/own/pairs.csv").contains("correction_withheld"))
                .as("withheld, kind %s", kind)
                .isEqualTo(kind > 1);
        assertThat(store.alerts()).isEmpty();
        List<Outcome> outcomes = new ArrayList<>();
        for (int zenith = 0; kind < 2 && zenith <= 50; zenith += 25) {
            double kelvin = own.kelvin(Air.draw(random));
            Path out = folder.resolve("out.csv");
            Functions.apply(
                    store.store,
                    "own",
                    Files.writeString(
                            folder.resolve("in.csv"),
                            "time,band,zenith,radiance\n" + Times.iso(START + 5 * Times.DAY) + ",ir," + zenith + ","
                                    + own.stated.radiance(kelvin + edge * Math.pow(zenith / 55.0, 2)) + "\n"),
                    Optional.empty(),
                    out);
            String[] cells = Files.readAllLines(out).get(1).split(",", -1);
            double corrected = own.stated.temperature(Double.parseDouble(cells[4]));
            outcomes.add(new Outcome(
                    kind == 0 ? "against a sounder" : "matched by stored spectra",
                    corrected - kelvin,
                    own.stated.temperature(Double.parseDouble(cells[4]) + Double.parseDouble(cells[5])) - corrected));
        }
        return outcomes;
    }

    /** The water, the buoy and the model of the air each err by what is usual. */
    private static Outcome lake(TestStore store, Channel own, Random random) throws IOException {
        double microns = 1e4 / own.real.centre();
        double emissivity = Math.min(1, 0.99 - 0.003 * Math.pow(microns - 10.8, 2) + 0.003 * random.nextGaussian());
        double skin = -0.17 + 0.2 * random.nextGaussian() + 0.1 * random.nextGaussian();
        double model = 1 + 0.1 * random.nextGaussian();
        StringBuilder table = new StringBuilder(
                "time,channel,dn_space,dn_blackbody,t_blackbody,dn_site,t_water,transmittance,path_radiance\n");
        for (int day = 0; day < 40; day++) {
            double water = 286 + 3 * random.nextGaussian();
            double absorbed = 0.08 + 0.1 * random.nextDouble();
            double path = absorbed * own.real.radiance(272);
            double seen = (1 - absorbed)
                            * (emissivity * own.real.radiance(water + skin + 0.1 * random.nextGaussian())
                                    + (1 - emissivity) * 1.1 * path)
                    + path;
            table.append(Times.iso(START + day * Times.DAY) + ",ir,0," + 7 * own.real.radiance(289) + ",289," + 7 * seen
                    + "," + water + "," + (1 - model * absorbed) + "," + model * path + "\n");
        }
        String key = "in/ebb/own/lake.csv";
        store.put(key, table.toString()).event(key);
        return new Outcome(
                "lake",
                store.column(key, "calibration.csv", "t_ebb")[0] - 289,
                Math.hypot(
                        store.column(key, "calibration.csv", "uncertainty_k")[0],
                        store.column(key, "calibration.csv", "systematic_uncertainty_k")[0]));
    }
}
