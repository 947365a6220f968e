package radcal.pipeline.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Scratch;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.engine.Trial;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** The dashboard's actions on uploads. */
record UploadActions(Drain drain) {
    private static final int LONGEST_NAME_BYTES = 255;

    ActionResult withdraw(String key, boolean restore) {
        Withdrawals withdrawals = new Withdrawals(drain);
        Upload upload = withdrawals.known(key);
        if (Withdrawal.holds(drain.store(), key) != restore) {
            return new ActionResult(
                    ActionResult.UNCHANGED, key + (restore ? " was not withdrawn." : " was withdrawn already."));
        }
        String sentence = key
                + (restore && withdrawals.restore(upload)
                        ? " is restored."
                        : restore
                                ? " was not withdrawn."
                                : withdrawals.withdraw(upload) == 0
                                        ? " is withdrawn; it had no share of its own in any coefficients or series."
                                        : " is withdrawn.");
        return ActionResult.ran(
                sentence,
                drain.only(Stream.concat(
                                Stream.of(upload).filter(unused -> restore),
                                withdrawals.staleBeside(List.of(upload)).stream())
                        .distinct()
                        .toList()));
    }

    ActionResult reprocess(String instrument, String key) {
        Drain.Summary summary = key.isEmpty()
                ? drain.matching(
                        one -> Upload.of(one)
                                .filter(upload -> upload.instrument().equals(instrument))
                                .isPresent(),
                        true)
                : drain.only(List.of(new Withdrawals(drain).known(key)));
        if (summary.faults().isEmpty() && summary.outcomes().stream().noneMatch(Pipeline.Outcome::ran)) {
            return new ActionResult(
                    ActionResult.UNCHANGED,
                    key.isEmpty()
                            ? "No result of " + instrument + " was stale, so nothing ran."
                            : key + " did not run, since "
                                    + summary.outcomes().stream()
                                            .map(Pipeline.Outcome::record)
                                            .findFirst()
                                            .map(record -> record.status().equals(RunRecord.WITHDRAWN)
                                                    ? "it is withdrawn."
                                                    : Text.of(
                                                            "nothing that it needs has changed. It is still {}: {}",
                                                            record.status(),
                                                            record.message()))
                                            .orElse("its file is gone."));
        }
        return ActionResult.ran("", summary);
    }

    ActionResult upload(Map<Upload, Path> uploads, boolean replace) {
        List<String> there = uploads.keySet().stream()
                .map(Upload::key)
                .filter(key -> drain.store().head(key).isPresent())
                .toList();
        if (!replace && !there.isEmpty()) {
            throw InputException.of(
                    "{} exists already. Choose the file again and press Replace, which also replaces all that it contributed.",
                    there.get(0));
        }
        uploads.forEach(this::put);
        List<String> withdrawn = uploads.keySet().stream()
                .map(Upload::key)
                .filter(key -> Withdrawal.holds(drain.store(), key))
                .toList();
        return ActionResult.ran(
                uploads.keySet().stream()
                        .map(upload -> upload.key()
                                + (there.contains(upload.key()) ? " is replaced." : " is stored.")
                                + (withdrawn.contains(upload.key())
                                        ? " It is withdrawn, and runs once it is restored."
                                        : ""))
                        .collect(Collectors.joining(" ")),
                drain.only(List.copyOf(uploads.keySet())));
    }

    private void put(Upload upload, Path file) {
        try (Scratch scratch = drain.store().scratch()) {
            drain.store().write(upload.key(), Files.copy(file, scratch.newFile(), StandardCopyOption.REPLACE_EXISTING));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Map<Upload, Path> uploads(String function, String instrument, Map<String, Path> files) {
        if (!drain.pipeline().functions().contains(function)
                || instrument.contains("/")
                || instrument.getBytes(UTF_8).length > LONGEST_NAME_BYTES - ".yaml".length()
                || files.isEmpty()) {
            throw InputException.of("a function, an instrument and a file are needed. Choose them in the form.");
        }
        drain.pipeline().profile(instrument);
        Map<Upload, Path> uploads = new LinkedHashMap<>();
        files.forEach((path, file) -> {
            String name = path.replaceFirst("(?s).*[/\\\\]", "");
            if (name.getBytes(UTF_8).length > LONGEST_NAME_BYTES) {
                throw InputException.of(
                        "the name {} has {} bytes, and a file's may have {}. Shorten it.",
                        Text.quote(name),
                        name.getBytes(UTF_8).length,
                        LONGEST_NAME_BYTES);
            }
            uploads.put(
                    Upload.of(Store.checked(Keys.UPLOAD.of(function, instrument, name)))
                            .orElseThrow(() -> InputException.of(
                                    "{} is a name that uploads cannot have. Rename the file.", Text.quote(name))),
                    file);
        });
        return uploads;
    }

    static ActionResult check(List<Trial.Finding> findings) {
        List<RunRecord> results = findings.stream().map(Trial.Finding::result).toList();
        return new ActionResult(
                "Checked",
                Text.of(
                        "Checked {}, and stored nothing.",
                        results.stream()
                                .map(record -> record.upload().key() + " (" + record.status() + ")")
                                .toList()),
                results.stream().map(record -> ActionResult.row(record, true)).toList());
    }
}
