package radcal.core.internal.format;

import java.util.Set;
import java.util.function.Function;
import radcal.core.format.InputFile;
import radcal.core.omb.Sounding;

/** A sounder's granule that is yet to be read. */
public record SounderFile(
        InputFile source, SounderFile.Identity identity, Function<SounderFile.Request, Sounding> reader) {
    /** The satellites and the instruments that a file names, as {@code metopc} and {@code iasi}. */
    public record Identity(Set<String> satellites, Set<String> instruments) {}

    /**
     * What a profile says of a sounder.
     *
     * @param instrument such as {@code iasi}; blank if it is not known
     * @param channels the wavenumbers that channel numbers from 1 stand for; may be empty
     * @param coarseChannels the same at a second, coarser resolution
     * @param viewsFrom the number of the first view; NaN if the file must show it
     */
    public record Request(String instrument, double[] channels, double[] coarseChannels, double viewsFrom) {}
}
