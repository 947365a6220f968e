package radcal.pipeline.store.s3;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.SdkHttpMethod;

/**
 * Has the SDK ask again when an answer is shorter than announced. Java's HTTP client reports a cut connection as the end
 * of the body, which would pass for an empty listing or a truncated upload.
 */
final class WholeAnswers implements ExecutionInterceptor {
    @Override
    public Optional<InputStream> modifyHttpResponseContent(
            Context.ModifyHttpResponse context, ExecutionAttributes attributes) {
        long announced = context.httpRequest().method() == SdkHttpMethod.HEAD
                ? 0
                : context.httpResponse()
                        .firstMatchingHeader("Content-Length")
                        .map(Long::parseLong)
                        .orElse(0L);
        return context.responseBody().map(body -> new Counted(body, announced));
    }

    private static final class Counted extends InputStream {
        private final InputStream body;
        private final long announced;
        private long received;

        Counted(InputStream body, long announced) {
            this.body = body;
            this.announced = announced;
        }

        @Override
        public int read() {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int from, int length) {
            int count;
            try {
                count = body.read(into, from, length);
            } catch (IOException e) {
                // The SDK does not retry an IOException that comes out of its XML parser.
                throw RetryableException.create("the connection broke: " + e.getMessage(), e);
            }
            if (count < 0 && received < announced) {
                throw RetryableException.create(
                        "the connection ended after " + received + " of " + announced + " bytes");
            }
            received += Math.max(count, 0);
            return count;
        }

        @Override
        public void close() throws IOException {
            body.close();
        }
    }
}
