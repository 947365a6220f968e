package radcal.core.format.interferogram;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;

/** Gives each source of an interferogram file its own emissivity. The file's holds over the profile's, and a view's over its kind's. */
public final class Emissivities {
    /** An error of the cold source's radiance under this share of the blackbody's is under 0.02 K. */
    private static final double HARMLESS = 3e-4;

    private Emissivities() {}

    /**
     * The granule with its sources' emissivities. A source without one of its own takes the granule's.
     *
     * @param cold the profile's for the cold source; may be NaN
     * @param external the same for the external blackbody
     * @param middleCm the middle of the band, at which an assumption is weighed
     */
    public static Recording read(
            ArrayFile file, Recording plain, double cold, double external, double middleCm, Consumer<String> warn) {
        Granule granule = plain.granule();
        Optional<Curve> ofCold =
                GranuleReader.emissivity(file, "cold_emissivity").or(() -> constant(cold));
        Optional<Curve> ofExternal =
                GranuleReader.emissivity(file, "external_emissivity").or(() -> constant(external));
        double[] byView = file.find("target_emissivity")
                .map(variable -> byView(variable, granule))
                .orElse(new double[0]);
        Map<Double, Optional<Curve>> constants = new HashMap<>();
        IntFunction<Optional<Curve>> own = view -> constants
                .computeIfAbsent(view < byView.length ? byView[view] : Double.NaN, Emissivities::constant)
                .or(() -> switch (granule.views().get(view).type()) {
                    case COLD -> ofCold;
                    case EXTERNAL -> ofExternal;
                    case SCENE, INTERNAL -> Optional.empty();
                });
        Recording recording = plain.withEmissivities(view -> own.apply(view).orElse(granule.emissivity()));
        double warmest = granule.views().stream()
                .mapToDouble(Granule.View::kelvin)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
        for (int v : granule.indices(ViewType.COLD)) {
            Granule.View view = granule.views().get(v);
            double emissivity = recording.emissivity(v).at(middleCm);
            DoublePredicate matters = kelvin -> !view.isSpace()
                    && (1 - emissivity)
                                    * Math.abs(Planck.radiance(middleCm, kelvin)
                                            - Planck.radiance(middleCm, view.kelvin()))
                            > HARMLESS * Planck.radiance(middleCm, warmest);
            if (Double.isNaN(view.environmentKelvin()) && matters.test(warmest)) {
                warn.accept(
                        "The cold source has no environment_temperature, so it is taken to reflect nothing but itself. Give it one if its surroundings are warmer.");
            } else if (own.apply(v).isEmpty() && matters.test(view.environmentKelvin())) {
                warn.accept(
                        "The cold source is taken to have the blackbody's emissivity, and so to reflect some of its surroundings. If it has its own, give cold_emissivity; if it is space, give its temperature as NaN.");
            }
        }
        if (granule.indices(ViewType.INTERNAL).length > 0
                && granule.emissivity().at(middleCm) < 1
                && Arrays.stream(granule.indices(ViewType.EXTERNAL))
                        .anyMatch(view -> own.apply(view).isEmpty())) {
            file.source()
                    .inventory()
                    .assume(
                            "The file has no external_emissivity, so the external blackbody is taken to have the internal one's.");
        }
        return recording;
    }

    private static Optional<Curve> constant(double emissivity) {
        return Double.isNaN(emissivity)
                ? Optional.empty()
                : Optional.of(Curve.of(new double[] {1}, new double[] {emissivity}));
    }

    private static double[] byView(Variable variable, Granule granule) {
        double[] values = variable.as(Axis.of(granule.views().size(), "view")).values(Quantity.FRACTION);
        for (int v = 0; v < values.length; v++) {
            if (values[v] <= 0 || values[v] > 1) {
                throw variable.fault(
                        "view {} has {}, outside 0 to 1. Give it as a fraction, or NaN where the view has none of its own.",
                        v,
                        values[v]);
            }
        }
        return values;
    }
}
