package radcal.core.nonlinearity.campaign;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.linearity.InBandAmplitude;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.model.SourceRadiance;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.radiometry.Planck;

/**
 * Takes the drift of the gain and of the optics out of one sweep of a campaign. Each view is held against the cold and the internal views
 * of its own time, and is given as it would have been with the mean of all of those.
 */
final class ChamberDrift {
    /** What is assumed of a drift that no view shows, as standard uncertainties: so much in an hour, and no more than so much in all. */
    private static final double GAIN_AN_HOUR = 0.001;

    private static final double MOST_GAIN = 0.012;
    private static final double KELVIN_AN_HOUR = 0.05;
    private static final double MOST_KELVIN = 0.6;
    private static final double OPTICS_KELVIN = 290;

    private final Settings settings;
    private final Sources sources;
    private final InBandAmplitude amplitude;
    private final Track cold;
    private final Optional<Track> internal;
    private final double noiseOfAmplitude;
    private final boolean steady;
    private final double hours;
    private final double middle;

    /** A source at one time, or on average. */
    record Seen(RawScan scan, SourceRadiance source) {}

    /** A view with its drift taken out, and what a drift that no view shows would do to it, as shares: of the gain to its own signal and to the cold view's, and of the optics to the latter. */
    record Steadied(Seen seen, double ownDoubt, double coldDoubt, double opticsDoubt) {}

    /** One source's mean, and that of each group of its views, by time. */
    private record Track(Seen mean, NavigableMap<Double, Seen> groups) {
        static Track of(List<RawScan> views, Sources sources) {
            NavigableMap<Double, Seen> groups = new TreeMap<>();
            ViewTimes.groups(views).forEach(group -> groups.put(ViewTimes.middle(group), seen(group, sources)));
            return new Track(seen(views, sources), groups);
        }

        /** Between the two groups round a time. */
        Seen at(double time) {
            Map.Entry<Double, Seen> before = requireNonNull(groups.floorEntry(Math.max(time, groups.firstKey())));
            Map.Entry<Double, Seen> after = groups.higherEntry(before.getKey());
            if (after == null || time <= before.getKey()) {
                return before.getValue();
            }
            double late = (time - before.getKey()) / (after.getKey() - before.getKey());
            SourceRadiance source = SourceRadiance.zero(mean.source.radiance().length);
            source.add(before.getValue().source, (float) (1 - late));
            source.add(after.getValue().source, (float) late);
            return new Seen(
                    RawScan.sum(List.of(before.getValue().scan, after.getValue().scan), 1 - late, late), source);
        }

        /** The hours by which a time lies outside the groups, with their sign. */
        double beyond(double time) {
            return (time - Math.max(groups.firstKey(), Math.min(groups.lastKey(), time))) / 3600;
        }
    }

    /** From clean views that are in step with each other; those of each source in order of time. There may be no internal ones. */
    ChamberDrift(List<RawScan> colds, List<RawScan> internals, List<RawScan> warm, Sources sources, FrontEnd frontEnd) {
        this.sources = sources;
        settings = frontEnd.settings();
        cold = Track.of(colds, sources);
        internal = Optional.of(internals).filter(views -> !views.isEmpty()).map(views -> Track.of(views, sources));
        amplitude = new InBandAmplitude(
                internal.map(track -> track.mean.scan).orElse(warm.get(warm.size() - 1)),
                cold.mean.scan,
                frontEnd.sampling(),
                settings.valid(),
                1);
        noiseOfAmplitude =
                Math.sqrt(2 * frontEnd.sampling().cycles() * settings.valid().count());
        steady = isSteady(cold) && internal.map(this::isSteady).orElse(true);
        DoubleSummaryStatistics times = warm.stream().mapToDouble(RawScan::time).summaryStatistics();
        hours = (times.getMax() - times.getMin()) / 3600;
        middle = (times.getMax() + times.getMin()) / 2;
    }

    /** The mean of some views, with its noise. */
    static Seen seen(List<RawScan> views, Sources sources) {
        RawScan mean = RawScan.mean(views);
        return new Seen(mean.withNoise(mean.noise() / Math.sqrt(views.size())), sources.mean(views));
    }

    Seen cold() {
        return cold.mean;
    }

    Optional<Seen> internal() {
        return internal.map(Track::mean);
    }

    /** Whether noise explains how its groups differ. Their mean then serves, which has less noise. */
    private boolean isSteady(Track track) {
        double squares = track.groups.values().stream()
                .mapToDouble(group -> Math.pow(signal(group, track.mean) / (noiseOfAmplitude * group.scan.noise()), 2))
                .sum();
        int freedom = track.groups.size() - 1;
        return freedom == 0 || squares <= freedom + 4 * Math.sqrt(2.0 * freedom);
    }

    private double signal(Seen upper, Seen lower) {
        return amplitude.of(upper.scan.spectrum()) - amplitude.of(lower.scan.spectrum());
    }

    /** The counts for a unit of radiance between two sources. */
    private double gain(Seen upper, Seen lower) {
        double radiance = 0;
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            radiance += upper.source.radiance()[k] - lower.source.radiance()[k];
        }
        return signal(upper, lower) / radiance;
    }

    /** The gain at a time, over the mean one. */
    private double gain(double time) {
        return steady
                ? 1
                : internal.filter(track -> track.groups.size() > 1)
                        .map(track -> gain(track.at(time), cold.at(time)) / gain(track.mean, cold.mean))
                        .orElse(1.0);
    }

    /** The mean of one source's views, in order of time, with each group's own drift taken out. */
    Steadied steadied(List<RawScan> views) {
        List<RawScan> scans = new ArrayList<>();
        List<Double> shares = new ArrayList<>();
        SourceRadiance source = SourceRadiance.zero(cold.mean.source.radiance().length);
        for (List<RawScan> group : ViewTimes.groups(views)) {
            double time = ViewTimes.middle(group);
            Seen own = seen(group, sources);
            Seen below = steady ? cold.mean : cold.at(time);
            float share = (float) group.size() / views.size();
            double gain = gain(time);
            // The gain has the noise of an internal and a cold group.
            scans.add(
                    steady
                            ? own.scan
                            : RawScan.sum(List.of(own.scan, below.scan, cold.mean.scan), 1 / gain, -1 / gain, 1)
                                    .withNoise(Math.hypot(own.scan.noise(), Math.sqrt(2) * below.scan.noise())));
            shares.add((double) share);
            source.add(own.source, share);
            for (int k = 0; k < source.radiance().length; k++) {
                source.radiance()[k] +=
                        share * (cold.mean.source.radiance()[k] - below.source.radiance()[k]);
            }
        }
        double time = ViewTimes.middle(views);
        double wavenumber = LabFit.middle(settings);
        return new Steadied(
                new Seen(
                        RawScan.sum(
                                scans,
                                shares.stream().mapToDouble(share -> share).toArray()),
                        source),
                gainDoubt(time),
                gainDoubt(time - 3600 * cold.beyond(time)),
                Math.min(KELVIN_AN_HOUR, MOST_KELVIN / hours)
                        * cold.beyond(time)
                        * Planck.slope(wavenumber, OPTICS_KELVIN)
                        / Planck.radiance(wavenumber, OPTICS_KELVIN));
    }

    private double gainDoubt(double time) {
        return gainRate() * internal.map(track -> track.beyond(time)).orElse((time - middle) / 3600);
    }

    /** The drift of the gain in an hour that may have gone unseen. Cold views that show the optics' own emission set a bound on it. */
    private double gainRate() {
        Seen first = cold.groups.firstEntry().getValue();
        double seen =
                Math.hypot(signal(cold.groups.lastEntry().getValue(), first), 2 * noiseOfAmplitude * first.scan.noise())
                        / Math.abs(amplitude.of(first.scan.spectrum()))
                        / ((cold.groups.lastKey() - cold.groups.firstKey()) / 3600);
        double assumed = Math.min(GAIN_AN_HOUR, MOST_GAIN / hours);
        return seen < assumed ? seen : assumed;
    }

    /** A view at the mean gain, whose artefacts are as it gave them. */
    RawScan scaled(RawScan scan) {
        double gain = gain(scan.time());
        RawScan below = (steady ? cold.mean : cold.at(scan.time())).scan;
        RawScan moved = RawScan.sum(List.of(scan, below, cold.mean.scan), 1 / gain, -1 / gain, 1);
        double[] centre =
                Arrays.stream(scan.centre()).map(count -> count / gain).toArray();
        return new RawScan(
                scan.view(),
                scan.time(),
                scan.slip(),
                scan.delay(),
                scan.flags(),
                moved.level(),
                scan.noise(),
                moved.spectrum(),
                centre);
    }
}
