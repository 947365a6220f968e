package radcal.core.simulation;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/**
 * An {@link Interferometer} as a sounder like CrIS has it: nine discs in a square round the axis, a scan mirror that polarises, the
 * Earth moving along the line of sight, and records that are band-passed and decimated to 900 complex samples.
 */
public final class Sounder {
    public static final ChannelGrid WIDE = ChannelGrid.between(620, 1140, 0.625);
    public static final Recording.Polarisation POLARISATION = new Recording.Polarisation(0.002, -70, 0);

    /** A scan has so many scenes, and then one view of space and one of the blackbody in each sweep. */
    public static final int SCENES = 30;

    private static final int VIEWS = SCENES + 4;
    private static final int DETECTORS = 9;
    private static final int DECIMATION = 21;
    private static final double START = 1_704_067_200;
    private static final double SCAN_SECONDS = 8;
    private static final double MIRROR_KELVIN = 278;
    private static final double MOON_KELVIN = 390;
    private static final double LIGHT_M_S = 299_792_458;

    private final Interferometer interferometer;
    private final List<Recording.Field> fields = IntStream.range(0, DETECTORS)
            .mapToObj(d -> new Recording.Field(1.1 * Math.hypot(Math.floorDiv(d, 3) - 1, d % 3 - 1), 0.48))
            .toList();

    /** With so many counts of noise a sample, before the filter. */
    public Sounder(double noise, long seed) {
        interferometer =
                new Interferometer(WIDE, IntStream.rangeClosed(1, DETECTORS).toArray(), noise, seed);
    }

    /** It knows the true μ of each detector and the true radiance of each scene. */
    public Interferometer truth() {
        return interferometer;
    }

    /** A campaign of one view in each sweep of a cold source and of each temperature, all at one angle of the mirror. */
    public Recording campaign(double[] kelvins) {
        return record(
                interferometer.campaign(kelvins, Double.NaN).views(),
                view -> new Recording.Pointing(0, MIRROR_KELVIN, 0),
                1,
                0);
    }

    /** A granule of so many scans. In the second, the Moon fills some share of the first detector's views of space. */
    public Recording orbit(int scans, double moon) {
        List<Granule.View> views = IntStream.range(0, scans * VIEWS)
                .mapToObj(v -> {
                    int place = v % VIEWS;
                    ViewType type =
                            place < SCENES ? ViewType.SCENE : place < SCENES + 2 ? ViewType.COLD : ViewType.INTERNAL;
                    double kelvin = type == ViewType.INTERNAL ? 285 : Double.NaN;
                    return new Granule.View(type, v % 2, START + SCAN_SECONDS * v / VIEWS, kelvin, kelvin - 5);
                })
                .toList();
        return record(
                views,
                view -> {
                    int place = view % VIEWS;
                    double angle =
                            place < SCENES ? 48.3 * (2.0 * place / (SCENES - 1) - 1) : place < SCENES + 2 ? -70.3 : 180;
                    // The Earth turns at 465 m/s on the equator.
                    return new Recording.Pointing(
                            angle, MIRROR_KELVIN, place < SCENES ? 465 * 1.13 * Math.sin(Math.toRadians(angle)) : 0);
                },
                1.04,
                moon);
    }

    private Recording record(
            List<Granule.View> views, IntFunction<Recording.Pointing> pointing, double gain, double moon) {
        double[] cosines =
                fields.stream().mapToDouble(Recording.Field::meanCosine).toArray();
        IntPredicate lit =
                view -> moon > 0 && view / VIEWS == 1 && views.get(view).isSpace();
        Granule full = interferometer.granule(
                views, Double.NaN, gain, new double[][] {cosines, cosines}, new Interferometer.ForeOptics() {
                    @Override
                    public DoubleUnaryOperator seen(int view, int detector, DoubleUnaryOperator source) {
                        return through(
                                fields.get(detector),
                                pointing.apply(view),
                                lit.test(view) && detector == 0 ? v -> moon * Planck.radiance(v, MOON_KELVIN) : source);
                    }

                    @Override
                    public int setting(int view) {
                        return lit.test(view) ? -1 : view % VIEWS;
                    }
                });
        return Decimator.of(full, WIDE, DECIMATION)
                .withFields(fields)
                .withPointing(pointing)
                .withPolarisation(POLARISATION);
    }

    /** The mean over three rings of four rays each, every one of which shifts the spectrum by its own cosine. */
    private static DoubleUnaryOperator through(
            Recording.Field field, Recording.Pointing pointing, DoubleUnaryOperator source) {
        double angle = Math.toRadians(field.angle());
        double[] scales = IntStream.range(0, 12)
                .mapToDouble(ray -> {
                    double off = Math.toRadians(field.radius()) * Math.sqrt((ray % 3 + 0.5) / 3);
                    double cos = Math.cos(angle) * Math.cos(off)
                            + Math.sin(angle) * Math.sin(off) * Math.cos(Math.PI * (Math.floorDiv(ray, 3) + 0.5) / 4);
                    return field.meanCosine() / cos / (1 + pointing.velocity() / LIGHT_M_S);
                })
                .toArray();
        double share =
                POLARISATION.product() * Math.cos(2 * Math.toRadians(pointing.scanAngle() - POLARISATION.axis()));
        return v -> {
            double sum = 0;
            for (double scale : scales) {
                sum += source.applyAsDouble(v * scale) / scales.length;
            }
            return sum + share * (sum - Planck.radiance(v, MIRROR_KELVIN));
        };
    }
}
