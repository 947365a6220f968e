package radcal.core.nonlinearity.calibrate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.align.NoiseSpectrum;
import radcal.core.nonlinearity.model.LinearScan;
import radcal.core.nonlinearity.model.Sources;
import radcal.core.nonlinearity.model.ViewTimes;
import radcal.core.spectrum.Spectrum;

/**
 * The smoothing that the calibration views choose by predicting each other. Each group of views is left out in turn, and the smoothing
 * with the least noise wins among those that predict its signal, as the mean over the band, within that noise.
 *
 * @param hotMisfit what the smoothing still misses of the hot source beyond noise, as a share of the distance between the two sources
 * @param coldMisfit the same of the cold source
 */
record WindowChoice(Smoothing smoothing, double hotMisfit, double coldMisfit) {
    static final WindowChoice STEADY = new WindowChoice(Smoothing.LONGEST, 0, 0);

    /** A miss of this share of the blackbody's signal is under 0.02 K even in a cold mid-wave scene. */
    private static final double HARMLESS = 1e-5;

    private static final int MOST_LEFT_OUT = 24;
    /** Leaving a group out doubles the gap, in which a short smoothing misses at least twice what it misses at a scene. */
    private static final double IN_HALF_THE_GAP = 0.5;

    /** Summed squares of the misses and of their noise. */
    private record Score(double missed, double noise, int count) {
        Score plus(Score other) {
            return new Score(missed + other.missed, noise + other.noise, count + other.count);
        }

        /** By how much a sum of so many squares scatters, as a share of it. */
        double scatter() {
            return Math.sqrt(2.0 / count);
        }

        double beyondNoise() {
            return count == 0 ? 0 : Math.sqrt(Math.max(0, missed - noise * (1 + 2 * scatter())) / count);
        }
    }

    /** One source's groups, with each view's signal less what its source's radiance explains, and the variance of that. */
    private record Series(
            List<LinearScan> views, List<List<LinearScan>> groups, Map<Integer, Double> signals, double variance) {
        double mean(List<LinearScan> some, ToDoubleFunction<LinearScan> weight) {
            double sum = 0;
            for (LinearScan view : some) {
                sum += weight.applyAsDouble(view) * signals.getOrDefault(view.view(), 0.0);
            }
            return sum;
        }

        Score score(Smoothing smoothing, Settings settings) {
            Score score = new Score(0, 0, 0);
            for (int out = 1; out + 1 < groups.size(); out += 1 + groups.size() / MOST_LEFT_OUT) {
                List<LinearScan> own = groups.get(out);
                double time = ViewTimes.middle(own);
                if (Math.max(time - ViewTimes.middle(groups.get(out - 1)), ViewTimes.middle(groups.get(out + 1)) - time)
                        <= settings.windowSeconds()) {
                    List<List<LinearScan>> others = new ArrayList<>(groups);
                    others.remove(out);
                    Smoothing.Span span = smoothing.around(time, others, settings);
                    List<LinearScan> near = span.of(views).stream()
                            .filter(view -> view.time() < own.get(0).time()
                                    || view.time() > own.get(own.size() - 1).time())
                            .toList();
                    TimeBasis basis = new TimeBasis(near, span.degree());
                    double miss = mean(own, view -> 1.0 / own.size());
                    for (int k = 0; k <= basis.degree(); k++) {
                        int term = k;
                        miss -= basis.at(k, time - basis.middle())
                                * mean(near, view -> basis.weight(term, view.time()));
                    }
                    score = score.plus(new Score(
                            miss * miss, variance * (1.0 / own.size() + basis.variance(time - basis.middle())), 1));
                }
            }
            return score;
        }
    }

    /** From the good views of both sources, in order of time. */
    static WindowChoice of(
            List<LinearScan> hots, List<LinearScan> colds, Sources sources, NoiseSpectrum noise, Settings settings) {
        if (ViewTimes.groups(hots).size() < 3 && ViewTimes.groups(colds).size() < 3) {
            return STEADY;
        }
        Spectrum span = Spectrum.zero(settings.wide().count());
        span.add(hots.get(hots.size() / 2).spectrum(), 1);
        span.add(colds.get(colds.size() / 2).spectrum(), -1);
        float[] distance =
                sources.of(hots.get(hots.size() / 2).view()).radiance().clone();
        float[] lower = sources.of(colds.get(colds.size() / 2).view()).radiance();
        for (int k = 0; k < distance.length; k++) {
            distance[k] -= lower[k];
        }
        Series hot = series(hots, noise.hot(), span, distance, sources, settings);
        Series cold = series(colds, noise.cold(), span, distance, sources, settings);
        Map<Smoothing, Score> scores = new LinkedHashMap<>();
        for (Smoothing smoothing : Smoothing.ALL) {
            Score score = hot.score(smoothing, settings).plus(cold.score(smoothing, settings));
            scores.put(smoothing, score);
            if (score.count == 0
                    || score.missed <= score.noise * (1 + 4 * score.scatter()) + score.count * HARMLESS * HARMLESS) {
                break;
            }
        }
        // Views that scatter more than their noise says fit no smoothing, and then need the longest that is nearly as
        // good as any.
        double least = scores.values().stream().mapToDouble(Score::missed).min().orElseThrow();
        Smoothing chosen = scores.entrySet().stream()
                .filter(one -> !(one.getValue().missed
                        > least * (1 + 2 * one.getValue().scatter())))
                .findFirst()
                .orElseThrow()
                .getKey();
        double share = chosen.groups() <= 2 ? IN_HALF_THE_GAP : 1;
        return new WindowChoice(
                chosen,
                share * hot.score(chosen, settings).beyondNoise(),
                share * cold.score(chosen, settings).beyondNoise());
    }

    private static Series series(
            List<LinearScan> views,
            float[] noise,
            Spectrum span,
            float[] distance,
            Sources sources,
            Settings settings) {
        double power = 0;
        double variance = 0;
        float[] byRadiance = new float[distance.length];
        for (int k = settings.firstValid(); k < settings.endValid(); k++) {
            power += span.power(k);
            variance += span.power(k) * noise[k];
            byRadiance[k] = (float) (span.power(k) / distance[k]);
        }
        Map<Integer, Double> signals = new HashMap<>();
        for (LinearScan view : views) {
            float[] radiance = sources.of(view.view()).radiance();
            double sum = 0;
            for (int k = settings.firstValid(); k < settings.endValid(); k++) {
                sum += view.spectrum().re()[k] * span.re()[k]
                        + view.spectrum().im()[k] * span.im()[k]
                        - radiance[k] * byRadiance[k];
            }
            signals.put(view.view(), sum / power);
        }
        return new Series(views, ViewTimes.groups(views), signals, variance / (power * power));
    }

    /** What is missed of a scene at some place between the cold source, at 0, and the hot one. The optics move both alike, so the two add. */
    double misfit(double ratio) {
        return Math.abs(ratio) * hotMisfit + Math.abs(1 - ratio) * coldMisfit;
    }
}
