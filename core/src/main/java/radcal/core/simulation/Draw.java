package radcal.core.simulation;

import java.util.SplittableRandom;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.ChannelGrid;

/**
 * A spectrometer and its test chamber, drawn at random from a family that no method was tuned on.
 *
 * @param bend the share by which the detector's response flattens the hottest burst
 * @param emission the instrument's own, over that of a blackbody at its temperature
 * @param emissionPhase of that emission, radians
 */
public record Draw(
        long seed,
        Draw.Band band,
        Draw.Response response,
        double bend,
        double emission,
        double emissionPhase,
        double modulation,
        Draw.Flaws flaws,
        Draw.Electronics electronics,
        int plateaus) {
    /** The bands, in cm⁻¹, with their sources' temperatures. */
    public enum Band {
        LONG_WAVE(new double[] {650, 1150, 700, 1100, 2.5}, 1.55, 80, 285, 310, 200, 320),
        MID_WAVE(new double[] {1650, 2250, 1700, 2200, 2.5}, 0.852, 80, 285, 305, 220, 320),
        WIDE(new double[] {500, 1800, 600, 1500, 4}, 0.6329, 77, 305, 318, 200, 333),
        FURNACE(new double[] {600, 4000, 800, 3200, 8}, 0.6329, 300, 300, 673, 373, 773);

        final double laserMicrons;
        final double coldKelvin;
        final double opticsKelvin;
        final double blackbodyKelvin;
        final double coolestKelvin;
        final double warmestKelvin;
        final double from;
        final double to;

        @SuppressWarnings("ImmutableEnumChecker")
        private final Settings settings;

        /** The channels are the ends of the response, those of the product, and their step. */
        Band(
                double[] channels,
                double laserMicrons,
                double coldKelvin,
                double opticsKelvin,
                double blackbodyKelvin,
                double coolestKelvin,
                double warmestKelvin) {
            from = channels[0];
            to = channels[1];
            settings = Settings.of(
                    ChannelGrid.between(from - 5, to + 5, channels[4]),
                    ChannelGrid.between(channels[2], channels[3], channels[4]));
            this.laserMicrons = laserMicrons;
            this.coldKelvin = coldKelvin;
            this.opticsKelvin = opticsKelvin;
            this.blackbodyKelvin = blackbodyKelvin;
            this.coolestKelvin = coolestKelvin;
            this.warmestKelvin = warmestKelvin;
        }

        /** The default settings for this band. */
        public Settings settings() {
            return settings;
        }
    }

    /** The law of the detector. */
    public enum Response {
        QUADRATIC,
        CUBE_ROOT,
        SATURATING;

        /** The counts of a flux, where a flux of 1 gives 1 − {@code bend}. */
        double of(double flux, double bend) {
            double k = bend / (1 - bend);
            double square = k / (1 - bend);
            double root = (Math.sqrt(12 / (1 - bend) - 3) - 3) / (2 * (1 - bend));
            return switch (this) {
                case QUADRATIC -> 2 * flux / (1 + Math.sqrt(1 + 4 * square * flux));
                case CUBE_ROOT -> (Math.cbrt(1 + 3 * root * flux) - 1) / root;
                case SATURATING -> flux / (1 + k * flux);
            };
        }
    }

    /**
     * How the chamber is not steady.
     *
     * @param gainDrift over the campaign, as a share
     * @param opticsDriftK over the campaign
     * @param gradient the external source radiates this times (290 K − T) warmer than its thermometer says; half as much in a furnace
     * @param cycleK the amplitude of the optics' temperature in the granule
     */
    public record Flaws(double gainDrift, double opticsDriftK, double gradient, double cycleK, double cycleSeconds) {
        public static final Flaws NONE = new Flaws(0, 0, 0, 0, 1200);
    }

    /**
     * What becomes of the counts.
     *
     * @param noise of one sample, where the hottest burst is 20,000 counts
     * @param acOnly whether the DC level is lost, and the modulation efficiency stated in its place
     * @param lowPass the top of the band over the corner of a first-order filter; 0 for none
     * @param jitter of zero path difference, samples
     */
    public record Electronics(double noise, boolean acOnly, double lowPass, double jitter, boolean decimated) {
        public static final Electronics PLAIN = new Electronics(0.02, false, 0, 0, false);
    }

    /** Each flaw of the chamber comes in half of the draws. Those that are {@code widened} also have other electronics, and 4 to 20 plateaus. */
    public static Draw of(long seed, boolean widened) {
        SplittableRandom random = new SplittableRandom(seed);
        Band band = Band.values()[random.nextInt(Band.values().length)];
        Flaws flaws = new Flaws(
                inOneOf(2, -0.02, 0.02, random),
                inOneOf(2, -1, 1, random),
                inOneOf(2, -0.003, 0.003, random),
                inOneOf(2, 0.1, 0.3, random),
                random.nextDouble(1200, 3000));
        Electronics electronics = new Electronics(
                0.02 * Math.pow(25, random.nextDouble()),
                random.nextInt(4) == 0,
                inOneOf(4, 0.2, 0.7, random),
                inOneOf(4, 0.05, 0.3, random),
                random.nextInt(3) == 0 && band.compareTo(Band.WIDE) < 0);
        return new Draw(
                seed,
                band,
                Response.values()[random.nextInt(Response.values().length)],
                random.nextDouble(0.02, 0.2),
                random.nextDouble(0.1, 1),
                random.nextDouble(0.05, 0.4) + (random.nextBoolean() ? Math.PI : 0),
                random.nextDouble(0.8, 1),
                flaws,
                widened ? electronics : Electronics.PLAIN,
                widened ? random.nextInt(4, 21) : random.nextInt(6, 9));
    }

    private static double inOneOf(int draws, double low, double high, SplittableRandom random) {
        double value = random.nextDouble(low, high);
        return random.nextInt(draws) == 0 ? value : 0;
    }

    public Draw with(Flaws other) {
        return new Draw(seed, band, response, bend, emission, emissionPhase, modulation, other, electronics, plateaus);
    }

    public Draw with(Electronics other) {
        return new Draw(seed, band, response, bend, emission, emissionPhase, modulation, flaws, other, plateaus);
    }
}
