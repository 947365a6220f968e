package radcal.core.format.tiff;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;

/** TIFF's LZW as a stream, since one strip may hold a whole image. */
final class LzwStream extends InputStream {
    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int CODES = 4096;
    private final InputStream in;
    private final int[] prefix = new int[CODES];
    private final byte[] suffix = new byte[CODES];
    private final byte[] stack = new byte[CODES + 1];
    private final byte[] input = new byte[1 << 14];
    private int taken;
    private int filled;
    private int top = stack.length;
    private int next = END + 1;
    private int previous = -1;
    private int bits;
    private int bitCount;

    LzwStream(InputStream in) {
        this.in = in;
    }

    @Override
    public int read() throws IOException {
        return top < stack.length || expand() ? stack[top++] & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
        int done = 0;
        while (done < most && (top < stack.length || expand())) {
            int count = Math.min(most - done, stack.length - top);
            System.arraycopy(stack, top, into, offset + done, count);
            top += count;
            done += count;
        }
        return done == 0 && most > 0 ? -1 : done;
    }

    private boolean expand() throws IOException {
        int code = code();
        for (; code == CLEAR; code = code()) {
            next = END + 1;
            previous = -1;
        }
        if (code == END) {
            return false;
        }
        if (code > next || (code == next && previous < 0)) {
            throw new ZipException("LZW code " + code);
        }
        top = stack.length - (code == next ? 1 : 0);
        int link = code == next ? previous : code;
        for (; link > END; link = prefix[link]) {
            stack[--top] = suffix[link];
        }
        stack[--top] = (byte) link;
        if (code == next) {
            stack[stack.length - 1] = (byte) link;
        }
        if (previous >= 0 && next < CODES) {
            prefix[next] = previous;
            suffix[next++] = (byte) link;
        }
        previous = code;
        return true;
    }

    private int code() throws IOException {
        int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(next + 1));
        for (; bitCount < width; bitCount += 8) {
            if (taken == filled) {
                taken = 0;
                filled = Math.max(0, in.read(input));
            }
            if (filled == 0) {
                return END;
            }
            bits = bits << 8 | (input[taken++] & 0xff);
        }
        bitCount -= width;
        return bits >> bitCount & ((1 << width) - 1);
    }
}
