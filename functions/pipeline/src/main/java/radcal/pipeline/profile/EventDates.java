package radcal.pipeline.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.io.StringWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import radcal.core.InputException;
import radcal.core.format.table.Decoded;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Store;

/** Lists an event in an instrument's own profile, and keeps the rest of that file with its comments. */
public final class EventDates {
    private EventDates() {}

    /** Returns the sections that now have the date. */
    public static List<String> add(Store store, String instrument, Profile profile, LocalDate date) {
        Map<String, List<LocalDate>> sections = new TreeMap<>();
        Map.<String, Supplier<List<LocalDate>>>of(
                        "ebb",
                        () -> profile.ebb().events(),
                        "imager",
                        () -> profile.imager().events(),
                        "sounder",
                        () -> profile.sounder().events())
                .forEach((section, events) -> {
                    if (profile.has(section)) {
                        sections.put(
                                section,
                                Stream.concat(events.get().stream(), Stream.of(date))
                                        .distinct()
                                        .sorted()
                                        .toList());
                    }
                });
        if (sections.isEmpty()) {
            throw InputException.of("{} has no events. For an interferometer, upload a new campaign.", instrument);
        }
        DumperOptions style = new DumperOptions();
        style.setProcessComments(true);
        style.setWidth(160);
        org.yaml.snakeyaml.Yaml yaml = new org.yaml.snakeyaml.Yaml(new LoaderOptions().setProcessComments(true), style);
        new Documents(store).derive(Profiles.key(instrument), sources -> {
            String old = sources.own().map(bytes -> Decoded.of(bytes).text()).orElse("");
            boolean empty =
                    old.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"));
            MappingNode root = empty ? map() : (MappingNode) yaml.compose(new StringReader(old));
            sections.forEach((section, dates) -> {
                MappingNode own = root.getValue().stream()
                        .filter(entry -> isNamed(entry, section))
                        .map(NodeTuple::getValueNode)
                        .filter(MappingNode.class::isInstance)
                        .map(MappingNode.class::cast)
                        .findFirst()
                        .orElseGet(() -> {
                            MappingNode made = map();
                            put(root, section, made);
                            return made;
                        });
                put(
                        own,
                        "events",
                        new SequenceNode(
                                org.yaml.snakeyaml.nodes.Tag.SEQ,
                                dates.stream()
                                        .<org.yaml.snakeyaml.nodes.Node>map(
                                                day -> scalar(org.yaml.snakeyaml.nodes.Tag.TIMESTAMP, day.toString()))
                                        .toList(),
                                DumperOptions.FlowStyle.FLOW));
            });
            StringWriter text = new StringWriter().append(empty && !old.isEmpty() ? old + "\n" : "");
            yaml.serialize(root, text);
            return Optional.of(text.toString().getBytes(UTF_8));
        });
        return List.copyOf(sections.keySet());
    }

    private static MappingNode map() {
        return new MappingNode(org.yaml.snakeyaml.nodes.Tag.MAP, new ArrayList<>(), DumperOptions.FlowStyle.BLOCK);
    }

    private static ScalarNode scalar(org.yaml.snakeyaml.nodes.Tag tag, String text) {
        return new ScalarNode(tag, text, null, null, DumperOptions.ScalarStyle.PLAIN);
    }

    private static boolean isNamed(NodeTuple entry, String key) {
        return entry.getKeyNode() instanceof ScalarNode name && name.getValue().equalsIgnoreCase(key);
    }

    private static void put(MappingNode map, String key, org.yaml.snakeyaml.nodes.Node value) {
        if (map.getValue().stream().noneMatch(entry -> isNamed(entry, key))) {
            map.getValue().add(new NodeTuple(scalar(org.yaml.snakeyaml.nodes.Tag.STR, key), value));
        }
        map.getValue().replaceAll(entry -> isNamed(entry, key) ? new NodeTuple(entry.getKeyNode(), value) : entry);
    }
}
