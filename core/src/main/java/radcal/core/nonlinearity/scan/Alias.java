package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Gridding;
import radcal.core.statistics.Moments;

/**
 * Which channels the spectrum of band-passed and decimated records stands for, and where their centre burst lies. With one sample
 * in D, the spectrum repeats every 1/(D·Δx), and a real record's is mirrored as well. The profile's band tells which repeat is meant.
 *
 * @param first the first wide channel that is taken
 * @param end the one after the last
 * @param conjugate whether the imaginary part has the other sign, so that the band lies at negative wavenumbers
 * @param burst zero path difference, in the laser's samples from the record's start
 * @param height the modulus of the burst of warm less cold, counts
 */
record Alias(int first, int end, boolean conjugate, int burst, double height) {
    /** Among a few thousand samples, the modulus of noise reaches about 5 times its median. */
    private static final double SIGNIFICANT = 12;

    /** The channels on each side that are averaged in seeking where the filter closes. */
    private static final int SMOOTHING = 4;

    /** A spectrum that falls below this share of its median among the valid channels has a gap there. */
    private static final double GAP = 0.05;

    /** Empty for a dead detector. */
    static Optional<Alias> find(Readout readout, Records records, int[] warm, int[] cold) {
        Recording.Decimation decimation = readout.recording().decimation();
        Spectrum one = net(records, decimation, warm[0], cold[0]);
        Spectrum other = net(records, decimation, warm[warm.length - 1], cold[cold.length - 1]);
        // A spike is in only one of two pairs, and a pair with a gap or without a burst has no say.
        boolean both = burst(one).isPresent() && burst(other).isPresent();
        Spectrum net = both ? smaller(one, other) : burst(one).isPresent() ? one : other;
        return burst(net).stream().mapToObj(peak -> of(readout, net, peak)).findFirst();
    }

    private static Spectrum net(Records records, Recording.Decimation decimation, int warm, int cold) {
        Spectrum net = Spectrum.zero(records.length() / (decimation.complex() ? 2 : 1));
        Spectrum other = Spectrum.zero(net.re().length);
        records.read(warm);
        DecimatedFrontEnd.unpack(records.buffer(), net);
        records.read(cold);
        DecimatedFrontEnd.unpack(records.buffer(), other);
        net.add(other, -1);
        return net;
    }

    /** The first record, but for the samples in which it is far the larger. */
    private static Spectrum smaller(Spectrum one, Spectrum other) {
        int last = one.re().length - 1;
        for (int n = 0; n <= last; n++) {
            if (one.power(n)
                    > 16
                            * Math.max(
                                    other.power(n),
                                    Math.max(other.power(Math.max(0, n - 1)), other.power(Math.min(last, n + 1))))) {
                one.re()[n] = other.re()[n];
                one.im()[n] = other.im()[n];
            }
        }
        return one;
    }

    private static OptionalInt burst(Spectrum net) {
        double[] power =
                IntStream.range(0, net.re().length).mapToDouble(net::power).toArray();
        int peak = IntStream.range(0, power.length)
                .reduce((a, b) -> power[b] > power[a] ? b : a)
                .orElseThrow();
        return Arrays.stream(power).allMatch(Double::isFinite)
                        && power[peak] > SIGNIFICANT * SIGNIFICANT * Moments.median(power)
                ? OptionalInt.of(peak)
                : OptionalInt.empty();
    }

    private static Alias of(Readout readout, Spectrum net, int peak) {
        Settings settings = readout.settings();
        int factor = readout.recording().decimation().factor();
        boolean complex = readout.recording().decimation().complex();
        Gridding gridding = DecimatedFrontEnd.gridding(readout, net.re().length);
        Spectrum direct = spectrum(gridding, net, 1, settings);
        Spectrum mirrored = spectrum(gridding, net, -1, settings);
        double lowest = lowest(direct, settings);
        boolean conjugate = complex && lowest < GAP && lowest(mirrored, settings) > 4 * lowest;
        Spectrum spectrum = conjugate ? mirrored : direct;
        double width = 1 / (factor * readout.sampling().cycles() * (complex ? 1 : 2));
        int first = complex
                ? cut(smoothed(spectrum), width, settings)
                : (int) Math.ceil(Math.floor(settings.valid().first() / width) * width)
                        - settings.wide().first();
        int end = first + (int) width;
        if (end < settings.endValid()) {
            throw InputException.of(
                    "with a decimation of {}, the records hold only {} cm⁻¹{}, and valid_cm runs from {} to {} cm⁻¹. Check decimation and laser_wavelength_um, which is the step before decimation, or narrow valid_cm.",
                    factor,
                    Text.digits(width * settings.wide().step(), 4),
                    complex ? "" : " between two folds",
                    settings.valid().wavenumber(0),
                    settings.valid().last());
        }
        first = Math.max(0, first);
        end = Math.min(settings.wide().count(), end);
        int middle = net.re().length / 2;
        return new Alias(
                first,
                end,
                conjugate,
                factor * middle
                        + envelopePeak(spectrum, first, end, factor * (peak - middle), 2 * factor, readout.sampling()),
                Math.sqrt(net.power(peak)));
    }

    private static Spectrum spectrum(Gridding gridding, Spectrum samples, int sign, Settings settings) {
        Spectrum signed = Spectrum.zero(samples.re().length);
        signed.add(samples, sign);
        Spectrum spectrum = Spectrum.zero(settings.wide().count());
        gridding.transform(samples.re().clone(), signed.im(), spectrum.re(), spectrum.im());
        return spectrum;
    }

    private static double[] smoothed(Spectrum spectrum) {
        int count = spectrum.re().length;
        double[] smoothed = new double[count];
        for (int k = 0; k < count; k++) {
            int from = Math.max(0, k - SMOOTHING);
            int to = Math.min(count, k + SMOOTHING + 1);
            for (int j = from; j < to; j++) {
                smoothed[k] += Math.sqrt(spectrum.power(j)) / (to - from);
            }
        }
        return smoothed;
    }

    /** The least modulus among the valid channels, over their median. */
    private static double lowest(Spectrum spectrum, Settings settings) {
        double[] valid = Arrays.copyOfRange(smoothed(spectrum), settings.firstValid(), settings.endValid());
        return Arrays.stream(valid).min().orElseThrow() / Moments.median(valid);
    }

    /** Where the wide band is more than one repeat, it is cut where the filter passes least. */
    private static int cut(double[] modulus, double width, Settings settings) {
        int from = Math.min(settings.firstValid(), Math.max(0, settings.endValid() - (int) width));
        int to = Math.max(from, Math.min(settings.firstValid(), modulus.length - (int) width));
        return IntStream.rangeClosed(from, to)
                .reduce((a, b) -> modulus[b] < modulus[a] ? b : a)
                .orElseThrow();
    }

    /** The laser's sample, within some reach of another, at which the band's fringes are most in step. */
    private static int envelopePeak(Spectrum spectrum, int first, int end, int near, int reach, Sampling sampling) {
        Spectrum moved = Spectrum.zero(spectrum.re().length);
        int best = near;
        double highest = 0;
        for (int sample = near - reach; sample <= near + reach; sample++) {
            sampling.shift(spectrum, sample, moved);
            double re = 0;
            double im = 0;
            for (int k = first; k < end; k++) {
                re += moved.re()[k];
                im += moved.im()[k];
            }
            if (re * re + im * im > highest) {
                highest = re * re + im * im;
                best = sample;
            }
        }
        return best;
    }
}
