package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A numeric variable as its file declares it, for a reader that must search among them. Nothing is noted as read. This is no API. */
public record Declared(String name, int[] shape, List<String> dimensions, Attributes attributes) {
    public static List<Declared> all(ArrayFile file) {
        List<Declared> all = new ArrayList<>();
        file.variables.forEach((name, supplier) -> {
            if (!file.texts.containsKey(name)) {
                Variable.Stored stored = supplier.get();
                all.add(new Declared(name, stored.shape(), stored.dimensions(), stored.attributes()));
            }
        });
        return all;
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
