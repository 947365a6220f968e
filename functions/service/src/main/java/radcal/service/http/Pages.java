package radcal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.pipeline.dashboard.Dashboard;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.ContentTypes;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.service.Deployment;

/** The dashboard, downloads of what runs have written, and failures as plain words. */
@Singleton
public class Pages {
    private static final String FILES = "/files/";
    private static final List<String> READABLE =
            List.of(Keys.PRODUCT.folder(), Keys.TIMELINE.folder(), Keys.SERIES.folder());
    private final Store store;
    private final Dashboard dashboard;

    Pages(Deployment deployment, ActionRoute actions) {
        store = deployment.store();
        dashboard = new Dashboard(store, deployment.pipeline(), actions.forms());
    }

    void register(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).failureHandler(Pages::failed);
        router.get(FILES + "*").order(0).blockingHandler(this::download, false);
        router.getWithRegex("/(?!q/|files/).*")
                .order(0)
                .blockingHandler(
                        context -> dashboard
                                .page(
                                        context.normalizedPath(),
                                        name -> Objects.toString(
                                                context.request().getParam(name), ""))
                                .ifPresentOrElse(
                                        page -> html(context, 200, page),
                                        () -> missing(context, "There is no such page.")),
                        false);
    }

    private void missing(RoutingContext context, String sentence) {
        html(context, 404, dashboard.notice("Not found", sentence + " The links above lead to all that there is."));
    }

    static void html(RoutingContext context, int status, byte[] page) {
        context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", ContentTypes.of("page.html"))
                .end(io.vertx.core.buffer.Buffer.buffer(page));
    }

    private void download(RoutingContext context) {
        String key = Store.checked(URLDecoder.decode(
                context.request().path().substring(FILES.length()).replace("+", "%2B"), UTF_8));
        Scratch scratch = store.scratch();
        context.addEndHandler(unused -> scratch.close());
        Optional<Path> file = READABLE.stream().anyMatch(key::startsWith)
                ? store.head(key).flatMap(entry -> store.fetch(entry, scratch))
                : Optional.empty();
        file.ifPresentOrElse(
                path -> {
                    // A stored page runs apart from the dashboard, so that it cannot read other files.
                    context.response()
                            .putHeader("Content-Type", ContentTypes.of(key))
                            .putHeader("Content-Security-Policy", "sandbox allow-scripts allow-downloads");
                    if (key.endsWith("/" + RunRecord.REPORT)) {
                        html(
                                context,
                                200,
                                dashboard.navigable(
                                        key, InputFile.of(path, scratch).bytes(Limit.TABLE_BYTES)));
                    } else {
                        context.response().sendFile(path.toString());
                    }
                },
                () -> missing(context, "There is no such product."));
    }

    private static void failed(RoutingContext context) {
        for (Throwable cause = context.failure(); cause != null; cause = cause.getCause()) {
            if (cause instanceof UncheckedIOException || cause instanceof CancellationException) {
                plain(context, 503, "Try again: " + Failures.describe(cause));
                return;
            }
            if (cause instanceof InputException
                    || cause instanceof JacksonException
                    || cause instanceof IllegalArgumentException) {
                plain(
                        context,
                        400,
                        cause instanceof InputException
                                ? String.valueOf(cause.getMessage())
                                : "The request is malformed.");
                return;
            }
        }
        context.next();
    }

    public static void plain(RoutingContext context, int status, String text) {
        context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", "text/plain; charset=utf-8")
                .end(text + "\n");
    }
}
