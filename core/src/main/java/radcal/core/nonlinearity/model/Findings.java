package radcal.core.nonlinearity.model;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import radcal.core.InputException;
import radcal.core.Notice;
import radcal.core.Warning;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Settings;

/** How a granule's sweeps fared, gathered from all threads: the grounds for refusing it, and the remarks on it. */
public final class Findings {

    private final Granule granule;
    private final Settings settings;
    private final Map<SweepState, Integer> states = new EnumMap<>(SweepState.class);
    private final Map<Warning, SortedSet<Integer>> remarks = new EnumMap<>(Warning.class);
    private final SortedMap<Integer, InputException> misfits = new TreeMap<>();

    public Findings(Granule granule, Settings settings) {
        this.granule = granule;
        this.settings = settings;
    }

    /** Notes why a detector's sweep, by index, does not fit the transform. */
    public synchronized void offCentre(int detector, InputException cause) {
        misfits.putIfAbsent(detector, cause);
        add(SweepState.OFF_CENTRE);
    }

    public synchronized void add(SweepState state) {
        states.merge(state, 1, Integer::sum);
    }

    /** Notes a remark on a detector, by index. */
    public synchronized void remark(Warning remark, int detector) {
        remarks.computeIfAbsent(remark, unused -> new TreeSet<>()).add(granule.detectors()[detector]);
    }

    private boolean outnumbersLive(SweepState state) {
        return states.getOrDefault(state, 0) > states.getOrDefault(SweepState.LIVE, 0);
    }

    /** Refuses a granule in which no sweep is live, or most are impossible. */
    public synchronized void check() {
        if (outnumbersLive(SweepState.SWAPPED)) {
            throw InputException.of(
                    "the cold views are brighter than the warm ones, so the two look swapped. In view_type, 1 is cold and 2 or 3 a blackbody. If they are right, set interferometer.polarity to the way the counts go as the flux rises: rising or falling.");
        }
        if (outnumbersLive(SweepState.OFF_CENTRE)) {
            throw misfits.values().iterator().next();
        }
        if (outnumbersLive(SweepState.OUT_OF_BAND)) {
            throw InputException.of(
                    "the blackbody's signal lies outside the band's {} to {} cm⁻¹. If the records are decimated, give the attribute decimation. Otherwise check band and laser_wavelength_um, which is the path between two samples.",
                    settings.wide().wavenumber(0),
                    settings.wide().last());
        }
        if (!states.containsKey(SweepState.LIVE)) {
            throw InputException.of(
                    "no detector shows a centre burst between its warm and cold views. Check view_type, and that interferogram holds the counts.");
        }
    }

    public synchronized List<Notice> notices() {
        return remarks.entrySet().stream()
                .map(remark -> remark.getKey().on(remark.getValue()))
                .toList();
    }
}
