package radcal.pipeline.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.io.StringWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import radcal.core.format.table.Decoded;
import radcal.pipeline.document.Documents;
import radcal.pipeline.store.Store;

/** Lists an event in an instrument's own profile, and keeps the rest of that file with its comments. */
public final class EventDates {
    private EventDates() {}

    /** The dates that a profile lists, by each of its sections that takes some. */
    public static SortedMap<String, List<LocalDate>> of(Profile profile) {
        SortedMap<String, List<LocalDate>> sections = new TreeMap<>();
        Map.<String, Supplier<List<LocalDate>>>of(
                        "ebb",
                        () -> profile.ebb().events(),
                        "imager",
                        () -> profile.imager().events(),
                        "interferometer",
                        () -> profile.interferometer().events(),
                        "sounder",
                        () -> profile.sounder().events())
                .forEach((section, events) -> {
                    if (profile.has(section)) {
                        sections.put(section, events.get());
                    }
                });
        return sections;
    }

    /** Lists a date under a section, or takes it off. */
    public static void set(
            Store store, String instrument, Profile profile, String section, LocalDate date, boolean listed) {
        DumperOptions style = new DumperOptions();
        style.setProcessComments(true);
        style.setWidth(160);
        org.yaml.snakeyaml.Yaml yaml = new org.yaml.snakeyaml.Yaml(new LoaderOptions().setProcessComments(true), style);
        new Documents(store).derive(Profiles.key(instrument), sources -> {
            String old = sources.own().map(bytes -> Decoded.of(bytes).text()).orElse("");
            boolean empty =
                    old.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"));
            MappingNode root = empty ? map() : (MappingNode) yaml.compose(new StringReader(old));
            MappingNode own = child(root, section, MappingNode.class).orElseGet(() -> {
                MappingNode made = map();
                put(root, section, made);
                return made;
            });
            return Optional.of(child(own, "events", SequenceNode.class)
                    .map(list -> edited(old, list, date, listed))
                    .orElseGet(() -> {
                        put(
                                own,
                                "events",
                                new SequenceNode(
                                        org.yaml.snakeyaml.nodes.Tag.SEQ,
                                        Stream.concat(
                                                        of(profile).getOrDefault(section, List.of()).stream(),
                                                        Stream.of(date))
                                                .filter(day -> listed || !day.equals(date))
                                                .distinct()
                                                .sorted()
                                                .<org.yaml.snakeyaml.nodes.Node>map(day ->
                                                        scalar(org.yaml.snakeyaml.nodes.Tag.TIMESTAMP, day.toString()))
                                                .toList(),
                                        DumperOptions.FlowStyle.FLOW));
                        StringWriter text = new StringWriter().append(empty && !old.isEmpty() ? old + "\n" : "");
                        yaml.serialize(root, text);
                        return text.toString();
                    })
                    .getBytes(UTF_8));
        });
    }

    private static <T> Optional<T> child(MappingNode map, String key, Class<T> type) {
        return map.getValue().stream()
                .filter(entry -> isNamed(entry, key))
                .map(NodeTuple::getValueNode)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    /** A list that is there already is changed in the text, in which nothing else moves. */
    private static String edited(String text, SequenceNode list, LocalDate date, boolean listed) {
        ToIntFunction<Mark> place = mark -> text.offsetByCodePoints(0, mark.getIndex());
        Optional<org.yaml.snakeyaml.nodes.Node> own = list.getValue().stream()
                .filter(item -> item instanceof ScalarNode day && day.getValue().equals(date.toString()))
                .findFirst();
        boolean flow = list.getFlowStyle() == DumperOptions.FlowStyle.FLOW;
        if (own.isPresent() == listed) {
            return text;
        }
        if (own.isPresent()) {
            String before = text.substring(0, place.applyAsInt(own.get().getStartMark()));
            String after = text.substring(place.applyAsInt(own.get().getEndMark()));
            if (!flow) {
                return after.matches("(?s) *#.*")
                        ? before.replaceFirst("- +\\z", "") + after.stripLeading()
                        : before.replaceFirst(" *- +\\z", "") + after.replaceFirst("^ *\\R", "");
            }
            return after.matches("(?s)\\s*,.*")
                    ? before + after.replaceFirst("^\\s*, *", "")
                    : before.replaceFirst(", *\\z", "") + after;
        }
        if (list.getValue().isEmpty()) {
            return new StringBuilder(text)
                    .insert(place.applyAsInt(list.getStartMark()) + 1, date)
                    .toString();
        }
        org.yaml.snakeyaml.nodes.Node last = list.getValue().get(list.getValue().size() - 1);
        int end = place.applyAsInt(last.getEndMark());
        if (flow) {
            return new StringBuilder(text).insert(end, ", " + date).toString();
        }
        String line = text.substring(text.lastIndexOf('\n', end - 1) + 1, place.applyAsInt(last.getStartMark()))
                + date
                + (text.contains("\r\n") ? "\r\n" : "\n");
        int next = text.indexOf('\n', end) + 1;
        return next == 0
                ? text + "\n" + line
                : new StringBuilder(text).insert(next, line).toString();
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
