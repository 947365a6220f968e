package radcal.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import jakarta.inject.Named;
import radcal.service.EbbFunction;

/** The ebb function on Lambda. */
@Named("ebb")
public class EbbHandler implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final Batches batches;
    private final EbbFunction function;

    EbbHandler(Batches batches, EbbFunction function) {
        this.batches = batches;
        this.function = function;
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        return batches.handle("ebb", function::ebb, event, context);
    }
}
