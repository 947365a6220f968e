package radcal.service;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.funqy.Funq;
import jakarta.inject.Singleton;

/** Pairs, scenes or a sounder's granule in, bias and corrections out. */
@Singleton
public class MatchupFunction {
    private final Runs runs;

    MatchupFunction(Runs runs) {
        this.runs = runs;
    }

    /** Brings an upload up to date, and returns its result. */
    @Funq
    public JsonNode matchup(Request request) {
        return runs.process("matchup", request);
    }
}
