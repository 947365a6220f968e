package radcal.service;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.funqy.Funq;
import jakarta.inject.Singleton;

/** Interferograms in, calibrated spectra out. */
@Singleton
public class OrbitFunction {
    private final Runs runs;

    OrbitFunction(Runs runs) {
        this.runs = runs;
    }

    /** Brings an upload up to date, and returns its result. */
    @Funq
    public JsonNode orbit(Request request) {
        return runs.process("orbit", request);
    }
}
