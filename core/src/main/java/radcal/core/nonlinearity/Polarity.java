package radcal.core.nonlinearity;

import radcal.core.InputException;
import radcal.core.Text;

/** Which way a detector's counts go when the flux rises. */
public enum Polarity {
    /** Found from the hot view less the cold one. */
    AUTO,
    RISING,
    FALLING;

    /** The polarity for a name such as {@code falling}. */
    public static Polarity of(String name) {
        for (Polarity polarity : values()) {
            if (polarity.name().equalsIgnoreCase(name)) {
                return polarity;
            }
        }
        throw InputException.of("the polarity {} is unknown. Use auto, rising or falling.", Text.quote(name));
    }
}
