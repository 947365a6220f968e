package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.List;
import radcal.core.InputException;
import radcal.core.omb.DailyBias;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.OmbSeries;
import radcal.pipeline.store.Documents;
import radcal.pipeline.store.Store;

/** A sounder's daily mean O−B less its reference sounder's. Either one's granule brings it up to date. */
final class DoubleDifferences {
    private DoubleDifferences() {}

    static void update(Run run, List<LocalDate> dates) {
        Store store = run.series().store();
        String reference = run.profile().sounder().reference();
        // The follower is noted before it reads the reference, and the reference is written before followers are
        // listed.
        if (!reference.isEmpty()) {
            store.write(followers(reference) + run.instrument(), new byte[0]);
            derive(run, run.instrument(), reference, dates);
        }
        store.list(followers(run.instrument()))
                .map(entry -> entry.key().substring(entry.key().lastIndexOf('/') + 1))
                .filter(follower -> stillFollows(run, follower))
                .forEach(follower -> derive(run, follower, run.instrument(), dates));
    }

    private static String followers(String reference) {
        return "state/followers/" + reference + "/";
    }

    private static boolean stillFollows(Run run, String follower) {
        try {
            return run.inputs()
                    .peekAtProfile(follower)
                    .filter(profile -> profile.has("sounder")
                            && profile.sounder().reference().equals(run.instrument()))
                    .isPresent();
        } catch (InputException e) {
            run.warn("The double difference of {} is not updated: {}", follower, String.valueOf(e.getMessage()));
            return false;
        }
    }

    private static void derive(Run run, String instrument, String reference, List<LocalDate> dates) {
        Documents documents = run.series().documents();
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
    }
}
