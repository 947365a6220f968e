package radcal.core.format.content;

import java.util.function.Function;
import radcal.core.format.InputFile;
import radcal.core.omb.Sounding;

/** A sounder's granule that is yet to be read. */
public record SounderFile(InputFile source, SounderIdentity identity, Function<SounderFile.Request, Sounding> reader) {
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
