package radcal.pipeline.store.s3;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** Tells a failure to sign in to AWS from other failures, and says it in a sentence. */
final class SignIn {
    private static final Set<String> REFUSED = Set.of(
            "InvalidAccessKeyId",
            "SignatureDoesNotMatch",
            "ExpiredToken",
            "InvalidToken",
            "InvalidClientTokenId",
            "UnrecognizedClientException");

    private SignIn() {}

    /** The default chain, whose failure of any kind is one sentence. */
    static AwsCredentialsProvider credentials() {
        AwsCredentialsProvider chain = DefaultCredentialsProvider.builder().build();
        return () -> {
            try {
                return chain.resolveCredentials();
            } catch (RuntimeException e) {
                throw new UncheckedIOException(new IOException(
                        "could not sign in to AWS; run aws login or aws sso login, check AWS_PROFILE, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
                        e));
            }
        };
    }

    /** The words for a failed request. */
    static String describe(SdkException failure) {
        if (failure instanceof AwsServiceException refusal
                && refusal.awsErrorDetails() != null
                && REFUSED.contains(String.valueOf(refusal.awsErrorDetails().errorCode()))) {
            return "AWS refused the credentials as wrong or expired; sign in again with aws login or aws sso login, or check AWS_ACCESS_KEY_ID";
        }
        String message = String.valueOf(failure.getMessage());
        return message.startsWith("Unable to load region") ? "the AWS region is not known; set AWS_REGION" : message;
    }
}
