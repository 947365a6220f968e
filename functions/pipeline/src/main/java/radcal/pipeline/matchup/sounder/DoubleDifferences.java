package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.monitoring.Figure;
import radcal.core.omb.DailyBias;
import radcal.core.omb.OmbFigures;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.series.OmbSeries;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** A sounder's daily mean O−B less its reference sounder's. Either one's granule brings it up to date. */
final class DoubleDifferences {
    private DoubleDifferences() {}

    static void update(Run run, List<LocalDate> dates) {
        Store store = run.ledgers().store();
        String reference = run.profile().sounder().reference();
        // The follower is noted before it reads the reference, and the reference is written before followers are
        // listed.
        if (!reference.isEmpty()) {
            store.write(Keys.FOLLOWER.of(reference, run.instrument()), new byte[0]);
            derive(run, run.instrument(), reference, dates);
            // The reference learns from this which of its own changes are the model's.
            sounder(run, reference).ifPresent(profile -> redraw(run, reference, profile));
        }
        followersOf(run, run.instrument())
                .forEach(follower -> sounder(run, follower)
                        .filter(profile -> profile.reference().equals(run.instrument()))
                        .ifPresent(profile -> {
                            derive(run, follower, run.instrument(), dates);
                            redraw(run, follower, profile);
                        }));
    }

    private static void redraw(Run run, String instrument, SounderProfile profile) {
        run.alerts()
                .draw(
                        instrument,
                        "omb",
                        sources -> new OmbAlerts(run.ledgers().documents(), sources, instrument, profile).alerts());
    }

    private static Optional<SounderProfile> sounder(Run run, String instrument) {
        try {
            return run.inputs()
                    .peekAtProfile(instrument)
                    .filter(profile -> profile.has("sounder"))
                    .map(Profile::sounder);
        } catch (InputException e) {
            run.warn(
                    Warning.NO_DOUBLE_DIFFERENCE,
                    "The double difference of {} is not updated: {}",
                    instrument,
                    String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private static void derive(Run run, String instrument, String reference, List<LocalDate> dates) {
        Documents documents = run.ledgers().documents();
        OmbSeries own = new OmbSeries(instrument);
        OmbSeries other = new OmbSeries(reference);
        for (LocalDate date : dates) {
            documents.deriveRecord(
                    own.difference(date),
                    sources -> sources.read(own.daily(date), DailyBias.class)
                            .flatMap(day -> sources.read(other.daily(date), DailyBias.class)
                                    .map(day::doubleDifference))
                            .map(channels -> new OmbSeries.Difference(reference, channels)));
        }
        documents.edit(
                own.differences(),
                sources -> OmbMonitor.byDate(
                        dates,
                        date -> sources.read(own.difference(date), OmbSeries.Difference.class)
                                .map(OmbSeries.Difference::mean)));
        OmbAlerts.days(documents, instrument)
                .set(
                        dates,
                        name -> name.startsWith(OmbFigures.DIFFERENCE),
                        (sources, date) -> figures(sources, OmbFigures.DIFFERENCE, own.daily(date), other.daily(date)));
        // Of several followers, the first by name that has data on a day serves.
        List<String> all = followersOf(run, reference).toList();
        OmbAlerts.days(documents, reference)
                .set(
                        dates,
                        name -> name.startsWith(OmbFigures.FOLLOWER),
                        (sources, date) -> all.stream()
                                .map(follower -> figures(
                                        sources,
                                        OmbFigures.FOLLOWER,
                                        other.daily(date),
                                        new OmbSeries(follower).daily(date)))
                                .filter(found -> !found.isEmpty())
                                .findFirst()
                                .orElse(Map.of()));
        if (documents
                .read(own.difference(dates.get(dates.size() - 1)), OmbSeries.Difference.class)
                .filter(day -> day.channels().wavenumber().length == 0)
                .isPresent()) {
            run.warn(
                    Warning.NO_DOUBLE_DIFFERENCE,
                    "No channel of {} lies within 1 cm⁻¹ of one of {}, so there is no double difference.",
                    instrument,
                    reference);
        }
    }

    private static Map<String, Figure> figures(Documents.Sources sources, String prefix, String own, String other) {
        return sources.read(own, DailyBias.class)
                .flatMap(day -> sources.read(other, DailyBias.class)
                        .map(partner -> OmbFigures.differences(prefix, day, partner)))
                .orElse(Map.of());
    }

    private static Stream<String> followersOf(Run run, String reference) {
        return run.ledgers()
                .store()
                .list(Keys.FOLLOWER.folder(reference))
                .map(entry -> entry.key().substring(entry.key().lastIndexOf('/') + 1));
    }
}
