package radcal.core.nonlinearity;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The calibration views of one detector and sweep, in step with each other, and a few other views that tell how. */
final class SweepViews {
    private static final int PROBES = 3;

    /** Where every scan must be aligned, more scenes are asked, so that some differ from both sources. */
    private static final int MORE_PROBES = 8;

    private static final int MOST_ASKED = 32;

    final Granule granule;
    final Sources sources;
    final SweepReader reader;
    List<Reading> hots;
    List<Reading> colds;
    Jitter jitter;

    /** Whether all cold views were whole samples out of step, by a fault. */
    final boolean slipped;

    private final int[] others;
    private List<Reading> probes = List.of();

    /** Whether the calibration views have been linearised, so that another calibration must read them anew. */
    private boolean spent;

    private SweepViews(
            Granule granule,
            Sources sources,
            SweepReader reader,
            List<Reading> hots,
            List<Reading> colds,
            int[] others) {
        this.granule = granule;
        this.sources = sources;
        this.reader = reader;
        this.hots = hots;
        this.others = others;
        jitter = Jitter.within(List.of(Reading.best(hots), Reading.best(colds)), granule, reader.sampling);
        readProbes(reader.settings.freeRunning() || jitter.samples() > 0);
        boolean unknown = hots.size() + colds.size() == 2 && !reader.settings.freeRunning();
        int slip = new Alignment(reader, unknown ? new Jitter(Jitter.SOUGHT, reader.sampling) : jitter)
                .coldSlip(Reading.best(hots), Reading.best(colds), probes, sources);
        this.colds = slip == 0 ? colds : reader.reread(colds, slip);
        slipped = !jitter.explains(slip) && !reader.settings.freeRunning();
    }

    /** Reads the views with some indices; empty if a source has none with numbers. */
    static Optional<SweepViews> read(
            Granule granule, Sources sources, SweepReader reader, int[] hot, int[] cold, int[] others) {
        Alignment alignment = new Alignment(reader);
        List<Reading> hots = alignment.group(hot);
        List<Reading> colds = alignment.group(cold);
        return Reading.best(hots).isEmpty() || Reading.best(colds).isEmpty()
                ? Optional.empty()
                : Optional.of(new SweepViews(granule, sources, reader, hots, colds, others));
    }

    private void readProbes(boolean more) {
        int count = Math.min(more ? MORE_PROBES : PROBES, others.length);
        if (count == probes.size()) {
            return;
        }
        probes = new ArrayList<>();
        for (int p = 0; p < count; p++) {
            probes.add(reader.calibration(others[(2 * p + 1) * others.length / (2 * count)], 0));
        }
    }

    /** A calibration in one mode, with the views as they are aligned so far. */
    SweepCalibration calibration(@Nullable Terms terms, Mode mode) {
        if (spent) {
            hots = reader.reread(hots, 0);
            colds = reader.reread(colds, 0);
        }
        spent = true;
        return new SweepCalibration(this, terms, mode);
    }

    /** The same after aligning the two sources with each other, which takes linear views. It is called once. */
    SweepCalibration aligned(@Nullable Terms terms, Mode mode) {
        SweepCalibration first = calibration(terms, mode);
        if (first.levels.state != Survey.State.LIVE) {
            return first;
        }
        if (jitter.samples() == 0) {
            jitter = Jitter.among(first.linear(probes), first.references, reader.sampling);
            if (jitter.samples() == 0) {
                return first;
            }
            readProbes(true);
        }
        List<Reading> good = Reading.best(colds);
        double from = good.get(0).time;
        double span = good.get(good.size() - 1).time - from;
        boolean lasting = Drift.lasting(good, reader.settings);
        DoubleUnaryOperator delay = jitter.between(
                first.linear(probes),
                first.references,
                time -> lasting ? Math.max(-1, Math.min(1, 2 * (time - from) / span - 1)) : 0);
        colds.forEach(cold -> cold.delay += delay.applyAsDouble(cold.time));
        return calibration(terms, mode);
    }

    /**
     * What the artefacts of the granule's own clean views say, by the last calibration made.
     *
     * @param thorough whether to ask all views that are worth it, or as few as will show a gross change
     * @param own whether a view, by index, belongs to the granule
     */
    Optional<Evidence> evidence(SweepCalibration calibration, Mu start, boolean thorough, IntPredicate own) {
        if (thorough) {
            readProbes(true);
        }
        List<Reading> warm = new ArrayList<>(Reading.without(hots, Reading.UNFIT));
        warm.removeIf(view -> !own.test(view.view));
        int count = Math.min(warm.size(), thorough ? MOST_ASKED : PROBES);
        List<Reading> asked = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            asked.add(warm.get(i * warm.size() / count));
        }
        return calibration.evidence(
                asked, thorough || asked.isEmpty() ? Reading.without(probes, Reading.FAULTY) : List.of(), start);
    }

    /** A reading's flags. Where zero path difference jitters across samples, a small slip is no fault. */
    int flags(Reading reading) {
        return jitter.explains(reading.slip) ? reading.flags & ~Quality.FRINGE_SLIP.mask() : reading.flags;
    }
}
