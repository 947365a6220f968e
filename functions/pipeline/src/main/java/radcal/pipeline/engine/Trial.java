package radcal.pipeline.engine;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import radcal.core.format.Inventory;
import radcal.pipeline.document.Inline;
import radcal.pipeline.job.Job;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.store.Overlay;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Runs local files as uploads on an overlay, to tell what they would give without storing anything. */
public final class Trial {
    /**
     * What one file would give.
     *
     * @param files what was read in it, and in each other file that its run opened, by name
     * @param wakes the keys of the stored uploads that it would have run again
     */
    public record Finding(RunRecord result, List<Opened> files, List<String> wakes) {}

    /** A file that a run opened. */
    public record Opened(String name, @Inline Inventory.Summary inventory) {}

    private Trial() {}

    /** The files see each other's coefficients, as they would if they were uploaded together. */
    public static List<Finding> of(
            Store store, List<Job> jobs, Profiles profiles, Map<Upload, Path> files, Consumer<Upload> progress) {
        try (Overlay overlay = new Overlay(store)) {
            files.forEach((upload, file) -> {
                overlay.mount(upload.key(), file);
                overlay.delete(upload.product(RunRecord.FILE));
            });
            Map<Upload, Finding> findings = new LinkedHashMap<>();
            Set<String> woken = new TreeSet<>();
            Map<String, Inventory> opened = new LinkedHashMap<>();
            Pipeline pipeline = new Pipeline(overlay, jobs, profiles.in(overlay), other -> {
                        if (!files.containsKey(other)) {
                            woken.add(other.key());
                        }
                    })
                    .watched(opened::putAll);
            // The second round is for those that came before what they need.
            for (int round = 0; round < 2; round++) {
                for (Upload upload : files.keySet()) {
                    progress.accept(upload);
                    woken.clear();
                    opened.clear();
                    Pipeline.Outcome outcome = pipeline.process(upload, true).orElseThrow();
                    if (outcome.ran() || round == 0) {
                        Optional.ofNullable(findings.get(upload)).ifPresent(first -> woken.addAll(first.wakes));
                        findings.put(
                                upload,
                                new Finding(
                                        outcome.record(),
                                        opened.entrySet().stream()
                                                .map(one -> new Opened(
                                                        one.getKey(),
                                                        one.getValue().summary()))
                                                .toList(),
                                        List.copyOf(woken)));
                    }
                }
            }
            return List.copyOf(findings.values());
        }
    }
}
