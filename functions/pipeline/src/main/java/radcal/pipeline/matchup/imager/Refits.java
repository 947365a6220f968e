package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.table.MatchupTable;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.store.Json;

/** View-angle and spectral-matching coefficients from the user's own simulations, pooled over uploads. */
public final class Refits {
    private static final String ANGLE = "view-angle-";
    private static final String MATCH = "spectral-match-";

    /** For each atmosphere, points of zenith angle and percent change from nadir. */
    record Angles(SortedMap<String, List<double[]>> atmospheres) {}

    /** Each spectrum's band radiances. */
    record Radiances(List<double[]> spectra) {}

    private Refits() {}

    static Map<String, ViewAngle> viewAngles(Run run, String band) {
        Map<String, ViewAngle> angles = new TreeMap<>();
        run.coefficients(ANGLE + band)
                .ifPresent(document -> document.path("atmospheres")
                        .properties()
                        .forEach(entry -> angles.put(entry.getKey(), Json.as(entry.getValue(), ViewAngle.class))));
        return angles;
    }

    static Optional<SpectralMatch> match(Run run, String band) {
        return run.coefficients(MATCH + band)
                .filter(document -> document.has("slope"))
                .map(document -> Json.as(document, SpectralMatch.class));
    }

    static String fromAngles(Run run, List<MatchupTable.AngleRow> rows) {
        Map<String, Angles> entries = new TreeMap<>();
        rows.stream()
                .collect(Collectors.groupingBy(
                        row -> List.of(row.band(), row.atmosphere(), row.simulation()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((key, one) -> {
                    List<MatchupTable.AngleRow> nadir =
                            one.stream().filter(row -> row.zenith() == 0).toList();
                    if (nadir.size() != 1) {
                        throw InputException.of(
                                "{} in {} has {} rows at zenith 0, and needs one. Add it, or tell simulations apart by a column case.",
                                key.get(0),
                                Text.quote(key.get(1)),
                                nadir.size());
                    }
                    List<double[]> points = entries.computeIfAbsent(
                                    run.ledger(ANGLE + key.get(0)), unused -> new Angles(new TreeMap<>()))
                            .atmospheres
                            .computeIfAbsent(key.get(1), unused -> new ArrayList<>());
                    one.forEach(row -> points.add(new double[] {
                        row.zenith(), 100 * (row.radiance() / nadir.get(0).radiance() - 1)
                    }));
                });
        entries.forEach((ledger, angles) -> angles.atmospheres.forEach((atmosphere, points) -> {
            ViewAngle fit = fit(points);
            double rms = Moments.of(points, point -> point[1] - fit.percent(point[0]))
                    .rms();
            if (rms > 0.1) {
                run.warn(
                        "The exponential misses the simulations of {}, {}, by {} % RMS.",
                        Run.nameOf(ledger), atmosphere, Text.digits(rms, 2));
            }
            run.figureIn("fits", Run.nameOf(ledger) + "-" + atmosphere, fit);
            ImagerReport.viewAngle(
                    run.report(), Run.nameOf(ledger).substring(ANGLE.length()) + ", " + atmosphere, points, fit);
        }));
        return conclude(run, entries);
    }

    private static ViewAngle fit(List<double[]> points) {
        return ViewAngle.fit(
                points.stream().mapToDouble(point -> point[0]).toArray(),
                points.stream().mapToDouble(point -> point[1]).toArray());
    }

    static String fromSpectra(Run run, List<double[]> rows) {
        ImagerProfile profile = run.profile().imager();
        double[] wavenumbers = rows.stream().mapToDouble(row -> row[0]).toArray();
        double[] rising = Arrays.stream(wavenumbers).sorted().distinct().toArray();
        List<Curve> spectra = IntStream.range(1, rows.get(0).length)
                .mapToObj(c -> Curve.of(
                        wavenumbers, rows.stream().mapToDouble(row -> row[c]).toArray()))
                .toList();
        Map<String, Radiances> entries = new TreeMap<>();
        List<String> refused = new ArrayList<>();
        for (String band : profile.bands().keySet()) {
            SpectralResponse own = Imagers.response(run, band);
            SpectralResponse other =
                    Imagers.referenceResponse(run, profile.references().get(0), band);
            double coverage = Math.min(own.coverage(rising), other.coverage(rising));
            if (!(coverage >= profile.leastCoverage())) {
                refused.add(uncovered(band, coverage, profile));
                continue;
            }
            List<double[]> radiances = spectra.stream()
                    .map(spectrum -> SpectralMatch.radiances(spectrum, own, other, profile.perMicron()))
                    .toList();
            SpectralMatch fit = SpectralMatch.fit(radiances, Imagers.band(run, band));
            entries.put(run.ledger(MATCH + band), new Radiances(radiances));
            run.figureIn("fits", MATCH + band, fit);
            ImagerReport.match(run.report(), band, radiances, fit, profile.perMicron());
        }
        if (entries.isEmpty()) {
            throw InputException.of("no band can be matched. {} Upload wider spectra.", String.join(" ", refused));
        }
        refused.forEach(reason -> run.warn("{}", reason));
        return conclude(run, entries);
    }

    /** Why a band is refused whose response the spectra do not cover. */
    static String uncovered(String band, double coverage, ImagerProfile profile) {
        return Text.of(
                "{} is refused: the spectra cover {} % of its response, and {} % is needed.",
                band, Text.digits(100 * coverage, 4), 100 * profile.leastCoverage());
    }

    private static String conclude(Run run, Map<String, ?> entries) {
        run.contribute(entries);
        publish(run, entries.keySet());
        return Text.of(
                "Refitted {}; pairs compared before this are now stale.",
                entries.keySet().stream().map(Run::nameOf).toList());
    }

    public static void publish(Run run, Set<String> ledgers) {
        for (String band :
                run.profile().has("imager") ? run.profile().imager().bands().keySet() : Set.<String>of()) {
            if (ledgers.contains(run.ledger(ANGLE + band))) {
                run.publish(ANGLE + band, sources -> {
                    Map<String, List<double[]>> pooled = new TreeMap<>();
                    sources.ledger(run.ledger(ANGLE + band), Angles.class)
                            .forEach(upload -> upload.atmospheres.forEach((atmosphere, points) ->
                                    pooled.computeIfAbsent(atmosphere, unused -> new ArrayList<>())
                                            .addAll(points)));
                    return Map.of(
                            "atmospheres",
                            pooled.entrySet().stream()
                                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> fit(entry.getValue()))));
                });
            }
            if (ledgers.contains(run.ledger(MATCH + band))) {
                run.publish(MATCH + band, sources -> {
                    List<double[]> pooled = sources.ledger(run.ledger(MATCH + band), Radiances.class).stream()
                            .flatMap(upload -> upload.spectra.stream())
                            .toList();
                    return pooled.isEmpty() ? Json.object() : SpectralMatch.fit(pooled, Imagers.band(run, band));
                });
            }
        }
    }
}
