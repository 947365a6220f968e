package radcal.service.trigger;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;
import radcal.core.Text;
import radcal.service.Deployment;
import radcal.service.Trigger;
import radcal.service.http.Pages;

/** Takes a bucket's events over HTTP. It answers once their uploads are noted, and the runs follow. */
@Singleton
public class Webhook {
    public static final String PATH = "/events";

    /** SeaweedFS lists every chunk of a file in its event, which comes to about 40 kB a gigabyte. */
    private static final int LONGEST_EVENT = 4 << 20;

    private final Deployment deployment;
    private volatile long last;

    Webhook(Deployment deployment) {
        this.deployment = deployment;
    }

    /** When the last known event came, in milliseconds since 1970. */
    public long last() {
        return last;
    }

    void register(@Observes Router router) {
        router.post(PATH)
                .order(0)
                .handler(BodyHandler.create(false).setBodyLimit(LONGEST_EVENT))
                .blockingHandler(this::take, false);
    }

    private void take(RoutingContext context) {
        if (deployment.trigger() == Trigger.FOLDER) {
            Pages.plain(context, 404, "A folder is watched, and takes no events.");
            return;
        }
        deployment
                .uploads(Objects.toString(context.body().asString(), ""), "webhook")
                .ifPresentOrElse(
                        uploads -> {
                            uploads.forEach(deployment::wake);
                            last = System.currentTimeMillis();
                            Pages.plain(context, 200, Text.count(uploads.size(), "upload") + " noted.");
                        },
                        () -> Pages.plain(context, 400, "This is no event of AWS, MinIO, Ceph or SeaweedFS."));
    }
}
