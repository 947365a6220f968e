package radcal.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import jakarta.inject.Named;
import radcal.service.LabFunction;

/** The lab function on Lambda. */
@Named("lab")
public class LabHandler implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final Batches batches;
    private final LabFunction function;

    LabHandler(Batches batches, LabFunction function) {
        this.batches = batches;
        this.function = function;
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        return batches.handle("lab", function::lab, event, context);
    }
}
