package radcal.core.nonlinearity.flight;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.calibrate.SweepCalibration;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.Known;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.radiometry.Planck;

/** What other modes would have made of one detector and sweep. */
final class Comparisons {
    private static final double REFERENCE_KELVIN = 280;

    private final FrontEnd frontEnd;
    private final Sources sources;
    private final Settings settings;
    private final Map<Mode, SweepCalibration> modes = new EnumMap<>(Mode.class);

    /** Against every mode that is possible if {@code all}, and else against no correction if {@code none}. */
    Comparisons(LiveSweep live, Sources sources, Known lab, boolean all, boolean none) {
        this.sources = sources;
        frontEnd = live.frontEnd();
        settings = frontEnd.settings();
        SweepCalibration used = live.calibration();
        modes.put(settings.mode(), used);
        boolean correctable = used.linearisation().dc().known();
        for (Mode mode : Mode.values()) {
            boolean wanted = mode == Mode.NONE
                    ? all || none
                    : all && correctable && mode != Mode.TRACKED && (lab.terms() != null || !mode.needsMu());
            if (wanted && !modes.containsKey(mode)) {
                modes.put(mode, new SweepCalibration(frontEnd, sources, used.views(), lab, mode));
            }
        }
    }

    /** What linearisation does to a view, in kelvin at 280 K; empty without the uncorrected calibration. */
    float[] correction(int view) {
        SweepCalibration uncorrected = modes.get(Mode.NONE);
        if (uncorrected == null) {
            return new float[0];
        }
        Calibrated with = new Calibrated(settings);
        Calibrated without = new Calibrated(settings);
        requireNonNull(modes.get(settings.mode())).calibrate(view, 0, with);
        uncorrected.calibrate(view, 0, without);
        float[] kelvin = new float[settings.valid().count()];
        for (int k = 0; k < kelvin.length; k++) {
            kelvin[k] = (float) ((with.radiance()[with.offset() + k] - without.radiance()[with.offset() + k])
                    / Planck.slope(settings.valid().wavenumber(k), REFERENCE_KELVIN));
        }
        return kelvin;
    }

    /** Adds each mode's mean error on an external blackbody view, in kelvin, and returns the view's flags. */
    int addErrors(int view, int detector, Map<Mode, Map<Integer, Double>> errors, Orbit.Sink sink) {
        float[] truth = sources.sent(view).radiance();
        double slope = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            slope += Planck.slope(
                    settings.wide().wavenumber(k), frontEnd.view(view).kelvin());
        }
        Calibrated out = new Calibrated(settings);
        int flags = 0;
        for (Map.Entry<Mode, SweepCalibration> mode : modes.entrySet()) {
            int found = mode.getValue().calibrate(view, 0, out).flags();
            flags = mode.getKey() == settings.mode() ? found : flags;
            double miss = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                miss += out.radiance()[k] - truth[k];
            }
            if ((found & Faults.FAULTY) == 0) {
                errors.computeIfAbsent(mode.getKey(), unused -> new TreeMap<>()).put(view, miss / slope);
                sink.external(view, detector, mode.getKey(), out, truth);
            }
        }
        return flags;
    }
}
