package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.PerThread;
import radcal.core.Text;
import radcal.core.format.Quantity;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Missing;
import radcal.core.format.array.Variable;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Apodization;
import radcal.core.statistics.Moments;

/** Reads spectra out of variables, with their wavenumbers and units. */
final class Channels {
    /** Beyond this, in mW/(m² sr cm⁻¹), a radiance is a fill. */
    private static final double BRIGHTEST = 400;

    private static final double COLDEST = 30;
    private static final double HOTTEST = 1000;
    private static final double LOWEST_PER_METRE = 20_000;

    /** The limits themselves are impossible too. */
    private static final float INSIDE = 0.99999f;

    private Channels() {}

    /** A variable of wavenumbers in cm⁻¹. Agencies call them wavelengths, or give m⁻¹ without saying so. */
    static double[] wavenumbers(Variable variable) {
        Limit.CHANNELS.check(variable.size());
        double[] raw = variable.values();
        boolean perMetre = raw.length > 0
                && raw[0] > LOWEST_PER_METRE
                && variable.attributes().text("units").isEmpty();
        if (perMetre) {
            variable.assume(
                    "No unit is stated for {}, and its values are taken as m⁻¹ by their size.", variable.name());
        }
        double[] values =
                perMetre ? Arrays.stream(raw).map(v -> v / 100).toArray() : variable.values(Quantity.WAVENUMBER);
        if (values.length == 0 || !Arrays.stream(values).allMatch(v -> v >= 100 && v <= 10_000)) {
            throw variable.fault(
                    "its {} values are not all infrared wavenumbers, 100 to 10000 cm⁻¹. Check its units and fills.",
                    values.length);
        }
        return values;
    }

    /** The spectra of a variable with the footprints' axes and a channel axis, in any order. */
    static Spectra of(
            Variable found, double[] wavenumbers, Apodization apodization, boolean kelvin, Axis... footprints) {
        return of(
                found,
                found.unit(kelvin ? Quantity.TEMPERATURE : Quantity.RADIANCE),
                wavenumbers,
                apodization,
                kelvin,
                footprints);
    }

    /** The same where the format knows the unit better than the variable does. */
    static Spectra of(
            Variable found,
            DoubleUnaryOperator unit,
            double[] wavenumbers,
            Apodization apodization,
            boolean kelvin,
            Axis... footprints) {
        Axis[] axes = Arrays.copyOf(footprints, footprints.length + 1);
        axes[footprints.length] = Axis.of(wavenumbers.length, "channel", "wavenumber", "n_Channels", "nchans");
        Variable variable = found.as(axes).prepared();

        float offset = (float) unit.applyAsDouble(0);
        float scale = (float) (unit.applyAsDouble(1) - unit.applyAsDouble(0));
        Spectra.Rows raw = (footprint, out) -> variable.read(out, 0, index(footprint, footprints));
        check(variable, raw, wavenumbers, kelvin, unit, variable.size() / wavenumbers.length);
        float low = (float) (kelvin ? COLDEST : -BRIGHTEST);
        float high = (float) (kelvin ? HOTTEST : BRIGHTEST);
        return new Spectra(wavenumbers, apodization, kelvin, (footprint, out) -> {
            raw.read(footprint, out);
            Missing.beyond((high + low) / 2, (high - low) / 2 * INSIDE, scale, offset, out, 0, out.length);
        });
    }

    static int[] index(int footprint, Axis... axes) {
        int[] index = new int[axes.length];
        for (int a = axes.length - 1, rest = footprint; a >= 0; rest /= axes[a--].length()) {
            index[a] = rest % axes[a].length();
        }
        return index;
    }

    /** A wrong unit would give every footprint a wrong temperature, so a few are looked at first. */
    static void check(
            Variable variable,
            Spectra.Rows rows,
            double[] wavenumbers,
            boolean kelvin,
            DoubleUnaryOperator unit,
            int count) {
        double typical = typicalKelvin(rows, wavenumbers, kelvin, unit, count);
        if (typical < 170 || typical > 400) {
            throw variable.fault(
                    "its typical brightness temperature is {} K, which no scene has. Set the attribute units: {}.",
                    typical,
                    kelvin ? "\"degC\" if it is in Celsius" : "radiance is taken as mW/(m2 sr cm-1) without one");
        }
    }

    /** The median temperature of a few of so many spectra. */
    static double typicalKelvin(
            Spectra.Rows rows, double[] wavenumbers, boolean kelvin, DoubleUnaryOperator unit, int count) {
        float[] row = new float[wavenumbers.length];
        return Moments.median(IntStream.range(0, Math.min(9, count))
                .mapToDouble(probe -> {
                    rows.read((int) ((long) probe * count / Math.min(9, count)), row);
                    return Moments.median(IntStream.range(0, row.length)
                            .filter(k -> row[k] > -900 && row[k] != 65_535)
                            .mapToDouble(k -> kelvin
                                    ? unit.applyAsDouble(row[k])
                                    : Planck.temperature(wavenumbers[k], unit.applyAsDouble(row[k])))
                            .toArray());
                })
                .toArray());
    }

    /** Several bands one after another. */
    static Spectra joined(List<Spectra> bands) {
        List<PerThread<float[]>> buffers = bands.stream()
                .map(band -> new PerThread<>(() -> new float[band.wavenumbers().length]))
                .toList();
        return new Spectra(
                bands.stream()
                        .flatMapToDouble(band -> Arrays.stream(band.wavenumbers()))
                        .toArray(),
                bands.get(0).apodization(),
                false,
                (footprint, out) -> {
                    for (int b = 0, at = 0; b < bands.size(); b++) {
                        float[] part = buffers.get(b).get();
                        bands.get(b).rows().read(footprint, part);
                        System.arraycopy(part, 0, out, at, part.length);
                        at += part.length;
                    }
                });
    }

    /** Spectra with whole footprints missing. */
    static Spectra masked(Spectra spectra, IntPredicate bad) {
        return new Spectra(spectra.wavenumbers(), spectra.apodization(), spectra.kelvin(), (footprint, out) -> {
            if (bad.test(footprint)) {
                Arrays.fill(out, Float.NaN);
            } else {
                spectra.rows().read(footprint, out);
            }
        });
    }

    /** The apodisation that attributes state. */
    static Optional<Apodization> apodization(Attributes attributes) {
        String stated = attributes.text(attributes.has("apodisation") ? "apodisation" : "apodization");
        return stated.isEmpty()
                ? Optional.empty()
                : Optional.of(Arrays.stream(Apodization.values())
                        .filter(one -> one.name().equalsIgnoreCase(stated))
                        .findFirst()
                        .orElseThrow(() -> InputException.of(
                                "the attribute apodization is {}. Use none, hamming or gaussian, or native for a grating or filter sounder.",
                                Text.quote(stated))));
    }

    /** A model leaves out guard channels and may merge bands, so its numbers say nothing of a granule's own channels. */
    static void requireGrid(Variable numbered, double[] channels) {
        if (channels.length == 0) {
            throw numbered.fault(
                    "its channels have numbers and no wavenumbers, and the model's grid is not known. Set sounder.model_channels in the profile.");
        }
    }

    /** The wavenumbers of a model's channel numbers, which count from 1. */
    static double[] numbered(Variable numbers, double[] channels) {
        requireGrid(numbers, channels);
        return Arrays.stream(numbers.values())
                .map(number -> {
                    if (!(number >= 1 && number <= channels.length)) {
                        throw numbers.fault(
                                "channel {} is not among the instrument's {}. Set sounder.model_channels in the profile.",
                                number,
                                channels.length);
                    }
                    return channels[(int) number - 1];
                })
                .toArray();
    }
}
