package radcal.pipeline.matchup.imager;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.matchup.Band;
import radcal.core.matchup.BiasCurve;
import radcal.core.matchup.Correction;
import radcal.core.matchup.LocalTimes;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.matchup.ZenithBias;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.MatchFit;
import radcal.pipeline.coefficients.ViewAngles;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;

/** Imports and compares an imager's coefficients. */
public final class ImagerRules {
    private static final double LARGEST_BIAS_KELVIN = 20;
    private static final double COMPARED_ZENITH = 45;

    private ImagerRules() {}

    public static List<KindRules<?>> of(ImagerProfile profile) {
        List<KindRules<?>> kinds = new ArrayList<>();
        profile.references().forEach(reference -> kinds.add(new Corrections(reference)));
        for (String band : profile.bands().keySet()) {
            kinds.add(new Angles(band));
            profile.references()
                    .forEach(reference ->
                            kinds.add(new Matching(band, reference, Imagers.matchKind(profile, reference, band))));
        }
        return kinds;
    }

    /** What a change of radiance at a band's standard scene is in kelvin. */
    private static double kelvin(Run run, String name, DoubleUnaryOperator change) {
        Band band = Imagers.band(run, name);
        double standard = run.profile().imager().band(name).standardSceneK();
        return band.temperature(change.applyAsDouble(band.radiance(standard))) - standard;
    }

    /** A user's correction of a band, with its bias at the standard scene. */
    static Correction checked(Run run, String name, Correction own) {
        double standard = run.profile().imager().band(name).standardSceneK();
        Correction whole = Double.isNaN(own.slope()) && !Double.isNaN(own.standardSceneBiasK())
                ? new Correction(
                        own.count(),
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        standard,
                        own.standardSceneBiasK(),
                        own.standardSceneBiasSeK(),
                        "bias only: it was imported so")
                : Correction.ofLine(
                        own.count(),
                        KindRules.within("the slope of " + name, own.slope(), 0.7, 1.3),
                        KindRules.within("the offset of " + name, own.offset(), -100, 100),
                        own.slopeSe(),
                        own.offsetSe(),
                        Double.isNaN(own.covariance()) ? 0 : own.covariance(),
                        Imagers.band(run, name),
                        standard);
        if (!(Math.abs(whole.standardSceneBiasK()) <= LARGEST_BIAS_KELVIN)) {
            throw InputException.of(
                    "the correction of {} is over {} K at the standard scene. Check the offset's unit.",
                    name,
                    LARGEST_BIAS_KELVIN);
        }
        if (Double.isNaN(whole.standardSceneBiasSeK())) {
            run.warn(
                    Warning.NO_STANDARD_ERRORS,
                    "{} has no standard errors, so radiances corrected with it have no uncertainty.",
                    name);
        }
        return withBudget(whole, own);
    }

    /** A correction with the budget that a user's one has, if any. */
    static Correction withBudget(Correction correction, Correction own) {
        return own.budgetK().isEmpty() ? correction : correction.with(KindRules.budget(own.budgetK()));
    }

    private static void check(BiasCurve curve, String axis, String band, double end) {
        KindRules.within(
                "the number of " + axis + "s of " + band, curve.points().size(), 2, end);
        double earlier = -1;
        for (BiasCurve.Point point : curve.points()) {
            earlier = KindRules.within(
                    "a " + axis + " of " + band + ", which must rise,",
                    point.place(),
                    Math.max(0, Math.nextUp(earlier)),
                    Math.nextDown(end));
            KindRules.within(
                    "the bias of " + band + " at a " + axis, point.at(300), -LARGEST_BIAS_KELVIN, LARGEST_BIAS_KELVIN);
        }
    }

    private record Corrections(String reference) implements KindRules<ImagerCorrection> {
        private record Given(
                SortedMap<String, Correction> bands,
                String radianceUnit,
                Optional<LocalDate> firstDay,
                Optional<LocalDate> lastDay,
                Optional<SortedMap<String, LocalTimes>> localTimes,
                Optional<SortedMap<String, ZenithBias>> viewAngles) {}

        @Override
        public List<Dated<ImagerCorrection>> readArrays(Run run, ArrayFile file) {
            return GsicsImport.read(run, reference, file);
        }

        @Override
        public Kind<ImagerCorrection> kind() {
            return ImagerCorrection.kind(reference);
        }

        @Override
        public ImagerCorrection read(Run run, Tree json) {
            ImagerProfile profile = run.profile().imager();
            Given given = json.asUsers(Given.class);
            String unit = ImagerReport.unit(profile.perMicron());
            if (given.bands.isEmpty() || !profile.bands().keySet().containsAll(given.bands.keySet())) {
                throw InputException.of(
                        "bands has {}, and the profile has {}. Give slope and offset for some of those.",
                        given.bands.keySet(),
                        profile.bands().keySet());
            }
            if (!given.radianceUnit.isEmpty() && !given.radianceUnit.equals(unit)) {
                throw InputException.of(
                        "radiance_unit is {}. Give the offsets in {}.", Text.quote(given.radianceUnit), unit);
            }
            SortedMap<String, Correction> bands = new TreeMap<>();
            given.bands.forEach((name, own) -> bands.put(name, checked(run, name, own)));
            given.localTimes.ifPresent(all -> all.forEach((name, curve) -> check(curve, "local time", name, 24)));
            given.viewAngles.ifPresent(all -> all.forEach((name, curve) -> check(curve, "view angle", name, 90)));
            return new ImagerCorrection(
                    reference,
                    given.firstDay.orElse(LocalDate.EPOCH),
                    given.lastDay.orElse(LocalDate.EPOCH),
                    unit,
                    bands,
                    new TreeMap<>(),
                    given.localTimes,
                    given.viewAngles,
                    Optional.empty());
        }

        @Override
        public Map<String, Double> changeK(Run run, ImagerCorrection from, ImagerCorrection to) {
            return KindRules.changes(
                    from.bands(),
                    to.bands(),
                    "{}, bias at the standard scene",
                    (before, after) -> after.standardSceneBiasK() - before.standardSceneBiasK());
        }

        @Override
        public void changed(Run run) {
            GsicsFiles.latest(run, kind());
            ImportedBias.publish(run, reference);
        }
    }

    private record Angles(String band) implements KindRules<ViewAngles> {
        @Override
        public Kind<ViewAngles> kind() {
            return ViewAngles.kind(band);
        }

        @Override
        public ViewAngles read(Run run, Tree json) {
            SortedMap<String, ViewAngle> atmospheres = new TreeMap<>();
            json.asUsers(ViewAngles.class).atmospheres().forEach((name, angle) -> {
                KindRules.within(
                        "R of " + name + " at 45°, in percent from a, b and c,",
                        angle.percent(COMPARED_ZENITH),
                        -50,
                        50);
                atmospheres.put(name.toLowerCase(Locale.ROOT), angle);
            });
            if (atmospheres.isEmpty()) {
                throw InputException.of("atmospheres is missing. Give a, b and c for each, such as winter.");
            }
            return new ViewAngles(
                    atmospheres, KindRules.budget(json.asUsers(ViewAngles.class).budgetK()));
        }

        @Override
        public Map<String, Double> changeK(Run run, ViewAngles from, ViewAngles to) {
            return KindRules.changes(
                    from.atmospheres(),
                    to.atmospheres(),
                    "{}, the reference at 45°",
                    (before, after) -> kelvin(
                            run,
                            band,
                            radiance ->
                                    radiance * after.factor(COMPARED_ZENITH, 0) / before.factor(COMPARED_ZENITH, 0)));
        }
    }

    private record Matching(String band, String reference, Kind<MatchFit> kind) implements KindRules<MatchFit> {

        @Override
        public MatchFit read(Run run, Tree json) {
            SpectralMatch match = json.asUsers(SpectralMatch.class);
            KindRules.within("slope", match.slope(), 0.1, 10);
            KindRules.within("offset", match.offset(), -100, 100);
            KindRules.within("uncertainty_k", match.uncertaintyK(), 0, 10);
            KindRules.within(
                    "what it does to the standard scene, in kelvin,", kelvin(run, band, match::apply), -50, 50);
            return MatchFit.of(match, reference);
        }

        @Override
        public Map<String, Double> changeK(Run run, MatchFit from, MatchFit to) {
            return from.match()
                    .flatMap(before -> to.match()
                            .map(after -> Map.of(
                                    "the matched reference at the standard scene",
                                    kelvin(
                                            run,
                                            band,
                                            radiance -> after.apply((radiance - before.offset()) / before.slope())))))
                    .orElse(Map.of());
        }
    }
}
