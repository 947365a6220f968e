package radcal.core.format.content;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import radcal.core.format.InputFile;
import radcal.core.matchup.Band;
import radcal.core.matchup.collocation.Scene;

/**
 * An imager's file that is yet to be read. It gives a scene for each of its grids and times.
 *
 * @param platform the satellite that the file names; blank if none
 */
public record SceneFile(String platform, Function<SceneFile.Request, List<Scene>> reader) {
    /** What a profile says of an imager. */
    public interface Request {
        /** The names of its bands. */
        Collection<String> bands();

        /** What a file calls a band; blank if the profile does not say. */
        String variable(String band);

        /** A band's nominal edges in µm. */
        double[] microns(String band);

        /** The band at a wavelength, where the responses of all the imager's bands are known and so show that no other is meant. */
        Optional<String> bandAt(double microns);

        /** A band's place in a GeoTIFF, from 1. */
        int number(String band);

        /** A band's conversion, for files that have none of their own. */
        Band conversion(String band);

        /** The radiance of {@link #conversion} for 1 W/(m² sr µm). */
        double perMicron(String band);

        /** How far local times in a file are ahead of UTC. */
        double utcOffsetHours();

        /** The file of some name beside this one, if it is there. */
        Optional<InputFile> beside(String name);
    }
}
