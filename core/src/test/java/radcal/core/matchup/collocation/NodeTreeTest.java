package radcal.core.matchup.collocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radcal.core.matchup.Vector;

class NodeTreeTest {
    @Test
    void itFindsWhatALookAtEveryNodeFinds() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            // Few different coordinates make many ties, as the rows of a map do.
            int different = 1 + random.nextInt(40);
            List<NodeTree.Node> nodes = IntStream.range(0, random.nextInt(400))
                    .mapToObj(i -> new NodeTree.Node(
                            i,
                            0,
                            new Vector(
                                    random.nextInt(different),
                                    i % 50 == 49 ? Double.NaN : random.nextInt(different),
                                    i / 20)))
                    .toList();
            NodeTree tree = new NodeTree(nodes);
            Vector place = new Vector(
                    different * random.nextDouble(), different * random.nextDouble(), 10 * random.nextDouble());
            List<NodeTree.Node> near = nodes.stream()
                    .filter(node -> node.place().distance(place) <= 6)
                    .toList();
            assertThat(tree.within(place, 6)).containsExactlyInAnyOrderElementsOf(near);
            assertThat(tree.nearest(place, 6).map(node -> node.place().distance(place)))
                    .isEqualTo(near.stream()
                            .map(node -> node.place().distance(place))
                            .min(Double::compare));
        }
    }
}
