package radcal.core.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.matchup.Band;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;
import radcal.core.radiometry.Curve;

/**
 * A lake with a coast and drifting clouds, 43° off the geostationary imager's nadir, seen by it and by a fine imager that
 * has a known bias. Radiance is in W/(m² sr µm).
 *
 * @param side of the fine image, in pixels; it covers 120 km
 * @param time of the fine image, seconds since 1970
 * @param channels the fine image's second and third band
 */
public record ScenePair(int side, double time, double biasKelvin, List<ScenePair.Channel> channels, long seed) {
    public static final int FINE_BANDS = 3;
    public static final int ZONE = 47;
    public static final double WEST = 560_000;
    public static final double NORTH = 4_140_000;
    public static final double GAIN = 0.004;
    public static final double OFFSET = 0.12;
    private static final double METRES = 120_000;
    private static final int NODES = 32;
    private static final int SUBSAMPLES = 6;
    private static final double COLDEST = 200;
    private static final double LINE_SECONDS = 0.3;

    /** How a band of the fine imager relates to the reference's, by the name of the reference's. */
    public record Channel(String referenceName, Band monitored, Band reference, SpectralMatch match, ViewAngle angle) {}

    public double pixelMetres() {
        return METRES / side;
    }

    public Place centre() {
        return Place.ofUtm(ZONE, WEST + METRES / 2, NORTH - METRES / 2);
    }

    /** The true brightness temperature at nadir; the clouds have drifted by {@code drift} degrees. */
    private double kelvin(Place centre, double latitude, double longitude, double drift) {
        double north = latitude - centre.latitude();
        double east = longitude - centre.longitude();
        double surface = east + 0.1 * Math.sin(6 * north) < 0.2
                ? 283 + 6 * north
                : 297 + 4 * Math.sin(9 * north) * Math.cos(7 * east);
        double phase = (double) (seed % 7) / 50;
        boolean cloud = Math.pow(north - 0.25 + phase, 2) + Math.pow(east + 0.3 - drift, 2) < 0.012
                || Math.pow(north + 0.3, 2) + Math.pow(east - 0.3 - phase - drift, 2) < 0.006;
        return cloud ? 245 : surface;
    }

    /** One row of the fine image, bands interleaved, with background in its north-west corner. */
    public short[] fineRow(int y) {
        Random random = new Random(seed + y);
        Place centre = centre();
        Place[] nodes = IntStream.rangeClosed(0, NODES)
                .mapToObj(node -> Place.ofUtm(ZONE, WEST + METRES * node / NODES, NORTH - (y + 0.5) * pixelMetres()))
                .toArray(Place[]::new);
        short[] row = new short[side * FINE_BANDS];
        for (int x = Math.max(0, side / 6 - y); x < side; x++) {
            double along = (x + 0.5) * NODES / side;
            double share = along - (int) along;
            Place west = nodes[(int) along];
            Place east = nodes[(int) along + 1];
            double kelvin = kelvin(
                            centre,
                            west.latitude() + share * (east.latitude() - west.latitude()),
                            west.longitude() + share * (east.longitude() - west.longitude()),
                            0)
                    + biasKelvin
                    + 0.3 * (random.nextFloat() - 0.5);
            for (int band = 1; band < FINE_BANDS; band++) {
                row[x * FINE_BANDS + band] =
                        (short) Math.round((channels.get(band - 1).monitored.radiance(kelvin) - OFFSET) / GAIN);
            }
            row[x * FINE_BANDS] = row[x * FINE_BANDS + 1];
        }
        return row;
    }

    /** The geostationary view from a longitude, two minutes later: the full disk, or a region round the lake. */
    public Scene reference(double longitude, boolean disk) {
        Geostationary projection = new Geostationary(longitude);
        Place centre = centre();
        Grid.Pixel middle = projection.pixel(centre);
        int firstLine = disk ? 0 : (int) middle.line() - 30;
        int firstColumn = disk ? 0 : (int) middle.column() - 40;
        double[] times = IntStream.range(0, disk ? Geostationary.SIDE : 60)
                .mapToDouble(l -> time + 120 + LINE_SECONDS * (firstLine + l - (int) middle.line()))
                .toArray();
        Map<String, Curve> inverses = channels.stream().collect(Collectors.toMap(Channel::referenceName, channel -> {
            double[] kelvins =
                    IntStream.range(0, 1400).mapToDouble(i -> COLDEST + 0.1 * i).toArray();
            return Curve.of(
                    Arrays.stream(kelvins).map(channel.reference::radiance).toArray(), kelvins);
        }));
        // Away from the lake, all bands and both hemispheres look the same.
        Map<Integer, float[]> plain = new ConcurrentHashMap<>();
        Geostationary grid =
                new Geostationary(longitude, firstLine, firstColumn, times.length, disk ? Geostationary.SIDE : 80);
        Scene.Lines lines = (own, l, out) -> {
            String band = own.name();
            Channel channel = channels.stream()
                    .filter(one -> one.referenceName.equals(band))
                    .findFirst()
                    .orElseThrow();
            Random random = new Random(seed + 31L * l + band.hashCode());
            int line = firstLine + l;
            float[] far = null;
            for (int c = 0; c < out.length; c++) {
                int column = firstColumn + c;
                if (Math.abs(line - middle.line()) < 32 && Math.abs(column - middle.column()) < 42) {
                    out[c] = (float)
                            (requireNonNull(inverses.get(band)).at(seen(channel, projection, centre, line, column))
                                    + 0.08 * random.nextGaussian());
                } else {
                    if (far == null) {
                        far = plain.computeIfAbsent(
                                Math.min(line, Geostationary.SIDE - 1 - line), north -> plainLine(projection, north));
                    }
                    out[c] = far[column];
                }
            }
        };
        return new Scene(
                grid,
                Timing.of(times),
                Optional.empty(),
                channels.stream()
                        .map(one -> new Scene.Channel(one.referenceName, one.referenceName, true, one.reference))
                        .toList(),
                lines.of(grid));
    }

    /** A line of a disk that cools towards the poles; NaN beyond the limb. */
    private static float[] plainLine(Geostationary projection, int line) {
        float[] kelvins = new float[Geostationary.SIDE];
        for (int west = 0, east = kelvins.length - 1; west < east; west++, east--) {
            kelvins[west] = (float) (300 - Math.abs(projection.place(line, west).latitude()) / 2);
            kelvins[east] = kelvins[west];
        }
        return kelvins;
    }

    private double seen(Channel channel, Geostationary projection, Place centre, int line, int column) {
        double radiance = 0;
        for (int j = 0; j < SUBSAMPLES; j++) {
            for (int i = 0; i < SUBSAMPLES; i++) {
                Place place = projection.place(
                        new Grid.Pixel(line - 0.5 + (j + 0.5) / SUBSAMPLES, column - 0.5 + (i + 0.5) / SUBSAMPLES));
                radiance += channel.monitored.radiance(kelvin(centre, place.latitude(), place.longitude(), 0.015))
                        / (SUBSAMPLES * SUBSAMPLES);
            }
        }
        return (radiance - channel.match.offset())
                / channel.match.slope()
                / (1 - channel.angle.percent(projection.zenith(projection.place(line, column))) / 100);
    }
}
