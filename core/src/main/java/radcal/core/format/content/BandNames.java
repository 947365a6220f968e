package radcal.core.format.content;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells whether a profile, a scene and a file of responses mean the same band. */
public final class BandNames {
    private static final Pattern NUMBERED = Pattern.compile("(?i)(?:.*_)?(?:c|ch|channel|b|band|s)?_?0*(\\d+[ab]?)");

    /** A stated centre may lie outside a nominal band by this share. */
    private static final double MARGIN = 0.01;

    private BandNames() {}

    /** Whether two names differ only in spelling, as Satpy's IR_039 and WV_062 do from pyspectral's IR3.9 and IR6.2. */
    public static boolean alike(String one, String other) {
        return plain(one).equals(plain(other));
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT)
                .replaceAll("[_. -]", "")
                .replaceFirst("^wv(?=\\d)", "ir")
                .replaceFirst("(?<!\\d)0+(?=\\d)", "");
    }

    /** The number in a name such as C13, ch13 or channel_3b; blank if it has none. */
    public static String number(String name) {
        Matcher found = NUMBERED.matcher(name);
        return found.matches() ? found.group(1).toLowerCase(Locale.ROOT) : "";
    }

    public static boolean sameNumber(String one, String other) {
        return !number(one).isEmpty() && number(one).equals(number(other));
    }

    /** Whether a wavelength lies in a nominal band. One that is unknown does. */
    public static boolean fits(double[] band, double microns) {
        return !(microns < (1 - MARGIN) * band[0] || microns > (1 + MARGIN) * band[1]);
    }
}
