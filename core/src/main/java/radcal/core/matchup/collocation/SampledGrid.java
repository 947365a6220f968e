package radcal.core.matchup.collocation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.Once;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Place;
import radcal.core.matchup.Vector;

/** A swath or a map, of which only each pixel's place is known. A place is found from the nearest of some indexed pixels by Newton's method. */
public final class SampledGrid implements Grid {
    private static final int NODES = 20_000;
    private static final int MOST_STEPS = 12;

    /** So many pixels outside the image, a position is still extrapolated. */
    private static final int MARGIN = 40;

    private final int lines;
    private final int columns;
    private final Places places;
    private final Supplier<Index> index = new Once<>(this::index);

    /** The place of each pixel. It is asked from several threads. */
    @FunctionalInterface
    public interface Places {
        Place at(int line, int column);
    }

    private record Index(NodeTree tree, double reachKm) {}

    public SampledGrid(int lines, int columns, Places places) {
        this.lines = lines;
        this.columns = columns;
        this.places = places;
    }

    @Override
    public int lines() {
        return lines;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public Place place(int line, int column) {
        return places.at(line, column);
    }

    private Index index() {
        int step = (int) Math.ceil(Math.sqrt((double) lines * columns / NODES));
        List<NodeTree.Node> nodes = new ArrayList<>();
        for (int line = 0; line < lines + step - 1; line += step) {
            for (int column = 0; column < columns + step - 1; column += step) {
                int l = Math.min(line, lines - 1);
                int c = Math.min(column, columns - 1);
                nodes.add(new NodeTree.Node(l, c, Vector.of(place(l, c))));
            }
        }
        nodes.removeIf(node -> !node.place().known());
        double longest = IntStream.range(0, Math.min(64, nodes.size()))
                .mapToObj(i -> nodes.get((int) ((long) i * nodes.size() / Math.min(64, nodes.size()))))
                .map(node -> Tangent.at(this, node.line(), node.column()))
                .mapToDouble(tangent ->
                        Math.max(tangent.down().length(), tangent.across().length()))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        return new Index(new NodeTree(nodes), (3 * step + MARGIN) * longest);
    }

    @Override
    public Grid.Pixel pixel(Place place) {
        Vector target = Vector.of(place);
        return index.get()
                .tree
                .nearest(target, index.get().reachKm)
                .map(node -> descend(target, node.line(), node.column()))
                .orElse(NOWHERE);
    }

    private Grid.Pixel descend(Vector target, int firstLine, int firstColumn) {
        Grid.Pixel best = NOWHERE;
        double least = Double.POSITIVE_INFINITY;
        int line = firstLine;
        int column = firstColumn;
        for (int turn = 0; turn < MOST_STEPS; turn++) {
            Grid.Pixel step = Tangent.at(this, line, column).solve(target.minus(Vector.of(place(line, column))));
            double size = Math.max(Math.abs(step.line()), Math.abs(step.column()));
            if (!(size < least)) {
                break;
            }
            least = size;
            best = new Grid.Pixel(line + step.line(), column + step.column());
            line = (int) Math.max(0, Math.min(lines - 1, Math.round(best.line())));
            column = (int) Math.max(0, Math.min(columns - 1, Math.round(best.column())));
        }
        // Within the image, a place that is far from every pixel lies in a gap of the swath.
        return least <= (contains(best) ? 2 : MARGIN) ? best : NOWHERE;
    }
}
