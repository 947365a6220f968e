package radcal.pipeline.profile;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radcal.core.InputException;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.interferogram.Emissivities;
import radcal.core.format.interferogram.GranuleReader;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.spectrometer.BandSearch;
import radcal.core.radiometry.Curve;
import radcal.core.spectrum.ChannelGrid;

/**
 * An interferogram file as an instrument's profile reads it: a granule with the settings of its band.
 *
 * @param defaults what is assumed for each optional variable that the file lacks
 * @param found whether the band was found from the data, since the profile has none
 */
public record Interferograms(
        String band,
        InterferometerProfile.SpectralBand profile,
        Recording recording,
        Settings settings,
        Map<String, String> defaults,
        boolean found) {
    /** The band's name where neither the file nor the profile gives one. */
    private static final String UNNAMED = "main";

    /** Reads all but the counts; {@code warn} takes what a user should know. */
    public static Interferograms read(ArrayFile file, Profile profile, Consumer<Notice> warn) {
        InterferometerProfile instrument = profile.interferometer();
        String stated = bandName(file, instrument);
        Optional<InterferometerProfile.SpectralBand> given = instrument.bands().entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(stated))
                .map(Map.Entry::getValue)
                .findFirst();
        if (given.isEmpty() && !instrument.bands().isEmpty()) {
            throw InputException.of(
                    "the attribute band is {}, and the profile has {}. Correct it, or add the band to the profile.",
                    Text.quote(stated),
                    instrument.bands().keySet());
        }
        Recording read = GranuleReader.recording(
                file,
                given.map(InterferometerProfile.SpectralBand::curve)
                        .orElse(Curve.of(new double[] {1}, new double[] {1})),
                instrument.laserWavelengthUm(),
                instrument.modulationEfficiency());
        Granule granule = read.granule();
        describe(file, stated, granule);
        InterferometerProfile.SpectralBand band;
        double step = instrument.stepCm();
        if (given.isEmpty() || Double.isNaN(step)) {
            if (read.bandPassed()) {
                throw InputException.of(
                        "the records are decimated, so they cannot tell their band. Give interferometer.step_cm, and wide_cm and valid_cm under interferometer.bands.{}, in the profile.",
                        stated);
            }
            BandSearch search = file.source()
                    .reading(() -> BandSearch.of(granule, profile.orbit().largestSlip()));
            band = given.orElseGet(() -> InterferometerProfile.SpectralBand.of(search.wideCm(), search.validCm()));
            step = Double.isNaN(step) ? search.stepCm() : step;
            Range.check("the number of valid channels", (band.validCm()[1] - band.validCm()[0]) / step, 16, 20_000);
            warn.accept(Warning.BAND_FOUND.of(
                    "The profile gives no {}, so the warmest view decides, and another upload may get other channels. To fix them, add this to the profile: interferometer: {step_cm: {}, bands: {{}: {wide_cm: [{}, {}], valid_cm: [{}, {}]}}}",
                    given.isEmpty() ? "band" : "step_cm",
                    step,
                    stated,
                    band.wideCm()[0],
                    band.wideCm()[1],
                    band.validCm()[0],
                    band.validCm()[1]));
        } else {
            band = given.get();
        }
        if (!file.has("emissivity", "target_emissivity") && band.emissivity()[0] == 1) {
            warn.accept(Warning.EMISSIVITY_ASSUMED.of(
                    "Neither the file nor the profile gives the blackbody's emissivity, so it is taken as 1."));
        }
        Map<String, String> defaults = GranuleReader.defaults(file);
        Recording recording = Optics.of(read, band, warn);
        if (!recording.fields().isEmpty()) {
            defaults.remove("cos_theta");
        }
        defaults.forEach(
                (name, assumed) -> warn.accept(Warning.INPUT_ASSUMED.of("The file has no {}, so {}.", name, assumed)));
        GranuleReader.doubts(granule).forEach(doubt -> warn.accept(Warning.MAYBE_CELSIUS.saying(doubt)));
        return new Interferograms(
                stated,
                band,
                Emissivities.read(
                        file,
                        recording,
                        band.coldEmissivity(),
                        band.externalEmissivity(),
                        band.middle(),
                        text -> warn.accept(Warning.EMISSIVITY_ASSUMED.saying(text))),
                settings(profile, band, step),
                defaults,
                given.isEmpty());
    }

    public Granule granule() {
        return recording.granule();
    }

    /** Whether μ rests on a modulation efficiency of 1 for want of a better one. It then fits only records for which that holds too. */
    public boolean modulationAssumed() {
        return recording.bandPassed() && Double.isNaN(granule().modulationEfficiency());
    }

    /** A file need not name its band where the profile leaves no choice. */
    private static String bandName(ArrayFile file, InterferometerProfile instrument) {
        if (instrument.bands().size() <= 1 && file.attributes().text("band").isEmpty()) {
            return instrument.bands().keySet().stream()
                    .findFirst()
                    .orElse(UNNAMED)
                    .toLowerCase(Locale.ROOT);
        }
        String name = GranuleReader.band(file);
        if (instrument.bands().isEmpty()) {
            Range.names("the attribute band", List.of(name));
        }
        return name;
    }

    private static void describe(ArrayFile file, String band, Granule granule) {
        file.source()
                .inventory()
                .content(
                        Text.of(
                                "interferograms of band {} from {}; views: {} scene, {} cold, {} internal, {} external",
                                band,
                                Text.count(granule.detectors().length, "detector"),
                                granule.indices(ViewType.SCENE).length,
                                granule.indices(ViewType.COLD).length,
                                granule.indices(ViewType.INTERNAL).length,
                                granule.indices(ViewType.EXTERNAL).length),
                        granule.views().stream().mapToDouble(Granule.View::time).toArray());
    }

    private static Settings settings(Profile profile, InterferometerProfile.SpectralBand band, double step) {
        InterferometerProfile instrument = profile.interferometer();
        InterferometerProfile.OrbitSettings orbit = profile.orbit();
        return new Settings(
                ChannelGrid.between(band.wideCm()[0], band.wideCm()[1], step),
                ChannelGrid.between(band.validCm()[0], band.validCm()[1], step),
                Mode.of(orbit.mode()),
                orbit.sigma(),
                orbit.windowS(),
                orbit.largestSlip(),
                orbit.imaginaryLimit(),
                instrument.blackbodyUncertaintyK(),
                instrument.emissivityUncertainty(),
                orbit.dcUncertainty(),
                profile.lab().responseAboveK(),
                instrument.plainTransform(),
                instrument.freeRunning(),
                Polarity.of(instrument.polarity()));
    }

    /** What a result says of its input, whatever becomes of the run. */
    public record Read(String band, Map<String, String> defaults) {}

    public Read read() {
        return new Read(band, defaults);
    }
}
