package radcal.service.trigger;

import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import radcal.service.Deployment;

/** Ready while the store and its queues answer. */
@Readiness
@Singleton
class StoreHealth implements HealthCheck {
    private final Deployment deployment;
    private final PatientSqsClient sqs;

    StoreHealth(Deployment deployment, PatientSqsClient sqs) {
        this.deployment = deployment;
        this.sqs = sqs;
    }

    @Override
    public HealthCheckResponse call() {
        try {
            deployment.store().check();
            return HealthCheckResponse.named("store")
                    .status(sqs.failing().isEmpty())
                    .withData("failing_queues", sqs.failing().size())
                    .build();
        } catch (UncheckedIOException e) {
            return HealthCheckResponse.down("store");
        }
    }
}
