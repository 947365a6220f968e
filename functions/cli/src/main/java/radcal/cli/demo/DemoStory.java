package radcal.cli.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.format.table.Csv;
import radcal.core.format.telemetry.TelemetryWriter;
import radcal.core.matchup.Band;
import radcal.core.nonlinearity.Granule;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.simulation.LakeSeason;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.store.Keys;

/** The days that follow the test data of four instruments, as one upload a day of each. Three develop faults within a month. */
public final class DemoStory {
    public static final int DAYS = 30;

    private static final double BIAS_K = 0.4;

    private static final int AGEING_DETECTOR = 65;
    private static final int LAST_HEALTHY_DAY = 8;
    private static final double AGEING = 0.2;

    /** The day of the test data's last telemetry. */
    private static final double LAST_TELEMETRY = Times.of(LocalDate.of(2005, 11, 13));

    private static final int FIRST_LAKE_ROW = 61;
    private static final int STEP_DAY = 14;
    private static final double STEP_K = 1.5;

    private static final int JUMP_DAY = 20;
    private static final double JUMP_K = 0.8;
    private static final int FAULTY_FOV = 7;
    private static final int FOV_DAY = 10;
    private static final double FOV_STEP_K = 0.4;
    private static final int SPACE_DAY = 24;
    private static final double SPACE_JUMP = -25;
    private static final double JUMP_FROM_CM = 1210;
    private static final double JUMP_TO_CM = 1750;

    /** One channel in eight keeps the store small. */
    private static final double[] CHANNELS = ChannelGrid.between(650, 2550, 5).wavenumbers();

    private static final int FOOTPRINTS = 144;
    private static final int PAIRS = 24;
    private static final double PAIR_NOISE_K = 0.2;

    /** What was done to an instrument, and the type of alert that should follow; that is blank where nothing was done. */
    public record Planted(String instrument, String alert, String truth) {}

    public static final List<Planted> PLANTED = List.of(
            new Planted(
                    "fy4b-giirs",
                    InstrumentAlert.AGEING,
                    Text.of(
                            "Detector {} ages from {} on, until its non-linearity is {} % above the laboratory's.",
                            AGEING_DETECTOR, date(SimulatedUploads.FIRST_GRANULE, LAST_HEALTHY_DAY + 1), 100 * AGEING)),
            new Planted(
                    "fy2c-vissr",
                    InstrumentAlert.STEP,
                    Text.of("The blackbody steps by +{} K on {}.", STEP_K, date(LAST_TELEMETRY, STEP_DAY))),
            new Planted(
                    "fy3e-hiras",
                    InstrumentAlert.OMB,
                    Text.of(
                            "The bias between {} and {} cm⁻¹ jumps from {} to {} K on {}.",
                            JUMP_FROM_CM,
                            JUMP_TO_CM,
                            BIAS_K,
                            BIAS_K + JUMP_K,
                            date(SimulatedUploads.FIRST_SOUNDING, JUMP_DAY))),
            new Planted(
                    "fy3e-hiras",
                    InstrumentAlert.OMB,
                    Text.of(
                            "Field of view {} steps by +{} K on {}.",
                            FAULTY_FOV,
                            FOV_STEP_K,
                            date(SimulatedUploads.FIRST_SOUNDING, FOV_DAY))),
            new Planted(
                    "fy2c-vissr",
                    InstrumentAlert.TELEMETRY,
                    Text.of("The space count jumps by {} on {}.", SPACE_JUMP, date(LAST_TELEMETRY, SPACE_DAY))),
            new Planted("sdgsat1-tis", "", Text.of("Nothing changes, and the bias stays at {} K.", BIAS_K)));

    private final SimulatedUploads uploads;
    private final Interferometer interferometer;
    private final List<LakeSeason.Truth> beforeStep;
    private final List<LakeSeason.Truth> afterStep;
    private final Random random;

    /** For up to so many days. The instruments are those that {@code simulate} makes with the same seed. */
    public DemoStory(SimulatedUploads uploads, int days) throws IOException {
        this.uploads = uploads;
        random = new Random(uploads.seed);
        interferometer = uploads.interferometer("lw", 3);
        beforeStep = uploads.season(FIRST_LAKE_ROW, days, SimulatedUploads.BUOY_NOISE_K, 0);
        afterStep = uploads.season(FIRST_LAKE_ROW, days, SimulatedUploads.BUOY_NOISE_K, STEP_K);
    }

    private static LocalDate date(double start, int day) {
        return Times.date(start).plusDays(day);
    }

    /** Uploads one day's files, counted from 1, and returns their keys. */
    public List<String> upload(int day) throws IOException {
        int before = uploads.written().size();
        granule(day);
        lake(day);
        sounding(day);
        pairs(day);
        return List.copyOf(uploads.written().subList(before, uploads.written().size()));
    }

    private void granule(int day) throws IOException {
        double start = SimulatedUploads.FIRST_GRANULE + (double) day * Times.DAY;
        double ageing = 1 + AGEING * Math.max(0, Math.min(DAYS, day) - LAST_HEALTHY_DAY) / (DAYS - LAST_HEALTHY_DAY);
        Granule healthy = interferometer.quarterHour(start, 2);
        Granule aged = interferometer.in(new Flight(0, 0, 0, 0, ageing, 0, 0)).quarterHour(start, 2);
        Granule both = healthy.withCounts(
                (view, detector, into) -> (healthy.detectors()[detector] == AGEING_DETECTOR ? aged : healthy)
                        .counts()
                        .read(view, detector, into));
        uploads.put(
                Keys.UPLOAD.of("orbit", "fy4b-giirs", "lw-" + Times.date(start) + ".nc"),
                file -> GranuleWriter.write(file, both, "lw", ""));
    }

    private void lake(int day) throws IOException {
        SiteView view = (day < STEP_DAY ? beforeStep : afterStep).get(day - 1).view();
        Telemetry row = view.telemetry();
        // An offset of the electronics moves all counts alike.
        double offset = day < SPACE_DAY ? 0 : SPACE_JUMP;
        SiteView dated = new SiteView(
                new Telemetry(
                        LAST_TELEMETRY + (double) day * Times.DAY,
                        row.dnSpace() + offset,
                        row.dnBlackbody() + offset,
                        row.tBlackbody(),
                        row.mirrors()),
                view.dnSite() + offset,
                view.siteRadiance(),
                view.tWater(),
                view.transmittance(),
                view.pathRadiance());
        uploads.put(
                Keys.UPLOAD.of("ebb", "fy2c-vissr", "lake-" + date(LAST_TELEMETRY, day) + ".csv"),
                file -> Files.write(file, TelemetryWriter.csv("ir1", List.of(dated), true)));
    }

    private void sounding(int day) throws IOException {
        double start = SimulatedUploads.FIRST_SOUNDING + (double) day * Times.DAY;
        Sounding steady = SounderPass.of(CHANNELS, FOOTPRINTS, start, BIAS_K, uploads.seed + day);
        Sounding jumped =
                SounderPass.of(CHANNELS, FOOTPRINTS, start, BIAS_K + (day < JUMP_DAY ? 0 : JUMP_K), uploads.seed + day);
        int from = Arrays.binarySearch(CHANNELS, JUMP_FROM_CM);
        Spectra observed = new Spectra(CHANNELS, Apodization.HAMMING, false, (footprint, out) -> {
            float[] other = new float[out.length];
            steady.observed().rows().read(footprint, out);
            jumped.observed().rows().read(footprint, other);
            System.arraycopy(other, from, out, from, Arrays.binarySearch(CHANNELS, JUMP_TO_CM) + 1 - from);
            for (int k = 0;
                    day >= FOV_DAY
                            && steady.footprints().at(Footprints.Field.FOV, footprint) == FAULTY_FOV
                            && k < out.length;
                    k++) {
                out[k] = (float) Planck.radiance(CHANNELS[k], Planck.temperature(CHANNELS[k], out[k]) + FOV_STEP_K);
            }
        });
        uploads.sounding(
                start, steady.footprints(), observed, steady.background().orElseThrow());
    }

    /** Both imagers look straight down, so only the spectral matching lies between them. */
    private void pairs(int day) throws IOException {
        double time = SimulatedUploads.SCENE_TIME + (double) day * Times.DAY;
        Csv table = new Csv(
                "time",
                "band",
                "monitored_radiance",
                "reference_radiance",
                "reference_zenith",
                "solar_zenith",
                "atmosphere");
        uploads.profile("sdgsat1-tis").imager().bands().forEach((name, channel) -> {
            Band band = Band.ofConstants(channel.k1(), channel.k2());
            for (int pair = 0; pair < PAIRS; pair++) {
                double reference = band.radiance(270 + 30 * random.nextDouble());
                double kelvin = band.temperature(channel.match().apply(reference))
                        + BIAS_K
                        + PAIR_NOISE_K * random.nextGaussian();
                table.row(Times.iso(time), name, band.radiance(kelvin), reference, 0, 60, "winter");
            }
        });
        uploads.put(
                Keys.UPLOAD.of("matchup", "sdgsat1-tis", "pairs-" + Times.date(time) + ".csv"),
                file -> Files.write(file, table.bytes()));
    }
}
