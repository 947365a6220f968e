package radcal.pipeline.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A way to reach the people who watch a store. Its addresses come from the environment, and never from a file in the store. */
public interface Notifier {
    /** What is told: to a person as {@code subject} and {@code text}, and to a program as {@code fields} too. */
    record Message(String subject, String text, Map<String, String> fields) {}

    /** Under this name it is noted what has been sent. */
    String name();

    /** False if there is nobody to tell. A failure is an {@link UncheckedIOException}. */
    boolean send(Message message);

    /** The webhook and the mail that some environment names. */
    static List<Notifier> of(Map<String, String> environment) {
        UnaryOperator<String> setting =
                name -> environment.getOrDefault(name, "").strip();
        List<Notifier> all = new ArrayList<>();
        if (!setting.apply("RADCAL_ALERT_WEBHOOK").isEmpty()) {
            all.add(new WebhookNotifier(setting.apply("RADCAL_ALERT_WEBHOOK")));
        }
        if (!setting.apply("RADCAL_ALERT_MAIL").isEmpty()) {
            all.add(new MailNotifier(
                    setting.apply("RADCAL_ALERT_MAIL"),
                    setting.apply("RADCAL_MAIL_FROM"),
                    setting.apply("RADCAL_SMTP")));
        }
        return all;
    }
}
