package radcal.pipeline.store.s3;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.client.builder.AwsSyncClientBuilder;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.sns.SnsClient;
import software.amazon.awssdk.services.sqs.SqsClient;

/** AWS clients from the standard settings, and their failures as the store's. */
public final class Aws {
    /** Renews leases and message visibility. */
    static final ScheduledExecutorService HEARTBEAT = Executors.newScheduledThreadPool(16, task -> {
        Thread thread = new Thread(task, "radcal-heartbeat");
        thread.setDaemon(true);
        return thread;
    });

    private static final int ATTEMPTS = 6;

    private Aws() {}

    public static S3Client s3() {
        // Not all other servers decode checksum trailers.
        boolean emulated = Endpoints.of("S3").isPresent();
        return call(() -> configured(S3Client.builder().forcePathStyle(Endpoints.byPath()), emulated)
                .requestChecksumCalculation(
                        emulated ? RequestChecksumCalculation.WHEN_REQUIRED : RequestChecksumCalculation.WHEN_SUPPORTED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .build());
    }

    static SqsClient sqs() {
        return call(() ->
                configured(SqsClient.builder(), Endpoints.of("SQS").isPresent()).build());
    }

    public static SnsClient sns() {
        return call(() ->
                configured(SnsClient.builder(), Endpoints.of("SNS").isPresent()).build());
    }

    private static <B extends AwsClientBuilder<B, ?> & AwsSyncClientBuilder<B, ?>> B configured(
            B builder, boolean emulated) {
        // The command-line tool reads AWS_DEFAULT_REGION, which the SDK does not.
        String region = System.getenv().getOrDefault("AWS_DEFAULT_REGION", emulated ? "us-east-1" : "");
        if (System.getenv("AWS_REGION") == null && !region.isEmpty()) {
            builder.region(Region.of(region));
        }
        return builder.credentialsProvider(SignIn.credentials())
                .overrideConfiguration(override -> override.retryStrategy(retries -> retries.maxAttempts(ATTEMPTS))
                        .addExecutionInterceptor(new WholeAnswers()))
                .httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(Duration.ofSeconds(5))
                        .socketTimeout(Duration.ofSeconds(30)));
    }

    public static <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (SdkException e) {
            throw new UncheckedIOException(new IOException(SignIn.describe(e), e));
        }
    }

    /** Runs a clean-up that may fail, and that must be tried even on an interrupted thread. */
    static void tidy(Runnable request) {
        boolean interrupted = Thread.interrupted();
        try {
            request.run();
        } catch (SdkException | UncheckedIOException e) {
            System.getLogger(Aws.class.getName()).log(System.Logger.Level.DEBUG, "left to expire", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
