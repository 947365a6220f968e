package radcal.core.format.array;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import radcal.core.Limit;

/**
 * The attributes of an HDF5 object. One with more than eight keeps them in a fractal heap, and jHDF reads such a heap only
 * while it has no gap and at most one huge object. So they are looked up here, as the format's section III.G lays out.
 */
final class Hdf5Attributes {
    private static final int HUGE = 1;

    private final HdfBackingStorage storage;
    private final int offsets;
    private final long hugeIndex;
    private final long width;
    private final long smallestBlock;
    private final long largestDirectBlock;
    private final int positionBytes;
    private final int lengthBytes;
    private final long root;
    private final boolean rootIsDirect;

    private Hdf5Attributes(HdfBackingStorage storage, long heap) {
        this.storage = storage;
        offsets = storage.getSizeOfOffsets();
        int lengths = storage.getSizeOfLengths();
        ByteBuffer header = storage.readBufferFromAddress(heap, 26 + 12 * lengths + 3 * offsets);
        ChecksumUtils.validateChecksum(header);
        long largestManaged = number(header.position(10), 4);
        hugeIndex = number(header.position(14 + lengths), offsets);
        width = number(header.position(14 + 10 * lengths + 2 * offsets), 2);
        smallestBlock = number(header, lengths);
        largestDirectBlock = number(header, lengths);
        positionBytes = (int) (number(header, 2) + 7) / 8;
        lengthBytes = Utils.bytesNeededToHoldNumber(Math.min(largestDirectBlock, largestManaged));
        root = number(header.position(header.position() + 2), offsets);
        rootIsDirect = number(header, 2) == 0;
    }

    private static long number(ByteBuffer from, int bytes) {
        return Utils.readBytesAsUnsignedLong(from, bytes);
    }

    static Collection<Attribute> of(Node node, HdfBackingStorage storage) {
        ObjectHeader header = ObjectHeader.readObjectHeader(storage, node.getAddress());
        List<AttributeMessage> messages = new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
        for (AttributeInfoMessage info : header.getMessagesOfType(AttributeInfoMessage.class)) {
            if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
                Hdf5Attributes heap = new Hdf5Attributes(storage, info.getFractalHeapAddress());
                for (AttributeNameForIndexedAttributesRecord entry : new BTreeV2<
                                AttributeNameForIndexedAttributesRecord>(storage, info.getAttributeNameBTreeAddress())
                        .getRecords()) {
                    Limit.VARIABLES.check(messages.size() + 1);
                    messages.add(new AttributeMessage(heap.object(entry.getHeapId()), storage, entry.getFlags()));
                }
            }
        }
        return messages.stream()
                .<Attribute>map(message -> new AttributeImpl(storage, node, message))
                .toList();
    }

    private ByteBuffer object(ByteBuffer id) {
        if ((id.get() >> 4 & 3) == HUGE) {
            long key = number(id, id.remaining());
            HugeFractalHeapObjectUnfilteredRecord found = new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(
                            storage, hugeIndex)
                    .getRecords().stream()
                            .filter(huge -> huge.getId() == key)
                            .findFirst()
                            .orElseThrow();
            return storage.map(found.getAddress(), found.getLength()).order(ByteOrder.LITTLE_ENDIAN);
        }
        long position = number(id, positionBytes);
        long block = root;
        // Each indirect block is a table whose first two rows have the smallest blocks, and each further row doubles
        // them.
        long size = rootIsDirect ? 0 : Long.MAX_VALUE;
        for (int depth = 0; size > largestDirectBlock; depth++) {
            Limit.NESTING.check(depth);
            int row = Long.SIZE - Long.numberOfLeadingZeros(position / (width * smallestBlock));
            size = smallestBlock << Math.max(0, row - 1);
            position -= row == 0 ? 0 : width * size;
            long entry = block + 5 + offsets + positionBytes + (row * width + position / size) * offsets;
            block = number(storage.readBufferFromAddress(entry, offsets), offsets);
            position %= size;
        }
        return storage.readBufferFromAddress(block + position, (int) number(id, lengthBytes));
    }
}
