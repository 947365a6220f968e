package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A numeric variable as its file declares it, for a reader that must search among them. Nothing is noted as read.  */
public record Declared(String name, int[] shape, List<String> dimensions, Attributes attributes) {
    public static List<Declared> all(ArrayFile file) {
        List<Declared> all = new ArrayList<>();
        file.variables.forEach((name, supplier) -> {
            if (!file.texts.containsKey(name)) {
                all.add(of(supplier.get()));
            }
        });
        return all;
    }

    static Declared of(Variable.Stored stored) {
        return new Declared(stored.name(), stored.shape(), stored.dimensions(), stored.attributes());
    }

    /** The elements of a variable of strings or of rows of characters; empty for one that is absent or numeric. */
    public static Optional<List<String>> texts(ArrayFile file, String name) {
        if (file.texts.containsKey(name)) {
            return Optional.of(file.texts.get(name).get());
        }
        return Optional.ofNullable(file.variables.get(name))
                .filter(stored -> stored.get().type() == NumberType.CHAR)
                .map(unused -> {
                    Variable variable = file.require(name);
                    long[] codes = variable.longs();
                    byte[] bytes = new byte[codes.length];
                    IntStream.range(0, codes.length).forEach(i -> bytes[i] = (byte) codes[i]);
                    int width = Math.max(1, variable.length(variable.shape().length - 1));
                    return IntStream.range(0, bytes.length / width)
                            .mapToObj(row -> new String(bytes, row * width, width, UTF_8)
                                    .replace('\0', ' ')
                                    .strip())
                            .toList();
                });
    }

    /** The name without its groups. */
    public String simpleName() {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    /** The path of its group, with a slash at the end unless that is the root. */
    public String group() {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }

    /** Whether it lies in another variable's group, or in one above that. */
    public boolean encloses(Declared other) {
        return other.name.startsWith(group());
    }

    /** The variables that an attribute names: by a path, or else in the nearest group from this one's upwards. */
    public List<Declared> named(String attribute, List<Declared> all) {
        return attributes.words(attribute).stream()
                .map(word -> word.replaceFirst(":$", ""))
                .flatMap(word -> all.stream()
                        .filter(one -> word.contains("/")
                                ? ("/" + one.name)
                                        .equals(Path.of("/" + group())
                                                .resolve(word)
                                                .normalize()
                                                .toString()
                                                .replace('\\', '/'))
                                : one.simpleName().equals(word) && one.encloses(this))
                        .max(Comparator.comparingInt(one -> one.name.length()))
                        .stream())
                .toList();
    }

    /**
     * For each axis of another variable, this one's that is the same, or -1. It is empty unless each of this one's long axes is among
     * the other's. Axes without names go by their lengths and their order.
     */
    public Optional<int[]> along(Declared other) {
        int[] axes = new int[other.shape.length];
        Arrays.fill(axes, -1);
        for (int own : longAxes()) {
            OptionalInt same = IntStream.range(0, axes.length)
                    .filter(axis -> axes[axis] < 0
                            && other.shape[axis] == shape[own]
                            && (dimension(own).isEmpty()
                                    || other.dimension(axis).isEmpty()
                                    || dimension(own).equals(other.dimension(axis))))
                    .findFirst();
            if (same.isEmpty()) {
                return Optional.empty();
            }
            axes[same.getAsInt()] = own;
        }
        return Optional.of(axes);
    }

    /** The name of an axis. netCDF-4 gives none to that of a coordinate variable, which has the variable's own. */
    public String dimension(int axis) {
        return dimensions.get(axis).isEmpty() && attributes.text("CLASS").equals("DIMENSION_SCALE")
                ? simpleName()
                : dimensions.get(axis);
    }

    /** The axes that are longer than 1. */
    public int[] longAxes() {
        return IntStream.range(0, shape.length).filter(axis -> shape[axis] > 1).toArray();
    }

    public String standardName() {
        return attributes.text("standard_name");
    }

    public String unit() {
        return attributes.text("units");
    }
}
