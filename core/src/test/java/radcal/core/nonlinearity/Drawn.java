package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Chamber;
import radcal.core.simulation.Draw;

/**
 * What default settings make of a simulated instrument, from its campaign to its granule.
 *
 * @param errorsK of each scene, as the mean over the middle third of the band
 * @param statedK the uncertainty of that mean
 */
record Drawn(double[] errorsK, double[] statedK, boolean alert, Lab.Fit fit, Orbit.Result result) {
    static Drawn of(Draw draw) {
        Chamber chamber = new Chamber(draw);
        return of(chamber, chamber.campaign(true), chamber.granule(1, 1), Mode.ITERATIVE);
    }

    static Drawn of(Chamber chamber, Recording campaign, Recording granule, Mode mode) {
        Settings settings = chamber.draw().band().settings().with(mode, false);
        Lab.Fit fit = Lab.fit(campaign, settings).fits().get(0);
        double[] truth = chamber.sceneKelvins();
        double[] errors = new double[truth.length];
        double[] stated = new double[truth.length];
        int third = settings.valid().count() / 3;
        Orbit.Result result = Orbit.calibrate(granule, settings, known(fit), (scene, detector, view) -> {
            double random = 0;
            for (int k = view.offset() + third; k < view.offset() + 2 * third; k++) {
                double wavenumber = settings.wide().wavenumber(k);
                double slope = third * Planck.slope(wavenumber, truth[scene]);
                errors[scene] += (view.radiance()[k] - Planck.radiance(wavenumber, truth[scene])) / slope;
                stated[scene] += view.systematic()[k] / slope;
                random += Math.pow(view.random()[k] / slope, 2);
            }
            stated[scene] = Math.hypot(stated[scene], Math.sqrt(random));
        });
        double[] outline = result.sweeps().get(0).coefficients().outline();
        boolean drifted =
                IntStream.range(0, outline.length).anyMatch(p -> Math.abs(outline[p] - fit.outline()[p]) > 0.02);
        return new Drawn(errors, stated, drifted || !result.departures().isEmpty(), fit, result);
    }

    static Detectors known(Lab.Fit fit) {
        return new Detectors(
                Map.of(1, fit.mu()),
                Map.of(1, fit.baseline().orElseThrow()),
                Map.of(),
                fit.closure()
                        .orElseThrow()
                        .cubic()
                        .map(terms -> Map.of(1, terms))
                        .orElse(Map.of()));
    }

    double worst() {
        return Arrays.stream(errorsK).map(Math::abs).max().orElseThrow();
    }

    /** How many scenes lie within twice their stated uncertainty. */
    long covered() {
        return IntStream.range(0, errorsK.length)
                .filter(s -> Math.abs(errorsK[s]) <= 2 * statedK[s])
                .count();
    }
}
