package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.imager.MatchupTable;
import radcal.core.matchup.Band;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.MatchFit;
import radcal.pipeline.coefficients.ViewAngles;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Positional;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;

/** View-angle and spectral-matching coefficients from the user's own simulations, pooled over uploads. */
public final class Refits {
    private static final double CLOSE_FIT_PERCENT = 0.1;

    /** A simulated change of radiance from nadir. */
    @Positional
    record AnglePoint(double zenith, double percent) {}

    /** One upload's points, by atmosphere. */
    record Angles(SortedMap<String, List<AnglePoint>> atmospheres) {}

    /** One spectrum's radiance in the reference's band, in the monitored one, and in that made 15 % wider and narrower. */
    @Positional
    record BandRadiances(double reference, double monitored, double widened, double narrowed) {
        static BandRadiances of(Curve spectrum, SpectralResponse own, SpectralResponse other, boolean perMicron) {
            double[] row = SpectralMatch.radiances(spectrum, own, other, perMicron);
            return new BandRadiances(row[0], row[1], row[2], row[3]);
        }

        static SpectralMatch fit(List<BandRadiances> spectra, Band band) {
            return SpectralMatch.fit(
                    spectra.stream()
                            .map(one -> new double[] {one.reference, one.monitored, one.widened, one.narrowed})
                            .toList(),
                    band);
        }
    }

    /** One upload's spectra. */
    record Radiances(List<BandRadiances> spectra) {}

    /** An upload's own fits, by name. */
    private record Result(Map<String, ? extends Record> fits) {}

    private Refits() {}

    private static Keyed<Angles> angleLedger(Run run, String band) {
        return run.coefficients().catalogue().ledger(ViewAngles.kind(band).name(), Angles.class);
    }

    private static Keyed<Radiances> matchLedger(Run run, String reference, String band) {
        return run.coefficients()
                .catalogue()
                .ledger(
                        Imagers.matchKind(run.profile().imager(), reference, band)
                                .name(),
                        Radiances.class);
    }

    static String fromAngles(Run run, List<MatchupTable.AngleRow> rows) {
        Map<Keyed<Angles>, Angles> entries = new HashMap<>();
        Map<String, ViewAngle> fits = new TreeMap<>();
        byBand(rows).forEach((band, angles) -> {
            entries.put(angleLedger(run, band), angles);
            angles.atmospheres.forEach((atmosphere, points) -> {
                ViewAngle fit = fit(points);
                String kind = ViewAngles.kind(band).name();
                double rms = misfit(points, fit);
                if (rms > CLOSE_FIT_PERCENT) {
                    run.warn(
                            Warning.ANGLE_FIT_POOR,
                            "The exponential misses the simulations of {}, {}, by {} % RMS, which joins the budget.",
                            kind,
                            atmosphere,
                            Text.digits(rms, 2));
                }
                fits.put(kind + "-" + atmosphere, fit);
                ImagerReport.viewAngle(run.outputs().report(), band + ", " + atmosphere, points, fit);
            });
        });
        return conclude(run, run.ledgers().contribute(entries), fits);
    }

    /** Each simulation's rows as changes from its own nadir. */
    private static SortedMap<String, Angles> byBand(List<MatchupTable.AngleRow> rows) {
        SortedMap<String, Angles> bands = new TreeMap<>();
        rows.stream()
                .collect(Collectors.groupingBy(
                        row -> List.of(row.band(), row.atmosphere(), row.simulation()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(simulation -> {
                    MatchupTable.AngleRow first = simulation.get(0);
                    List<MatchupTable.AngleRow> nadir =
                            simulation.stream().filter(row -> row.zenith() == 0).toList();
                    if (nadir.size() != 1) {
                        throw InputException.of(
                                "{} in {} has {} rows at zenith 0, and needs one. Add it, or tell simulations apart by a column case.",
                                first.band(),
                                Text.quote(first.atmosphere()),
                                nadir.size());
                    }
                    List<AnglePoint> points = bands.computeIfAbsent(first.band(), unused -> new Angles(new TreeMap<>()))
                            .atmospheres
                            .computeIfAbsent(first.atmosphere(), unused -> new ArrayList<>());
                    simulation.forEach(row -> points.add(new AnglePoint(
                            row.zenith(), 100 * (row.radiance() / nadir.get(0).radiance() - 1))));
                });
        return bands;
    }

    /** In percent, as a root mean square. */
    private static double misfit(List<AnglePoint> points, ViewAngle fit) {
        return Moments.of(points, point -> point.percent - fit.percent(point.zenith))
                .rms();
    }

    private static ViewAngle fit(List<AnglePoint> points) {
        return ViewAngle.fit(
                points.stream().mapToDouble(AnglePoint::zenith).toArray(),
                points.stream().mapToDouble(AnglePoint::percent).toArray());
    }

    /** From rows of a wavenumber and then each spectrum's radiance. */
    static String fromSpectra(Run run, List<double[]> rows) {
        ImagerProfile profile = run.profile().imager();
        double[] wavenumbers = rows.stream().mapToDouble(row -> row[0]).toArray();
        double[] rising = Arrays.stream(wavenumbers).sorted().distinct().toArray();
        List<Curve> spectra = IntStream.range(1, rows.get(0).length)
                .mapToObj(c -> Curve.of(
                        wavenumbers, rows.stream().mapToDouble(row -> row[c]).toArray()))
                .toList();
        Map<Keyed<Radiances>, Radiances> entries = new HashMap<>();
        Map<String, SpectralMatch> fits = new TreeMap<>();
        List<String> refused = new ArrayList<>();
        for (List<String> two : bandPairs(run)) {
            String reference = two.get(0);
            String band = two.get(1);
            SpectralResponse own = Imagers.response(run, band);
            SpectralResponse other = Imagers.referenceResponse(run, reference, band);
            double coverage = Math.min(own.coverage(rising), other.coverage(rising));
            if (!(coverage >= profile.leastCoverage())) {
                refused.add(uncovered(band, coverage, profile));
                continue;
            }
            List<BandRadiances> radiances = spectra.stream()
                    .map(spectrum -> BandRadiances.of(spectrum, own, other, profile.perMicron()))
                    .toList();
            SpectralMatch fit = BandRadiances.fit(radiances, Imagers.band(run, band));
            entries.put(matchLedger(run, reference, band), new Radiances(radiances));
            fits.put(Imagers.matchKind(profile, reference, band).name(), fit);
            ImagerReport.match(run.outputs().report(), band, radiances, fit, profile.perMicron());
        }
        if (entries.isEmpty()) {
            throw InputException.of("no band can be matched. {} Upload wider spectra.", String.join(" ", refused));
        }
        refused.forEach(why -> run.warn(Warning.RESPONSE_NOT_COVERED, "{}", why));
        return conclude(run, run.ledgers().contribute(entries), fits);
    }

    /** Each reference that is an imager, with each band that has a partner there. Without any, the first reference's, which then say what is wrong. */
    private static List<List<String>> bandPairs(Run run) {
        ImagerProfile profile = run.profile().imager();
        List<List<String>> pairs = profile.references().stream()
                .filter(reference -> Imagers.isImager(run, reference))
                .flatMap(reference -> profile.bands().keySet().stream()
                        .filter(band ->
                                Imagers.referenceBand(run, reference, band).isPresent())
                        .map(band -> List.of(reference, band)))
                .toList();
        return pairs.isEmpty()
                ? profile.bands().keySet().stream()
                        .map(band -> List.of(Imagers.firstReference(run), band))
                        .toList()
                : pairs;
    }

    /** Why a band is refused whose response the spectra do not cover. */
    static String uncovered(String band, double coverage, ImagerProfile profile) {
        return Text.of(
                "{} is refused: the spectra cover {} % of its response, and {} % is needed.",
                band, Text.digits(100 * coverage, 4), 100 * profile.leastCoverage());
    }

    private static String conclude(Run run, Set<String> ledgers, Map<String, ? extends Record> fits) {
        publish(run, ledgers);
        run.outputs().result(new Result(fits));
        return Text.of(
                "Refitted {}; pairs compared before this are now stale.",
                ledgers.stream().map(Keyed::nameOf).toList());
    }

    public static void publish(Run run, Set<String> ledgers) {
        for (String band :
                run.profile().has("imager") ? run.profile().imager().bands().keySet() : Set.<String>of()) {
            if (ledgers.contains(angleLedger(run, band).key())) {
                publish(
                        run,
                        ViewAngles.kind(band),
                        angleLedger(run, band),
                        uploads -> pooledAngles(run, band, uploads));
            }
            for (String reference : run.profile().imager().references()) {
                Keyed<Radiances> ledger = matchLedger(run, reference, band);
                if (ledgers.contains(ledger.key())) {
                    publish(
                            run,
                            Imagers.matchKind(run.profile().imager(), reference, band),
                            ledger,
                            uploads -> MatchFit.of(
                                    BandRadiances.fit(
                                            uploads.stream()
                                                    .flatMap(upload -> upload.spectra.stream())
                                                    .toList(),
                                            Imagers.band(run, band)),
                                    reference));
                }
            }
        }
    }

    /** Simulations have no time of observation, so their fit holds for all time. */
    private static <E, T> void publish(Run run, Kind<T> kind, Keyed<E> ledger, Function<List<E>, T> fit) {
        run.coefficients().publish(kind, sources -> {
            List<E> uploads = sources.ledger(ledger);
            return uploads.isEmpty()
                    ? List.of()
                    : List.of(Draft.from(Double.NEGATIVE_INFINITY, fit.apply(uploads))
                            .madeFrom(sources.names(ledger)));
        });
    }

    private static ViewAngles pooledAngles(Run run, String band, List<Angles> uploads) {
        Map<String, List<AnglePoint>> pooled = new TreeMap<>();
        uploads.forEach(upload -> upload.atmospheres.forEach((atmosphere, points) ->
                pooled.computeIfAbsent(atmosphere, unused -> new ArrayList<>()).addAll(points)));
        SortedMap<String, ViewAngle> fits = new TreeMap<>();
        pooled.forEach((atmosphere, points) -> fits.put(atmosphere, fit(points)));
        double worst = pooled.entrySet().stream()
                .mapToDouble(one -> misfit(one.getValue(), requireNonNull(fits.get(one.getKey()))))
                .max()
                .orElse(0);
        Band conversion = Imagers.band(run, band);
        double standard = run.profile().imager().band(band).standardSceneK();
        return new ViewAngles(
                fits,
                Budget.of(
                        Budget.rounded(Map.of(
                                "view_angle_fit",
                                worst / 100 * conversion.radiance(standard) / conversion.slope(standard))),
                        Map.of()));
    }
}
