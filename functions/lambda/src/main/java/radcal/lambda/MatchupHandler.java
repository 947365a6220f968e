package radcal.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import jakarta.inject.Named;
import radcal.service.MatchupFunction;

/** The matchup function on Lambda. */
@Named("matchup")
public class MatchupHandler implements RequestHandler<SQSEvent, SQSBatchResponse> {
    private final Batches batches;
    private final MatchupFunction function;

    MatchupHandler(Batches batches, MatchupFunction function) {
        this.batches = batches;
        this.function = function;
    }

    @Override
    public SQSBatchResponse handleRequest(SQSEvent event, Context context) {
        return batches.handle("matchup", function::matchup, event, context);
    }
}
