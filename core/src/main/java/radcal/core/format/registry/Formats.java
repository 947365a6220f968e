package radcal.core.format.registry;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.Recognised;
import radcal.core.format.imager.AgriReader;
import radcal.core.format.imager.GsicsReader;
import radcal.core.format.imager.LandsatReader;
import radcal.core.format.imager.PairArrays;
import radcal.core.format.imager.TisScene;
import radcal.core.format.imager.cf.AbiReader;
import radcal.core.format.imager.cf.CfScene;
import radcal.core.format.interferogram.OpusReader;
import radcal.core.format.interferogram.ViewTable;
import radcal.core.format.response.PyspectralReader;
import radcal.core.format.sounder.BackgroundReader;
import radcal.core.format.sounder.BufrSounding;
import radcal.core.format.sounder.Era5Reader;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.format.telemetry.BuoyReader;

/** The one list of the formats that radcal knows. A new reader is one more entry here. */
public final class Formats {
    private static final String CONVERT_SCANS =
            "radcal does not read it. Write its interferograms as netCDF in the layout that the manual's page on inputs gives, and upload that under in/lab/ or in/orbit/.";

    private static final Format<ArrayFile> VIEW_TABLE = ViewTable.format(file -> recognise(file, "lab"));

    /** Where two say yes, the first holds. */
    public static final List<Format<?>> ALL = Stream.<List<? extends Format<?>>>of(
                    List.of(
                            Format.of(
                                    "radcal's interferograms",
                                    Content.INTERFEROGRAMS,
                                    file -> Answer.of(file.arrays(arrays -> arrays.has("interferogram")))
                                            .orNearly(
                                                    file.arrays(arrays -> arrays.has("view_type")),
                                                    "the variable interferogram is missing"),
                                    Candidate::arrays),
                            OpusReader.FORMAT,
                            VIEW_TABLE),
                    SoundingReader.FORMATS,
                    LandsatReader.FORMATS,
                    BuoyReader.FORMATS,
                    List.of(
                            Format.ofArrays("a simulated background", Content.BACKGROUND, BackgroundReader::recognises)
                                    .unless(Formats::isSounding),
                            BufrSounding.FORMAT,
                            AgriReader.FORMAT,
                            AbiReader.FORMAT,
                            CfScene.FORMAT.unless(Formats::hasItsOwnReader),
                            PairArrays.FORMAT,
                            Format.ofArrays("AGRI's geometry", Content.SCENE_GEOMETRY, AgriReader::isGeometry),
                            Format.of("ERA5", Content.REANALYSIS, Formats::isEra5, Candidate::file),
                            TisScene.FORMAT,
                            Format.of(
                                    "a scene's XML metadata",
                                    Content.SCENE_METADATA,
                                    file -> Answer.of(file.is(InputFile.Kind.XML) && !LandsatReader.isPart(file)),
                                    Candidate::file),
                            Format.of(
                                    "blackbody telemetry",
                                    Content.TELEMETRY,
                                    file -> Answer.of(file.hasColumns("dn_space", "dn_blackbody")),
                                    Candidate::file),
                            Format.of(
                                    "a table of imager pairs",
                                    Content.PAIRS,
                                    file -> Answer.of(file.hasColumns("reference_radiance", "monitored")
                                            || file.hasColumns("reference_k", "monitored")),
                                    Candidate::file),
                            Format.foreign(
                                    "a GSICS correction",
                                    file -> file.arrays(GsicsReader::recognises),
                                    "Import it with radcal coefficients import."),
                            Format.foreign("Thermo's SPA", file -> file.hasAt(0, "Spectral Data File"), CONVERT_SCANS),
                            Format.foreign(
                                    "Galactic's SPC", file -> file.hasAt(1, "K") && !file.isTable(), CONVERT_SCANS),
                            Format.foreign("JCAMP-DX", file -> file.hasAt(0, "##TITLE="), CONVERT_SCANS),
                            Format.foreign(
                                    "GRIB",
                                    file -> file.hasAt(0, "GRIB") && !file.isTable(),
                                    "radcal does not read it. Download ERA5 as netCDF, and upload that under in/matchup/<sounder>/."),
                            Format.foreign(
                                    "HDF4",
                                    file -> file.hasAt(0, "\016\003\023\001"),
                                    "radcal does not read it. Convert it to HDF5, as h4toh5 does."),
                            Format.foreign(
                                    "a MATLAB file older than version 7.3",
                                    file -> file.hasAt(0, "MATLAB 5"),
                                    "Save it with save(..., '-v7.3')."),
                            Format.foreign(
                                    "pyspectral's responses",
                                    file -> file.arrays(PyspectralReader::recognises),
                                    "Put it at config/<instrument>/rsr_<sensor>_<platform>.h5."),
                            Format.foreign(
                                    "a profile",
                                    file -> file.named(".*\\.ya?ml") && file.isTable(),
                                    "Put it at config/<instrument>.yaml."),
                            Format.foreign(
                                    "a spectral response",
                                    file -> file.named(".*\\.srf") && file.isTable(),
                                    "Put it at config/<instrument>/<channel>.srf.")))
            .<Format<?>>flatMap(List::stream)
            .toList();

    /** A table may have its user's own column names, so one that no format claims goes to its function's reader of tables. */
    private static final Set<Content<?>> TABLES = Set.of(Content.TELEMETRY, Content.PAIRS);

    private Formats() {}

    private static boolean isSounding(Candidate file) {
        return SoundingReader.FORMATS.stream()
                .anyMatch(format -> format.probe().apply(file).yes());
    }

    /** These follow the CF conventions too, and say more than the conventions do. */
    private static boolean hasItsOwnReader(Candidate file) {
        return isSounding(file)
                || file.arrays(arrays -> AbiReader.recognises(arrays)
                        || BackgroundReader.recognises(arrays)
                        || Era5Reader.recognises(arrays)
                        || AgriReader.recognises(arrays)
                        || GsicsReader.recognises(arrays));
    }

    private static Answer isEra5(Candidate file) {
        return Answer.of(file.arrays(Era5Reader::recognises) || (file.is(InputFile.Kind.ZIP) && !file.isTable()))
                .orNearly(
                        file.arrays(arrays -> arrays.has("valid_time") && arrays.has("latitude")),
                        "none of its variables is one that a background needs, such as t, q or sp");
    }

    /** Finds the format of a file that was uploaded to a function. Any that the function does not take is refused. */
    public static Recognised recognise(Candidate file, String function) {
        boolean found = false;
        try {
            Recognised recognised = new Recognised(file, formatOf(file, function));
            found = true;
            return recognised;
        } finally {
            if (!found) {
                file.close();
            }
        }
    }

    private static Format<?> formatOf(Candidate file, String function) {
        List<Format<?>> taken = ALL.stream()
                .filter(format -> format.content().functions().contains(function))
                .toList();
        Optional<Format<?>> known = Stream.concat(taken.stream(), ALL.stream())
                .filter(format -> format.probe().apply(file).yes())
                .findFirst();
        if (known.isPresent() && !taken.contains(known.get())) {
            throw elsewhere(file, known.get(), function);
        }
        return known.or(() -> taken.stream()
                        .filter(format -> (TABLES.contains(format.content())
                                        && !format.equals(PairArrays.FORMAT)
                                        && mayBeATable(file))
                                || (format.equals(VIEW_TABLE)
                                        && file.isTable()
                                        && file.named(".*\\.(csv|tsv|txt|xlsx)(\\.gz)?")))
                        .findFirst())
                .orElseThrow(() -> unknown(file, taken));
    }

    private static boolean mayBeATable(Candidate file) {
        return !file.isArray() && !file.named(".*\\.(nc4?|h5|hdf5?|tiff?|mat)");
    }

    private static InputException elsewhere(Candidate file, Format<?> format, String function) {
        if (file.is(InputFile.Kind.ZIP)) {
            return InputException.of(
                    "this ZIP archive is not an xlsx workbook. Upload its files one by one, or ERA5 under in/matchup/<sounder>/.");
        }
        return InputException.of(
                "this is {}{}. {}",
                format.name(),
                format.content().functions().isEmpty() ? "" : ", which " + function + " does not take",
                format.content().place());
    }

    private static InputException unknown(Candidate file, List<Format<?>> taken) {
        String near = ALL.stream()
                .filter(format -> !format.probe().apply(file).nearlyBecause().isEmpty())
                .map(format -> Text.of(
                        " It looks like {}, but {}.",
                        format.name(),
                        format.probe().apply(file).nearlyBecause()))
                .collect(Collectors.joining());
        if (!file.isArray() && near.isEmpty()) {
            return ArrayFile.notAnArray(file.file());
        }
        return InputException.of(
                "the layout is not recognised{}.{} Upload one of these: {}.",
                file.isArray() ? Text.of("; its variables are {}", file.arrays().names()) : "",
                near,
                taken.stream().map(Format::name).toList());
    }
}
