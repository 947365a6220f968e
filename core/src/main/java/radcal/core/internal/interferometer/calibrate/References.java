package radcal.core.internal.interferometer.calibrate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import radcal.core.internal.interferometer.align.NoiseSpectrum;
import radcal.core.internal.interferometer.model.Reading;
import radcal.core.internal.interferometer.model.Sources;
import radcal.core.internal.interferometer.scan.FrontEnd;

/** The two-point calibration of a sweep for any time, from its linearised calibration views. */
public final class References {
    private final List<Reading> allHots;
    private final List<Reading> allColds;
    private final List<Reading> hots;
    private final List<Reading> colds;
    private final Sources sources;
    private final FrontEnd reader;
    private final NoiseSpectrum noise;
    private ReferenceTrend hot;
    private ReferenceTrend cold;
    private double hotLever;
    private double coldLever;
    private @Nullable TwoPointCalibration current;

    public References(List<Reading> allHots, List<Reading> allColds, Sources sources, FrontEnd reader) {
        this.allHots = allHots;
        this.allColds = allColds;
        this.sources = sources;
        this.reader = reader;
        hots = Reading.best(allHots);
        colds = Reading.best(allColds);
        noise = NoiseSpectrum.of(hots, colds, reader);
        hot = new ReferenceTrend(allHots, sources, reader.settings);
        cold = new ReferenceTrend(allColds, sources, reader.settings);
    }

    public TwoPointCalibration at(double time) {
        ReferenceTrend nearHot = window(hot, ReferenceTrend.near(allHots, hots, time, reader.settings));
        ReferenceTrend nearCold = window(cold, ReferenceTrend.near(allColds, colds, time, reader.settings));
        return use(nearHot, nearHot.lever(time), nearCold, nearCold.lever(time));
    }

    /** Against the mean of all views. */
    public TwoPointCalibration overall() {
        return use(window(hot, allHots), 0, window(cold, allColds), 0);
    }

    private ReferenceTrend window(ReferenceTrend last, List<Reading> views) {
        return views.equals(last.views) ? last : new ReferenceTrend(views, sources, reader.settings);
    }

    private TwoPointCalibration use(ReferenceTrend ofHot, double forHot, ReferenceTrend ofCold, double forCold) {
        if (current == null
                || !ofHot.equals(hot)
                || !ofCold.equals(cold)
                || forHot != hotLever
                || forCold != coldLever) {
            hot = ofHot;
            cold = ofCold;
            hotLever = forHot;
            coldLever = forCold;
            current = new TwoPointCalibration(hot.at(forHot), cold.at(forCold), noise, reader);
        }
        return current;
    }

    /** Whether the last calibration left out a faulty view. */
    public boolean dropsAny() {
        return hot.dropsAny() || cold.dropsAny();
    }

    /** The seconds by which a time lies outside the views of the last calibration. */
    public double beyond(double time) {
        return Math.max(hot.beyond(time), cold.beyond(time));
    }
}
