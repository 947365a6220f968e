package radcal.core.omb;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The loops in the Vector API. No method may take or return a vector, which would then become an object. */
final class LaneLoops implements ChannelLoops {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> HALF =
            FLOATS.withShape(VectorShape.forBitSize(FLOATS.vectorBitSize() / 2));

    /** A method handles so many values, so that it is called often and compiled early. */
    private static final int STRETCH = 64;

    private static final int FRACTION_BITS = 23;
    private static final int ROOT_OF_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
    private static final float LOG_2 = (float) Math.log(2);

    /** A small whole number that is added to its bits is added to its value. */
    private static final float COUNTER = 0x1.8p23f;

    LaneLoops() {
        if (FLOATS.length() < 8) {
            throw new UnsupportedOperationException(FLOATS.toString());
        }
    }

    @Override
    public int temperatures(float[] first, float[] second, float[] values) {
        int k = 0;
        for (; k <= values.length - STRETCH; k += STRETCH) {
            temperatures(first, second, values, k);
        }
        return k;
    }

    /** With 1 + x = m·2ᵉ and m between √½ and √2, ln m = 2·artanh z for z = (m − 1)/(m + 1). Four terms of its series reach rounding. */
    private static void temperatures(float[] first, float[] second, float[] values, int from) {
        for (int k = from; k < from + STRETCH; k += FLOATS.length()) {
            FloatVector x = FloatVector.fromArray(FLOATS, first, k).div(FloatVector.fromArray(FLOATS, values, k));
            IntVector bits = x.add(1).reinterpretAsInts();
            IntVector exponent = bits.sub(ROOT_OF_HALF).lanewise(VectorOperators.ASHR, FRACTION_BITS);
            FloatVector m = bits.sub(exponent.lanewise(VectorOperators.LSHL, FRACTION_BITS))
                    .reinterpretAsFloats();
            FloatVector z = m.sub(1).div(m.add(1));
            FloatVector square = z.mul(z);
            FloatVector series = square.mul(2f / 7)
                    .add(2f / 5)
                    .mul(square)
                    .add(2f / 3)
                    .mul(square)
                    .add(2)
                    .mul(z);
            FloatVector log = exponent.add(Float.floatToRawIntBits(COUNTER))
                    .reinterpretAsFloats()
                    .sub(COUNTER)
                    .mul(LOG_2)
                    .add(series);
            // An infinite x, or NaN, gives NaN when it is multiplied by zero.
            FloatVector.fromArray(FLOATS, second, k)
                    .div(log)
                    .add(x.mul(0))
                    .blend(Float.NaN, x.compare(VectorOperators.LE, 0))
                    .intoArray(values, k);
        }
    }

    @Override
    public int quantise(float[] seen, float[] modelled, int from, long[] sum, long[] squares) {
        int k = from;
        while (k <= sum.length - STRETCH && quantised(seen, modelled, k, sum, squares)) {
            k += STRETCH;
        }
        return k;
    }

    private static boolean quantised(float[] seen, float[] modelled, int from, long[] sum, long[] squares) {
        for (int k = from; k < from + STRETCH; k += DOUBLES.length()) {
            DoubleVector observed =
                    (DoubleVector) FloatVector.fromArray(HALF, seen, k).convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector difference = observed.sub((DoubleVector)
                    FloatVector.fromArray(HALF, modelled, k).convertShape(VectorOperators.F2D, DOUBLES, 0));
            if (!difference.abs().compare(VectorOperators.LT, LARGEST_DEPARTURE).allTrue()) {
                return false;
            }
            difference
                    .mul(SCALE)
                    .add(ROUNDER)
                    .reinterpretAsLongs()
                    .sub(ROUNDER_BITS)
                    .intoArray(sum, k);
            difference
                    .mul(difference)
                    .mul(SCALE)
                    .add(ROUNDER)
                    .reinterpretAsLongs()
                    .sub(ROUNDER_BITS)
                    .intoArray(squares, k);
        }
        return true;
    }
}
