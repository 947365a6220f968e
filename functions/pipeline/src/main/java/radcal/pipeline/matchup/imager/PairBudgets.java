package radcal.pipeline.matchup.imager;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.collocation.BandSpectra;
import radcal.core.matchup.collocation.Scene;
import radcal.core.radiometry.ResponseError;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.ViewAngles;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Keys;

/** The systematic terms of a run's pairs, and what a user must supply where a missing file could cost too much. */
final class PairBudgets {
    /** A correction is withheld where twice the term of what is missing exceeds this. */
    private static final double HARMLESS_KELVIN = 0.1;
    /** How much the temperature of a clear scene typically changes across a band, in a window of the atmosphere and elsewhere. */
    private static final double WINDOW_CONTRAST = 3;

    private static final double ABSORPTION_CONTRAST = 15;
    /** The share of a real response that its nominal band does not have. */
    private static final double NOMINAL_APART = 0.15;
    /** The kelvin that a further air mass costs, as a share of the contrast. */
    private static final double PER_AIR_MASS = 0.5;
    /** The difference in air mass that is assumed where a scene has no angle. */
    private static final double UNKNOWN_AIR_MASS = 0.4;

    private static final String MATCHING = "spectral_matching";

    private final Run run;
    private final Source source;
    /** What a sounder's spectra have shown of a response, by reference and band. */
    private final Map<List<String>, Double> measured = new HashMap<>();

    /** A table by the units of its two sides. */
    enum Source {
        SCENES,
        KELVINS,
        RADIANCES,
        TWO_UNITS
    }

    PairBudgets(Run run, Source source) {
        this.run = run;
        this.source = source;
    }

    /** For the pairs or the correction of a release that kept no budget, from what is known of the two instruments now. */
    static PairBudget assumed(Run run, String reference, String band) {
        DoubleSummaryStatistics now =
                DoubleStream.of(Times.of(LocalDate.of(9999, 1, 1))).summaryStatistics();
        return new PairBudgets(run, Source.KELVINS)
                .of(
                        reference,
                        band,
                        Imagers.against(run, reference, band, now, () -> new double[0])
                                .apply(now.getMin()),
                        List.of());
    }

    boolean isOfATable() {
        return source != Source.SCENES;
    }

    private Responses.Found own(String band) {
        return Imagers.found(run, run.instrument(), run.profile().imager(), band);
    }

    /** Takes in what {@link #responseK} gave. */
    void measured(String reference, String band, double kelvin) {
        measured.merge(List.of(reference, band), kelvin, Math::max);
    }

    /** What the doubt about a band's response comes to on the spectra that it was compared with. */
    double responseK(Scene.Channel channel, BandSpectra spectra) {
        Responses.Found own = own(channel.name());
        // A file or a profile that has its own conversion does not need the response for that.
        boolean radiances = !channel.kelvin()
                && channel.band().wavenumber() == Band.of(own.response(), false).wavenumber();
        return spectra.responseK(
                own.response(),
                own.isNominal(),
                radiances,
                run.profile().imager().band(channel.name()).standardSceneK());
    }

    /** For the kept pairs of a band. */
    PairBudget of(String reference, String band, Comparison comparison, List<Comparison.Matchup> kept) {
        ImagerProfile.Channel channel = run.profile().imager().band(band);
        SortedMap<String, Double> terms = new TreeMap<>(Map.of(
                MATCHING,
                comparison.match().uncertaintyK(),
                "atmosphere",
                kept.isEmpty()
                        ? 0
                        : Moments.of(kept, Comparison.Matchup::atmosphereK).mean()));
        if (comparison.viewAngles().isEmpty() && !kept.isEmpty()) {
            terms.put(
                    "path",
                    PER_AIR_MASS
                            * contrast(band)
                            * Math.abs(Moments.of(kept, matchup -> airMass(matchup.pair()))
                                    .mean()));
        } else if (!kept.isEmpty()) {
            double time = kept.get(0).pair().time();
            run.coefficients()
                    .take(ViewAngles.kind(band), time, time)
                    .at(time)
                    .ifPresent(fit -> Budget.ranked(fit.content().budgetK())
                            .forEach(term -> terms.put(term.getKey(), term.getValue())));
        }
        String supply = Imagers.isMatched(comparison)
                ? ""
                : Imagers.isImager(run, reference)
                        ? againstImager(reference, band, terms)
                        : againstSounder(reference, band, terms);
        terms.putAll(channel.budgetK());
        return new PairBudget(kept.size(), Budget.rounded(terms), supply);
    }

    private double contrast(String band) {
        return Responses.isInAWindow(run.profile().imager().band(band).bandUm())
                ? WINDOW_CONTRAST
                : ABSORPTION_CONTRAST;
    }

    /** The imager's less the reference's. In a table, an imager without an angle looks straight down. */
    private double airMass(Pair pair) {
        double own = Double.isNaN(pair.monitoredZenith()) && source != Source.SCENES ? 0 : pair.monitoredZenith();
        double more = 1 / Math.cos(Math.toRadians(own)) - 1 / Math.cos(Math.toRadians(pair.referenceZenith()));
        return Double.isNaN(more) ? UNKNOWN_AIR_MASS : more;
    }

    /** A table's reference is in the band already, by a response that is taken as measured. A nominal one can only enter by the conversion. */
    private String againstSounder(String reference, String band, Map<String, Double> terms) {
        Double seen = measured.get(List.of(reference, band));
        ImagerProfile.Channel channel = run.profile().imager().band(band);
        if (seen == null && (source != Source.TWO_UNITS || !Double.isNaN(channel.k1()))) {
            terms.put(ResponseError.TERM, contrast(band) * ResponseError.MEASURED.apart(channel.bandUm()));
            return "";
        }
        Responses.Found own = own(band);
        SpectralResponse response = own.response();
        double kelvin = seen != null
                ? seen
                : ResponseError.of(response, own.isNominal())
                        .effect(
                                response,
                                other -> Math.abs(response.temperature(other.radiance(channel.standardSceneK()))
                                        - channel.standardSceneK()));
        terms.put(ResponseError.TERM, kelvin);
        return own.isNominal() && 2 * kelvin > HARMLESS_KELVIN ? "Supply " + own.missing() + "." : "";
    }

    private String againstImager(String reference, String band, Map<String, Double> terms) {
        Profile other = Imagers.profile(run, reference);
        Optional<String> partner = Imagers.referenceBand(run, reference, band);
        if (partner.isEmpty()) {
            terms.put(MATCHING, contrast(band));
            return Text.of(
                    "{} has no band near it. Name its partner with reference_band in {}, or give the band's match there.",
                    reference,
                    Profiles.key(run.instrument()));
        }
        List<Responses.Found> both = List.of(own(band), Imagers.found(run, reference, other.imager(), partner.get()));
        double apart = both.get(0).response().apartFrom(both.get(1).response());
        String platform = other.imager().platform();
        boolean oneImager = other.title().equals(run.profile().title())
                || (!platform.isEmpty()
                        && platform.equals(run.profile().imager().platform()));
        List<String> missing = both.stream()
                .filter(Responses.Found::isNominal)
                .map(Responses.Found::missing)
                .toList();
        // Two sectors of one imager share their response, whatever it is, and so do two bands for which the user states
        // a match of 1.
        if ((oneImager
                        && (apart < 1e-6
                                || (missing.size() == 1
                                        && Arrays.equals(
                                                other.imager()
                                                        .band(partner.get())
                                                        .bandUm(),
                                                run.profile()
                                                        .imager()
                                                        .band(band)
                                                        .bandUm()))))
                || terms.getOrDefault(MATCHING, 0.0) > 0) {
            return "";
        }
        double kelvin = contrast(band) * Math.hypot(apart, NOMINAL_APART * Math.sqrt(missing.size()));
        // Radiances that are compared as they are also differ by Planck's law.
        if (source == Source.RADIANCES || source == Source.TWO_UNITS) {
            double standard = run.profile().imager().band(band).standardSceneK();
            kelvin = Math.hypot(
                    kelvin,
                    Imagers.band(run, band)
                                    .temperature(Band.of(
                                                    both.get(1).response(),
                                                    run.profile().imager().perMicron())
                                            .radiance(standard))
                            - standard);
        }
        terms.put(MATCHING, kelvin);
        return 2 * kelvin <= HARMLESS_KELVIN
                ? ""
                : Text.of(
                        "It needs a spectral match with {} of {}. Supply {}a sounder's granule that covers both bands and has scenes as warm and as cold as these pairs, or a table of simulated spectra under {}.",
                        partner.get(),
                        reference,
                        missing.isEmpty() ? "" : String.join(" and ", missing) + ", and ",
                        Keys.UPLOAD.folder("matchup", run.instrument()));
    }
}
