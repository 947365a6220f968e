package radcal.core.internal.format;

import java.util.function.Function;
import radcal.core.format.array.ArrayFile;
import radcal.core.omb.Sounding;

/**
 * A sounder's granule that is yet to be read.
 *
 * @param reader takes the wavenumbers that channel numbers from 1 stand for
 */
public record SounderFile(ArrayFile file, Function<double[], Sounding> reader) {}
