package radcal.core.monitoring;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Looks for a step among a tail's newest points, against every error model that the points allow. */
final class StepSearch {
    /** A step is sought up to so many points back. */
    private static final int REACH = 30;

    /** On top of a slope, only so many. Further back, a slope and a step together can mimic any slow swell. */
    private static final int SLOPED_REACH = 10;

    /** The shares of the variance that may be weather. */
    private static final double[] WEATHER = {0, 0.4, 0.7, 0.9, 0.98};

    /** An onset within this much of the best one's −2 ln L cannot be ruled out. */
    private static final double PLAUSIBLE_ONSET = 11;

    /** A step must beat every ramp by this much, or it may be the start of a drift. */
    private static final double OVER_RAMP = 2;

    /** A ramp over fewer points is a step. */
    private static final int LEAST_RAMP = 5;

    /** The points after a step may scatter this many times as far as the usual ones. Cloud scatters them further. */
    private static final double COHERENT = 2.5;

    /** Outliers are frequent when there is one in so many points. */
    private static final int CLOUDY = 30;

    /** A step must surely have this share of the least size. */
    private static final double SURELY = 0.85;

    private final Tail tail;
    private final Rule rule;
    private final int first;
    private final int last;

    /** A change of level, with the level before it. */
    record Step(Onset onset, double baseline, double size) {}

    /** The best step under one error model. */
    private record Candidate(GeneralisedLeastSquares model, int at, boolean sloped, GeneralisedLeastSquares.Fit fit) {
        double deviance() {
            return model.deviance(fit.squares());
        }
    }

    /** Among the points that have at least {@code after} points from them on, and lie no later than some day. */
    StepSearch(Tail tail, Rule rule, int after, double latest) {
        this.tail = tail;
        this.rule = rule;
        first = Math.max(Math.max(rule.before(), tail.lastStart() + rule.after()), tail.size() - REACH);
        int end = tail.size() - after;
        while (end >= first && tail.days[end] > latest) {
            end--;
        }
        last = end;
    }

    /** The step that is both beyond doubt and at least of some size, if there is one. */
    Optional<Step> find(double least) {
        if (!mayHold(least) || !promising(best(rule.autocorrelated() ? WEATHER[2] : 0, false), least)) {
            return Optional.empty();
        }
        for (boolean sloped : new boolean[] {false, true}) {
            List<Candidate> plausible = plausible(sloped);
            Candidate best = plausible.get(0);
            // Of the steps that chance makes, nearly all only just reach the least size.
            double size = Math.min(
                    Math.abs(best.fit.size()),
                    (Math.abs(best.fit.size()) - caution() * best.fit.uncertainty()) / SURELY);
            if (size >= least + seasonOver(best.at)
                    && (!sloped || tail.size() - best.at <= SLOPED_REACH)
                    && coherent(best, least)
                    && plausible.stream().allMatch(this::certain)) {
                return Optional.of(step(best));
            }
        }
        return Optional.empty();
    }

    /** Twice the log-likelihood by which the best step beats the best ramp; minus infinity where there is no room for a step. */
    double stepOverRamp() {
        if (last < first) {
            return Double.NEGATIVE_INFINITY;
        }
        Candidate step = plausible(false).get(0);
        return step.model.evidence(ramp(step.model, false), step.fit.squares());
    }

    /** The least squares of a line, or of a slope that sets in. With {@code sloped}, the slope may also change or end. */
    private double ramp(GeneralisedLeastSquares model, boolean sloped) {
        double squares = model.squares(true);
        for (int at = tail.lastStart(); at < tail.size() - LEAST_RAMP; at++) {
            squares = Math.min(squares, model.bend(at, sloped).squares());
        }
        return squares;
    }

    /** The likeliest step, for one that is already known to be there. */
    Optional<Step> likeliest() {
        if (last < first) {
            return Optional.empty();
        }
        Candidate flat = plausible(false).get(0);
        Candidate sloped = plausible(true).get(0);
        return Optional.of(step(flat.deviance() - sloped.deviance() > PLAUSIBLE_ONSET ? sloped : flat));
    }

    /** A cheap test that spares most healthy days the rest. */
    private boolean mayHold(double least) {
        double after = 0;
        for (int at = tail.size() - 1; at >= first; at--) {
            after += tail.values[at];
            int from = Math.max(tail.lastStart(), at - LEAST_RAMP);
            double before = 0;
            for (int i = from; i < at; i++) {
                before += tail.values[i];
            }
            if (at <= last && Math.abs(after / (tail.size() - at) - before / (at - from)) > 0.6 * least) {
                return true;
            }
        }
        return false;
    }

    /** The best step under each error model that cannot be ruled out, the likeliest model first. */
    private List<Candidate> plausible(boolean sloped) {
        List<Candidate> all = Arrays.stream(WEATHER)
                .limit(rule.autocorrelated() ? WEATHER.length : 1)
                .mapToObj(weather -> best(weather, sloped))
                .sorted(Comparator.comparingDouble(Candidate::deviance))
                .toList();

        return all.stream()
                .filter(one -> one.deviance() <= all.get(0).deviance() + caution() * caution())
                .toList();
    }

    /** The standard deviations by which the error model and the size are doubted. They grow as chance alerts must be rarer. */
    private double caution() {
        return Math.max(0, rule.sigmas() - 3);
    }

    private Candidate best(double weather, boolean sloped) {
        GeneralisedLeastSquares model = new GeneralisedLeastSquares(tail, weather);
        Candidate best = new Candidate(model, first, sloped, model.step(first, sloped));
        for (int at = first + 1; at <= last; at++) {
            GeneralisedLeastSquares.Fit fit = model.step(at, sloped);
            best = fit.squares() < best.fit.squares() ? new Candidate(model, at, sloped, fit) : best;
        }
        return best;
    }

    /** Whether one error model comes near enough to a step for the others to be worth trying. */
    private boolean promising(Candidate step, double least) {
        return Math.abs(step.fit.size()) > least / 2
                && step.model.evidence(step.model.squares(false), step.fit.squares())
                        > 0.4 * rule.sigmas() * rule.sigmas();
    }

    private boolean certain(Candidate step) {
        GeneralisedLeastSquares model = step.model;
        double needed = rule.sigmas() * rule.sigmas();
        double squares = step.fit.squares();
        return model.evidence(model.squares(step.sloped), squares) > needed
                && model.evidence(ramp(model, false), squares) > OVER_RAMP
                && model.evidence(ramp(model, true), squares) > (step.sloped ? needed : 0);
    }

    /** How far a yearly cycle may have gone during the gap before a point. */
    private double seasonOver(int at) {
        return rule.season() * Math.min(2, 2 * Math.PI * Math.max(0, tail.days[at] - tail.days[at - 1] - 1) / 365);
    }

    private boolean coherent(Candidate step, double least) {
        int count = tail.size() - step.at;
        double scatter = 0;
        for (int i = step.at + 1; i < tail.size(); i++) {
            scatter += Math.pow(tail.values[i] - tail.values[i - 1], 2)
                    / (2 + tail.excess[i] + tail.excess[i - 1])
                    / (count - 1);
        }
        return Math.sqrt(scatter) <= Math.max(COHERENT * tail.noise, least / 2)
                && 2 * tail.droppedAfter(tail.days[step.at - 1]) <= count;
    }

    private Step step(Candidate best) {
        int earliest = best.at;
        int latest = best.at;
        for (int at = first; at <= last; at++) {
            GeneralisedLeastSquares.Fit fit = best.model.step(at, best.sloped);
            if (fit.size() * best.fit.size() > 0
                    && best.model.evidence(fit.squares(), best.fit.squares()) < PLAUSIBLE_ONSET) {
                earliest = Math.min(earliest, at);
                latest = Math.max(latest, at);
            }
        }
        // Where points are often outliers, the first changed one may be an outlier too, and of just the step's size.
        if (tail.droppedAfter(Double.NEGATIVE_INFINITY) * CLOUDY > tail.size()) {
            latest = Math.min(tail.size() - 1, latest + 1);
        }
        return new Step(
                new Onset(tail.days[earliest - 1], tail.days[best.at], tail.days[latest]),
                tail.median(Math.max(tail.lastStart(), best.at - 2 * LEAST_RAMP), best.at),
                best.fit.size());
    }
}
