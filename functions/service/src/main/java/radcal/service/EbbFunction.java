package radcal.service;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.funqy.Funq;
import jakarta.inject.Singleton;

/** Blackbody telemetry in, the equivalent-blackbody transform and real-time gain out. */
@Singleton
public class EbbFunction {
    private final Runs runs;

    EbbFunction(Runs runs) {
        this.runs = runs;
    }

    /** Brings an upload up to date, and returns its result. */
    @Funq
    public JsonNode ebb(Request request) {
        return runs.process("ebb", request);
    }
}
