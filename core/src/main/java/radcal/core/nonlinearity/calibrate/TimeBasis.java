package radcal.core.nonlinearity.calibrate;

import java.util.List;
import radcal.core.nonlinearity.model.Transformed;
import radcal.core.nonlinearity.model.ViewTimes;

/** The polynomials in time that are orthogonal over some views, so that a least-squares fit is a sum of independent terms. */
final class TimeBasis {
    private final double middle;
    private final double[] shifts;
    private final double[] norms;

    /** Up to some degree, which the views must have enough different times for. */
    TimeBasis(List<? extends Transformed> views, int degree) {
        middle = ViewTimes.middle(views);
        shifts = new double[degree + 1];
        norms = new double[degree + 1];
        for (int k = 0; k <= degree; k++) {
            double moment = 0;
            for (Transformed view : views) {
                double value = at(k, view.time() - middle);
                norms[k] += value * value;
                moment += value * value * (view.time() - middle);
            }
            shifts[k] = k == 0 ? 0 : moment / norms[k];
        }
    }

    /** The views' mean time. */
    double middle() {
        return middle;
    }

    int degree() {
        return norms.length - 1;
    }

    /** A polynomial's value so many seconds from the middle. */
    double at(int term, double offset) {
        double before = 0;
        double value = 1;
        for (int k = 0; k < term; k++) {
            double next = (offset - shifts[k]) * value - (k == 0 ? 0 : norms[k] / norms[k - 1] * before);
            before = value;
            value = next;
        }
        return value;
    }

    /** What a view of some time gives to a term's coefficient. */
    double weight(int term, double time) {
        return norms[term] == 0 ? 0 : at(term, time - middle) / norms[term];
    }

    /** The variance of the fit so many seconds from the middle, in units of one view's. */
    double variance(double offset) {
        double sum = 0;
        for (int k = 0; k < norms.length; k++) {
            sum += at(k, offset) * weight(k, middle + offset);
        }
        return sum;
    }
}
