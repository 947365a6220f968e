package radcal.pipeline;

import java.util.Locale;
import radcal.core.InputException;

/** The rule for where HTTP may listen. */
public final class Exposure {
    private static final int SHORTEST_TOKEN = 16;

    private Exposure() {}

    /** Whether a host name or address means this machine alone, judged without a look-up. */
    public static boolean isLoopback(String host) {
        return host.toLowerCase(Locale.ROOT).matches("localhost|127(\\.\\d{1,3}){3}|\\[?::1]?");
    }

    /** Refuses to listen beyond loopback without a token worth the name. */
    public static void check(String host, String token) {
        if (!isLoopback(host) && token.length() < SHORTEST_TOKEN) {
            throw InputException.of(
                    "listening on {} would open the store to the network. Set RADCAL_TOKEN to a secret of at least {} characters, or listen on 127.0.0.1.",
                    host,
                    SHORTEST_TOKEN);
        }
    }
}
