package radcal.pipeline.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringWriter;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Writes settings as a person would: a key a line, and lists in brackets. */
final class Yaml {
    private Yaml() {}

    static String of(JsonNode tree) {
        DumperOptions options = new DumperOptions();
        options.setWidth(Integer.MAX_VALUE);
        StringWriter text = new StringWriter();
        new org.yaml.snakeyaml.Yaml(options).serialize(node(tree), text);
        return text.toString();
    }

    private static Node node(JsonNode value) {
        if (value.isObject()) {
            return new MappingNode(
                    Tag.MAP,
                    value.properties().stream()
                            .map(entry -> new NodeTuple(scalar(Tag.STR, entry.getKey()), node(entry.getValue())))
                            .toList(),
                    DumperOptions.FlowStyle.BLOCK);
        }
        if (value.isArray()) {
            return new SequenceNode(
                    Tag.SEQ, value.valueStream().map(Yaml::node).toList(), DumperOptions.FlowStyle.FLOW);
        }
        if (value.isFloatingPointNumber()) {
            // YAML 1.1, as Python reads it, takes an exponent for a number only if it has a sign.
            return scalar(
                    Tag.FLOAT,
                    Double.toString(value.asDouble())
                            .replaceFirst("E(?=\\d)", "E+")
                            .replace('E', 'e'));
        }
        return scalar(
                value.isNull() ? Tag.NULL : value.isBoolean() ? Tag.BOOL : value.isNumber() ? Tag.INT : Tag.STR,
                value.asText());
    }

    /** Text that would be read as something else is quoted on the way out. */
    private static Node scalar(Tag tag, String text) {
        return new ScalarNode(tag, text, null, null, DumperOptions.ScalarStyle.PLAIN);
    }
}
