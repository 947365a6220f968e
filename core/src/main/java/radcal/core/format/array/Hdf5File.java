package radcal.core.format.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Once;
import radcal.core.Text;
import radcal.core.format.Arrival;
import radcal.core.format.InputFile;
import radcal.core.format.array.chunks.Chunks;
import radcal.core.format.array.chunks.Layout;

/** HDF5, netCDF-4 and MATLAB 7.3. jHDF reads the structure; links are never followed, so nothing outside the file is read. */
final class Hdf5File extends ArrayFile {
    private static final String FORMAT = "HDF5";
    private static final int LONGEST_SCALAR_BYTES = 512;
    private final Map<Long, String> namesByAddress = new HashMap<>();
    private final List<Layout.Bytes> unpacked = new CopyOnWriteArrayList<>();
    private final boolean matlab;
    private @Nullable HdfFile hdf;
    private long base;
    private int nodes;

    Hdf5File(InputFile file) throws IOException {
        super(file);
        matlab = new String(file.head(6), ISO_8859_1).equals("MATLAB");
    }

    @Override
    void index() {
        file.parsing(FORMAT, () -> {
            HdfFile root = file.arrival().equals(Arrival.COMPLETE)
                    ? new HdfFile(file.path())
                    : new HdfFile(new RegionChannel(region), URI.create("file:/upload"));
            hdf = root;
            base = root.getUserBlockSize();
            region.require(0, root.getHdfBackingStorage().getSuperblock().getEndOfFileAddress());
            copyAttributes(root, attributes);
            walk(root, "", 0);
            return nodes;
        });
    }

    private void walk(Group group, String prefix, int depth) {
        Limit.NESTING.check(depth);
        for (Node node : group.getChildren().values()) {
            Limit.VARIABLES.check(++nodes);
            String path = prefix + Text.printable(node.getName());
            if (node.isLink() || path.startsWith("#")) {
                continue;
            }
            if (node instanceof Group inner) {
                walk(inner, path + "/", depth + 1);
            } else if (node instanceof Dataset dataset) {
                namesByAddress.put(node.getAddress(), node.getName());
                Attributes own = new Attributes();
                copyAttributes(node, own);
                if (!own.text("NAME").startsWith("This is a netCDF dimension but not")) {
                    variables.put(path, new Once<>(() -> file.parsing(FORMAT, () -> describe(path, dataset, own))));
                    if (!(dataset.getDataType() instanceof EnumDataType
                            || dataset.getDataType() instanceof FixedPoint
                            || (dataset.getDataType() instanceof FloatingPoint
                                    && dataset.getDataType().getSize() > 2))) {
                        texts.put(path, () -> file.parsing(FORMAT, () -> texts(dataset)));
                    }
                    // MATLAB's save cannot write attributes, so a small variable stands in for one.
                    if (depth == 0 && dataset.getSizeInBytes() <= LONGEST_SCALAR_BYTES) {
                        attributes.put(path, () -> file.parsing(FORMAT, () -> scalar(dataset, own)));
                    }
                }
            }
        }
    }

    /** netCDF-4 stores a row of characters as strings of one. */
    private static List<String> texts(Dataset dataset) {
        Limit.VALUES.check(Layout.elements(dataset.getDimensions()));
        Limit.TABLE_BYTES.check((double) dataset.getSizeInBytes());
        List<Object> items = new ArrayList<>();
        Attributes.flatten(dataset.getData(), items);
        int[] shape = dataset.getDimensions();
        int width = dataset.getDataType().getSize() == 1 && shape.length > 0 ? Math.max(1, shape[shape.length - 1]) : 1;
        return IntStream.range(0, items.size() / width)
                .mapToObj(row -> items.subList(row * width, row * width + width).stream()
                        .map(Object::toString)
                        .collect(Collectors.joining())
                        .replace('\0', ' ')
                        .strip())
                .toList();
    }

    private static Object scalar(Dataset dataset, Attributes own) {
        List<Object> items = new ArrayList<>();
        Attributes.flatten(dataset.getData(), items);
        return own.text("MATLAB_class").equals("char")
                ? items.stream()
                        .map(code -> Character.toString(((Number) code).intValue()))
                        .collect(Collectors.joining())
                : items.toArray();
    }

    private void copyAttributes(Node node, Attributes into) {
        Hdf5Attributes.of(node, node.getHdfFile().getHdfBackingStorage()).forEach(attribute -> {
            numberType(attribute.getDataType()).ifPresent(type -> into.type(attribute.getName(), type));
            into.put(
                    attribute.getName(),
                    () -> file.parsing(FORMAT, () -> {
                        Limit.DOCUMENT_BYTES.check((double) attribute.getSizeInBytes());
                        Object data = attribute.isEmpty() ? "" : attribute.getData();
                        return data instanceof String text && text.indexOf('\uFFFD') >= 0
                                ? UTF_8.decode(attribute.getBuffer().duplicate().rewind())
                                        .toString()
                                : data;
                    }));
        });
    }

    private static Optional<NumberType> numberType(DataType stored) {
        return stored instanceof FixedPoint whole
                ? NumberType.integer(whole.getSize(), whole.isSigned())
                : stored instanceof FloatingPoint && (stored.getSize() == 4 || stored.getSize() == 8)
                        ? Optional.of(stored.getSize() == 4 ? NumberType.FLOAT : NumberType.DOUBLE)
                        : Optional.empty();
    }

    private Variable.Stored describe(String path, Dataset dataset, Attributes own) {
        DataType stored =
                dataset.getDataType() instanceof EnumDataType flags ? flags.getBaseType() : dataset.getDataType();
        Optional<NumberType> type = numberType(stored);
        if (type.isEmpty()) {
            throw InputException.of(
                            "its type is {} of {} bytes. Store it as integers or as 32- or 64-bit floats.",
                            stored.getClass().getSimpleName(),
                            stored.getSize())
                    .at("variable " + path);
        }
        int[] shape = dataset.getDimensions();
        if (Arrays.stream(shape).anyMatch(length -> length < 0)) {
            throw new IllegalStateException("negative length");
        }
        int size = type.get().size;
        Supplier<Layout> layout = new Once<>(() -> file.parsing(FORMAT, () -> {
            try {
                return layout(dataset, shape, size);
            } catch (InputException e) {
                throw e.at("variable " + path);
            }
        }));
        return new Variable.Stored(
                file,
                path,
                shape,
                dimensions(own, shape.length),
                own,
                type.get(),
                ((OrderedDataType) stored).getByteOrder(),
                matlab,
                layout);
    }

    private List<String> dimensions(Attributes own, int rank) {
        List<Object> references = own.items("DIMENSION_LIST");
        if (references.size() == rank) {
            return references.stream()
                    .map(address -> namesByAddress.getOrDefault(((Number) address).longValue(), ""))
                    .toList();
        }
        List<Object> labels = own.items("DIMENSION_LABELS");
        return labels.size() == rank ? labels.stream().map(Object::toString).toList() : Collections.nCopies(rank, "");
    }

    private Layout layout(Dataset dataset, int[] shape, int size) throws IOException {
        Limit.checkExpansion(region.size(), Layout.elements(shape) * size);
        Layout layout;
        if (dataset instanceof ContiguousDataset contiguous) {
            long address = contiguous.getDataAddress();
            if (address >= 0) {
                region.require(base + address, (long) (Layout.elements(shape) * size));
            }
            return Layout.contiguous(region::copy, shape, size, address < 0 ? -1 : base + address);
        } else if (dataset instanceof ChunkedDatasetBase chunked) {
            layout = new Chunks(chunked, region, base, size).layout(file.scratch());
        } else {
            ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
            byte[] bytes = new byte[compact.remaining()];
            compact.get(bytes);
            if (bytes.length < Layout.elements(shape) * size) {
                throw new EOFException();
            }
            layout = Layout.contiguous(
                    (position, length, out) -> out.put(bytes, (int) position, length), shape, size, 0);
        }
        unpacked.add(layout.file());
        return layout;
    }

    @Override
    public void close() {
        unpacked.forEach(Layout.Bytes::close);
        if (hdf != null) {
            hdf.close();
        }
        super.close();
    }
}
