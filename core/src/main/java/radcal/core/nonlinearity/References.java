package radcal.core.nonlinearity;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two-point calibration of a sweep for any time, from its linearised calibration views. */
final class References {
    private final List<Reading> allHots;
    private final List<Reading> allColds;
    private final List<Reading> hots;
    private final List<Reading> colds;
    private final Sources sources;
    private final SweepReader reader;
    private final Noise noise;
    private Drift hot;
    private Drift cold;
    private double hotLever;
    private double coldLever;
    private @Nullable TwoPoint current;

    References(List<Reading> allHots, List<Reading> allColds, Sources sources, SweepReader reader) {
        this.allHots = allHots;
        this.allColds = allColds;
        this.sources = sources;
        this.reader = reader;
        hots = Reading.best(allHots);
        colds = Reading.best(allColds);
        noise = Noise.of(hots, colds, reader);
        hot = new Drift(allHots, sources, reader.settings);
        cold = new Drift(allColds, sources, reader.settings);
    }

    TwoPoint at(double time) {
        Drift nearHot = window(hot, Drift.near(allHots, hots, time, reader.settings));
        Drift nearCold = window(cold, Drift.near(allColds, colds, time, reader.settings));
        return use(nearHot, nearHot.lever(time), nearCold, nearCold.lever(time));
    }

    /** Against the mean of all views. */
    TwoPoint overall() {
        return use(window(hot, allHots), 0, window(cold, allColds), 0);
    }

    private Drift window(Drift last, List<Reading> views) {
        return views.equals(last.views) ? last : new Drift(views, sources, reader.settings);
    }

    private TwoPoint use(Drift ofHot, double forHot, Drift ofCold, double forCold) {
        if (current == null
                || !ofHot.equals(hot)
                || !ofCold.equals(cold)
                || forHot != hotLever
                || forCold != coldLever) {
            hot = ofHot;
            cold = ofCold;
            hotLever = forHot;
            coldLever = forCold;
            current = new TwoPoint(hot.at(forHot), cold.at(forCold), noise, reader);
        }
        return current;
    }

    /** Whether the last calibration left out a faulty view. */
    boolean dropsAny() {
        return hot.dropsAny() || cold.dropsAny();
    }

    /** The seconds by which a time lies outside the views of the last calibration. */
    double beyond(double time) {
        return Math.max(hot.beyond(time), cold.beyond(time));
    }
}
