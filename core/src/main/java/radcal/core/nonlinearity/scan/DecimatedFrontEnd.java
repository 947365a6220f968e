package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Gridding;
import radcal.core.spectrum.fft.Rows;

/**
 * The front end of records that were band-passed and decimated on board, as sounders send them. The filter's gain cancels in the
 * calibration. It has removed the artefacts of the non-linearity, so only the polynomial's gain applies, as for CrIS.
 */
final class DecimatedFrontEnd extends FrontEnd {
    /** The burst may be lopsided within so many of the kept samples, so no spike is sought there. */
    private static final int BURST = 12;

    /** A sample is held against so many on each side of its mirror image. */
    private static final int MIRROR_REACH = 3;

    /** A spike has this many times their power, and this many times the median of the wings besides, which noise never has. */
    private static final float OVER_MIRROR = 9;

    private static final float OVER_WINGS = 30;
    private static final int WING = 32;

    /** The most slips whose windows are kept. Each takes a third of a megabyte for CrIS. */
    private static final int MOST_WINDOWS = 48;

    private final Records records;
    private final Alias alias;
    private final Sides sides;
    private final int factor;
    private final Gridding gridding;
    private final Spectrum samples;
    private final Spectrum rotation;
    private final float[] power;
    private final Spectrum weighed;
    private final Map<Integer, DecimatedWindow> windows = new HashMap<>();
    private int heldView = -1;

    DecimatedFrontEnd(Readout readout, Sides sides, Records records, Alias alias) {
        super(readout, sides);
        this.records = records;
        this.alias = alias;
        this.sides = sides;
        factor = readout.recording().decimation().factor();
        int count = records.length() / (readout.recording().decimation().complex() ? 2 : 1);
        gridding = gridding(readout, count);
        samples = Spectrum.zero(count);
        power = new float[count];
        weighed = Spectrum.zero(count);
        rotation = Spectrum.zero(readout.settings().wide().count());
        Arrays.fill(rotation.re(), alias.first(), alias.end(), factor);
        int middle = count / 2;
        readout.sampling().shift(rotation, alias.burst() - factor * middle, rotation);
    }

    /** The transform of so many kept samples onto the wide channels. */
    static Gridding gridding(Readout readout, int count) {
        double path =
                readout.recording().decimation().factor() * readout.sampling().spacing();
        return new Gridding(
                count,
                Arrays.stream(readout.settings().wide().wavenumbers())
                        .map(wavenumber -> wavenumber * path)
                        .toArray(),
                readout.kernels());
    }

    /** A record is complex if it has twice as many counts as there are samples. */
    static void unpack(Interferogram record, Spectrum samples) {
        int stride = record.length() / samples.re().length;
        for (int n = 0; n < samples.re().length; n++) {
            samples.re()[n] = record.at(stride * n);
            samples.im()[n] = stride == 2 ? record.at(2 * n + 1) : 0;
        }
    }

    @Override
    FrontEnd with(Sides other) {
        return new DecimatedFrontEnd(readout(), other, records, alias);
    }

    private double load(int view) {
        double level = records.read(view);
        unpack(records.buffer(), samples);
        if (alias.conjugate()) {
            for (int n = 0; n < power.length; n++) {
                samples.im()[n] = -samples.im()[n];
            }
        }
        heldView = view;
        return level;
    }

    @Override
    Check inspect(int view, int slip) {
        double level = load(view);
        Arrays.fill(power, 0);
        Rows.addProduct(power, 0, power.length, samples.re(), samples.re());
        Rows.addProduct(power, 0, power.length, samples.im(), samples.im());
        double wings = wings();
        boolean complex = recording().decimation().complex();
        Quality fault = !Double.isFinite(level + Rows.sum(power, 0, power.length))
                ? Quality.MISSING
                : Arrays.equals(power, 1, power.length, power, 0, power.length - 1)
                        ? Quality.DEAD
                        : clipped(view, complex) ? Quality.SATURATED : spiked(slip, wings) ? Quality.SPIKE : null;
        // The median of the power is ln 2 of its mean for complex noise, and 0.455 of it for real noise.
        return new Check(
                fault == null ? 0 : fault.mask(), level, Math.sqrt(factor * wings / (complex ? Math.log(2) : 0.455)));
    }

    /** Only whole counts have rails. */
    private boolean clipped(int view, boolean complex) {
        Granule granule = recording().granule();
        double highest = granule.highestCount(view);
        double lowest = complex ? granule.lowestCount(view) : Double.NEGATIVE_INFINITY;
        if (Double.isInfinite(highest) && Double.isInfinite(lowest)) {
            return false;
        }
        for (int n = 0; n < power.length; n++) {
            float re = samples.re()[n];
            float im = samples.im()[n];
            if (re >= highest || im >= highest || re <= lowest || im <= lowest) {
                return true;
            }
        }
        return false;
    }

    /** The median power at the end that is farther from the burst. */
    private double wings() {
        float[] wing = 2 * alias.burst() < factor * power.length
                ? Arrays.copyOfRange(power, Math.max(0, power.length - 2 * WING), power.length)
                : Arrays.copyOf(power, Math.min(power.length, 2 * WING));
        Arrays.sort(wing);
        return wing[wing.length / 2];
    }

    /** Nothing is left outside the band to show a spike. But a spectrum is real, so the two sides of its record have the same modulus. */
    private boolean spiked(int slip, double wings) {
        float floor = (float) (OVER_WINGS * wings + Math.pow(HARMLESS_SPIKE * alias.height(), 2));
        int twiceBurst = (int) Math.round(2.0 * (alias.burst() + slip) / factor);
        for (int n = 0; n < power.length; n++) {
            int mirror = twiceBurst - n;
            if (power[n] > floor
                    && Math.abs(mirror - n) > 2 * BURST
                    && mirror >= MIRROR_REACH
                    && mirror < power.length - MIRROR_REACH) {
                float opposite = 0;
                for (int m = mirror - MIRROR_REACH; m <= mirror + MIRROR_REACH; m++) {
                    opposite = Math.max(opposite, power[m]);
                }
                if (power[n] > floor + OVER_MIRROR * opposite) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    double spectrum(int view, int slip, double delay, Weights weights, Spectrum out) {
        if (view != heldView) {
            load(view);
        }
        if (windows.size() > MOST_WINDOWS) {
            windows.clear();
        }
        DecimatedWindow window = windows.computeIfAbsent(
                slip, unused -> new DecimatedWindow(readout(), alias, sides, power.length, slip));
        window.weigh(samples.re(), weighed.re());
        window.weigh(samples.im(), weighed.im());
        gridding.transform(weighed.re(), weighed.im(), out.re(), out.im());
        window.finish(samples, out);
        Rows.rotate(out.re(), out.im(), rotation.re(), rotation.im());
        out.scale((float) weights.gain());
        return slip + delay;
    }

    @Override
    boolean higherTerms(RawScan scan, Weights weights, Spectrum out) {
        Arrays.fill(out.re(), 0);
        Arrays.fill(out.im(), 0);
        return true;
    }

    @Override
    double[] centre(int slip) {
        return new double[0];
    }
}
