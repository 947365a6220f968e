package radcal.pipeline.orbit;

import java.util.List;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quadratic;

/** The product {@code coefficients.json}: the response that the blackbody views gave for each detector and sweep. */
record SweepCoefficients(List<SweepCoefficients.Row> detectors) {
    record Row(int detector, int sweep, double a1, double a2, int iterations, boolean converged, double gain) {}

    static SweepCoefficients of(Granule granule, Orbit.Result result) {
        return new SweepCoefficients(result.sweeps().stream()
                .map(sweep -> {
                    Quadratic response = sweep.coefficients().response();
                    return new Row(
                            granule.detectors()[sweep.detector()],
                            sweep.sweep(),
                            response.a1(),
                            response.a2(),
                            response.iterations(),
                            response.converged(),
                            sweep.coefficients().gain());
                })
                .toList());
    }
}
