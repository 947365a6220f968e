package radcal.service;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a function is called with: an upload's key, or its instrument and name. */
public record Request(
        @Nullable String key,
        @Nullable String instrument,
        @Nullable String name) {
    public static Request of(String key) {
        return new Request(key, null, null);
    }

    /** The upload that this names, which must not be another function's. */
    Upload upload(String function) {
        if (key == null && (instrument == null || name == null)) {
            throw InputException.of(
                    "the request names no upload. Send {\"key\": \"in/{}/<instrument>/<name>\"}.", function);
        }
        String wanted = Store.checked(
                key != null
                        ? key
                        : Upload.of(function, requireNonNull(instrument), requireNonNull(name))
                                .key());
        return Upload.of(wanted)
                .filter(upload -> Deployment.functionOf(upload).equals(function))
                .orElseThrow(() -> InputException.of(
                        "{} is not an upload of this function. Give a key under in/{}/.",
                        Text.quote(wanted),
                        function));
    }
}
