package radcal.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.EbbTransform;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.imager.AgriWriter;
import radcal.core.format.imager.TisWriter;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.format.response.ResponseReader;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.format.telemetry.TelemetryWriter;
import radcal.core.matchup.Band;
import radcal.core.nonlinearity.Granule;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.simulation.LakeSeason;
import radcal.core.simulation.PolarOverpass;
import radcal.core.simulation.ScenePair;
import radcal.core.simulation.Sounder;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.Functions;
import radcal.pipeline.document.Json;
import radcal.pipeline.profile.EbbProfile;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.InterferometerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Turns the simulators' output into uploads for the built-in instruments, noting the truth. */
public final class SimulatedUploads {
    private static final double NOISE_COUNTS = 0.6;
    private static final int LAKE_ROWS = 41;
    private static final int SLOPED_FOV = 7;
    private static final double SLOPE = 0.04;
    static final double BUOY_NOISE_K = 0.3;
    static final double FIRST_GRANULE = 1_704_067_200;
    static final double SCENE_TIME = 1_668_481_200;
    static final double FIRST_SOUNDING = 1_640_066_400;
    private final Store store;
    private final ObjectNode truth;
    final long seed;
    private final List<String> written = new ArrayList<>();

    public SimulatedUploads(Store store, ObjectNode truth, long seed) {
        this.store = store;
        this.truth = truth;
        this.seed = seed;
    }

    public List<String> written() {
        return written;
    }

    Profile profile(String instrument) {
        return Functions.profiles(store, null).find(instrument).orElseThrow();
    }

    interface Writing {
        void to(Path file) throws IOException;
    }

    void put(String key, Writing writing) throws IOException {
        try (Scratch scratch = store.scratch()) {
            Path file = scratch.newFile();
            writing.to(file);
            store.write(key, file);
        }
        written.add(key);
    }

    Interferometer interferometer(String band, int count) {
        InterferometerProfile profile = profile("fy4b-giirs").interferometer();
        double[] wide = requireNonNull(profile.bands().get(band)).wideCm();
        int[] numbers = IntStream.range(0, count)
                .map(d -> count == 128 ? d + 1 : (2 * d + 1) * 64 / count + 1)
                .toArray();
        Interferometer instrument = new Interferometer(
                ChannelGrid.between(wide[0], wide[1], profile.stepCm()), numbers, NOISE_COUNTS, seed);
        ObjectNode mus = truth.putObject("mu");
        for (int number : numbers) {
            mus.put(Integer.toString(number), instrument.mu(number));
        }
        return instrument;
    }

    public void campaign(String band, int detectors, int temperatures, double cubic) throws IOException {
        double[] kelvins = IntStream.range(0, temperatures)
                .mapToDouble(t -> Math.rint(10 * (180 + 140.0 * t / (temperatures - 1))) / 10)
                .toArray();
        truth.put("wrong_source_k", kelvins[temperatures / 2]);
        put(
                Keys.UPLOAD.of("lab", "fy4b-giirs", band + "-campaign.nc"),
                file -> GranuleWriter.write(
                        file,
                        interferometer(band, detectors)
                                .in(new Flight(0, 0, 0, 0, 1, cubic, 0))
                                .campaign(kelvins, kelvins[temperatures / 2]),
                        band,
                        "normal"));
    }

    public void granule(String band, int detectors, int views, int cycles, Flight flight) throws IOException {
        boolean small = views <= 16;
        int calibration = small ? 2 : 4;
        Interferometer instrument = interferometer(band, detectors).in(flight);
        truth.set("flight", Json.tree(flight));
        Granule granule = flight.warmingK() == 0
                ? instrument.orbit(cycles, calibration, views - 4 * calibration, small)
                : instrument.quarterHour(FIRST_GRANULE, views - 4 * calibration);
        put(
                Keys.UPLOAD.of("orbit", "fy4b-giirs", band + "-granule.nc"),
                file -> GranuleWriter.write(file, granule, band, ""));
        double wavenumber = band.equals("lw") ? 900 : 1950;
        truth.put("wavenumber", wavenumber)
                .set(
                        "first_scenes_radiance",
                        Json.tree(IntStream.range(0, Math.min(12, views - 4 * calibration))
                                .mapToDouble(scene -> instrument.radiance(scene, wavenumber))
                                .toArray()));
    }

    /** A sounder like CrIS, with its profile, a campaign and a granule of so many scans. */
    public void builtSounder(int scans, double moon) throws IOException {
        String name = "cris-like";
        Sounder sounder = new Sounder(NOISE_COUNTS / 4, seed);
        if (store.head(Profiles.key(name)).isEmpty()) {
            put(
                    Profiles.key(name),
                    file -> Files.writeString(
                            file,
                            Text.of(
                                    """
                    # A simulated sounder.
                    interferometer:
                      modulation_efficiency: {}
                      focal_plane_rows: 3
                      focal_plane_columns: 3
                      bands:
                        lw:
                          wide_cm: [{}, {}]
                          valid_cm: [680, 1080]
                          polarisation:
                            product: {}
                            axis_deg: {}
                    """,
                                    Interferometer.MODULATION,
                                    Sounder.WIDE.wavenumber(0),
                                    Sounder.WIDE.last(),
                                    Sounder.POLARISATION.product(),
                                    Sounder.POLARISATION.axis())));
        }
        put(
                Keys.UPLOAD.of("lab", name, "campaign.nc"),
                file -> GranuleWriter.write(
                        file,
                        sounder.campaign(new double[] {200, 220, 240, 260, 280, 295, 305, 315}),
                        "lw",
                        Map.of("condition", "normal")));
        put(
                Keys.UPLOAD.of("orbit", name, "granule.nc"),
                file -> GranuleWriter.write(file, sounder.orbit(scans, moon), "lw", Map.of()));
        ObjectNode own = truth.putObject(name).put("wavenumber", 900);
        own.set(
                "mu",
                Json.tree(IntStream.rangeClosed(1, 9)
                        .mapToDouble(sounder.truth()::mu)
                        .toArray()));
        own.set(
                "first_scenes_radiance",
                Json.tree(IntStream.range(0, Sounder.SCENES)
                        .mapToDouble(scene -> sounder.truth().radiance(scene, 900))
                        .toArray()));
    }

    /** The nominal band as a response file, unless the store has a measured one, which is then simulated. */
    private SpectralResponse response(String instrument, String channel, double[] microns) throws IOException {
        String key = Keys.RESPONSE.of(instrument, channel + ".srf");
        if (store.head(key).isEmpty()) {
            put(
                    key,
                    file -> Files.writeString(
                            file,
                            Text.of(
                                    "# simulated: wavelength (um), response\n{} 0\n{} 1\n{} 1\n{} 0\n",
                                    microns[0] - 0.1,
                                    microns[0] + 0.1,
                                    microns[1] - 0.1,
                                    microns[1] + 0.1)));
        }
        try (Scratch scratch = store.scratch()) {
            return ResponseReader.read(
                    new InputFile(
                            store.fetch(store.head(key).orElseThrow(), scratch).orElseThrow(), key, scratch),
                    2e4 / (microns[0] + microns[1]));
        }
    }

    /** Rows of FY-2C's first channel over a lake, from some row of the season on, with a blackbody that has stepped by so much. */
    List<LakeSeason.Truth> season(int first, int rows, double buoyNoise, double stepK) throws IOException {
        EbbProfile profile = profile("fy2c-vissr").ebb();
        SpectralResponse response = response(
                "fy2c-vissr",
                "ir1",
                requireNonNull(profile.channels().get("ir1")).bandUm());
        EbbTransform published = profile.published("ir1").orElseThrow();
        EbbTransform aged = new EbbTransform("true", published.intercept() + 1.2 + stepK, published.slopes(), 0, null);
        return LakeSeason.of(aged, profile.mirrors(), response, first, rows, buoyNoise, seed);
    }

    public void lake() throws IOException {
        List<LakeSeason.Truth> measured = season(0, LAKE_ROWS, BUOY_NOISE_K, 0);
        List<LakeSeason.Truth> later = season(LAKE_ROWS, 20, 0, 0);
        put(
                Keys.UPLOAD.of("ebb", "fy2c-vissr", "lake.csv"),
                file -> Files.write(
                        file,
                        TelemetryWriter.csv(
                                "ir1",
                                measured.stream().map(LakeSeason.Truth::view).toList(),
                                true)));
        put(
                Keys.UPLOAD.of("ebb", "fy2c-vissr", "telemetry.csv"),
                file -> Files.write(
                        file,
                        TelemetryWriter.csv(
                                "ir1",
                                later.stream().map(LakeSeason.Truth::view).toList(),
                                false)));
        truth.set(
                "telemetry_t_ebb",
                Json.tree(later.stream().mapToDouble(LakeSeason.Truth::tEbb).toArray()));
    }

    public void scenes(String reference, int pixels, boolean disk, double bias) throws IOException {
        boolean second = reference.equals("fy4b-agri");
        if (second && store.head(Profiles.key("sdgsat1-tis")).isEmpty()) {
            put(
                    Profiles.key("sdgsat1-tis"),
                    file -> Files.writeString(
                            file,
                            "imager:\n  references: [fy4b-agri]\n  bands:\n    B2: {reference_band: ch13}\n    B3: {reference_band: ch14}\n"));
        }
        List<ScenePair.Channel> channels = new ArrayList<>();
        for (String name : List.of("B2", "B3")) {
            ImagerProfile.Channel band = profile("sdgsat1-tis").imager().band(name);
            SpectralResponse response = response(
                    reference,
                    band.referenceBand(),
                    profile(reference).imager().band(band.referenceBand()).bandUm());
            channels.add(new ScenePair.Channel(
                    band.referenceBand(),
                    Band.ofConstants(band.k1(), band.k2()),
                    Band.of(response, true),
                    band.match(),
                    requireNonNull(band.viewAngle().get("winter"))));
        }
        ScenePair pair = new ScenePair(pixels, SCENE_TIME, bias, channels, seed);
        try (Scratch scratch = store.scratch()) {
            Path folder = requireNonNull(scratch.newFile().getParent());
            move(
                    reference,
                    AgriWriter.write(folder, second ? "FY4B" : "FY4A", pair.reference(second ? 105 : 104.7, disk)));
            TisWriter.write(folder, pair).forEach(file -> move("sdgsat1-tis", file));
        }
        truth.put("imager_bias_k", bias);
    }

    private void move(String instrument, Path file) {
        written.add(
                Upload.of("matchup", instrument, file.getFileName().toString()).key());
        store.write(written.get(written.size() - 1), file);
    }

    public void soundings(int footprints, int days, double bias) throws IOException {
        for (int day = 0; day < days; day++) {
            double start = FIRST_SOUNDING + (double) day * Times.DAY;
            Sounding pass = SounderPass.of(
                    profile("fy3e-hiras").sounder().modelWavenumbers(), footprints, start, bias, seed + day);
            sounding(
                    start, pass.footprints(), pass.observed(), pass.background().orElseThrow());
        }
        truth.put("sounder_bias_k", bias);
    }

    /** CrIS under IASI near the North Pole, once a day. One of its detectors has a wrong non-linearity. */
    public void overpasses(int days, double bias) throws IOException {
        for (int day = 0; day < days; day++) {
            double start = FIRST_SOUNDING + (double) day * Times.DAY;
            PolarOverpass pass = new PolarOverpass(74, start, 0.15, seed + day);
            String name = "overpass-" + Times.date(start) + ".nc";
            Sounding iasi = pass.reference(ChannelGrid.between(645, 1130, 0.25).wavenumbers(), Apodization.GAUSSIAN);
            Sounding cris = pass.monitored(
                    ChannelGrid.between(648.75, 1096.25, 0.625).wavenumbers(),
                    Apodization.NONE,
                    (fov, kelvin) -> bias + (fov == SLOPED_FOV ? SLOPE * (kelvin - 250) : 0));
            put(
                    Keys.UPLOAD.of("matchup", "metopc-iasi", name),
                    file -> SounderWriter.write(file, iasi.footprints(), iasi.observed(), "observed_radiance"));
            put(
                    Keys.UPLOAD.of("matchup", "noaa20-cris", name),
                    file -> SounderWriter.write(file, cris.footprints(), cris.observed(), "observed_radiance"));
        }
        truth.putObject("overpass")
                .put("bias_k", bias)
                .put("sloped_fov", SLOPED_FOV)
                .put("slope", SLOPE);
    }

    /** The background comes first, so that a running service need not have the granule wait. */
    void sounding(double start, Footprints footprints, Spectra observed, Spectra background) throws IOException {
        String key = Keys.UPLOAD.of("matchup", "fy3e-hiras", "granule-" + Times.date(start) + ".nc");
        put(
                key + ".background.nc",
                file -> SounderWriter.write(file, footprints, background, "simulated_brightness_temperature"));
        put(key, file -> SounderWriter.write(file, footprints, observed, "observed_radiance"));
    }
}
