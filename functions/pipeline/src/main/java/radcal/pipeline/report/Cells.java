package radcal.pipeline.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.Text;

/** Turns the values of a table into what the template takes. The template looks up a missing name outside, so each is set. */
final class Cells {
    private static final int TREND_WIDTH = 160;
    private static final int TREND_HEIGHT = 40;
    private static final int TREND_MARGIN = 3;

    private Cells() {}

    static Map<String, Object> of(Object value, String label) {
        if (value instanceof Cell || value instanceof List) {
            List<?> parts = value instanceof List<?> several ? several : List.of(value);
            return Map.of(
                    "text",
                    "",
                    "parts",
                    parts.stream().map(Cell.class::cast).map(Cells::part).toList(),
                    "kind",
                    "",
                    "label",
                    label);
        }
        String text = value instanceof Double number
                ? Double.isFinite(number) ? Text.digits(number, 4) : "–"
                : value.toString();
        return Map.of(
                "text", text, "parts", List.of(), "kind", value instanceof Number ? "number" : "", "label", label);
    }

    static Map<String, Object> part(Cell cell) {
        if (cell instanceof Cell.Link link) {
            return Map.of("link", Map.of("text", link.text(), "href", link.href()));
        }
        if (cell instanceof Cell.Badge badge) {
            return Map.of("span", Map.of("text", badge.text(), "kind", "status " + badge.kind()));
        }
        if (cell instanceof Cell.Line line) {
            return Map.of("span", Map.of("text", line.text(), "kind", line.minor() ? "line minor" : "line"));
        }
        if (cell instanceof Cell.Form form) {
            return Map.of(
                    "form",
                    Map.of(
                            "href",
                            form.href(),
                            "files",
                            form.inputs().stream()
                                    .anyMatch(input -> input.type().equals("file")),
                            "inputs",
                            form.inputs().stream()
                                    .map(input -> Map.of(
                                            input.options().isEmpty() ? "plain" : "choices",
                                            Map.of(
                                                    "type",
                                                    input.type(),
                                                    "name",
                                                    input.name(),
                                                    "value",
                                                    input.value(),
                                                    "hint",
                                                    input.hint(),
                                                    "options",
                                                    input.options(),
                                                    "more",
                                                    input.type().equals("file")
                                                            ? "multiple required"
                                                            : List.of("by", "note")
                                                                            .contains(input.name())
                                                                    ? ""
                                                                    : "required")))
                                    .toList(),
                            "buttons",
                            form.buttons().stream()
                                    .map(button -> Map.of("text", button.getKey(), "value", button.getValue()))
                                    .toList()));
        }
        return trend((Cell.Trend) cell);
    }

    private static Map<String, Object> trend(Cell.Trend trend) {
        DoubleUnaryOperator x = scale(Arrays.stream(trend.x()), TREND_MARGIN, TREND_WIDTH - TREND_MARGIN);
        DoubleUnaryOperator y = scale(
                DoubleStream.concat(Arrays.stream(trend.y()), Arrays.stream(trend.levels())),
                TREND_HEIGHT - TREND_MARGIN,
                TREND_MARGIN);
        List<String> points = IntStream.range(0, trend.x().length)
                .mapToObj(i -> Text.of("{},{}", x.applyAsDouble(trend.x()[i]), y.applyAsDouble(trend.y()[i])))
                .toList();
        return Map.of(
                "trend",
                Map.of(
                        "text", trend.description(),
                        "box", "0 0 " + TREND_WIDTH + " " + TREND_HEIGHT,
                        "points", String.join(" ", points),
                        "last", points.get(points.size() - 1),
                        "levels",
                                Arrays.stream(trend.levels())
                                        .mapToObj(level -> Text.of("M0,{}h{}", y.applyAsDouble(level), TREND_WIDTH))
                                        .collect(Collectors.joining())));
    }

    private static DoubleUnaryOperator scale(DoubleStream values, double from, double to) {
        DoubleSummaryStatistics range = values.summaryStatistics();
        double span = range.getMax() - range.getMin();
        return value -> Math.rint(10 * (from + (to - from) * (span > 0 ? (value - range.getMin()) / span : 0.5))) / 10;
    }
}
