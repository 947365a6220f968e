package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radcal.core.Text;
import radcal.pipeline.document.Json;

class EventsTest {
    private static final Events EVENTS = new Events(Bucket.of("s3://centre/cal"));
    private static final String KEY = "in/ebb/x/青 a+b%.csv";
    private static final String ENCODED = "cal/in/ebb/x/%E9%9D%92+a%2Bb%25.csv";

    private static String records(String source, String name, String bucket, String key) {
        return Text.of(
                "{\"Records\": [{\"eventSource\": \"{}\", \"eventName\": \"{}\", \"s3\": {\"bucket\": {\"name\": \"{}\"}, \"object\": {\"key\": \"{}\"}}}]}",
                source,
                name,
                bucket,
                key);
    }

    @Test
    void everyServersSpellingGivesTheKey() {
        String aws = records("aws:s3", "ObjectCreated:CompleteMultipartUpload", "centre", ENCODED);
        String sns = new String(Json.bytes(Map.of("Type", "Notification", "Message", aws)), UTF_8);

        assertThat(List.of(
                        aws,
                        sns,
                        "{\"Records\": [{\"Sns\": " + sns + "}]}",
                        records("minio:s3", "s3:ObjectCreated:Put", "centre", ENCODED.replace("/", "%2F")),
                        records("ceph:s3", "ObjectCreated:Put", "centre", "cal/" + KEY),
                        "{\"event_type\": \"create\", \"key\": \"/buckets/centre/cal/" + KEY + "\"}",
                        "{\"detail-type\": \"Object Created\", \"detail\": {\"bucket\": {\"name\": \"centre\"}, \"object\": {\"key\": \"cal/"
                                + KEY + "\"}}}"))
                .allSatisfy(
                        body -> assertThat(EVENTS.created(body).orElseThrow()).containsExactly(KEY));
    }

    @Test
    void whatIsKnownAndBringsNoUploadDiffersFromWhatIsUnknown() {
        assertThat(List.of(
                        "{\"Event\": \"s3:TestEvent\"}",
                        records("aws:s3", "ObjectRemoved:Delete", "centre", ENCODED),
                        records("aws:s3", "ObjectCreated:Put", "other", ENCODED),
                        records("aws:s3", "ObjectCreated:Put", "centre", "in/ebb/x/a.csv"),
                        "{\"event_type\": \"delete\", \"key\": \"/buckets/centre/cal/in/ebb/x/a.csv\"}"))
                .allSatisfy(
                        body -> assertThat(EVENTS.created(body).orElseThrow()).isEmpty());
        assertThat(List.of(
                        "", "hello", "{}", "[1]", "{\"Records\": [{}]}", "{\"Message\": \"hello\"}", "{\"Records\": ["))
                .allSatisfy(body -> assertThat(EVENTS.created(body)).isEmpty());
    }
}
