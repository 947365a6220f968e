package radcal.pipeline.store;

import java.util.Map;

/** Media types by the ending of a key. */
public final class ContentTypes {
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=utf-8",
            "json",
            "application/json",
            "csv",
            "text/csv; charset=utf-8",
            "nc",
            "application/x-netcdf");

    private ContentTypes() {}

    public static String of(String key) {
        return TYPES.getOrDefault(key.substring(key.lastIndexOf('.') + 1), "application/octet-stream");
    }
}
