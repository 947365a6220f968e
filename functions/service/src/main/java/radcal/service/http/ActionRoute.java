package radcal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.streams.Pipe;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import radcal.core.InputException;
import radcal.core.format.Scratch;
import radcal.pipeline.Functions;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.dashboard.Forms;
import radcal.service.Deployment;

/** Takes the dashboard's forms, if the service was started with its actions on. {@link Guard} has let them through. */
@Singleton
class ActionRoute {
    private static final int SECRET_BYTES = 16;
    private static final String SCRATCH = "scratch";
    private static final String BODY = "body";

    private final Deployment deployment;
    private final Forms forms;

    /** Workers that share a token share the secret too, so that any of them can take a form that another has shown. */
    ActionRoute(
            Deployment deployment,
            @ConfigProperty(name = "radcal.actions") boolean on,
            @ConfigProperty(name = "radcal.token") Optional<String> token)
            throws NoSuchAlgorithmException {
        this.deployment = deployment;
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        forms = !on
                ? Forms.NONE
                : new Forms(HexFormat.of()
                        .formatHex(
                                token.isEmpty()
                                        ? secret
                                        : MessageDigest.getInstance("SHA-256")
                                                .digest(("forms of " + token.get()).getBytes(UTF_8))));
    }

    Forms forms() {
        return forms;
    }

    /** At some place among the routes, which must be ahead of Quarkus's own reading of bodies. */
    void register(Router router, int order) {
        if (!forms.equals(Forms.NONE)) {
            router.post(Forms.PATH).order(order).handler(this::receive).blockingHandler(this::perform, false);
        }
    }

    /** The body goes to a file, which is gone once the request is answered. */
    private void receive(RoutingContext context) {
        Scratch scratch = new Scratch();
        context.addEndHandler(unused -> scratch.close());
        Path body = scratch.newFile();
        Pipe<Buffer> pipe =
                context.put(SCRATCH, scratch).put(BODY, body).request().pipe();
        if (context.request().headers().contains("Expect")) {
            context.response().writeContinue();
        }
        context.vertx()
                .fileSystem()
                .open(body.toString(), new OpenOptions())
                .compose(pipe::to)
                .onComplete(unused -> context.next(), context::fail);
    }

    private void perform(RoutingContext context) {
        Dashboard dashboard = new Dashboard(deployment.store(), deployment.pipeline(), forms);
        Map<String, String> fields = new LinkedHashMap<>();
        try {
            FormParts form = FormParts.of(
                    context.get(BODY),
                    Objects.toString(context.request().getHeader("Content-Type"), ""),
                    context.get(SCRATCH));
            fields.putAll(form.fields());
            if (!MessageDigest.isEqual(
                    Objects.toString(context.request().getParam("check"), "").getBytes(UTF_8),
                    forms.secret().getBytes(UTF_8))) {
                Pages.html(
                        context,
                        403,
                        dashboard.refusal(
                                "Nothing was done",
                                "The form is from a page that was loaded before this service last started.",
                                fields));
                return;
            }
            String next = Functions.actions(deployment.store())
                    .perform(
                            name -> fields.getOrDefault(name, ""),
                            form.files(),
                            "from " + context.request().remoteAddress().host());
            context.response().setStatusCode(303).putHeader("Location", next).end();
        } catch (InputException e) {
            Pages.html(context, 400, dashboard.refusal("Refused", String.valueOf(e.getMessage()), fields));
        }
    }
}
