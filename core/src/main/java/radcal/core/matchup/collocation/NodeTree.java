package radcal.core.matchup.collocation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.matchup.Vector;

/** A k-d tree of pixels or footprints, which finds those near a place. */
public final class NodeTree {
    private final Node[] nodes;

    /** A pixel with its place. */
    public record Node(int line, int column, Vector place) {}

    public NodeTree(List<Node> all) {
        nodes = all.stream().filter(node -> node.place.known()).toArray(Node[]::new);
        split(0, nodes.length, 0);
    }

    private void split(int from, int to, int axis) {
        if (to - from > 1) {
            select(from, to - 1, (from + to) / 2, axis);
            split(from, (from + to) / 2, (axis + 1) % 3);
            split((from + to) / 2 + 1, to, (axis + 1) % 3);
        }
    }

    /** Hoare's selection: among the nodes from one place to another, none before the middle then lies beyond it, and none after it short of it. */
    private void select(int first, int last, int middle, int axis) {
        for (int low = first, high = last; low < high; ) {
            double pivot = nodes[middle].place.along(axis);
            int up = low;
            int down = high;
            while (up <= down) {
                while (nodes[up].place.along(axis) < pivot) {
                    up++;
                }
                while (nodes[down].place.along(axis) > pivot) {
                    down--;
                }
                if (up <= down) {
                    Node moved = nodes[up];
                    nodes[up++] = nodes[down];
                    nodes[down--] = moved;
                }
            }
            low = down < middle ? up : low;
            high = up > middle ? down : high;
        }
    }

    /** Empty if none lies within some kilometres. */
    Optional<Node> nearest(Vector place, double reachKm) {
        Search search = new Search(place, reachKm);
        search.among(0, nodes.length, 0);
        return Optional.ofNullable(search.best);
    }

    /** All that lie within some kilometres. */
    public List<Node> within(Vector place, double reachKm) {
        List<Node> found = new ArrayList<>();
        collect(0, nodes.length, 0, place, reachKm, found);
        return found;
    }

    private void collect(int from, int to, int axis, Vector place, double reachKm, List<Node> found) {
        if (from < to) {
            int middle = (from + to) / 2;
            Vector step = place.minus(nodes[middle].place);
            if (step.length() <= reachKm) {
                found.add(nodes[middle]);
            }
            if (step.along(axis) <= reachKm) {
                collect(from, middle, (axis + 1) % 3, place, reachKm, found);
            }
            if (step.along(axis) >= -reachKm) {
                collect(middle + 1, to, (axis + 1) % 3, place, reachKm, found);
            }
        }
    }

    private final class Search {
        private final Vector place;
        private double distance;
        private @Nullable Node best;

        Search(Vector place, double distance) {
            this.place = place;
            this.distance = distance;
        }

        void among(int from, int to, int axis) {
            if (from >= to) {
                return;
            }
            int middle = (from + to) / 2;
            Vector step = place.minus(nodes[middle].place);
            if (step.length() < distance) {
                distance = step.length();
                best = nodes[middle];
            }
            boolean below = step.along(axis) < 0;
            among(below ? from : middle + 1, below ? middle : to, (axis + 1) % 3);
            if (Math.abs(step.along(axis)) < distance) {
                among(below ? middle + 1 : from, below ? to : middle, (axis + 1) % 3);
            }
        }
    }
}
