package radcal.pipeline.alerts;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.format.bufr.Message;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Notifier;

/**
 * Posts a message as JSON. Its address may hold a secret, so no failure repeats it.
 *
 * @param format {@code json}, {@code text} or {@code teams}; blank to tell by the address
 */
public record WebhookNotifier(String address, String format) implements Notifier {
    private static final int PATIENCE_MILLIS = 10_000;
    private static final Pattern TEAMS = Pattern.compile(
            "(?i)https?://([^/]*\\.(webhook\\.office\\.com|powerplatform\\.com)\\b.*|[^?]*/workflows/[^/]+/triggers/.*)");
    /** Slack's, Google Chat's and Mattermost's. */
    private static final Pattern CHAT =
            Pattern.compile("(?i)https?://(hooks\\.slack\\.com/.*|[^/]*/v1/spaces/.*|.*/hooks/[a-z0-9]{26})");

    @Override
    public String name() {
        return "webhook";
    }

    @Override
    public boolean send(Message message) {
        String form = !format.isEmpty()
                ? format.toLowerCase(Locale.ROOT)
                : TEAMS.matcher(address).matches()
                        ? "teams"
                        : CHAT.matcher(address).matches() ? "text" : "json";
        int status = post(body(form, message));
        // A chat service at an address that says nothing refuses the fields that it does not know.
        if (status == HttpURLConnection.HTTP_BAD_REQUEST && format.isEmpty() && form.equals("json")) {
            status = post(body("text", message));
        }
        if (status / 100 != 2) {
            throw new UncheckedIOException(new IOException("the webhook answered " + status));
        }
        return true;
    }

    private static Map<String, ?> body(String form, Message message) {
        // Chat services show the text, and take these characters for mentions and links.
        String text = message.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        Map<String, String> fields = new TreeMap<>(message.fields());
        fields.putAll(Map.of("subject", message.subject(), "text", text));
        return switch (form) {
            case "json" -> fields;
            case "text" -> Map.of("text", text.replace("@", "@\u200b"));
            case "teams" ->
                Map.of(
                        "type",
                        "message",
                        "attachments",
                        List.of(Map.of(
                                "contentType",
                                "application/vnd.microsoft.card.adaptive",
                                "content",
                                Map.of(
                                        "type",
                                        "AdaptiveCard",
                                        "version",
                                        "1.2",
                                        // Unlike a text block, a run is not read as Markdown.
                                        "body",
                                        Stream.concat(
                                                        Stream.of(message.subject()),
                                                        message.text().lines())
                                                .filter(line -> !line.isEmpty())
                                                .map(line -> Map.of(
                                                        "type",
                                                        "RichTextBlock",
                                                        "inlines",
                                                        List.of(Map.of("type", "TextRun", "text", line))))
                                                .toList(),
                                        "actions",
                                        List.of(Map.of(
                                                "type",
                                                "Action.OpenUrl",
                                                "title",
                                                "Open the dashboard",
                                                "url",
                                                message.fields().getOrDefault("link", "")))))));
            default ->
                throw new UncheckedIOException(
                        new IOException("RADCAL_ALERT_WEBHOOK_FORMAT is none of json, text and teams"));
        };
    }

    private int post(Map<String, ?> fields) {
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
            int status = call.getResponseCode();
            call.disconnect();
            return status;
        } catch (IllegalArgumentException e) {
            throw new UncheckedIOException(
                    new IOException("RADCAL_ALERT_WEBHOOK is no address that starts with http:// or https://", e));
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException(
                    "the webhook could not be reached (" + e.getClass().getSimpleName() + ")", e));
        }
    }
}
