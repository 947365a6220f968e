package radcal.core.format.sounder;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Supplier;
import radcal.core.InputException;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;

/** Recognises a sounder granule by its content. A layout that is not known is refused, never guessed. */
public final class SoundingReader {
    private static final double LONGEST_GRANULE_SECONDS = 3 * 3600;

    private SoundingReader() {}

    /** Whether a file holds observed spectra in a known layout. */
    public static boolean recognises(ArrayFile file) {
        return layout(file, new double[0]).isPresent();
    }

    /**
     * The granule in an open file.
     *
     * @param modelChannels the wavenumbers that channel numbers from 1 stand for; may be empty
     */
    public static Sounding read(ArrayFile file, double[] modelChannels) {
        return file.source()
                .reading(() -> layout(file, modelChannels)
                        .orElseThrow(() -> unrecognised(file))
                        .get());
    }

    /** The refusal of a file that no reader knows, with what was found in it. */
    public static InputException unrecognised(ArrayFile file) {
        return file.has("interferogram")
                ? file.fault("the file holds interferograms. Upload it under in/lab/ or in/orbit/.")
                : file.fault(
                        "the layout is not recognised; its variables are {}. Upload a granule with observed_radiance, or a GIIRS, HIRAS, IASI, IODA, AGRI or ERA5 file.",
                        file.names());
    }

    private static Optional<Supplier<Sounding>> layout(ArrayFile file, double[] modelChannels) {
        if (file.has("observed_radiance")) {
            return Optional.of(() -> OwnGranules.granule(file));
        }
        if (file.has("radiance") && file.has("quality_flag") && file.has("wavenumber")) {
            return Optional.of(() -> OwnGranules.spectra(file));
        }
        if (IodaReader.recognises(file)) {
            return Optional.of(() -> IodaReader.read(file, modelChannels));
        }
        Supplier<Sounding> agency;
        if (file.has("Data/ES_RealMW1")) {
            agency = () -> AgencyGranules.hiras(file);
        } else if (file.has("ES_RealLW", "Data/ES_RealLW", "ES_RealMW", "Data/ES_RealMW")) {
            agency = () -> AgencyGranules.giirs(file);
        } else if (file.has("spectral_radiance")) {
            agency = () -> IasiGranules.earlier(file);
        } else if (file.has("gs_1c_spect")) {
            agency = () -> IasiGranules.dataStore(file);
        } else {
            return Optional.empty();
        }
        return Optional.of(() -> {
            Sounding sounding = agency.get();
            DoubleSummaryStatistics times = sounding.footprints().range(Footprints.Field.TIME);
            Times.checkAgainstName(file.source().name(), times.getMin(), times.getMax(), LONGEST_GRANULE_SECONDS);
            return sounding;
        });
    }
}
