package radcal.core.nonlinearity;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.radiometry.Curve;

/** A granule with what else is known of how it was recorded. It is immutable, and each {@code with} method gives a changed copy. */
public final class Recording {
    private final Granule granule;
    private final List<Look> looks;
    private final List<Field> fields;
    private final Polarisation polarisation;
    private final Decimation decimation;

    /** A detector's field of view as a disc: the angle of its centre from the interferometer's axis, and its radius, in degrees. */
    public record Field(double angle, double radius) {
        /** The mean over the disc of the cosine of a ray's angle from the axis. */
        public double meanCosine() {
            return Math.cos(Math.toRadians(angle)) * (1 + Math.cos(Math.toRadians(radius))) / 2;
        }
    }

    /**
     * How one view was taken.
     *
     * @param scanAngle of the scan mirror, degrees; NaN if unknown
     * @param mirrorKelvin that mirror's temperature; NaN if unknown
     * @param velocity along the line of sight, m/s, positive when approaching
     */
    public record Pointing(double scanAngle, double mirrorKelvin, double velocity) {
        public static final Pointing UNKNOWN = new Pointing(Double.NaN, Double.NaN, 0);

        /** Whether it has what the correction of polarisation needs. */
        public boolean isKnown() {
            return !Double.isNaN(scanAngle + mirrorKelvin);
        }
    }

    /**
     * A scan mirror that polarises, before an instrument that does so too.
     *
     * @param product of their two degrees of polarisation
     * @param axis the scan angle at which their axes are parallel, degrees
     * @param uncertainty the relative standard uncertainty of the correction
     */
    public record Polarisation(double product, double axis, double uncertainty) {
        public static final Polarisation NONE = new Polarisation(0, 0, 0);
    }

    /**
     * Records that were band-passed, and of which one sample in {@code factor} was kept.
     *
     * @param complex whether each sample is two counts in a row, real and imaginary; {@link Granule#samples} counts both
     */
    public record Decimation(int factor, boolean complex) {
        public static final Decimation NONE = new Decimation(1, false);
    }

    private record Look(Curve emissivity, Pointing pointing) {}

    private Recording(
            Granule granule, List<Look> looks, List<Field> fields, Polarisation polarisation, Decimation decimation) {
        this.granule = granule;
        this.looks = List.copyOf(looks);
        this.fields = List.copyOf(fields);
        this.polarisation = polarisation;
        this.decimation = decimation;
    }

    /** A granule of point detectors that send every sample, whose blackbodies all have its one emissivity. */
    public static Recording of(Granule granule) {
        return new Recording(
                granule,
                Collections.nCopies(granule.views().size(), new Look(granule.emissivity(), Pointing.UNKNOWN)),
                List.of(),
                Polarisation.NONE,
                Decimation.NONE);
    }

    public Granule granule() {
        return granule;
    }

    /** The emissivity of the source of a view, by index. It means nothing for space and scenes. */
    public Curve emissivity(int view) {
        return looks.get(view).emissivity;
    }

    /** For a view, by index. */
    public Pointing pointing(int view) {
        return looks.get(view).pointing;
    }

    /** By detector index; empty for point detectors. */
    public List<Field> fields() {
        return fields;
    }

    public Polarisation polarisation() {
        return polarisation;
    }

    public Decimation decimation() {
        return decimation;
    }

    /** Whether the records have been band-passed, which leaves no spectrum outside the band. */
    public boolean bandPassed() {
        return !decimation.equals(Decimation.NONE);
    }

    /** With each view's own emissivity, by the view's index. */
    public Recording withEmissivities(IntFunction<Curve> ofView) {
        return withLooks(view -> new Look(ofView.apply(view), pointing(view)));
    }

    /** With each view's pointing, by the view's index. */
    public Recording withPointing(IntFunction<Pointing> ofView) {
        return withLooks(view -> new Look(emissivity(view), ofView.apply(view)));
    }

    private Recording withLooks(IntFunction<Look> ofView) {
        return new Recording(
                granule, IntStream.range(0, looks.size()).mapToObj(ofView).toList(), fields, polarisation, decimation);
    }

    /** With each detector's field, by index. A cos θ of exactly 1 counts as not given, and becomes the field's mean cosine. */
    public Recording withFields(List<Field> byDetector) {
        if (byDetector.size() != granule.detectors().length) {
            throw new IllegalArgumentException(
                    byDetector.size() + " fields for " + granule.detectors().length + " detectors");
        }
        return new Recording(
                withCosines(
                        (detector, cos) -> cos == 1 ? byDetector.get(detector).meanCosine() : cos),
                looks,
                byDetector,
                polarisation,
                decimation);
    }

    /** With the field's mean cosine in place of each cos θ that is, within some margin, that of the field's centre. */
    public Recording withMeanCosines(double margin) {
        return fields.isEmpty()
                ? this
                : new Recording(
                        withCosines((detector, cos) -> {
                            Field field = fields.get(detector);
                            double off = Math.abs(cos - Math.cos(Math.toRadians(field.angle)));
                            return off < Math.min(margin, Math.abs(cos - field.meanCosine()))
                                    ? field.meanCosine()
                                    : cos;
                        }),
                        looks,
                        fields,
                        polarisation,
                        decimation);
    }

    /** It applies to the views whose pointing has a scan angle and a mirror temperature. */
    public Recording withPolarisation(Polarisation other) {
        return new Recording(granule, looks, fields, other, decimation);
    }

    public Recording withDecimation(Decimation other) {
        return new Recording(granule, looks, fields, polarisation, other);
    }

    /** With some views of another recording after its own. Both must have the same detectors and sampling. Each view keeps its source's emissivity and its pointing. */
    public Recording with(Recording other, int[] borrowed) {
        Granule lender = other.granule;
        return new Recording(
                new Granule(
                        Stream.concat(
                                        granule.views().stream(),
                                        Arrays.stream(borrowed).mapToObj(lender.views()::get))
                                .toList(),
                        granule.detectors(),
                        granule.samples(),
                        granule.cosTheta(),
                        granule.laserMicrons(),
                        (granule.indices(ViewType.INTERNAL).length > 0 ? granule : lender).emissivity(),
                        (Double.isNaN(granule.modulationEfficiency()) ? lender : granule).modulationEfficiency(),
                        granule.lowestCount(),
                        granule.highestCount(),
                        new JoinedCounts(granule, lender, borrowed)),
                Stream.concat(looks.stream(), Arrays.stream(borrowed).mapToObj(other.looks::get))
                        .toList(),
                fields,
                polarisation,
                decimation);
    }

    /** This recording for detectors, by index, whose channel stated at ν truly lies at ν·(1 + ppm·1e-6), so that it lies at ν. */
    public Recording rescaled(double[] ppm) {
        return new Recording(
                withCosines((detector, cos) -> cos / (1 + 1e-6 * ppm[detector])),
                looks,
                fields,
                polarisation,
                decimation);
    }

    private Granule withCosines(ToDoubleBiFunction<Integer, Double> changed) {
        double[][] cosines = Arrays.stream(granule.cosTheta())
                .map(sweep -> IntStream.range(0, sweep.length)
                        .mapToDouble(d -> changed.applyAsDouble(d, sweep[d]))
                        .toArray())
                .toArray(double[][]::new);
        return new Granule(
                granule.views(),
                granule.detectors(),
                granule.samples(),
                cosines,
                granule.laserMicrons(),
                granule.emissivity(),
                granule.modulationEfficiency(),
                granule.lowestCount(),
                granule.highestCount(),
                granule.counts());
    }
}
