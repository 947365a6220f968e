package radcal.pipeline.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.format.bufr.Message;
import radcal.pipeline.store.Notifier;

/**
 * Sends a message as plain text by mail.
 *
 * @param to addresses with commas between them
 * @param from blank for the first of those
 * @param server as {@code smtp://user:password@host:port} or {@code smtps://…}; blank for this machine's
 */
public record MailNotifier(String to, String from, String server) implements Notifier {
    private static final String PATIENCE_MILLIS = "10000";

    @Override
    public String name() {
        return "mail";
    }

    @Override
    public boolean send(Message message) {
        URI address = address();
        String[] user = Stream.of(Objects.toString(address.getRawUserInfo(), "").split(":", 2))
                .map(part -> URLDecoder.decode(part.replace("+", "%2B"), UTF_8))
                .toArray(String[]::new);
        boolean tls = address.getScheme().equals("smtps");
        Properties settings = new Properties();
        // A password goes only to a server that proves its name. Without one, any encryption is better than none.
        boolean proved = tls || user.length == 2;
        settings.setProperty("mail.smtp.sendpartial", "true");
        if (!proved) {
            settings.setProperty("mail.smtp.ssl.trust", "*");
        }
        Map.of(
                        "host",
                        address.getHost(),
                        "port",
                        address.getPort() > 0 ? Integer.toString(address.getPort()) : tls ? "465" : "25",
                        "ssl.enable",
                        Boolean.toString(tls),
                        "starttls.required",
                        Boolean.toString(!tls && user.length == 2),
                        "starttls.enable",
                        "true",
                        "auth",
                        Boolean.toString(user.length == 2),
                        "ssl.checkserveridentity",
                        Boolean.toString(proved),
                        "connectiontimeout",
                        PATIENCE_MILLIS,
                        "timeout",
                        PATIENCE_MILLIS)
                .forEach((name, value) -> settings.setProperty("mail.smtp." + name, value));
        try {
            InternetAddress[] recipients = InternetAddress.parse(to, true);
            MimeMessage mail = new MimeMessage(Session.getInstance(settings));
            mail.setRecipients(MimeMessage.RecipientType.TO, recipients);
            mail.setFrom(from.isEmpty() && recipients.length > 0 ? recipients[0] : new InternetAddress(from, true));
            mail.setSubject(message.subject().replaceAll("\\p{Cntrl}", " "), UTF_8.name());
            mail.setText(message.text(), UTF_8.name());
            if (user.length == 2) {
                Transport.send(mail, user[0], user[1]);
            } else {
                Transport.send(mail);
            }
            return true;
        } catch (MessagingException e) {
            List<Address> refused = e instanceof SendFailedException failed
                    ? Stream.of(failed.getInvalidAddresses(), failed.getValidUnsentAddresses())
                            .flatMap(Stream::ofNullable)
                            .flatMap(Stream::of)
                            .toList()
                    : List.of();
            if (e instanceof SendFailedException failed
                    && failed.getValidSentAddresses() != null
                    && failed.getValidSentAddresses().length > 0) {
                throw new Partly(new IOException(Text.of("the mail server refused {}", refused), e));
            }
            throw new UncheckedIOException(new IOException(
                    Text.of(
                            "the mail could not be sent{}: {}",
                            refused.isEmpty() ? "" : Text.of(" to {}", refused),
                            String.valueOf(e.getMessage()).lines().findFirst().orElse("")),
                    e));
        }
    }

    private URI address() {
        try {
            return Optional.of(URI.create(server.isEmpty() ? "smtp://127.0.0.1" : server))
                    .filter(uri -> uri.getHost() != null
                            && String.valueOf(uri.getScheme()).matches("smtps?"))
                    .orElseThrow(IllegalArgumentException::new);
        } catch (IllegalArgumentException e) {
            throw new UncheckedIOException(
                    new IOException("RADCAL_SMTP is not of the form smtp://user:password@host:port", e));
        }
    }
}
