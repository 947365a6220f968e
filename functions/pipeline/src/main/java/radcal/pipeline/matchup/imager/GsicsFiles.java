package radcal.pipeline.matchup.imager;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import radcal.core.format.imager.GsicsWriter;
import radcal.core.matchup.Band;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.DailyWindows;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Run;

/** Corrections as netCDF in the GSICS layout. */
final class GsicsFiles {
    private GsicsFiles() {}

    /** Writes the version that holds last as {@code latest.nc}, and under its own name. */
    static void latest(Run run, Kind<ImagerCorrection> kind) {
        Catalogue catalogue = run.coefficients().catalogue();
        run.series()
                .documents()
                .derive(
                        catalogue.key(kind.name(), "latest.nc"),
                        sources -> sources.bytes(catalogue.latest(kind.name()))
                                .map(bytes ->
                                        Version.parse(catalogue.latest(kind.name()), bytes, ImagerCorrection.class))
                                .filter(version -> !version.content().bands().isEmpty())
                                .map(version -> {
                                    ImagerCorrection window = version.content();
                                    int days = (int) ChronoUnit.DAYS.between(window.firstDay(), window.lastDay()) + 1;
                                    byte[] bytes = written(
                                            run,
                                            file -> GsicsWriter.write(
                                                    file,
                                                    run.instrument(),
                                                    window.reference(),
                                                    window.lastDay(),
                                                    days,
                                                    channels(window, band -> Imagers.band(run, band))));
                                    run.series().store().write(catalogue.key(kind.name(), version.id() + ".nc"), bytes);
                                    return bytes;
                                }));
    }

    /** The fitted correction of every day up to the newest with data; empty if there is none. */
    static Optional<byte[]> reanalysis(Run run, CorrectionHistory history) {
        List<DailyWindows.Stretch<ImagerCorrection>> stretches = history.corrections();
        if (stretches.isEmpty()) {
            return Optional.empty();
        }
        ImagerCorrection newest = stretches.get(stretches.size() - 1).value();
        List<GsicsWriter.Day> days = stretches.stream()
                .flatMap(one -> one.first()
                        .datesUntil(one.last().plusDays(1))
                        .filter(day -> !day.isAfter(newest.lastDay()))
                        .map(day -> new GsicsWriter.Day(
                                day,
                                one.value().firstDay(),
                                one.value().lastDay(),
                                channels(one.value(), history::conversion))))
                .toList();
        return Optional.of(written(
                run,
                file -> GsicsWriter.reanalysis(
                        file,
                        run.instrument(),
                        newest.reference(),
                        run.profile().imager().windowDays(),
                        days)));
    }

    private static List<GsicsWriter.Channel> channels(ImagerCorrection window, Function<String, Band> conversion) {
        return window.bands().entrySet().stream()
                .map(band -> new GsicsWriter.Channel(band.getKey(), conversion.apply(band.getKey()), band.getValue()))
                .toList();
    }

    private static byte[] written(Run run, Consumer<Path> writer) {
        Path file = run.inputs().scratch().newFile();
        writer.accept(file);
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
