package radcal.pipeline.alerts;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.format.bufr.Message;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Notifier;

/** Posts a message as JSON. Its address may hold a secret, so no failure repeats it. */
public record WebhookNotifier(String address) implements Notifier {
    private static final int PATIENCE_MILLIS = 10_000;

    @Override
    public String name() {
        return "webhook";
    }

    @Override
    public boolean send(Message message) {
        Map<String, String> fields = new TreeMap<>(message.fields());
        fields.put("subject", message.subject());
        // Chat services show this field, and take these three characters for mentions and links.
        fields.put(
                "text",
                message.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
        int status;
        try {
            if (!address.matches("(?i)https?://.+")) {
                throw new IllegalArgumentException();
            }
            HttpURLConnection call =
                    (HttpURLConnection) URI.create(address).toURL().openConnection();
            call.setConnectTimeout(PATIENCE_MILLIS);
            call.setReadTimeout(PATIENCE_MILLIS);
            call.setInstanceFollowRedirects(false);
            call.setRequestProperty("Content-Type", "application/json");
            call.setDoOutput(true);
            byte[] body = Json.bytes(fields);
            // With its length fixed, the JDK never repeats a request by itself.
            call.setFixedLengthStreamingMode(body.length);
            try (OutputStream out = call.getOutputStream()) {
                out.write(body);
            }
            status = call.getResponseCode();
            call.disconnect();
        } catch (IllegalArgumentException e) {
            throw new UncheckedIOException(
                    new IOException("RADCAL_ALERT_WEBHOOK is no address that starts with http:// or https://", e));
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException(
                    "the webhook could not be reached (" + e.getClass().getSimpleName() + ")", e));
        }
        if (status / 100 != 2) {
            throw new UncheckedIOException(new IOException("the webhook answered " + status));
        }
        return true;
    }
}
