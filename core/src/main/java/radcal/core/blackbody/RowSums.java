package radcal.core.blackbody;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The sums from which a least-squares fit of T_EBB − T_OBB on any of some mirrors follows, so that rows count in a fit without being kept.
 *
 * @param products Σ v·vᵀ of v = (1, each mirror's temperature less 280 K, the difference)
 * @param ranges each mirror's lowest and highest temperature; none without rows
 */
public record RowSums(List<String> mirrors, double[][] products, SortedMap<String, double[]> ranges) {
    /** Taking out a usual temperature keeps the digits that the sums of squares would lose. */
    private static final double USUAL_KELVIN = 280;

    public static RowSums none(List<String> mirrors) {
        return new RowSums(mirrors, new double[mirrors.size() + 2][mirrors.size() + 2], new TreeMap<>());
    }

    /** With some more rows, of which the outliers are passed over. */
    public RowSums plus(Collection<EbbFit.Point> points) {
        RealMatrix sums = new Array2DRowRealMatrix(products);
        SortedMap<String, double[]> wider = new TreeMap<>(ranges);
        for (EbbFit.Point point : points.stream().filter(one -> !one.outlier()).toList()) {
            RealVector row = new ArrayRealVector(1, 1.0);
            for (String mirror : mirrors) {
                double kelvin = point.telemetry().mirror(mirror);
                row = row.append(kelvin - USUAL_KELVIN);
                wider.merge(mirror, new double[] {kelvin, kelvin}, (old, unused) ->
                        new double[] {Math.min(old[0], kelvin), Math.max(old[1], kelvin)});
            }
            row = row.append(point.differenceK());
            sums = sums.add(row.outerProduct(row));
        }
        return new RowSums(mirrors, sums.getData(), wider);
    }

    /** A fit's transform, fitted again on its own mirrors to its rows and these together. A borrowed or published one stays as it is. */
    public Optional<EbbTransform> refit(EbbFit fit) {
        return fit.models().stream()
                .map(EbbFit.Model::transform)
                .filter(own -> products[0][0] > 0 && own.equals(fit.transform()))
                .findFirst()
                .map(own -> plus(fit.points()).solve(own, products[0][0]));
    }

    private EbbTransform solve(EbbTransform model, double added) {
        int[] terms = IntStream.concat(
                        IntStream.of(0),
                        model.slopes().keySet().stream().mapToInt(mirror -> 1 + mirrors.indexOf(mirror)))
                .toArray();
        int last = products.length - 1;
        double count = products[0][0];
        double[] means = Arrays.stream(terms)
                .mapToDouble(term -> term == 0 ? 0 : products[0][term] / count)
                .toArray();
        RealMatrix normal = new Array2DRowRealMatrix(terms.length, terms.length);
        RealVector right = new ArrayRealVector(terms.length);
        for (int i = 0; i < terms.length; i++) {
            right.setEntry(i, products[terms[i]][last] - means[i] * products[0][last]);
            for (int j = 0; j < terms.length; j++) {
                normal.setEntry(
                        i, j, (i == 0) != (j == 0) ? 0 : products[terms[i]][terms[j]] - count * means[i] * means[j]);
            }
        }
        RealMatrix inverse = MatrixUtils.inverse(normal);
        RealVector fitted = inverse.operate(right);
        double[] centre =
                Arrays.stream(means).skip(1).map(mean -> mean + USUAL_KELVIN).toArray();
        SortedMap<String, Double> slopes = new TreeMap<>();
        double intercept = fitted.getEntry(0);
        for (String mirror : model.slopes().keySet()) {
            intercept -= fitted.getEntry(slopes.size() + 1) * centre[slopes.size()];
            slopes.put(mirror, fitted.getEntry(slopes.size() + 1));
        }
        // Leverage falls as rows are added.
        double largest = requireNonNull(model.domain()).largestLeverage() * (count - added) / count;
        return new EbbTransform(
                model.model(),
                intercept,
                slopes,
                Math.sqrt(Math.max(0, products[last][last] - fitted.dotProduct(right)) / (count - terms.length)),
                new EbbTransform.Domain(ranges, centre, inverse.getData(), largest));
    }
}
