package radcal.core.internal.interferometer.model;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.internal.interferometer.scan.CentreBurst;
import radcal.core.internal.interferometer.scan.FrontEnd;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;

/** How a granule's sweeps fared, gathered from all threads: the grounds for refusing it, and the remarks on it. */
public final class Findings {
    /** One side of a record is this many times the other when it is single-sided. */
    private static final int LOPSIDED = 3;

    private final Granule granule;
    private final Settings settings;
    private final Map<State, Integer> states = new EnumMap<>(State.class);
    private final Map<Remark, SortedSet<Integer>> remarks = new EnumMap<>(Remark.class);
    private final SortedMap<Integer, InputException> misfits = new TreeMap<>();

    /** What became of one detector's sweep. */
    public enum State {
        LIVE,
        DEAD,
        SWAPPED,
        OFF_CENTRE,
        OUT_OF_BAND
    }

    /** What a user should know about some detectors, whose names fill the gap. */
    public enum Remark {
        FALLING("The counts of {} fall as the flux rises, so a1 is negative."),
        COLD_STRONGER(
                "The cold views of {} have a stronger burst than the blackbody's. That is so where the instrument's own emission opposes the source's, and also where the two are swapped in view_type and the counts fall. Set interferometer.polarity to confirm it."),
        UNCLEAR_POLARITY(
                "The burst of {} swings about as far both ways, so the sign of the estimated DC level is a guess. Set interferometer.polarity to rising or falling."),
        OPPOSED(
                "The artefact below the band shows that the counts of {} go the other way than dc_level or interferometer.polarity says, so the correction may be wrong by tenths of a kelvin. dc_level must be what the interferogram's own counts would add, whichever way the burst points."),
        EXPANDS(
                "The μ of {} is negative: the response grows with the flux, where a detector can only lose it. An amplifier may do that by a little. Otherwise check the sources' temperatures and the sign of an imported μ."),
        NO_ARTEFACT(
                "The records of {} have no measurable spectrum below the band, so the mode classical has nothing to go on, and they are left uncorrected. The detector may be linear, or a filter may have removed the artefact. Use a mode that takes μ from a campaign."),
        CLASSICAL_EXPANDS(
                "The classical term of {} has an impossible sign, as if the response grew with the flux, so it is not applied. Check interferometer.polarity and the sign of dc_level."),
        WEAK_DC(
                "The DC level of {} changes by less than the burst does, which no interferometer allows. Give dc_level in the interferogram's counts, or the correction is too small."),
        IDEAL_MODULATION(
                "The DC level of {} is estimated for a modulation efficiency of 1, which no interferometer reaches, so it is a lower bound. Set modulation_efficiency if you know it."),
        WIDER_BAND(
                "Part of the signal of {} lies outside wide_cm. The non-linearity answers to all of it, so widen wide_cm to all that the detector sees."),
        NOT_CLOSED("The quadratic does not describe the sources for {}, so no μ is published there."),
        UNDETERMINED("The points of {} leave μ too uncertain to use, so none is published there."),
        FAR_IN_TIME(
                "Some scenes of {} have no good calibration view within orbit.window_s, so the nearest ones serve. The stated uncertainty does not include the drift since."),
        EXTRAPOLATED(
                "Some scenes of {} lie far outside the two sources, which magnifies their errors and any drift between the views. The stated uncertainty has the former, and not the drift.");

        private final String pattern;

        Remark(String pattern) {
            this.pattern = pattern;
        }
    }

    public Findings(Granule granule, Settings settings) {
        this.granule = granule;
        this.settings = settings;
    }

    /** The reader of a detector's sweep, both by index; if there is none, the reason is noted. */
    public Optional<FrontEnd> open(int detector, int sweep, int[] warm, int[] cold, Interferogram buffer) {
        Sampling sampling = FrontEnd.sampling(granule, settings, detector, sweep);
        CentreBurst burst =
                CentreBurst.find(granule, detector, warm, cold, buffer).orElse(null);
        if (burst == null) {
            add(State.DEAD);
        } else if (!burst.fits(sampling.length(), granule.samples())) {
            offCentre(detector, misfit(burst, sampling));
        } else {
            return Optional.of(new FrontEnd(granule, settings, detector, sampling, burst, buffer));
        }
        return Optional.empty();
    }

    private InputException misfit(CentreBurst burst, Sampling sampling) {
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

    private synchronized void offCentre(int detector, InputException cause) {
        misfits.putIfAbsent(detector, cause);
        add(State.OFF_CENTRE);
    }

    public synchronized void add(State state) {
        states.merge(state, 1, Integer::sum);
    }

    /** Notes a remark on a detector, by index. */
    public synchronized void remark(Remark remark, int detector) {
        remarks.computeIfAbsent(remark, unused -> new TreeSet<>()).add(granule.detectors()[detector]);
    }

    private boolean outnumbersLive(State state) {
        return states.getOrDefault(state, 0) > states.getOrDefault(State.LIVE, 0);
    }

    /** Refuses a granule in which no sweep is live, or most are impossible. */
    public synchronized void check() {
        if (outnumbersLive(State.SWAPPED)) {
            throw InputException.of(
                    "the cold views are brighter than the warm ones, so the two look swapped. In view_type, 1 is cold and 2 or 3 a blackbody. If they are right, set interferometer.polarity to the way the counts go as the flux rises: rising or falling.");
        }
        if (outnumbersLive(State.OFF_CENTRE)) {
            throw misfits.values().iterator().next();
        }
        if (outnumbersLive(State.OUT_OF_BAND)) {
            throw InputException.of(
                    "the blackbody's signal lies outside the band's {} to {} cm⁻¹. If the records are decimated or undersampled, that is not supported. Otherwise check band and laser_wavelength_um, which is the path between two samples.",
                    settings.wide().wavenumber(0),
                    settings.wide().last());
        }
        if (!states.containsKey(State.LIVE)) {
            throw InputException.of(
                    "no detector shows a centre burst between its warm and cold views. Check view_type, and that interferogram holds the counts.");
        }
    }

    /** The remarks, as sentences. */
    public synchronized List<String> remarks() {
        return remarks.entrySet().stream()
                .map(remark -> Text.of(remark.getKey().pattern, Text.named("detector", remark.getValue())))
                .toList();
    }
}
