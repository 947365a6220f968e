package radcal.core.nonlinearity.calibrate;

import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Calibrated;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.correct.DopplerShift;
import radcal.core.nonlinearity.correct.MirrorPolarisation;
import radcal.core.nonlinearity.correct.SelfApodisation;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Kernels;

/** Turns linear, aligned scenes into radiance in their own frame, as it was before the scan mirror. It serves one thread. */
final class SceneRadiance {
    private final Recording recording;
    private final Settings settings;
    private final Kernels kernels;
    private final MirrorPolarisation polarisation;
    private final float[] unshifted;
    private final @Nullable SelfApodisation field;
    private @Nullable DopplerShift doppler;

    SceneRadiance(FrontEnd frontEnd, Sources sources) {
        recording = frontEnd.recording();
        settings = frontEnd.settings();
        kernels = frontEnd.kernels();
        field = frontEnd.field();
        polarisation = new MirrorPolarisation(
                sources.mirror(), settings, (float) recording.polarisation().uncertainty());
        unshifted = new float[settings.wide().count()];
    }

    /** For a view, by index, whose spectrum is changed on the way. */
    void write(
            int view, Spectrum spectrum, TwoPointCalibration reference, UncertaintyBudget.Scene scene, Calibrated out) {
        ReferencePair pair = reference.pair();
        double velocity = recording.pointing(view).velocity();
        if (velocity != 0) {
            doppler = doppler == null ? new DopplerShift(settings, kernels) : doppler;
            reference.radiance(spectrum, unshifted);
            doppler.apply(spectrum, velocity, reference.slopes(settings));
        }
        reference.calibrate(spectrum, scene, out);
        if (velocity != 0) {
            widen(out.radiance(), out.systematic());
        }
        if (recording.polarisation().product() != 0 && recording.pointing(view).isKnown()) {
            polarisation.remove(view, pair.hot().source(), pair.cold().source(), out);
        } else if (recording.polarisation().product() != 0) {
            polarisation.allowFor(
                    (float) recording.polarisation().product(), pair.hot().source(), out);
        }
        if (field != null) {
            float ripple = field.ripple(out.radiance(), settings.firstValid(), settings.endValid());
            float[] systematic = out.systematic();
            for (int k = 0; k < systematic.length; k++) {
                systematic[k] = (float) Math.sqrt(systematic[k] * systematic[k] + ripple * ripple);
            }
        }
    }

    private void widen(float[] radiance, float[] systematic) {
        for (int k = 0; k < radiance.length; k++) {
            float doubt = DopplerShift.UNCERTAINTY * (radiance[k] - unshifted[k]);
            systematic[k] = (float) Math.sqrt(systematic[k] * systematic[k] + doubt * doubt);
        }
    }
}
