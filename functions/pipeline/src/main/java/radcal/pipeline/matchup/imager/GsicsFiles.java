package radcal.pipeline.matchup.imager;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Wmo;
import radcal.core.format.imager.GsicsWriter;
import radcal.core.matchup.Band;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** Corrections as netCDF in the GSICS layout: under fixed names for scripts, and in the folder {@code wmo} under their WMO names. */
final class GsicsFiles {
    private static final String NEAR_REAL_TIME = "NRTC";
    private static final String REANALYSIS = "RAC";

    private final Run run;
    private final Catalogue catalogue;
    private final String kind;
    private final String reference;

    /** A file with its WMO name. */
    private record Named(String name, byte[] bytes) {}

    /** What each day of the re-analysis file with some hash was made from. */
    record Bases(String file, List<String> bands, List<String> days) {}

    private GsicsFiles(Run run, Kind<ImagerCorrection> kind) {
        this.run = run;
        this.kind = kind.name();
        catalogue = run.coefficients().catalogue();
        reference = kind.name().substring(ImagerCorrection.PREFIX.length());
    }

    /** Writes the version that holds last as {@code latest.nc}, and under its own name. Its window ends with its date. */
    static void latest(Run run, Kind<ImagerCorrection> kind) {
        GsicsFiles files = new GsicsFiles(run, kind);
        String key = files.catalogue.latest(kind.name());
        files.publish(
                "latest.nc",
                NEAR_REAL_TIME,
                sources -> sources.bytes(key)
                        .map(bytes -> Version.parse(key, bytes, ImagerCorrection.class))
                        .filter(version -> !version.content().bands().isEmpty())
                        .map(version -> {
                            ImagerCorrection window = version.content();
                            Named file = files.write(
                                    NEAR_REAL_TIME,
                                    (int) ChronoUnit.DAYS.between(window.firstDay(), window.lastDay()) + 1,
                                    List.of(day(window.lastDay(), window, band -> Imagers.band(run, band))));
                            run.ledgers()
                                    .store()
                                    .write(files.catalogue.key(kind.name(), version.id() + ".nc"), file.bytes);
                            return file;
                        }));
    }

    /** Writes the fitted correction of every day up to the newest with data, each from a window that is centred on it. */
    static void reanalysis(
            Run run, Kind<ImagerCorrection> kind, Function<Documents.Sources, CorrectionHistory> histories) {
        GsicsFiles files = new GsicsFiles(run, kind);
        Map<CorrectionHistory, Optional<Named>> known = new HashMap<>();
        files.publish(
                "reanalysis.nc",
                REANALYSIS,
                sources -> known.computeIfAbsent(
                        histories.apply(sources), history -> files.reanalysis(history, sources.own())));
    }

    /** The days whose windows have not changed are taken from the old file. */
    private Optional<Named> reanalysis(CorrectionHistory history, Optional<byte[]> old) {
        int length = Math.max(
                run.profile().imager().reanalysisDays(), run.profile().imager().windowDays());
        String key = Keys.REANALYSIS_BASES.of(run.instrument(), reference);
        Map<String, GsicsWriter.Day> before = new HashMap<>();
        run.ledgers()
                .documents()
                .read(key, Bases.class)
                .filter(noted -> old.map(Digest::of).equals(Optional.of(noted.file)))
                .ifPresent(noted -> {
                    try (ArrayFile file = ArrayFile.open(InputFile.of(
                            run.inputs().local(old.orElseThrow()), run.inputs().scratch()))) {
                        List<GsicsWriter.Day> days = GsicsWriter.days(file, noted.bands);
                        IntStream.range(0, days.size()).forEach(d -> before.put(noted.days.get(d), days.get(d)));
                    }
                });
        List<CorrectionHistory.Stretch> stretches = history.stretches(length);
        List<GsicsWriter.Day> days = new ArrayList<>();
        List<String> bases = new ArrayList<>();
        LocalDate newest = stretches.isEmpty()
                ? LocalDate.MIN
                : stretches.get(stretches.size() - 1).lastDay();
        List<GsicsWriter.Day> fitted = history.each(
                stretches,
                (one, basis) -> Optional.ofNullable(before.get(basis)),
                (one, correction) -> day(one.first(), correction, history::conversion));
        for (int s = 0; s < stretches.size(); s++) {
            CorrectionHistory.Stretch one = stretches.get(s);
            String basis = one.basis();
            for (LocalDate date = one.first();
                    !date.isAfter(one.last()) && !date.isAfter(newest);
                    date = date.plusDays(1)) {
                days.add(fitted.get(s).on(date));
                bases.add(basis);
            }
        }
        List<String> bands = days.stream()
                .flatMap(day -> day.channels().keySet().stream())
                .distinct()
                .toList();
        if (bands.isEmpty()) {
            return Optional.empty();
        }
        Named file = write(REANALYSIS, length, days);
        run.ledgers().documents().write(key, new Bases(Digest.of(file.bytes), bands, bases));
        return Optional.of(file);
    }

    /** The WMO name has a date in it, so a file under an earlier one is removed. */
    private void publish(String fixedName, String type, Function<Documents.Sources, Optional<Named>> content) {
        Documents documents = run.ledgers().documents();
        String fixed = catalogue.key(kind, fixedName);
        String folder = catalogue.key(kind, "wmo/");
        Set<String> keys = new TreeSet<>();
        documents.derive(
                fixed,
                sources -> content.apply(sources).map(file -> {
                    keys.add(folder + file.name);
                    return file.bytes;
                }));
        run.ledgers()
                .store()
                .list(folder)
                .map(Store.Entry::key)
                .filter(key -> key.contains("+" + type + "+"))
                .forEach(keys::add);
        // A file names itself in its attribute id.
        keys.forEach(key -> documents.derive(
                key,
                sources -> sources.bytes(fixed)
                        .filter(bytes -> new String(bytes, ISO_8859_1).contains(key.substring(folder.length())))));
    }

    private static GsicsWriter.Day day(LocalDate date, ImagerCorrection window, Function<String, Band> conversion) {
        return GsicsWriter.Day.of(
                date,
                window.firstDay(),
                window.lastDay(),
                window.bands().entrySet().stream()
                        .map(band -> new GsicsWriter.Channel(
                                band.getKey(),
                                conversion.apply(band.getKey()),
                                band.getValue().budgetK().isEmpty()
                                        ? band.getValue()
                                        : band.getValue()
                                                .with(window.curves(band.getKey())
                                                        .unknownK())))
                        .toList());
    }

    /** As {@code METOPC+IASI}. */
    private static String wmo(String instrument) {
        return instrument.toUpperCase(Locale.ROOT).replaceFirst("-", "+").replaceAll("[^A-Z0-9+]", "");
    }

    private Named write(String type, int windowDays, List<GsicsWriter.Day> days) {
        ImagerProfile profile = run.profile().imager();
        String name = Text.of(
                "W_{},SATCAL+{}+GEOLEOIR,{}-{}_C_{}_{}000000_demo_01.nc",
                profile.gsicsCentre(),
                type,
                wmo(run.instrument()),
                wmo(reference),
                profile.gsicsCode(),
                days.get(0).date().format(DateTimeFormatter.BASIC_ISO_DATE));
        String institution = profile.gsicsCentre().split("-", -1)[1];
        Path file = run.inputs().scratch().newFile();
        GsicsWriter.write(
                file,
                run.instrument(),
                reference,
                type.equals(REANALYSIS),
                windowDays,
                Map.of(
                        "id",
                        name,
                        "institution",
                        institution,
                        "creator_name",
                        institution,
                        "naming_authority",
                        institution,
                        "license",
                        "as " + institution + " grants it",
                        "monitored_instrument_wmo_code",
                        Wmo.code(run.instrument()).orElse("unknown"),
                        "reference_instrument_wmo_code",
                        Wmo.code(reference).orElse("unknown")),
                days);
        try {
            return new Named(name, Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
