package radcal.core.format.bufr;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;

/**
 * The values of all subsets of a compressed message, or of one subset of another. Only their places are found, by expanding the
 * descriptors; each is decoded when it is asked for.
 */
public final class Values {
    private static final int MOST_ELEMENTS = 100_000;
    private static final int WIDEST = 48;
    private static final int INCREMENT_BITS = 6;

    /** The one element that is text, whose increments are counted in bytes. */
    private static final int TEXT = 2141;

    private static final double[] POWERS = IntStream.rangeClosed(0, 22)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();

    private final Message message;
    private final ByteBuffer data;
    private Descriptors.Element[] elements = new Descriptors.Element[256];
    private int[] positions = new int[256];
    private int count;
    private int position;
    private long stepsLeft;
    private int wider;
    private int finer;
    private int both;

    /** From some bit of a message's data. */
    public Values(Message message, ByteBuffer data, int start) {
        this.message = message;
        this.data = data;
        position = start;
        stepsLeft = 1000;
        try {
            expand(message.descriptors(), 0, message.descriptors().length, 0);
        } catch (InputException e) {
            throw e.at("message " + message.number());
        }
    }

    /** The bit after the last value. */
    public int end() {
        return position;
    }

    public int count() {
        return count;
    }

    public int descriptor(int index) {
        return elements[index].descriptor();
    }

    private void expand(int[] descriptors, int from, int to, int depth) {
        Limit.NESTING.check(depth);
        for (int i = from; i < to; i++) {
            // Every value earns a few steps, so that operators alone cannot be repeated for long.
            if (--stepsLeft < 0) {
                throw Message.damaged(message.number(), "it repeats descriptors that hold no data");
            }
            int descriptor = descriptors[i];
            switch (descriptor / 100_000) {
                case 0 -> add(Descriptors.element(descriptor));
                case 1 -> i = replicate(descriptors, i, to, depth);
                case 2 -> {
                    // Quality information follows the data. It can be left unread unless another subset comes after it.
                    if (descriptor >= 222_000
                            && descriptor % 1000 == 0
                            && depth == 0
                            && (message.compressed() || message.subsets() == 1)) {
                        return;
                    }
                    operate(descriptor);
                }
                default -> {
                    int[] members = Descriptors.sequence(descriptor);
                    expand(members, 0, members.length, depth + 1);
                }
            }
        }
    }

    /** Returns the index of the last descriptor that is repeated. */
    private int replicate(int[] descriptors, int at, int to, int depth) {
        long times = descriptors[at] % 1000;
        int first = at + (times == 0 ? 2 : 1);
        int end = first + descriptors[at] / 1000 % 100;
        if (end > to || end == first || (times == 0 && descriptors[at + 1] / 10 != 3100)) {
            throw Message.damaged(message.number(), "a replication lacks its descriptors");
        }
        if (times == 0) {
            add(Descriptors.element(descriptors[at + 1]));
            if (!constant(count - 1)) {
                throw Message.damaged(message.number(), "its subsets differ in length");
            }
            times = bits(positions[count - 1], elements[count - 1].width());
        }
        for (long turn = 0; turn < times; turn++) {
            expand(descriptors, first, end, depth + 1);
        }
        return end - 1;
    }

    private void operate(int descriptor) {
        int operand = descriptor % 1000;
        switch (descriptor / 1000) {
            case 201 -> wider = operand == 0 ? 0 : operand - 128;
            case 202 -> finer = operand == 0 ? 0 : operand - 128;
            case 207 -> both = operand;
            case 222, 235, 236, 237 -> {
                /* These only say what the values after them mean. */
            }
            default -> throw Descriptors.unknown(descriptor);
        }
    }

    private void add(Descriptors.Element plain) {
        Descriptors.Element element = plain.code() || (wider == 0 && finer == 0 && both == 0)
                ? plain
                : new Descriptors.Element(
                        plain.descriptor(),
                        plain.scale() + finer + both,
                        plain.reference() * (long) Math.pow(10, both),
                        plain.width() + wider + (10 * both + 2) / 3,
                        false);
        if (element.width() < 1
                || element.width() > WIDEST
                || Math.abs(element.scale()) >= POWERS.length
                || count == MOST_ELEMENTS) {
            throw Message.damaged(
                    message.number(), "a value has an impossible width or scale, or there are over " + MOST_ELEMENTS);
        }
        if (count == elements.length) {
            elements = Arrays.copyOf(elements, 4 * count);
            positions = Arrays.copyOf(positions, 4 * count);
        }
        elements[count] = element;
        positions[count++] = position;
        stepsLeft += 8;
        skip(element.width());
        if (message.compressed()) {
            skip(INCREMENT_BITS);
            long each = bits(position - INCREMENT_BITS, INCREMENT_BITS);
            skip(
                    each > WIDEST
                            ? Integer.MAX_VALUE
                            : each * message.subsets() * (element.descriptor() == TEXT ? Byte.SIZE : 1));
        }
    }

    private void skip(long bits) {
        if (position + bits > 8L * message.dataBytes()) {
            throw Message.damaged(message.number(), "its data is shorter than its descriptors say");
        }
        position += (int) bits;
    }

    private long bits(int at, int width) {
        return (data.getLong(at >>> 3) << (at & 7)) >>> (Long.SIZE - width);
    }

    /** Whether a value is the same in all subsets. */
    public boolean constant(int index) {
        return !message.compressed() || bits(positions[index] + elements[index].width(), INCREMENT_BITS) == 0;
    }

    /** A value in one of the subsets, counted from 0; NaN where all its bits are set, which marks it missing. */
    public double get(int index, int subset) {
        Descriptors.Element element = elements[index];
        long value = bits(positions[index], element.width());
        int after = positions[index] + element.width();
        int each = message.compressed() ? (int) bits(after, INCREMENT_BITS) : 0;
        if (each > 0) {
            long increment = bits(after + INCREMENT_BITS + subset * each, each);
            if (increment == (1L << each) - 1) {
                return Double.NaN;
            }
            value += increment;
        }
        if (value == (1L << element.width()) - 1 && element.width() > 1) {
            return Double.NaN;
        }
        double whole = (double) (value + element.reference());
        return element.scale() >= 0 ? whole / POWERS[element.scale()] : whole * POWERS[-element.scale()];
    }
}
