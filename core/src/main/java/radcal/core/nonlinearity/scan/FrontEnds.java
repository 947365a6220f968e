package radcal.core.nonlinearity.scan;

import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.nonlinearity.model.SweepState;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;

/** Opens the front end of each detector and sweep of a recording, and notes why where there is none. */
public record FrontEnds(Recording recording, Settings settings, Findings findings) {
    /** A shorter window has no room for the burst, its interpolation and two wings to take the level from. */
    private static final int LEAST_SAMPLES = 256;

    /** A window may lie so many samples off its place, which changes the line shape by under 0.3 %. */
    private static final int TOLERATED_OVERHANG = 24;

    /**
     * For a detector and sweep, both by index.
     *
     * @param warm some views whose burst, less that of the {@code cold} ones, gives zero path difference
     * @param buffer the calling thread's
     */
    public Optional<FrontEnd> open(int detector, int sweep, int[] warm, int[] cold, Interferogram buffer) {
        Readout readout = new Readout(recording, settings, detector, sampling(detector, sweep));
        Records stored = Records.of(recording.granule(), detector, buffer);
        Optional<Records> unpadded = stored.unpadded(
                warm[0],
                cold[0],
                2 * (settings.largestSlip() / recording.decimation().factor() + 1));
        unpadded.ifPresent(unused -> findings.remark(Warning.PADDED_RECORDS, detector));
        Records records = unpadded.orElse(stored);
        return recording.bandPassed()
                ? alive(Alias.find(readout, records, warm, cold)).flatMap(alias -> decimated(readout, records, alias))
                : alive(CentreBurst.find(records, warm, cold)).flatMap(burst -> fullRate(readout, records, burst));
    }

    private <T> Optional<T> alive(Optional<T> burst) {
        if (burst.isEmpty()) {
            findings.add(SweepState.DEAD);
        }
        return burst;
    }

    private Optional<FrontEnd> fullRate(Readout readout, Records records, CentreBurst burst) {
        int after = records.length() - 1 - burst.sample();
        return sides(readout, burst.sample(), after, Records.FADE).map(sides -> {
            if (!sides.single()) {
                return new FullRateFrontEnd(readout, sides, records, burst);
            }
            int half = Math.min(
                    Math.max(burst.sample(), after),
                    readout.sampling().length() / 2 + settings.largestSlip() + 2 * OneSidedWindow.REACH);
            return new FullRateFrontEnd(
                    readout,
                    sides,
                    records.mirrored(burst.sample(), half),
                    new CentreBurst(half, burst.around(), burst.height(), burst.step()));
        });
    }

    private Optional<FrontEnd> decimated(Readout readout, Records records, Alias alias) {
        Recording.Decimation decimation = recording.decimation();
        int factor = decimation.factor();
        int samples = factor * records.length() / (decimation.complex() ? 2 : 1);
        if (alias.conjugate()) {
            findings.remark(Warning.CONJUGATE_RECORDS, readout.detector());
        }
        // Each kept sample stands for half its cell on either side.
        return sides(readout, alias.burst() + factor / 2, samples - 1 - alias.burst() - factor / 2, factor)
                .map(sides -> new DecimatedFrontEnd(readout, sides, records, alias));
    }

    /** For records with so many samples before and after their burst, of which the last few cannot be used; empty if the window does not fit. */
    private Optional<Sides> sides(Readout readout, int before, int after, int unusable) {
        int length = readout.sampling().length();
        int overhang =
                recording.bandPassed() ? TOLERATED_OVERHANG : before + after + 1 >= length ? TOLERATED_OVERHANG : -1;
        int near = Math.min(before, after);
        int far = Math.max(before, after);
        int reach = near - unusable - settings.largestSlip();
        if (near + 1 + overhang >= length / 2 && overhang > 0) {
            return Optional.of(Sides.DOUBLE);
        }
        if (2 * far + 1 >= length && reach >= Sides.LEAST_REACH) {
            return Optional.of(new Sides(before < after ? reach : -reach, false));
        }
        findings.offCentre(
                readout.detector(),
                2 * far + 1 >= length
                        ? InputException.of(
                                "zero path difference is at sample {} of {}, and a single-sided record needs {} samples on its short side to give the phase. Upload more of that side, or lower orbit.largest_slip.",
                                before,
                                before + after + 1,
                                Sides.LEAST_REACH + near - reach)
                        : InputException.of(
                                "a step of {} cm⁻¹ with a {} µm laser needs {} samples on one side of zero path difference at least, and the interferograms have {} without any padding. If they are decimated, give the attribute decimation. Otherwise check laser_wavelength_um, upload whole records, or set step_cm to {} or more.",
                                settings.wide().step(),
                                recording.granule().laserMicrons(),
                                length / 2,
                                far,
                                Text.digits(1.01 / (2 * far * readout.sampling().spacing()), 3)));
        return Optional.empty();
    }

    /** The path between samples is the laser's wavelength times cos θ (Eq. 8 of Guo et al.), and must be fine enough for the band. */
    private Sampling sampling(int detector, int sweep) {
        Granule granule = recording.granule();
        Sampling sampling =
                new Sampling(settings.wide(), 1e-4 * granule.laserMicrons() * granule.cosTheta()[sweep][detector]);
        if (settings.wide().last() * sampling.spacing() >= 0.5) {
            throw InputException.of(
                    "the interferograms are undersampled: one sample every {} µm resolves up to {} cm⁻¹, and the band reaches {} cm⁻¹. If they were band-passed and decimated, give the step before that as laser_wavelength_um, and the factor as the attribute decimation. Otherwise check laser_wavelength_um and band.",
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
}
