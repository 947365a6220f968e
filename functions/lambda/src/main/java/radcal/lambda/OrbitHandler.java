package radcal.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import jakarta.inject.Named;
import radcal.service.OrbitFunction;

/** The orbit function on Lambda. */
@Named("orbit")
public class OrbitHandler implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final Batches batches;
    private final OrbitFunction function;

    OrbitHandler(Batches batches, OrbitFunction function) {
        this.batches = batches;
        this.function = function;
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        return batches.handle("orbit", function::orbit, event, context);
    }
}
