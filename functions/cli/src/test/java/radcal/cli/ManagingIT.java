package radcal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Outside;
import radcal.pipeline.Moto;
import radcal.pipeline.TestStore;
import radcal.pipeline.alerts.AlertBook;
import software.amazon.awssdk.services.sns.SnsClient;
import software.amazon.awssdk.services.sqs.SqsClient;

/** Withdrawing, coefficients and alerts through the command line, on S3. */
class ManagingIT {
    private static final String LAKE = "in/ebb/fy2c-vissr/lake-step.csv";
    private static final String LATEST = "coefficients/fy2c-vissr/ebb-ir1/latest.json";

    @TempDir
    Path folder;

    private static String radcal(Cloud cloud, Object... words) {
        Outside.Ended ended = Radcal.call(cloud, words);
        assertThat(ended.status()).as(ended.out() + ended.err()).isZero();
        return ended.out();
    }

    @Test
    void anAlertIsSentOnceAndAWithdrawalUndoesItsUpload() throws Exception {
        URI endpoint = URI.create(Moto.shared().url);
        try (Cloud cloud = Cloud.of("managing", 5);
                SnsClient sns = SnsClient.builder().endpointOverride(endpoint).build();
                SqsClient sqs = SqsClient.builder().endpointOverride(endpoint).build()) {
            String topic =
                    sns.createTopic(request -> request.name("managing-alerts")).topicArn();
            String inbox = sqs.createQueue(request -> request.queueName("managing-inbox"))
                    .queueUrl();
            sns.subscribe(request -> request.topicArn(topic)
                    .protocol("sqs")
                    .endpoint(topic.replace(":sns:", ":sqs:").replace("-alerts", "-inbox")));
            List<String> lake = Files.readAllLines(Outside.shared("changing/lake-step.csv"));
            cloud.store.write(
                    "in/ebb/fy2c-vissr/a.csv",
                    String.join("\n", lake.subList(0, 60)).getBytes(UTF_8));
            cloud.store.write(LAKE, String.join("\n", lake).getBytes(UTF_8));
            cloud.store.write(
                    "in/ebb/fy2c-vissr/z.csv",
                    String.join("\n", lake.subList(0, 50)).getBytes(UTF_8));
            radcal(cloud, "drain");
            assertThat(sqs.receiveMessage(request -> request.queueUrl(inbox).maxNumberOfMessages(10))
                            .messages())
                    .singleElement()
                    .satisfies(
                            message -> assertThat(message.body()).contains("step alert for fy2c-vissr", "2006-01-01"));
            JsonNode both = cloud.json(LATEST);

            cloud.store.delete(LAKE);
            assertThat(radcal(cloud, "status")).contains("alert    fy2c-vissr: T_EBB of ir1", "gone     " + LAKE);
            radcal(cloud, "withdraw", LAKE);
            TestStore never = new TestStore(folder.resolve("never"))
                    .put("in/ebb/fy2c-vissr/a.csv", String.join("\n", lake.subList(0, 60)))
                    .drain();
            assertThat(cloud.json(LATEST)).isEqualTo(never.json(LATEST));
            assertThat(AlertBook.open(cloud.store)).isEmpty();
            radcal(cloud, "restore", LAKE);
            assertThat(cloud.json(LATEST)).isEqualTo(both);
        }
    }
}
