package radcal.pipeline.store.s3;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import software.amazon.awssdk.core.exception.SdkServiceException;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.profiles.ProfileFileSystemSetting;

/** Where the user has pointed each AWS service, by the SDK's standard settings. */
public final class Endpoints {
    private Endpoints() {}

    /** The address that a service, such as S3, has in place of AWS's own. */
    static Optional<String> of(String service) {
        String lower = service.toLowerCase(Locale.ROOT);
        return Stream.of(
                        System.getProperty("aws.endpointUrl" + service.charAt(0) + lower.substring(1)),
                        System.getenv("AWS_ENDPOINT_URL_" + service),
                        System.getProperty("aws.endpointUrl"),
                        System.getenv("AWS_ENDPOINT_URL"))
                .filter(url -> url != null && !url.isBlank())
                .findFirst()
                .or(() -> inProfile(lower));
    }

    private static Optional<String> inProfile(String service) {
        ProfileFile file = Aws.call(ProfileFile::defaultProfileFile);
        return file.profile(ProfileFileSystemSetting.AWS_PROFILE.getStringValueOrThrow())
                .flatMap(profile -> profile.property("services")
                        .flatMap(name -> file.getSection("services", name))
                        .flatMap(section -> section.property(service + ".endpoint_url"))
                        .or(() -> profile.property("endpoint_url")));
    }

    /** Whether a service may be called. A bucket on another server has no queues and no topic on AWS. */
    public static boolean besideS3(String service) {
        return of(service).isPresent() || !elsewhere();
    }

    /** Whether the bucket is on another server than AWS's. */
    static boolean elsewhere() {
        return of("S3").filter(url -> !url.matches("(?i)https?://[^/]*\\.amazonaws\\.com(\\.cn)?(:\\d+)?/?"))
                .isPresent();
    }

    /** Whether a service that was asked at an S3 server's address has answered that it is not there. */
    public static boolean absent(String service, UncheckedIOException failure) {
        Throwable answer = requireNonNull(failure.getCause()).getCause();
        return of(service).isPresent()
                && of(service).equals(of("S3"))
                && (answer instanceof SdkServiceException refusal
                        ? refusal.statusCode() < 500 || refusal.statusCode() == S3Calls.NOT_IMPLEMENTED
                        : answer != null && String.valueOf(answer.getMessage()).contains("unmarshall"));
    }

    /** Whether the bucket is named in the path, as other servers mostly want it, and not in the host's name. */
    static boolean byPath() {
        String style = System.getenv().getOrDefault("RADCAL_S3_ADDRESSING", "");
        if (!Set.of("", "path", "virtual").contains(style)) {
            throw InputException.of("RADCAL_S3_ADDRESSING is {}. Set it to path or virtual.", Text.quote(style));
        }
        return style.isEmpty() ? of("S3").isPresent() : style.equals("path");
    }
}
