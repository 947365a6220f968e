package radcal.core.format.sounder;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.internal.format.Answer;
import radcal.core.internal.format.Content;
import radcal.core.internal.format.Format;
import radcal.core.internal.format.SounderFile;
import radcal.core.internal.format.SounderIdentity;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;

/** Recognises a sounder granule by its content. A layout that is not known is refused, never guessed. */
public final class SoundingReader {
    private static final double LONGEST_GRANULE_SECONDS = 3 * 3600;

    /** Where two recognise a file, the first holds. */
    private static final List<Layout> LAYOUTS = List.of(
            new Layout(
                    "radcal's sounder granule",
                    file -> file.has("observed_radiance"),
                    (file, channels) -> OwnGranules.granule(file)),
            new Layout(
                    "radcal's spectra.nc",
                    file -> file.has("radiance") && file.has("quality_flag") && file.has("wavenumber"),
                    (file, channels) -> OwnGranules.spectra(file)),
            new Layout("JEDI IODA", IodaReader::recognises, IodaReader::read),
            new Layout("GSI diagnostics", GsiReader::recognises, GsiReader::read),
            agency("FY-3 HIRAS L1", file -> file.has("Data/ES_RealMW1"), AgencyGranules::hiras),
            agency(
                    "GIIRS L1",
                    file -> !file.has("Data/ES_RealMW1")
                            && file.has("ES_RealLW", "Data/ES_RealLW", "ES_RealMW", "Data/ES_RealMW"),
                    AgencyGranules::giirs),
            agency("IASI L1C, earlier netCDF", file -> file.has("spectral_radiance"), IasiGranules::earlier),
            agency("IASI L1C from the Data Store", file -> file.has("gs_1c_spect"), IasiGranules::dataStore));

    private record Layout(
            String name, Predicate<ArrayFile> probe, BiFunction<ArrayFile, SounderFile.Request, Sounding> reader) {
        SounderFile open(ArrayFile file) {
            SounderIdentity identity = file.source().reading(() -> Platform.identity(file, name));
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
                return file.source().reading(() -> Views.completed(reader.apply(file, request), request, 1));
            });
        }
    }

    private SoundingReader() {}

    /** The layouts as entries of radcal's own list of formats, which is no API. */
    public static List<Format<SounderFile>> formats() {
        return LAYOUTS.stream()
                .map(layout -> Format.of(
                        layout.name,
                        Content.SOUNDING,
                        file -> Answer.of(file.arrays(layout.probe)),
                        file -> layout.open(file.arrays())))
                .toList();
    }

    /** Whether a file holds observed spectra in a known layout. */
    public static boolean recognises(ArrayFile file) {
        return layout(file).isPresent();
    }

    /**
     * The granule in an open file.
     *
     * @param modelChannels the wavenumbers that channel numbers from 1 stand for; may be empty
     */
    public static Sounding read(ArrayFile file, double[] modelChannels) {
        return layout(file)
                .orElseThrow(() -> file.fault("this is no sounder's granule; its variables are {}.", file.names()))
                .open(file)
                .reader()
                .apply(new SounderFile.Request("", modelChannels, new double[0], Double.NaN));
    }

    private static Optional<Layout> layout(ArrayFile file) {
        return LAYOUTS.stream().filter(layout -> layout.probe.test(file)).findFirst();
    }

    /** An agency's layout, whose times are held against those in the file's name. */
    private static Layout agency(String name, Predicate<ArrayFile> probe, Function<ArrayFile, Sounding> reader) {
        return new Layout(name, probe, (file, channels) -> {
            Sounding sounding = reader.apply(file);
            DoubleSummaryStatistics times = sounding.footprints().range(Footprints.Field.TIME);
            Times.checkAgainstName(file.source().name(), times.getMin(), times.getMax(), LONGEST_GRANULE_SECONDS);
            return sounding;
        });
    }
}
