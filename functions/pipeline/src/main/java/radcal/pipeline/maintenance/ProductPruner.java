package radcal.pipeline.maintenance;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Tree;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Removes the products of done uploads. Each keeps its result, so it is not run again, and its share in coefficients and series. */
public final class ProductPruner {
    private final Store store;
    private final Pipeline pipeline;

    private record Products(List<String> products, String pruned) {}

    public ProductPruner(Store store, Pipeline pipeline) {
        this.store = store;
        this.pipeline = pipeline;
    }

    /** Those of the uploads whose files are gone, and of those that were uploaded before some time. It returns what it removes, or on a dry run would. */
    public List<Store.Entry> prune(Instant before, boolean dryRun) {
        List<Pipeline.Listing> present = pipeline.census();
        List<Upload> uploads = Stream.concat(
                        Withdrawals.gone(
                                store,
                                Keys.PRODUCT.folder(),
                                present.stream().map(run -> run.upload().key()).collect(Collectors.toSet())),
                        present.stream()
                                .filter(run -> run.entry().modified().isBefore(before))
                                .map(Pipeline.Listing::upload))
                .toList();
        return Fanout.map(
                        uploads,
                        upload -> store.claim(upload.key())
                                .map(claim -> {
                                    try (claim) {
                                        return prune(upload, dryRun);
                                    }
                                })
                                .orElse(List.of()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The result stops naming them last, so that a second try removes what a first has left. */
    private List<Store.Entry> prune(Upload upload, boolean dryRun) {
        List<String> names = RunRecord.read(store, upload)
                .filter(record -> record.status().equals(RunRecord.DONE)
                        || store.head(upload.key()).isEmpty())
                .map(RunRecord::products)
                .orElse(List.of());
        List<Store.Entry> products = names.stream()
                .flatMap(name -> store.head(upload.product(name)).stream())
                .toList();
        if (!dryRun && !names.isEmpty()) {
            products.forEach(product -> store.delete(product.key()));
            String key = upload.product(RunRecord.FILE);
            store.read(key)
                    .ifPresent(blob -> store.swap(
                            key,
                            Json.pretty(Tree.parse(blob.bytes())
                                    .with(new Products(
                                            List.of(),
                                            Instant.now()
                                                    .truncatedTo(ChronoUnit.SECONDS)
                                                    .toString()))),
                            blob.tag()));
        }
        return products;
    }
}
