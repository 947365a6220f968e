package radcal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.StartupEvent;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import radcal.pipeline.Exposure;
import radcal.pipeline.Functions;
import radcal.pipeline.dashboard.Forms;
import radcal.service.trigger.Webhook;

/** Who may ask what over HTTP: the token's holder, or without a token this machine alone, and never another site's page. */
@Singleton
class Guard {
    private static final int FIRST = Integer.MIN_VALUE;
    /** Only a dropped file and a bucket's event may be longer. */
    private static final int LONGEST_BODY = 16 << 10;

    private final ActionRoute actions;
    private final String secret;
    private final String host;
    private final String token;

    Guard(
            @ConfigProperty(name = "quarkus.http.host") String host,
            @ConfigProperty(name = "radcal.token") Optional<String> token,
            ActionRoute actions) {
        this.actions = actions;
        secret = actions.forms().secret();
        this.host = host;
        this.token = token.orElse("");
    }

    void start(@Observes StartupEvent event) {
        Exposure.check(host, token);
    }

    /** Nothing of a body is read before its sender has been checked. Routes of one order run as they were added. */
    void register(@Observes Router router) {
        router.route().order(FIRST).handler(this::check);
        actions.register(router, FIRST);
    }

    private void check(RoutingContext context) {
        HttpServerRequest request = context.request();
        String path = context.normalizedPath();
        String authority =
                request.authority() == null ? "" : request.authority().host();
        boolean function = Functions.NAMES.contains(path.replace("/", "")) || path.equals(Webhook.PATH);
        context.response()
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("X-Frame-Options", "DENY")
                .putHeader("Cache-Control", "no-store");
        if (token.isEmpty() && !Exposure.isLoopback(authority)) {
            // A page can point a name of its own at 127.0.0.1.
            Pages.plain(context, 403, "Without a token, ask for localhost or 127.0.0.1.");
        } else if (!token.isEmpty() && !path.matches("/q/health(/\\w+)?") && !authorised(request)) {
            context.response().putHeader("WWW-Authenticate", "Basic realm=\"radcal\"");
            Pages.plain(context, 401, "Send the token as a bearer token, or as the password.");
        } else if (path.equals(Forms.PATH)
                && !secret.isEmpty()
                && request.method().equals(HttpMethod.POST)) {
            if (isOwnForm(request)) {
                context.next();
            } else {
                Pages.plain(context, 403, "An action must come from this dashboard's own form. Load its page again.");
            }
        } else if (!path.equals(Webhook.PATH)
                && ((!secret.isEmpty() && request.headers().contains("Transfer-Encoding")) || !isShort(request))) {
            Pages.plain(context, 413, "Send a request of at most 16 kB, with its length.");
        } else if (!request.method().equals(function ? HttpMethod.POST : HttpMethod.GET)) {
            Pages.plain(context, 405, "Functions and /events take POST, and everything else GET.");
        } else if (function
                && (request.headers().contains("Origin")
                        || !Objects.toString(request.getHeader("Sec-Fetch-Site"), "none")
                                .equals("none"))) {
            Pages.plain(context, 403, "A web page cannot invoke a function.");
        } else if (function
                && !Objects.toString(request.getHeader("Content-Type"), "").matches("(?i)application/json *(;.*)?")) {
            Pages.plain(context, 415, "Send the request as application/json.");
        } else {
            context.next();
        }
    }

    private static boolean isShort(HttpServerRequest request) {
        String length = Objects.toString(request.getHeader("Content-Length"), "0");
        return length.matches("\\d{1,6}") && Integer.parseInt(length) <= LONGEST_BODY;
    }

    /** A browser says which site a form is from. Only this one's pages have the secret too, which the route checks. */
    private static boolean isOwnForm(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        return request.getParam("check") != null
                && (site != null
                        ? site.equals("same-origin")
                        : origin == null
                                || origin.replaceFirst("^https?://", "").equals(request.getHeader("Host")));
    }

    private boolean authorised(HttpServerRequest request) {
        String[] parts =
                Objects.toString(request.getHeader("Authorization"), "").split(" ", 2);
        try {
            String given = parts.length < 2
                    ? ""
                    : parts[0].equalsIgnoreCase("Basic")
                            ? new String(Base64.getDecoder().decode(parts[1]), UTF_8).replaceFirst("^[^:]*:", "")
                            : parts[1];
            return MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }
}
