package radcal.pipeline.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import radcal.pipeline.document.Json;
import radcal.pipeline.profile.InterferometerProfile;

/** A plot's numbers and labels. Numbers travel as Base64, which is small and needs no formatting; the page draws them. */
public final class Chart {
    private static final int MOST_POINTS = 2000;
    private static final int MOST_LINE_POINTS = 4000;
    private final Map<String, Object> json = new HashMap<>();
    private final List<Map<String, String>> series = new ArrayList<>();
    private double[] lastX = {};

    /** What a mark on the time axis stands for. A {@code DAY} is one of many short periods, and gets only a tick. */
    public enum Event {
        PERIOD,
        DAY,
        ALERT
    }

    /** An event at some time, in seconds since 1970. */
    public record Mark(double time, Event event, String label) {}

    /** A plot whose axis labels name their units. */
    public Chart(String title, String xLabel, String yLabel) {
        json.putAll(Map.of("title", title, "x", xLabel, "y", yLabel, "series", series));
    }

    /** A plot against wavenumber. */
    public static Chart spectrum(String title, String yLabel) {
        return new Chart(title, "Wavenumber (cm⁻¹)", yLabel);
    }

    /** A plot against seconds since 1970. */
    public static Chart overTime(String title, String yLabel) {
        Chart chart = new Chart(title, "Time (UTC)", yLabel);
        chart.json.put("time", true);
        return chart;
    }

    /** Values in the focal plane, whose detectors are numbered down each column in turn; empty for a single detector. */
    public static Chart focalPlane(
            String title, String label, InterferometerProfile instrument, int[] detectors, double[] values) {
        Chart chart = new Chart(title, "Detector", label);
        if (detectors.length == 1) {
            return chart;
        }
        int rows = instrument.focalPlaneRows();
        int highest = Arrays.stream(detectors).max().orElse(1);
        if (highest <= 4 * rows * instrument.focalPlaneColumns()) {
            chart.json.put("rows", rows);
            chart.json.put("columns", Math.max(instrument.focalPlaneColumns(), (highest + rows - 1) / rows));
        }
        return chart.add(
                label, "points", Arrays.stream(detectors).asDoubleStream().toArray(), values, Integer.MAX_VALUE);
    }

    /**
     * A map of temperature differences against time and wavenumber, to a millikelvin and within ±32 K.
     *
     * @param times the start of each column, in seconds since 1970
     * @param wavenumbers the lower edge of each row
     * @param kelvins by column and row
     */
    public static Chart map(
            String title,
            String label,
            double[] times,
            double seconds,
            double[] wavenumbers,
            double step,
            double[][] kelvins) {
        Chart chart = overTime(title, "Wavenumber (cm⁻¹)");
        ByteBuffer cells =
                ByteBuffer.allocate(2 * times.length * wavenumbers.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double[] column : kelvins) {
            for (double kelvin : column) {
                cells.putShort(
                        Double.isNaN(kelvin)
                                ? Short.MIN_VALUE
                                : (short) Math.round(
                                        Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, 1000 * kelvin))));
            }
        }
        if (cells.capacity() > 0) {
            chart.json.put("cell", new double[] {seconds, step});
            chart.series.add(Map.of(
                    "name",
                    label,
                    "x",
                    encode(times, 1, true),
                    "y",
                    encode(wavenumbers, 1, false),
                    "cells",
                    Base64.getEncoder().encodeToString(cells.array())));
        }
        return chart;
    }

    /** Marks events on a plot against time. */
    public Chart marks(List<Mark> marks) {
        json.put("marks", marks);
        return this;
    }

    /** Names the whole numbers along x, from 0. */
    public Chart categories(List<String> names) {
        json.put("categories", names);
        return this;
    }

    /** Marks x as whole numbers. */
    public Chart whole() {
        json.put("whole", true);
        return this;
    }

    /** Starts y at zero. */
    public Chart fromZero() {
        json.put("fromZero", true);
        return this;
    }

    /** Colours the series from dark to light, for classes of one quantity. */
    public Chart graded() {
        json.put("graded", true);
        return this;
    }

    public Chart line(String name, double[] x, double[] y) {
        return add(name, "line", x, y, MOST_LINE_POINTS);
    }

    /** A line with a marker at each value. */
    public Chart marked(String name, double[] x, double[] y) {
        return add(name, "marked", x, y, MOST_POINTS);
    }

    public Chart points(String name, double[] x, double[] y) {
        return add(name, "points", x, y, MOST_POINTS);
    }

    public <T> Chart points(String name, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
        int step = step(items.size(), MOST_POINTS);
        List<T> kept = IntStream.iterate(0, i -> i < items.size(), i -> i + step)
                .mapToObj(items::get)
                .toList();
        return points(
                thinned(name, step),
                kept.stream().mapToDouble(x).toArray(),
                kept.stream().mapToDouble(y).toArray());
    }

    public Chart bars(String name, double[] x, double[] y) {
        return add(name, "bars", x, y, MOST_POINTS);
    }

    /** A dashed level across the plot. */
    public Chart limit(String name, double[] x, double level) {
        return add(name, "dashed", new double[] {x[0], x[x.length - 1]}, new double[] {level, level}, 2);
    }

    /** A line with a shaded band of so much on each side. */
    public Chart band(String name, double[] x, double[] y, String spreadName, double[] spread) {
        int before = series.size();
        line(name, x, y);
        if (series.size() > before) {
            series.get(before)
                    .putAll(Map.of(
                            "spreadName",
                            spreadName,
                            "spread",
                            encode(spread, step(x.length, MOST_LINE_POINTS), false)));
        }
        return this;
    }

    private static int step(int length, int most) {
        return (length - 1) / most + 1;
    }

    private static String thinned(String name, int step) {
        return step > 1 ? name + " (1 in " + step + ")" : name;
    }

    private Chart add(String name, String style, double[] x, double[] y, int most) {
        boolean any = false;
        for (int i = 0; i < y.length && !any; i++) {
            any = Double.isFinite(x[i] + y[i]);
        }
        if (any) {
            int step = step(x.length, most);
            Map<String, String> one =
                    new HashMap<>(Map.of("name", thinned(name, step), "style", style, "y", encode(y, step, false)));
            series.add(one);
            if (step > 1 || !Arrays.equals(x, lastX)) {
                one.put("x", encode(x, step, true));
            }
            lastX = step > 1 ? new double[0] : x;
        }
        return this;
    }

    private static String encode(double[] values, int step, boolean precise) {
        ByteBuffer bytes = ByteBuffer.allocate((values.length + step - 1) / step * (precise ? 8 : 4))
                .order(ByteOrder.LITTLE_ENDIAN);
        if (precise) {
            double[] kept = new double[bytes.capacity() / 8];
            for (int i = 0; i < kept.length; i++) {
                kept[i] = values[i * step];
            }
            bytes.asDoubleBuffer().put(kept);
        } else {
            float[] kept = new float[bytes.capacity() / 4];
            for (int i = 0; i < kept.length; i++) {
                kept[i] = (float) values[i * step];
            }
            bytes.asFloatBuffer().put(kept);
        }
        return Base64.getEncoder().withoutPadding().encodeToString(bytes.array());
    }

    public boolean isEmpty() {
        return series.isEmpty();
    }

    /** JSON that is safe inside a script element. */
    String json() {
        return new String(Json.bytes(json), UTF_8).replace("<", "\\u003c");
    }
}
