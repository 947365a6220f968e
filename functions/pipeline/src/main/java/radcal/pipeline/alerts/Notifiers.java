package radcal.pipeline.alerts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import radcal.pipeline.store.Notifier;
import radcal.pipeline.store.s3.Bucket;
import radcal.pipeline.store.s3.Endpoints;

/** The one list of the ways to reach people. */
public final class Notifiers {
    private Notifiers() {}

    /** The webhook and the mail that some environment names. */
    public static List<Notifier> of(Map<String, String> environment) {
        UnaryOperator<String> setting =
                name -> environment.getOrDefault(name, "").strip();
        List<Notifier> all = new ArrayList<>();
        if (!setting.apply("RADCAL_ALERT_WEBHOOK").isEmpty()) {
            all.add(new WebhookNotifier(
                    setting.apply("RADCAL_ALERT_WEBHOOK"), setting.apply("RADCAL_ALERT_WEBHOOK_FORMAT")));
        }
        if (!setting.apply("RADCAL_ALERT_MAIL").isEmpty()) {
            all.add(new MailNotifier(
                    setting.apply("RADCAL_ALERT_MAIL"),
                    setting.apply("RADCAL_MAIL_FROM"),
                    setting.apply("RADCAL_SMTP")));
        }
        return all;
    }

    /** The same after the SNS topic of a bucket. */
    public static List<Notifier> of(Map<String, String> environment, Bucket bucket) {
        return Stream.concat(
                        Stream.of(bucket)
                                .filter(unused -> Endpoints.besideS3("SNS"))
                                .map(TopicNotifier::new),
                        of(environment).stream())
                .toList();
    }
}
