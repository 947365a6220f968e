package radcal.pipeline.profile;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.matchup.overpass.Meetings;
import radcal.core.omb.Alert;
import radcal.core.omb.Screening;

/**
 * A sounder for the matchup function.
 *
 * @param platform the satellite; blank where the instrument's name has it
 * @param reference the sounder of the overpasses and of the double difference; blank for none
 * @param keyChannelsCm the channels of the daily series and of the plots
 * @param modelChannels a fast model's channels in order, as stretches of first, last and step
 */
public record SounderProfile(
        String platform,
        int guardChannels,
        int centreFov,
        String reference,
        double[] keyChannelsCm,
        int windowDays,
        List<LocalDate> events,
        double largestShiftPpm,
        double biasLimitK,
        double grossK,
        List<double[]> unmodelledCm,
        double driftK,
        double seasonK,
        double footprintKm,
        boolean referenceOnly,
        double viewsFrom,
        List<double[]> modelChannels,
        List<double[]> coarseChannels,
        Map<String, Double> budgetK,
        Screening screening,
        Alert.Rule alerts,
        Meetings.Rule overpass) {
    public SounderProfile {
        Range.check("guard_channels", guardChannels, 1, 100);
        Range.check("largest_shift_ppm", largestShiftPpm, 0, 1000);
        Range.check("bias_limit_k", biasLimitK, 0.001, 100);
        Range.check("gross_k", grossK, 1.2, 100);
        unmodelledCm.forEach(range -> Range.check(
                "the width of a range [from, to] in unmodelled_cm",
                range.length == 2 ? range[1] - range[0] : Double.NaN,
                0,
                10_000));
        Range.check("footprint_km", footprintKm, 0.1, 200);
        Range.check("overpass.largest_km", overpass.largestKm(), 0.01, 100);
        Range.check("overpass.largest_seconds", overpass.largestSeconds(), 1, 7200);
        Range.check("overpass.largest_path_change", overpass.largestPathChange(), 1e-4, 1);
        Range.check("drift_k", driftK, 0.01, 100);
        Range.check("season_k", seasonK, 0, 100);
        Range.check("window_days", windowDays, 1, 31);
        Range.check("alerts.baseline_days", alerts.baselineDays(), 2, 60);
        Range.check("the number of key channels", keyChannelsCm.length, 1, 8);
        Range.names("reference", reference.isEmpty() ? List.of() : List.of(reference));
        if (!Double.isNaN(viewsFrom) && viewsFrom != 0 && viewsFrom != 1) {
            throw InputException.of("views_from is {}. Set it to 0 or 1.", viewsFrom);
        }
        Stream.concat(modelChannels.stream(), coarseChannels.stream())
                .forEach(stretch -> Range.check(
                        "the number of channels in a stretch [first, last, step]",
                        stretch.length == 3 ? (stretch[1] - stretch[0]) / stretch[2] : Double.NaN,
                        0,
                        20_000));
    }

    /** The text that names the satellite of the instrument with some name. */
    public String platformOr(String instrument) {
        return platform.isEmpty() ? instrument : platform;
    }

    /** The wavenumbers of channel numbers 1, 2 and so on. */
    public double[] modelWavenumbers() {
        return wavenumbers(modelChannels);
    }

    /** The same at the coarser resolution; empty if there is none. */
    public double[] coarseWavenumbers() {
        return wavenumbers(coarseChannels);
    }

    private static double[] wavenumbers(List<double[]> stretches) {
        return stretches.stream()
                .flatMapToDouble(stretch -> IntStream.rangeClosed(
                                0, (int) Math.round((stretch[1] - stretch[0]) / stretch[2]))
                        .mapToDouble(k -> stretch[0] + k * stretch[2]))
                .toArray();
    }
}
