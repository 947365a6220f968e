package radcal.pipeline;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import radcal.core.radiometry.Planck;

/** Writes small OPUS files of a spectrometer that is given in closed form: a sum of cosines, seen by a detector with linear = x + b·x². */
public final class OpusFile {
    public static final double EFFICIENCY = 0.9;

    public double fromCm = 700;
    public double toCm = 1900;
    public double foldingCm = 5000;
    public int samples = 4096;
    public int burst = 2051;

    /** Per unit of the linear signal, which is 1 for the DC level of a 400 K source. */
    public double b = 0.08;

    /** 1 where the counts rise with the flux. */
    public int polarity = 1;

    /** 1 where the burst is a bright fringe. */
    public int fringe = 1;

    public boolean dc;
    public boolean twoSweeps = true;
    public double noise = 2e-6;
    public String date = "24/03/2024";
    public String aperture = "2 mm";

    private double response(double wavenumber) {
        return Math.pow(Math.sin(Math.PI * (wavenumber - fromCm) / (toCm - fromCm)), 2);
    }

    private double[] lines() {
        return IntStream.range(1, 600)
                .mapToDouble(k -> fromCm + (toCm - fromCm) * k / 600)
                .toArray();
    }

    /** The linear DC level for a black source. */
    private double flux(double kelvin) {
        DoubleUnaryOperator sum = t -> Arrays.stream(lines())
                .map(v -> response(v) * Planck.radiance(v, t))
                .sum();
        return sum.applyAsDouble(kelvin) / sum.applyAsDouble(400);
    }

    /** The gain that the DC level costs. */
    public double gain(double kelvin) {
        return Math.sqrt(1 + 4 * b * flux(kelvin));
    }

    /** The true a of linear = y + a·y². */
    public double quadratic(double kelvin) {
        return polarity * b / gain(kelvin);
    }

    private double[] counts(double kelvin, Random random) {
        double[] lines = lines();
        double[] weights = Arrays.stream(lines)
                .map(v -> response(v) * Planck.radiance(v, kelvin))
                .toArray();
        double level = flux(kelvin);
        double scale = fringe * EFFICIENCY * level / Arrays.stream(weights).sum();
        DoubleUnaryOperator detector = linear -> polarity * 2 * linear / (1 + Math.sqrt(1 + 4 * b * linear));
        double[] counts = new double[samples];
        for (int k = 0; k < lines.length; k++) {
            // A recurrence gives each line's cosine, sample by sample.
            double turn = Math.PI * lines[k] / foldingCm;
            double twice = 2 * Math.cos(turn);
            double before = Math.cos(turn * (-1 - burst - 0.3));
            double here = Math.cos(turn * (-burst - 0.3));
            for (int i = 0; i < samples; i++) {
                counts[i] += scale * weights[k] * here;
                double next = twice * here - before;
                before = here;
                here = next;
            }
        }
        Arrays.setAll(
                counts,
                i -> detector.applyAsDouble(level + counts[i])
                        - (dc ? 0 : detector.applyAsDouble(level))
                        + noise * random.nextGaussian());
        return counts;
    }

    /** A file whose sample is a black source, and whose reference is another if there is one. */
    public byte[] of(double... kelvins) {
        Random random = new Random(Arrays.hashCode(kelvins));
        Map<Integer, byte[]> blocks = new LinkedHashMap<>();
        blocks.put(0x20, parameters("HFL", foldingCm, "LFL", 0.0, "GBW", twoSweeps ? 4 : 0, "INS", "Büchner <b>1</b>"));
        blocks.put(0x30, parameters("AQM", twoSweeps ? "DD" : "SN", "RES", 8.0));
        blocks.put(0x60, parameters("APT", aperture));
        for (int side = 0; side < kelvins.length; side++) {
            ByteBuffer data =
                    ByteBuffer.allocate(4 * samples * (twoSweeps ? 2 : 1)).order(ByteOrder.LITTLE_ENDIAN);
            Arrays.stream(counts(kelvins[side], random)).forEach(count -> data.putFloat((float) (4 * count)));
            double[] backward = twoSweeps ? counts(kelvins[side], random) : new double[0];
            IntStream.range(0, backward.length).forEach(i -> data.putFloat((float) (4 * backward[samples - 1 - i])));
            blocks.put(
                    0x817 + 4 * side,
                    parameters("NPT", data.capacity() / 4, "CSF", 0.25, "DAT", date, "TIM", "23:30:00.500 (GMT-2)"));
            blocks.put(0x807 + 4 * side, data.array());
        }
        int offset = 24 + 12 * blocks.size();
        ByteBuffer file = ByteBuffer.allocate(offset
                        + blocks.values().stream()
                                .mapToInt(block -> block.length)
                                .sum())
                .order(ByteOrder.LITTLE_ENDIAN);
        file.putInt(0xfefe0a0a)
                .putDouble(920_622)
                .putInt(24)
                .putInt(blocks.size())
                .putInt(blocks.size());
        for (Map.Entry<Integer, byte[]> block : blocks.entrySet()) {
            file.putInt(block.getKey()).putInt(block.getValue().length / 4).putInt(offset);
            offset += block.getValue().length;
        }
        blocks.values().forEach(file::put);
        return file.array();
    }

    private static byte[] parameters(Object... namesAndValues) {
        ByteBuffer block = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            block.put((namesAndValues[i] + "\0").getBytes(StandardCharsets.ISO_8859_1));
            Object value = namesAndValues[i + 1];
            if (value instanceof Integer number) {
                block.putShort((short) 0).putShort((short) 2).putInt(number);
            } else if (value instanceof Double number) {
                block.putShort((short) 1).putShort((short) 4).putDouble(number);
            } else {
                block.putShort((short) 2)
                        .putShort((short) 12)
                        .put(Arrays.copyOf(value.toString().getBytes(StandardCharsets.ISO_8859_1), 24));
            }
        }
        return block.put("END".getBytes(StandardCharsets.ISO_8859_1)).array();
    }
}
