package radcal.pipeline.series;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * A spectrometer's non-linearity on one day: one upload's, or all uploads'.
 *
 * @param records by a name such as "sample, detector 1"
 */
public record ScanDay(SortedMap<String, ScanDay.Term> records) {
    /**
     * Means over sweeps and files.
     *
     * @param time of the measurement, in seconds since 1970
     * @param distortionPercent how far the term bends the centre burst
     */
    public record Term(double time, double quadratic, double quadraticUncertainty, double distortionPercent) {
        public static Term mean(List<Term> terms) {
            return new Term(
                    Moments.of(terms, Term::time).mean(),
                    Moments.of(terms, Term::quadratic).mean(),
                    Moments.of(terms, Term::quadraticUncertainty).rms(),
                    Moments.of(terms, Term::distortionPercent).mean());
        }
    }

    public static Keyed<ScanDay> series(String instrument) {
        return Keyed.days(Keys.SERIES.of(instrument, "records/series"), ScanDay.class);
    }

    /** Empty if there are none. A reference that is stored with many samples counts once. */
    public static Optional<ScanDay> merged(List<ScanDay> uploads) {
        SortedMap<String, Term> records = new TreeMap<>();
        uploads.stream()
                .flatMap(upload -> upload.records.entrySet().stream())
                .distinct()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
                .forEach((name, terms) -> records.put(name, Term.mean(terms)));
        return Optional.of(new ScanDay(records)).filter(unused -> !records.isEmpty());
    }
}
