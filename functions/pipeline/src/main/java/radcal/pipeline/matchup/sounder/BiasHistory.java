package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.monitoring.DailyWindows;
import radcal.core.omb.BiasCorrection;
import radcal.core.omb.Departures;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.store.Digest;

/** A sounder's bias correction for every day. Only the windows whose granules have changed are computed again. */
final class BiasHistory {
    private BiasHistory() {}

    /**
     * The periods of the correction.
     *
     * @param known the days with data
     * @param jumps the first days after the bias jumped, which no window crosses
     */
    static List<Draft<SounderBias>> drafts(
            Run run,
            Documents.Sources sources,
            List<Period> old,
            NavigableSet<LocalDate> known,
            Collection<LocalDate> jumps) {
        SounderProfile profile = run.profile().sounder();
        DaySums sums = new DaySums(run);
        SortedMap<String, String> contents = sources.entries(sums.contents());
        Map<String, String> versions = new HashMap<>();
        old.forEach(period -> period.basis().ifPresent(basis -> versions.put(basis, period.version())));
        SortedMap<LocalDate, List<LocalDate>> windows = new TreeMap<>();
        DailyWindows.of(known, profile.events(), jumps, profile.windowDays())
                .forEach((day, window) ->
                        windows.put(day, List.copyOf(known.subSet(window.first(), true, window.last(), true))));
        NavigableMap<LocalDate, Optional<SumsFile>> read = new TreeMap<>();
        List<Draft<SounderBias>> drafts = new ArrayList<>();
        for (DailyWindows.Stretch<List<LocalDate>> stretch : DailyWindows.stretches(windows)) {
            List<LocalDate> days = stretch.value();
            String basis = basis(days, day -> contents.getOrDefault(day.toString(), ""));
            String version = versions.get(basis);
            if (version == null) {
                read.headMap(days.get(0), false).clear();
                Function<LocalDate, Optional<SumsFile>> total =
                        day -> read.computeIfAbsent(day, unused -> sums.of(sources, day));
                Departures all = days.stream()
                        .flatMap(day -> total.apply(day).stream())
                        .map(SumsFile::sums)
                        .reduce((a, b) -> a.plus(b, 1))
                        .orElse(SumsFile.empty().sums());
                // A total may have changed since its hash was read, and the version is of what was really added up.
                basis = basis(
                        days,
                        day -> contents.containsKey(day.toString())
                                ? total.apply(day).map(DaySums::contents).orElse("")
                                : "");
                version = run.coefficients()
                        .catalogue()
                        .keepFit(
                                SounderBias.KIND,
                                new SounderBias(days, BiasCorrection.of(all), OmbBudget.of(run, sources, days, all)));
            }
            drafts.add(Draft.<SounderBias>stored(stretch.first(), stretch.last(), version)
                    .onBasis(basis));
        }
        return drafts;
    }

    private static String basis(List<LocalDate> days, Function<LocalDate, String> contents) {
        return Digest.of(days.stream().map(day -> day + contents.apply(day)).collect(Collectors.joining()));
    }
}
