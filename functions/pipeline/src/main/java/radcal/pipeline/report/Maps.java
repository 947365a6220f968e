package radcal.pipeline.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.Text;

/** Places coloured by a value. There are no coastlines, which would not fit in a self-contained page. */
public final class Maps {
    private static final int CLASSES = 5;
    private static final int MOST_PLACES = 3000;

    private Maps() {}

    /** Places with a value in kelvin, in five classes of equal count. */
    public static <T> Chart of(
            String title,
            List<T> items,
            ToDoubleFunction<T> longitude,
            ToDoubleFunction<T> latitude,
            ToDoubleFunction<T> kelvin) {
        List<T> all = items.stream()
                .filter(item -> Double.isFinite(
                        longitude.applyAsDouble(item) + latitude.applyAsDouble(item) + kelvin.applyAsDouble(item)))
                .toList();
        int step = all.size() / MOST_PLACES + 1;
        // Each value's order, above its place. Plain numbers sort several times as fast as the items would.
        long[] ranked = new long[all.size()];
        Arrays.setAll(ranked, i -> {
            int bits = Float.floatToIntBits((float) kelvin.applyAsDouble(all.get(i)));
            return (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE | i;
        });
        Arrays.sort(ranked);
        List<T> known = IntStream.iterate(0, i -> i < ranked.length, i -> i + step)
                .mapToObj(i -> all.get((int) ranked[i]))
                .toList();
        Chart chart = new Chart(step > 1 ? title + " (1 in " + step + ")" : title, "Longitude (°E)", "Latitude (°N)")
                .graded();
        double middle = known.isEmpty() ? 0 : longitude.applyAsDouble(known.get(0));
        for (int c = 0; c < CLASSES; c++) {
            List<T> members = known.subList(c * known.size() / CLASSES, (c + 1) * known.size() / CLASSES);
            if (!members.isEmpty()) {
                chart.points(
                        Text.of(
                                "{} to {} K",
                                Math.rint(100 * kelvin.applyAsDouble(members.get(0))) / 100,
                                Math.rint(100 * kelvin.applyAsDouble(members.get(members.size() - 1))) / 100),
                        members,
                        item -> middle + Math.IEEEremainder(longitude.applyAsDouble(item) - middle, 360),
                        latitude);
            }
        }
        return chart;
    }
}
