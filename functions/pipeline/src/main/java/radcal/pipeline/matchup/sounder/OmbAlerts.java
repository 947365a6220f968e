package radcal.pipeline.matchup.sounder;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.omb.Alert;
import radcal.core.omb.Coverage;
import radcal.core.omb.DailyBias;
import radcal.core.omb.OmbFigures;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Documents;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.series.WatchedDays;

/** What a sounder's watches have found, as alerts. */
final class OmbAlerts {
    private static final int MOST_NAMED = 3;

    private final String instrument;
    private final SounderProfile profile;
    private final OmbPlan plan;
    private final WatchedDays.Outcome outcome;

    private final Documents documents;
    private final SortedMap<String, String> months;

    OmbAlerts(Documents documents, Documents.Sources sources, String instrument, SounderProfile profile) {
        this.documents = documents;
        months = sources.entries(days(documents, instrument).index());
        this.instrument = instrument;
        this.profile = profile;
        plan = new OmbPlan(profile);
        outcome = days(documents, instrument).watch(sources, plan);
    }

    /** These, unless another run has changed the figures since. */
    OmbAlerts orAnew(Documents.Sources sources) {
        return sources.entries(days(documents, instrument).index()).equals(months)
                ? this
                : new OmbAlerts(documents, sources, instrument, profile);
    }

    static WatchedDays days(Documents documents, String instrument) {
        return new WatchedDays(documents, instrument, "omb");
    }

    private List<Incident> ofBias() {
        return outcome.incidents(series ->
                OmbPlan.ofBias(series) || series.equals(OmbFigures.WARM_END) || series.startsWith(OmbFigures.GROSS));
    }

    private List<Incident> named(String prefix) {
        return outcome.incidents(series -> series.startsWith(prefix));
    }

    /** The first days after each step of the bias, and after each way back. */
    List<LocalDate> jumps() {
        return ofBias().stream()
                .map(Incident::lead)
                .filter(lead -> lead.episode().kind() == Episode.Kind.STEP)
                .flatMap(lead -> Stream.concat(
                        Stream.of(lead.episode().onset().day()),
                        requireNonNull(outcome.watches().get(lead.series())).shifts().stream()
                                .map(shift -> shift.onset().day())
                                .filter(day -> day == lead.episode().closed())))
                .map(Incident::date)
                .toList();
    }

    List<InstrumentAlert> alerts() {
        List<InstrumentAlert> alerts = new ArrayList<>();
        ofBias().forEach(incident -> alerts.add(bias(incident)));
        named(OmbFigures.DIFFERENCE)
                .forEach(incident -> alerts.add(alert(
                        incident,
                        "double difference",
                        Text.of(
                                "The double difference against {} {} {}, so one of the two sounders changed.",
                                profile.reference(),
                                where(incident, OmbFigures.STRETCH_CM),
                                changes(incident)))));
        named(OmbFigures.FOV)
                .forEach(incident -> alerts.add(alert(
                        incident,
                        "fov " + word(incident.lead().series(), 1),
                        Text.of(
                                "Against the others, {} {}, in {}.",
                                fovs(incident),
                                change(incident.lead().episode()),
                                Text.named("band", words(incident, 2))))));
        named(Coverage.OF_FOV)
                .forEach(
                        incident -> alerts.add(
                                alert(
                                                incident,
                                                "coverage of fov "
                                                        + word(incident.lead().series(), 1),
                                                Text.of(
                                                        "Against the others, the share of usable values from {} {} %.",
                                                        fovs(incident), fromTo(incident, 100)))
                                        .advising(
                                                "Screening takes a gross fault for cloud, so check those spectra in observed.nc. To go on without them, set sounder.screening.drop_fovs.")));
        named(Coverage.OF_BAND)
                .forEach(incident -> alerts.add(alert(
                                incident,
                                "coverage of " + word(incident.lead().series(), 1),
                                Text.of(
                                        "Against the others, the share of usable values in {} {} %.",
                                        Text.named("band", words(incident, 1)), fromTo(incident, 100)))
                        .advising("Check whether the observation or the background lacks them.")));
        // A field of view that leaves the others widens the spread too.
        named(OmbFigures.SPREAD).stream()
                .filter(spread -> named(OmbFigures.FOV).stream()
                        .noneMatch(fov -> fov.lead()
                                .episode()
                                .onset()
                                .near(spread.lead().episode().onset().day(), 1)))
                .forEach(incident -> alerts.add(alert(
                        incident,
                        "spread",
                        Text.of(
                                "The spread of O−B {} {} K.",
                                where(incident, OmbFigures.SPREAD_CM),
                                fromTo(incident, 1)))));
        named(OmbFigures.YIELD)
                .forEach(incident -> alerts.add(alert(
                                incident,
                                OmbFigures.YIELD,
                                incident.gross()
                                        ? "No footprint was clear any more."
                                        : Text.of("The share of clear footprints {} %.", fromTo(incident, 100)))
                        .advising("Screening takes a fault of the window channels for cloud, so check those.")));
        named(OmbFigures.COUNT)
                .forEach(incident -> alerts.add(alert(
                        incident,
                        OmbFigures.COUNT,
                        Text.of("The count of footprints a day {}.", fromTo(incident, 1)))));
        return alerts;
    }

    private static String word(String series, int index) {
        return series.split(" ", -1)[index];
    }

    /** The different words at some place in the names of an incident's series. */
    private static List<String> words(Incident incident, int index) {
        return incident.series().stream()
                .map(series -> word(series, index))
                .distinct()
                .toList();
    }

    private static String fovs(Incident incident) {
        List<Integer> fovs =
                words(incident, 1).stream().map(Integer::valueOf).sorted().toList();
        return Text.of("{} {}", fovs.size() == 1 ? "field of view" : "fields of view", fovs);
    }

    private InstrumentAlert alert(Incident incident, String subject, String sentence) {
        return InstrumentAlert.of(
                incident,
                instrument,
                "matchup",
                InstrumentAlert.OMB,
                subject,
                sentence + " The change began on " + incident.since() + ".");
    }

    private InstrumentAlert bias(Incident incident) {
        Optional<Episode> warmEnd = incident.members().stream()
                .filter(member -> member.series().equals(OmbFigures.WARM_END))
                .map(Incident.Member::episode)
                .findFirst();
        if (warmEnd.isEmpty() && incident.series().stream().noneMatch(OmbPlan::ofBias)) {
            return alert(incident, "bias", gross(incident).strip())
                    .advising("If the model is known to miss a channel, list it under sounder.unmodelled_cm.");
        }
        if (incident.series().stream().noneMatch(OmbPlan::ofBias)) {
            return alert(
                    incident,
                    "bias",
                    Text.of(
                            "The bias of the window channels before cloud is screened, taken from the warmest footprints, went to {} K. Screening took that for cloud, so the statistics of clear footprints do not show it.",
                            kelvin(warmEnd.orElseThrow().value())));
        }
        Incident ofChannels = new Incident(incident.members().stream()
                .filter(member -> OmbPlan.ofBias(member.series()))
                .toList());
        String sentence = ofChannels.lead().episode().kind() == Episode.Kind.LIMIT
                ? Text.of(
                        "The bias {} went beyond its limit of ±{} K, by up to {} K.",
                        where(ofChannels, OmbFigures.STRETCH_CM),
                        profile.biasLimitK(),
                        kelvin(ofChannels.lead().episode().value()))
                : Text.of(
                        "The bias {} {}{}.",
                        where(ofChannels, OmbFigures.STRETCH_CM),
                        changes(ofChannels),
                        incident.members().stream()
                                        .anyMatch(member -> member.episode().kind() == Episode.Kind.LIMIT)
                                ? Text.of(", and went beyond its limit of ±{} K", profile.biasLimitK())
                                : "");
        if (!shared(ofChannels)) {
            return alert(incident, "bias", sentence + gross(incident));
        }
        return InstrumentAlert.of(
                incident,
                instrument,
                "matchup",
                InstrumentAlert.MODEL,
                "bias",
                Text.of(
                        "{} {} shows the same, so the change is the model's and not the instrument's. It began on {}.",
                        sentence,
                        profile.reference().isEmpty()
                                ? "The sounder that has this one as its reference"
                                : profile.reference(),
                        incident.since()));
    }

    /** The channels that were grossly out when an incident was detected, as a further sentence; blank if there are none. */
    private String gross(Incident incident) {
        Map<LocalDate, Optional<DailyBias>> days = new HashMap<>();
        List<String> channels = incident.members().stream()
                .filter(member -> member.series().startsWith(OmbFigures.GROSS))
                .limit(MOST_NAMED)
                .flatMap(member -> days
                        .computeIfAbsent(
                                Incident.date(member.episode().detected()),
                                date -> documents.read(new OmbSeries(instrument).daily(date), DailyBias.class))
                        .flatMap(day -> Optional.ofNullable(OmbFigures.farthest(day, profile.unmodelledCm())
                                        .get(OmbPlan.stretch(member.series())))
                                .map(k -> Text.of("{} K at {} cm⁻¹", kelvin(day.meanK()[k]), day.wavenumber()[k])))
                        .stream())
                .toList();
        return channels.isEmpty()
                ? ""
                : Text.of(" The bias went beyond sounder.gross_k of {} K, to {}.", profile.grossK(), channels);
    }

    /** Whether the double difference stayed where it was in every stretch that has one, and most have. */
    private boolean shared(Incident incident) {
        List<Incident.Member> changes = incident.members().stream()
                .filter(member -> member.episode().kind() != Episode.Kind.LIMIT)
                .toList();
        double[] left = changes.stream()
                .mapToDouble(
                        member -> outcome.witnessed(member) / member.episode().size())
                .filter(Double::isFinite)
                .toArray();
        return 2 * left.length > changes.size() && Arrays.stream(left).allMatch(share -> Math.abs(share) < 0.5);
    }

    static String kelvin(double value) {
        return Report.signed(Math.rint(100 * value) / 100);
    }

    static String change(Episode episode) {
        return episode.kind() == Episode.Kind.DRIFT
                ? Text.of("drifted by {} K up to {}", kelvin(episode.size()), Incident.date(episode.end()))
                : "took a step of " + kelvin(episode.size()) + " K";
    }

    /** The lead's change, and the largest of the other sign if there is one. */
    private static String changes(Incident incident) {
        Incident.Member lead = incident.lead();
        Function<Incident.Member, String> place =
                member -> incident.series().size() == 1 ? "" : " near " + OmbPlan.stretch(member.series()) + " cm⁻¹";
        return change(lead.episode())
                + place.apply(lead)
                + incident.members().stream()
                        .filter(member -> member.episode().kind()
                                        == lead.episode().kind()
                                && member.episode().size() * lead.episode().size() < 0)
                        .findFirst()
                        .map(other -> ", against " + kelvin(other.episode().size()) + " K" + place.apply(other))
                        .orElse("");
    }

    private static String fromTo(Incident incident, double factor) {
        Episode lead = incident.lead().episode();
        String now = Text.digits(factor * Math.max(0, lead.value()), 2);
        return Double.isNaN(lead.baseline())
                ? "was " + now
                : Text.of("went from {} to {}", Text.digits(factor * lead.baseline(), 2), now);
    }

    private static IntSummaryStatistics edges(Incident incident) {
        return incident.series().stream()
                .filter(series -> series.contains(" "))
                .mapToInt(OmbPlan::stretch)
                .summaryStatistics();
    }

    private static String where(Incident incident, int width) {
        return incident.series().stream().allMatch(series -> series.startsWith(OmbFigures.CHANNEL))
                ? Text.of(
                        "at {} cm⁻¹",
                        incident.series().stream()
                                .map(series -> Double.valueOf(series.substring(OmbFigures.CHANNEL.length())))
                                .sorted()
                                .toList())
                : Text.of(
                        "between {} and {} cm⁻¹",
                        edges(incident).getMin(),
                        edges(incident).getMax() + width);
    }

    /** The changes of bias, spread and count by the ISO date of their detection, as {@code omb/alerts.json} and the results list them. */
    SortedMap<String, List<Alert>> findings(Function<LocalDate, Optional<DailyBias>> days) {
        SortedMap<String, List<Alert>> findings = new TreeMap<>();
        Map.of("bias", ofBias(), "spread", named(OmbFigures.SPREAD), OmbFigures.COUNT, named(OmbFigures.COUNT))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(metric -> metric.getValue().stream()
                        .filter(incident -> incident.lead().episode().kind() != Episode.Kind.LIMIT)
                        .forEach(incident -> {
                            int width = metric.getKey().equals("spread") ? OmbFigures.SPREAD_CM : OmbFigures.STRETCH_CM;
                            Set<Integer> stretches = incident.series().stream()
                                    .filter(series -> series.contains(" "))
                                    .map(OmbPlan::stretch)
                                    .collect(Collectors.toSet());
                            DoubleSummaryStatistics channels = Arrays.stream(days.apply(incident.detected())
                                            .map(DailyBias::wavenumber)
                                            .orElse(new double[0]))
                                    .filter(v ->
                                            stretches.isEmpty() || stretches.contains(OmbFigures.stretchOf(v, width)))
                                    .summaryStatistics();
                            Incident.Member lead = incident.lead();
                            findings.computeIfAbsent(incident.detected().toString(), unused -> new ArrayList<>())
                                    .add(new Alert(
                                            metric.getKey(),
                                            (int) channels.getCount(),
                                            channels.getMin(),
                                            channels.getMax(),
                                            lead.series().contains(" ")
                                                    ? OmbPlan.stretch(lead.series())
                                                    : channels.getMin(),
                                            lead.episode().value(),
                                            lead.episode().baseline()));
                        }));
        return findings;
    }
}
