package radcal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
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

    void register(@Observes Router router) {
        if (!forms.equals(Forms.NONE)) {
            Scratch uploads = new Scratch();
            Runtime.getRuntime().addShutdownHook(new Thread(uploads::close));
            router.post(Forms.PATH)
                    .order(0)
                    .handler(BodyHandler.create(uploads.newFile().toString())
                            .setBodyLimit(-1)
                            .setDeleteUploadedFilesOnEnd(true))
                    .blockingHandler(this::perform, false);
        }
    }

    private void perform(RoutingContext context) {
        Map<String, Path> files = new TreeMap<>();
        context.fileUploads().stream()
                .filter(file -> !file.fileName().isEmpty())
                .forEach(file -> files.put(file.fileName(), Path.of(file.uploadedFileName())));
        try {
            Pages.html(
                    context,
                    200,
                    Functions.actions(deployment.store())
                            .perform(
                                    name -> Objects.toString(context.request().getFormAttribute(name), ""),
                                    files,
                                    "from " + context.request().remoteAddress().host()));
        } catch (InputException e) {
            Pages.html(
                    context,
                    400,
                    new Dashboard(deployment.store(), deployment.pipeline())
                            .notice("Refused", String.valueOf(e.getMessage())));
        }
    }
}
