package radcal.core.format.array;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** How numbers are stored, in the order of netCDF's type codes from 1. */
public enum NumberType {
    BYTE(1, true),
    CHAR(1, false),
    SHORT(2, true),
    INT(4, true),
    FLOAT(4, true),
    DOUBLE(8, true),
    UBYTE(1, false),
    USHORT(2, false),
    UINT(4, false),
    LONG(8, true),
    ULONG(8, false);

    final int size;
    final boolean signed;

    NumberType(int size, boolean signed) {
        this.size = size;
        this.signed = signed;
    }

    static Optional<NumberType> integer(int size, boolean signed) {
        for (NumberType type : values()) {
            if (type.size == size && type.signed == signed && type.whole() && type != CHAR) {
                return Optional.of(type);
            }
        }
        return Optional.empty();
    }

    int code() {
        return List.of(values()).indexOf(this) + 1;
    }

    boolean whole() {
        return this != FLOAT && this != DOUBLE;
    }

    double get(ByteBuffer bytes, int index) {
        return switch (this) {
            case BYTE -> bytes.get(index);
            case CHAR, UBYTE -> bytes.get(index) & 0xff;
            case SHORT -> bytes.getShort(2 * index);
            case USHORT -> bytes.getShort(2 * index) & 0xffff;
            case INT -> bytes.getInt(4 * index);
            case UINT -> (double) (bytes.getInt(4 * index) & 0xffffffffL);
            case FLOAT -> bytes.getFloat(4 * index);
            case DOUBLE -> bytes.getDouble(8 * index);
            case LONG -> (double) bytes.getLong(8 * index);
            case ULONG -> (double) (bytes.getLong(8 * index) >>> 1) * 2 + (double) (bytes.getLong(8 * index) & 1);
        };
    }
}
