package radcal.core.nonlinearity.calibrate;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.Warning;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Proof;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.Terms;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.radiometry.Planck;

/** Gathers what one sweep's systematic uncertainty is made of, and names its terms. */
final class UncertaintyTerms {
    /** The slope of Planck's law goes as about this power of the radiance, between scenes that are 100 K apart. */
    private static final double SLOPE_POWER = 0.75;
    /** A darker scene's terms are stated at this temperature, since its own has no meaning. */
    private static final double COLDEST_KELVIN = 180;

    /** The share of the correction that each remark on the counts leaves in doubt. A wrong sign doubles the error, which twice the whole spans. */
    private static final Map<Warning, Double> IN_DOUBT = Map.of(
            Warning.OPPOSED_POLARITY,
            1.0,
            Warning.UNCLEAR_POLARITY,
            1.0,
            Warning.WEAK_DC_LEVEL,
            1.0,
            Warning.IDEAL_MODULATION,
            0.1,
            Warning.SIGNAL_OUTSIDE_BAND,
            0.1);
    /** What is assumed of a drift that no view shows, as shares of the distance between the sources: so much in an hour, and no more than so much in all. */
    private static final double DRIFT_AN_HOUR = 0.002;

    private static final double MOST_DRIFT = 0.012;

    private final Linearisation linearisation;
    private final WindowChoice window;
    private final Settings settings;
    /** The standard uncertainties of b by their names; NaN for an uncorrected detector. */
    private final Map<String, Double> ofCurvature = new LinkedHashMap<>();

    private final double curvatureUncertainty;
    private final double closure;
    private final float[] slopes;

    /** With one of the blackbody's views, by index. */
    UncertaintyTerms(
            Linearisation linearisation,
            Known known,
            WindowChoice window,
            Sources sources,
            int hot,
            FrontEnd frontEnd) {
        this.linearisation = linearisation;
        this.window = window;
        settings = frontEnd.settings();
        Terms terms = known.terms();
        double whole = terms == null ? 0 : terms.mu().uncertainty();
        double disagreement = Math.min(
                whole, known.baseline().proof().map(Proof::disagreement).orElse(0.0));
        ofCurvature.put("mu", linearisation.curvatureOf(Math.sqrt(whole * whole - disagreement * disagreement)));
        ofCurvature.put("mu_disagreement", linearisation.curvatureOf(disagreement));
        ofCurvature.put(
                "dc_level",
                linearisation.flags() != 0
                        ? Double.NaN
                        : linearisation.dc().acOnly() ? linearisation.curvature() * settings.dcUncertainty() : 0);
        ofCurvature.put(
                "assumptions",
                linearisation.curvature()
                        * linearisation.dc().remarks(true).stream()
                                .mapToDouble(remark -> IN_DOUBT.getOrDefault(remark, 0.0))
                                .max()
                                .orElse(0));
        curvatureUncertainty = ofCurvature.values().stream().reduce(0.0, Math::hypot);
        closure = known.baseline().proof().map(Proof::closureK).orElse(0.0);
        slopes = sources.slopes(hot);
    }

    /** Whether a scene lies more than the distance between the sources outside them, which magnifies a drift too small for the views to show. */
    static boolean isFarOutside(double ratio) {
        return Math.abs(ratio - 0.5) > 1.5;
    }

    /** For a scene at some place between the sources, with a further uncertainty of μ, and some seconds away from the calibration views. */
    UncertaintyBudget.Scene of(double ratio, double excess, double muDoubt, double beyond) {
        double unseen = beyond > settings.windowSeconds() || isFarOutside(ratio)
                ? Math.max(beyond, settings.windowSeconds())
                : 0;
        double drift = Math.min(MOST_DRIFT, DRIFT_AN_HOUR * unseen / 3600) * Math.max(1, Math.abs(ratio));
        double brightness = (ratio * linearisation.received() + linearisation.floor())
                / (linearisation.received() + linearisation.floor());
        return new UncertaintyBudget.Scene(
                ratio,
                excess,
                linearisation.curvature(),
                Math.hypot(curvatureUncertainty, linearisation.curvatureOf(muDoubt)),
                (float) Math.hypot(window.misfit(ratio), drift),
                (float) (closure * Math.pow(Math.abs(brightness), SLOPE_POWER)),
                slopes);
    }

    /** The terms of a scene that has just been calibrated, in kelvin in the middle of the band. */
    Map<String, Double> inKelvin(
            TwoPointCalibration calibration, UncertaintyBudget.Scene scene, double muDoubt, Calibrated out) {
        int k = (settings.firstValid() + settings.endValid()) / 2;
        double[] parts = calibration.parts(k, out.radiance()[k], scene);
        Map<String, Double> terms = new TreeMap<>(ofCurvature);
        terms.put("ageing", linearisation.curvatureOf(muDoubt));
        terms.replaceAll((name, part) -> part == 0 ? 0 : parts[0] * Math.abs(part) / scene.curvatureUncertainty());
        terms.putAll(Map.of(
                "blackbody",
                parts[1],
                "cold_source",
                parts[2],
                "view_misfit",
                parts[3],
                "closure",
                (double) scene.closure() * slopes[k]));
        double rest = Math.pow(out.systematic()[k], 2)
                - terms.values().stream().mapToDouble(term -> term * term).sum();
        terms.put("optics", rest > 1e-3 * Math.pow(out.systematic()[k], 2) ? Math.sqrt(rest) : 0);
        terms.put("noise", (double) out.random()[k]);
        double wavenumber = settings.wide().wavenumber(k);
        double kelvin = Planck.temperature(wavenumber, out.radiance()[k]);
        terms.replaceAll((name, radiance) ->
                radiance / Planck.slope(wavenumber, kelvin > COLDEST_KELVIN ? kelvin : COLDEST_KELVIN));
        return terms;
    }
}
