package radcal.service;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.funqy.Funq;
import jakarta.inject.Singleton;

/** A blackbody campaign in, the non-linearity parameter μ out. */
@Singleton
public class LabFunction {
    private final Runs runs;

    LabFunction(Runs runs) {
        this.runs = runs;
    }

    /** Brings an upload up to date, and returns its result. */
    @Funq
    public JsonNode lab(Request request) {
        return runs.process("lab", request);
    }
}
