package radcal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

@Command(description = "Upload files, process them and print a summary.")
final class RunCommand extends ProcessingCommand {
    @Mixin
    LocalFiles files = new LocalFiles();

    @Override
    public Integer call() throws IOException {
        Map<Upload, Path> uploads = files.uploads();
        Store opened = open(true);
        for (Map.Entry<Upload, Path> upload : uploads.entrySet()) {
            upload(opened, upload.getKey().key(), upload.getValue());
        }
        return process(opened, true, drain -> drain.only(List.copyOf(uploads.keySet())));
    }
}
