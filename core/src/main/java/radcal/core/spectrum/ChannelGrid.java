package radcal.core.spectrum;

/** Channels at whole multiples of {@code step} cm⁻¹, starting at multiple {@code first}. */
public record ChannelGrid(int first, int count, double step) {
    private static final double SLACK = 1e-6;

    /** The channels from one wavenumber to another, both included. */
    public static ChannelGrid between(double from, double to, double step) {
        int first = (int) Math.ceil(from / step - SLACK);
        return new ChannelGrid(first, (int) Math.floor(to / step + SLACK) - first + 1, step);
    }

    public double wavenumber(int channel) {
        return (first + channel) * step;
    }

    public double last() {
        return wavenumber(count - 1);
    }

    public double[] wavenumbers() {
        double[] all = new double[count];
        for (int k = 0; k < count; k++) {
            all[k] = wavenumber(k);
        }
        return all;
    }
}
