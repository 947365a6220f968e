package radcal.pipeline.coefficients;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radcal.core.Text;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Tree;

/** The values of a version of any kind of coefficients, each under the path of names that leads to it. */
public final class Values {
    private static final Set<String> SKIPPED = Set.of(
            "format",
            "version",
            "instrument",
            "kind",
            "points",
            "domain",
            "response",
            "hold_out_times",
            "hold_out_errors_k");
    private static final List<String> NAMES = List.of("detector", "mirror", "wavenumber");
    private static final int LONGEST_LIST = 16;

    private Values() {}

    /** Numbers and texts in the document's order. A long list of numbers is given by its mean. */
    public static Map<String, Object> of(Tree document) {
        Map<String, Object> values = new LinkedHashMap<>();
        flatten("", document, values);
        return values;
    }

    private static void flatten(String path, Tree tree, Map<String, Object> into) {
        String prefix = path.isEmpty() ? "" : path + " › ";
        tree.value().ifPresent(value -> into.put(path, value));
        tree.fields().forEach((name, field) -> {
            if (!SKIPPED.contains(name) && !NAMES.contains(name)) {
                flatten(prefix + name, field, into);
            }
        });
        List<Tree> items = tree.items();
        if (items.isEmpty()) {
            return;
        }
        if (!items.get(0).fields().isEmpty()) {
            for (int i = 0; i < items.size(); i++) {
                flatten(prefix + label(items.get(i)).orElse(Integer.toString(i + 1)), items.get(i), into);
            }
        } else if (items.size() > LONGEST_LIST && !(items.get(0).value().orElse(0) instanceof String)) {
            into.put(path + " (mean)", Moments.of(tree.as(double[].class)).mean());
        } else {
            into.put(
                    path,
                    Text.of(
                            "{}",
                            items.stream()
                                    .flatMap(item -> item.value().stream())
                                    .toList()));
        }
    }

    private static Optional<String> label(Tree item) {
        return NAMES.stream()
                .flatMap(name -> item.fields().getOrDefault(name, Tree.empty()).value().stream())
                .map(value -> Text.of("{}", value))
                .findFirst();
    }
}
