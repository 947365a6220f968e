package radcal.core.internal.interferometer.scan;

import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.internal.interferometer.model.Findings;
import radcal.core.internal.interferometer.model.SweepState;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;

/** Opens the front end of each detector and sweep of a recording, and notes why where there is none. */
public record FrontEnds(Recording recording, Settings settings, Findings findings) {
    /** A shorter window has no room for the burst, its interpolation and two wings to take the level from. */
    private static final int LEAST_SAMPLES = 256;

    /** One side of a record is this many times the other when it is single-sided. */
    private static final int LOPSIDED = 3;

    /**
     * For a detector and sweep, both by index.
     *
     * @param warm some views whose burst, less that of the {@code cold} ones, gives zero path difference
     * @param buffer the calling thread's
     */
    public Optional<FrontEnd> open(int detector, int sweep, int[] warm, int[] cold, Interferogram buffer) {
        Granule granule = recording.granule();
        Sampling sampling = sampling(detector, sweep);
        CentreBurst burst =
                CentreBurst.find(granule, detector, warm, cold, buffer).orElse(null);
        if (burst == null) {
            findings.add(SweepState.DEAD);
        } else if (!burst.fits(sampling.length(), granule.samples())) {
            findings.offCentre(detector, misfit(burst, sampling));
        } else {
            return Optional.of(new FrontEnd(recording, settings, detector, sampling, burst, buffer));
        }
        return Optional.empty();
    }

    /** The path between samples is the laser's wavelength times cos θ (Eq. 8 of Guo et al.), and must be fine enough for the band. */
    private Sampling sampling(int detector, int sweep) {
        Granule granule = recording.granule();
        Sampling sampling =
                new Sampling(settings.wide(), 1e-4 * granule.laserMicrons() * granule.cosTheta()[sweep][detector]);
        if (settings.wide().last() * sampling.spacing() >= 0.5) {
            throw InputException.of(
                    "the interferograms are undersampled: one sample every {} µm resolves up to {} cm⁻¹, and the band reaches {} cm⁻¹. Undersampled records are not supported. Upload every sample, or check laser_wavelength_um and band.",
                    granule.laserMicrons(),
                    Math.floor(0.5 / sampling.spacing()),
                    settings.wide().last());
        }
        if (sampling.length() < LEAST_SAMPLES) {
            throw InputException.of(
                    "a step of {} cm⁻¹ with a {} µm laser spans {} samples, and at least {} are needed. Check laser_wavelength_um, or choose a finer step_cm.",
                    settings.wide().step(),
                    granule.laserMicrons(),
                    sampling.length(),
                    LEAST_SAMPLES);
        }
        return sampling;
    }

    private InputException misfit(CentreBurst burst, Sampling sampling) {
        Granule granule = recording.granule();
        int near = Math.min(burst.sample(), granule.samples() - 1 - burst.sample());
        if (LOPSIDED * near < granule.samples() - near) {
            return InputException.of(
                    "the interferograms are single-sided: zero path difference is at sample {} of {}. Single-sided records are not supported. Upload whole records that are double-sided, with {} samples on each side.",
                    burst.sample(),
                    granule.samples(),
                    sampling.length() / 2);
        }
        String coarser = Text.digits(1.01 / (2 * near * sampling.spacing()), 3);
        return sampling.length() > granule.samples()
                ? InputException.of(
                        "a step of {} cm⁻¹ with a {} µm laser needs {} samples, and the interferograms have {}. If they are decimated or undersampled, that is not supported. Otherwise check laser_wavelength_um, upload whole records, or set step_cm to {} or more.",
                        settings.wide().step(),
                        granule.laserMicrons(),
                        sampling.length(),
                        granule.samples(),
                        coarser)
                : InputException.of(
                        "zero path difference is at sample {} of {}, too far from the middle for a step of {} cm⁻¹. Single-sided records are not supported: upload {} samples on each side, or set step_cm to {} or more.",
                        burst.sample(),
                        granule.samples(),
                        settings.wide().step(),
                        sampling.length() / 2,
                        coarser);
    }
}
