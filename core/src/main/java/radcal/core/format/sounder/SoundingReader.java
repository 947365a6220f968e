package radcal.core.format.sounder;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SounderFile;
import radcal.core.format.content.SounderIdentity;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;

/** Recognises a sounder granule by its content. A layout that is not known is refused, never guessed. */
public final class SoundingReader {
    private static final double LONGEST_GRANULE_SECONDS = 3 * 3600;

    /** The sounders' layouts, for the list of formats. Where two recognise a file, the first holds. */
    public static final List<Format<SounderFile>> FORMATS = List.of(
            layout(
                    "radcal's sounder granule",
                    file -> file.has("observed_radiance"),
                    (file, channels) -> OwnGranules.granule(file)),
            layout(
                    "radcal's spectra.nc",
                    file -> file.has("radiance") && file.has("quality_flag") && file.has("wavenumber"),
                    (file, channels) -> OwnGranules.spectra(file)),
            layout("JEDI IODA", IodaReader::recognises, IodaReader::read),
            layout("GSI diagnostics", GsiReader::recognises, GsiReader::read),
            agency("FY-3 HIRAS L1", file -> file.has("Data/ES_RealMW1"), AgencyGranules::hiras),
            agency(
                    "GIIRS L1",
                    file -> !file.has("Data/ES_RealMW1")
                            && file.has("ES_RealLW", "Data/ES_RealLW", "ES_RealMW", "Data/ES_RealMW"),
                    AgencyGranules::giirs),
            agency("IASI L1C, earlier netCDF", file -> file.has("spectral_radiance"), IasiGranules::earlier),
            agency("IASI L1C from the Data Store", file -> file.has("gs_1c_spect"), IasiGranules::dataStore));

    private SoundingReader() {}

    /**
     * The granule in an open file.
     *
     * @param modelChannels the wavenumbers that channel numbers from 1 stand for; may be empty
     */
    public static Sounding read(ArrayFile file, double[] modelChannels) {
        Candidate candidate = new Candidate(file);
        return FORMATS.stream()
                .filter(format -> format.probe().apply(candidate).yes())
                .findFirst()
                .orElseThrow(() -> file.fault("this is no sounder's granule; its variables are {}.", file.names()))
                .reader()
                .apply(candidate)
                .reader()
                .apply(new SounderFile.Request("", modelChannels, new double[0], Double.NaN));
    }

    private static Format<SounderFile> layout(
            String name, Predicate<ArrayFile> probe, BiFunction<ArrayFile, SounderFile.Request, Sounding> reader) {
        return Format.of(
                name,
                Content.SOUNDING,
                file -> Answer.of(file.arrays(probe)),
                file -> open(file.arrays(), name, reader));
    }

    private static SounderFile open(
            ArrayFile file, String layout, BiFunction<ArrayFile, SounderFile.Request, Sounding> reader) {
        SounderIdentity identity = file.source().reading(() -> Platform.identity(file, layout));
        return new SounderFile(file.source(), identity, asked -> {
            SounderFile.Request request = new SounderFile.Request(
                    !asked.instrument().isEmpty()
                            ? asked.instrument()
                            : identity.instruments().stream()
                                    .findFirst()
                                    .orElse(asked.channels().length == IasiGranules.CHANNELS ? "iasi" : ""),
                    asked.channels(),
                    asked.coarseChannels(),
                    asked.viewsFrom());
            return file.source().reading(() -> Views.completed(reader.apply(file, request), request));
        });
    }

    /** An agency's layout, whose times are held against those in the file's name. */
    private static Format<SounderFile> agency(
            String name, Predicate<ArrayFile> probe, Function<ArrayFile, Sounding> reader) {
        return layout(name, probe, (file, channels) -> {
            Sounding sounding = reader.apply(file);
            DoubleSummaryStatistics times = sounding.footprints().range(Footprints.Field.TIME);
            Times.checkAgainstName(file.source().name(), times.getMin(), times.getMax(), LONGEST_GRANULE_SECONDS);
            return sounding;
        });
    }
}
