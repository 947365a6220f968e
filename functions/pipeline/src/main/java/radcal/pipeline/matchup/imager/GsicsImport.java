package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.GsicsReader;
import radcal.core.matchup.Correction;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;

/** An agency's GSICS file as an imager's corrections, one for each of its dates. */
final class GsicsImport {
    /** How long a correction serves after its date, unless the file says longer. */
    private static final int SERVES_DAYS = 14;

    private GsicsImport() {}

    static List<KindRules.Dated<ImagerCorrection>> read(Run run, String reference, ArrayFile file) {
        ImagerProfile profile = run.profile().imager();
        List<GsicsReader.Day> days = GsicsReader.read(file);
        Map<String, Optional<String>> bands = new TreeMap<>();
        days.forEach(day -> day.channels()
                .forEach(channel ->
                        bands.computeIfAbsent(channel.name(), unused -> band(profile, day.channels(), channel))));
        List<String> unmatched = bands.keySet().stream()
                .filter(name -> requireNonNull(bands.get(name)).isEmpty())
                .toList();
        if (unmatched.size() == bands.size()) {
            throw file.fault(
                    "none of its channels {} has the name or lies in the band_um of one of the profile's {}. Check the instrument.",
                    unmatched,
                    profile.bands().keySet());
        }
        if (!unmatched.isEmpty()) {
            run.warn(Warning.IMPORT_DIFFERS, "The profile has no band for {}, which are left out.", unmatched);
        }
        Map.of("monitored_instrument", run.instrument(), "reference_instrument", reference).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .filter(own -> !plain(file.attributes().text(own.getKey())).equals(plain(own.getValue())))
                .forEach(own -> run.warn(
                        Warning.IMPORT_DIFFERS,
                        "The file's {} is {}, and it is imported for {}.",
                        own.getKey(),
                        Text.quote(file.attributes().text(own.getKey())),
                        own.getValue()));
        Map<String, Double> units = new HashMap<>();
        List<KindRules.Dated<ImagerCorrection>> dated = new ArrayList<>();
        Holdings imported = new Timeline(
                        List.of(),
                        run.coefficients()
                                .catalogue()
                                .timeline(ImagerCorrection.kind(reference).name())
                                .imported(),
                        Optional.empty())
                .inForce();
        for (int d = 0; d < days.size(); d++) {
            GsicsReader.Day day = days.get(d);
            SortedMap<String, Correction> corrections = new TreeMap<>();
            day.channels()
                    .forEach(channel -> requireNonNull(bands.get(channel.name()))
                            .ifPresent(band -> corrections.put(
                                    band,
                                    inUnit(
                                            run,
                                            band,
                                            channel.correction(),
                                            units.computeIfAbsent(
                                                    band,
                                                    unused -> Imagers.band(run, band)
                                                            .unit())))));
            // The file of each day is valid for two weeks back, and must not displace those of the days before.
            double from =
                    d > 0 || imported.at(day.date() - 1).isPresent() ? day.date() : Math.min(day.from(), day.date());
            double to = Math.min(
                    d + 1 < days.size() ? days.get(d + 1).date() : Double.POSITIVE_INFINITY,
                    Math.max(day.to(), day.date() + SERVES_DAYS * Times.DAY));
            if (!corrections.isEmpty()) {
                dated.add(new KindRules.Dated<>(
                        from,
                        to,
                        new ImagerCorrection(
                                reference,
                                Times.date(day.from()),
                                Times.date(day.to() - 1),
                                ImagerReport.unit(profile.perMicron()),
                                corrections,
                                new TreeMap<>(),
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty())));
            }
        }
        return dated;
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    /** By name, or else the band in which this channel alone has its centre. */
    private static Optional<String> band(
            ImagerProfile profile, List<GsicsReader.Channel> all, GsicsReader.Channel channel) {
        return profile.bands().keySet().stream()
                .filter(band -> plain(band).equals(plain(channel.name()))
                        || plain(profile.band(band).variable()).equals(plain(channel.name())))
                .findFirst()
                .or(() -> profile.bands().keySet().stream()
                        .filter(band -> all.stream()
                                .filter(one -> one.microns()
                                                >= profile.band(band).bandUm()[0]
                                        && one.microns() <= profile.band(band).bandUm()[1])
                                .toList()
                                .equals(List.of(channel)))
                        .findFirst());
    }

    /** The bias at the standard scene stays the agency's own where it gives one. */
    private static Correction inUnit(Run run, String band, Correction own, double unit) {
        Correction scaled = new Correction(
                own.count(),
                KindRules.within("the slope of " + band, own.slope(), 0.7, 1.3),
                unit * KindRules.within("the offset of " + band, own.offset(), -100, 100),
                own.slopeSe(),
                unit * own.offsetSe(),
                unit * own.covariance(),
                own.standardSceneK(),
                own.standardSceneBiasK(),
                own.standardSceneBiasSeK(),
                "");
        scaled = ImagerRules.withBudget(scaled, own);
        return Double.isNaN(own.standardSceneK() + own.standardSceneBiasK())
                ? ImagerRules.checked(run, band, scaled)
                : scaled;
    }
}
