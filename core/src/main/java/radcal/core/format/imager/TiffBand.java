package radcal.core.format.imager;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import radcal.core.InputException;
import radcal.core.format.tiff.GeoTiff;
import radcal.core.matchup.collocation.SampledGrid;
import radcal.core.matchup.collocation.Scene;
import radcal.core.matchup.collocation.Timing;

/**
 * A band of counts in a GeoTIFF, of which 0 is missing.
 *
 * @param index in the file, from 0
 * @param gain radiance per count
 */
record TiffBand(Scene.Channel channel, GeoTiff image, int index, double gain, double bias) {
    /** A scene of some bands on one grid, all seen at one time. */
    static Scene scene(List<TiffBand> bands, double time, Scene.ByPixel zenith) {
        GeoTiff first = bands.get(0).image;
        if (bands.stream()
                .anyMatch(band -> band.image.width() != first.width() || band.image.height() != first.height())) {
            throw InputException.of("the thermal bands differ in size. Upload them as they were delivered.");
        }

        return new Scene(
                new SampledGrid(first.height(), first.width(), (line, column) -> first.place(column, line)),
                Timing.between(time, time, first.height()),
                Optional.of(zenith),
                bands.stream().map(TiffBand::channel).toList(),
                (channels, lines, consumers) -> {
                    List<TiffBand> wanted = channels.stream()
                            .map(channel -> bands.stream()
                                    .filter(band -> band.channel.equals(channel))
                                    .findFirst()
                                    .orElseThrow())
                            .toList();
                    wanted.stream()
                            .map(TiffBand::image)
                            .distinct()
                            .forEach(image -> image.scan(() -> new Calibrating(image, wanted, lines, consumers.get())));
                });
    }

    /** Passes an image's counts on as radiance. */
    private static final class Calibrating implements GeoTiff.Pieces {
        private final GeoTiff image;
        private final List<TiffBand> wanted;
        private final IntPredicate lines;
        private final Scene.Rows rows;
        private float[] values = new float[0];

        Calibrating(GeoTiff image, List<TiffBand> wanted, IntPredicate lines, Scene.Rows rows) {
            this.image = image;
            this.wanted = wanted;
            this.lines = lines;
            this.rows = rows;
        }

        @Override
        public void accept(int index, int x, int y, int[] counts, int length) {
            for (int b = 0; b < wanted.size() && lines.test(y); b++) {
                TiffBand band = wanted.get(b);
                if (band.image.equals(image) && band.index == index) {
                    values = values.length == length ? values : new float[length];
                    for (int i = 0; i < length; i++) {
                        values[i] = counts[i] == 0 ? Float.NaN : (float) (band.gain * counts[i] + band.bias);
                    }
                    rows.accept(b, y, x, values);
                }
            }
        }
    }
}
