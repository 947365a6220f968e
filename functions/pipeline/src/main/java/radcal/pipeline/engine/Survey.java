package radcal.pipeline.engine;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** A look at many uploads at one moment, in which each document that they share is read once, and few of their results are. */
public final class Survey {
    /** A worker that starts looks at so many of the newest uploads ahead of the rest. */
    private static final int NEWEST = 200;

    private final Store store;
    private final Pipeline look;

    Survey(Store store, Pipeline pipeline) {
        this.store = store;
        look = pipeline.snapshot();
    }

    /** The uploads under a prefix of {@code in/} whose keys pass a test, with their records, and judged no further. Of a done one, the record may be only the gist. */
    List<Pipeline.Listing> records(String prefix, Predicate<String> wanted) {
        List<Store.Entry> all = store.list(prefix).toList();
        List<Store.Entry> some =
                all.stream().filter(entry -> wanted.test(entry.key())).toList();
        return records(prefix, some, prefix.equals(Keys.UPLOAD.folder()) && some.size() == all.size());
    }

    private List<Pipeline.Listing> records(String prefix, List<Store.Entry> entries, boolean all) {
        Predicate<Upload> withdrawn = Withdrawal.all(store);
        List<Map.Entry<Upload, Store.Entry>> uploads = entries.stream()
                .flatMap(entry -> Upload.of(entry.key()).map(upload -> Map.entry(upload, entry)).stream())
                .toList();
        List<Optional<RunRecord>> records = new ResultIndex(store)
                .read(prefix, uploads.stream().map(Map.Entry::getKey).toList(), all);
        return IntStream.range(0, uploads.size())
                .mapToObj(i -> new Pipeline.Listing(
                        uploads.get(i).getKey(),
                        uploads.get(i).getValue(),
                        withdrawn.test(uploads.get(i).getKey()) ? RunRecord.WITHDRAWN : "",
                        false,
                        records.get(i)))
                .toList();
    }

    /** The uploads under a prefix of {@code in/}, each with its state. Of a done one, the record may be only the gist. */
    public List<Pipeline.Listing> list(String prefix) {
        return Fanout.map(records(prefix, key -> true), look::judged);
    }

    /** Whether an upload has nothing to be done for it. */
    boolean settled(Pipeline.Listing run, boolean redoStale) {
        return run.status().equals(RunRecord.WITHDRAWN)
                || run.record()
                        .filter(record -> look.settled(run.entry(), record, redoStale))
                        .isPresent();
    }

    /** Names those of some objects under {@code in/} that are due, the newest ahead of the rest. */
    public void sift(List<Store.Entry> entries, Consumer<List<Upload>> due) {
        List<Store.Entry> byAge = entries.stream()
                .sorted(Comparator.comparing(Store.Entry::modified).reversed())
                .toList();
        int split = Math.min(NEWEST, byAge.size());
        due.accept(Fanout.map(
                        byAge.subList(0, split), entry -> Upload.of(entry.key()).filter(look::isDue))
                .stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparing(Upload::key))
                .toList());
        due.accept(Fanout.map(
                        records(Keys.UPLOAD.folder(), byAge.subList(split, byAge.size()), false),
                        run -> Optional.of(run.upload()).filter(unused -> !settled(run, false)))
                .stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparing(Upload::key))
                .toList());
    }
}
