package radcal.pipeline.profile;

import java.util.Map;
import java.util.function.Consumer;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.interferogram.GranuleReader;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Polarity;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.ChannelGrid;

/**
 * An interferogram file as an instrument's profile reads it: a granule with the settings of its band.
 *
 * @param defaults what is assumed for each optional variable that the file lacks
 */
public record Interferograms(
        String band,
        InterferometerProfile.SpectralBand profile,
        Granule granule,
        Settings settings,
        Map<String, String> defaults) {
    /** Reads all but the counts; {@code warn} takes what a user should know. */
    public static Interferograms read(ArrayFile file, Profile profile, Consumer<String> warn) {
        InterferometerProfile instrument = profile.interferometer();
        String stated = GranuleReader.band(file);
        InterferometerProfile.SpectralBand band = instrument.bands().entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(stated))
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "the attribute band is {}, and the profile has {}. Correct it, or add the band to the profile.",
                        Text.quote(stated),
                        instrument.bands().keySet()))
                .getValue();
        Granule granule = GranuleReader.read(
                file, band.curve(), instrument.laserWavelengthUm(), instrument.modulationEfficiency());
        describe(file, stated, granule);
        if (!file.has("emissivity") && band.emissivity()[0] == 1) {
            warn.accept("Neither the file nor the profile gives the blackbody's emissivity, so it is taken as 1.");
        }
        Map<String, String> defaults = GranuleReader.defaults(file);
        defaults.forEach((name, assumed) -> warn.accept(Text.of("The file has no {}, so {}.", name, assumed)));
        GranuleReader.doubts(granule).forEach(warn);
        return new Interferograms(stated, band, granule, settings(profile, band), defaults);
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

    private static Settings settings(Profile profile, InterferometerProfile.SpectralBand band) {
        InterferometerProfile instrument = profile.interferometer();
        InterferometerProfile.OrbitSettings orbit = profile.orbit();
        return new Settings(
                ChannelGrid.between(band.wideCm()[0], band.wideCm()[1], instrument.stepCm()),
                ChannelGrid.between(band.validCm()[0], band.validCm()[1], instrument.stepCm()),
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
