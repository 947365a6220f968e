package radcal.pipeline.orbit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.GranuleDay;

/** What is watched in a band's daily series, by ISO date: the noise, the gain, the spectral response and the non-linearity. */
record GranuleAlerts(Run run, String band, SortedMap<String, GranuleDay> days) {
    /** The least steps that matter, as shares. */
    private static final double NOISE_STEP = 0.3;

    private static final double GAIN_STEP = 0.03;

    List<InstrumentAlert> all() {
        return Stream.of(noise(), gain(), response(), ageing())
                .flatMap(alerts -> alerts)
                .toList();
    }

    private Stream<Incident> watch(Rule rule, BiFunction<Double, GranuleDay, Point> point) {
        return Incident.of(Map.of(band, Incident.watch(rule, days, point.andThen(Optional::of)))).stream();
    }

    private static double load(boolean beyond) {
        return beyond ? 2 : 0;
    }

    /** The last state that was at fault during an incident. */
    private Optional<GranuleDay.State> last(Incident incident, Predicate<GranuleDay.State> faulty) {
        double end = incident.members().stream()
                .mapToDouble(member -> member.episode().closed())
                .max()
                .orElseThrow();
        return days.tailMap(incident.since().toString()).entrySet().stream()
                .filter(day -> !(Incident.day(day.getKey()) >= end))
                .map(day -> day.getValue().newest())
                .filter(faulty)
                .reduce((earlier, later) -> later);
    }

    private static String percent(Episode step) {
        return Report.signed(Math.rint(100 * step.size() / step.baseline()));
    }

    private Stream<InstrumentAlert> noise() {
        return watch(
                        Rule.steps(NOISE_STEP),
                        (day, one) -> Point.of(day, one.nedn(), Double.NaN)
                                .relativeTo(one.nedn())
                                .withLimitRatio(load(!one.newest().noisy().isEmpty())))
                .map(incident -> run.alerts()
                        .of(
                                incident,
                                InstrumentAlert.NOISE,
                                band,
                                last(
                                                incident,
                                                state -> incident.gross()
                                                        && !state.noisy().isEmpty())
                                        .map(state -> Text.of(
                                                "The noise of {} in band {} went over its limit of {}, after a change since {}.",
                                                Text.named("detector", state.noisy()),
                                                band,
                                                state.nednLimit(),
                                                incident.since()))
                                        .orElseGet(() -> Text.of(
                                                "The noise of the median detector in band {} took a step of {} % on {}.",
                                                band, percent(incident.lead().episode()), incident.since()))));
    }

    private Stream<InstrumentAlert> gain() {
        return watch(
                        Rule.steps(GAIN_STEP)
                                .withEvents(run.profile().interferometer().events()),
                        (day, one) -> Point.of(day, one.a1(), Double.NaN).relativeTo(one.a1()))
                .map(
                        incident -> run.alerts()
                                .of(
                                        incident,
                                        InstrumentAlert.STEP,
                                        band + " gain",
                                        Text.of(
                                                "The radiance per count of band {} took a step of {} % on {}.",
                                                band, percent(incident.lead().episode()), incident.since()))
                                .advising(
                                        "The calibration follows it, unless the blackbody or its thermometer is at fault. List its date under interferometer.events to close this alert."));
    }

    private Stream<InstrumentAlert> response() {
        return watch(
                        Rule.LIMITS,
                        (day, one) -> Point.of(day, one.responseDrift(), Double.NaN)
                                .withLimitRatio(load(!one.newest().drifted().isEmpty())))
                .map(incident -> run.alerts()
                        .of(
                                incident,
                                InstrumentAlert.DRIFT,
                                band + " response",
                                Text.of(
                                        "The spectral response of {} in band {} drifted from the laboratory's from {} on.",
                                        Text.named(
                                                "detector",
                                                last(
                                                                incident,
                                                                state -> !state.drifted()
                                                                        .isEmpty())
                                                        .orElseThrow()
                                                        .drifted()),
                                        band,
                                        incident.since())));
    }

    /** A detector's estimates before it was beyond doubt tell when it began to age. */
    private Stream<InstrumentAlert> ageing() {
        Map<String, List<Episode>> detectors = days.values().stream()
                .flatMap(day -> day.newest().aged().keySet().stream())
                .distinct()
                .collect(Collectors.toMap(
                        String::valueOf,
                        detector -> Incident.watch(
                                Rule.LIMITS,
                                days,
                                (day, one) -> Optional.of(Point.of(
                                                day, one.newest().changeOf(detector), Double.NaN)
                                        .withLimitRatio(
                                                one.newest().aged().containsKey(detector)
                                                        ? 2
                                                        : stillAged(one.newest().changeOf(detector)))))));
        return Incident.of(detectors).stream().map(incident -> {
            GranuleDay.State state =
                    last(incident, one -> !one.aged().isEmpty()).orElseThrow();
            return run.alerts()
                    .of(
                            incident,
                            InstrumentAlert.AGEING,
                            band,
                            Text.of(
                                    "The non-linearity of {} in band {} moved away from the μ in use from {} on, last by {}{} %.",
                                    Text.named("detector", state.aged().keySet()),
                                    band,
                                    incident.since(),
                                    state.aged().size() > 1 ? "up to " : "",
                                    Report.signed(Collections.max(
                                            state.aged().values(), Comparator.comparingDouble(Math::abs)))))
                    .advising(
                            "Upload a new campaign, or set orbit.mode: tracked, which pools the granules of several days.");
        });
    }

    /** One granule's estimate is noisy, so an open alert holds until it is back within 4 %. */
    private static double stillAged(double percent) {
        return Math.abs(percent) > 4 ? 1 : 0;
    }
}
