package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.simulation.Chamber;
import radcal.core.simulation.Draw;
import radcal.core.statistics.Moments;

/** Instruments drawn at random, with default settings. {@code -Dradcal.draws=200} gives the table of the validation page. */
class ChamberTest {
    private static final int DRAWS = Integer.getInteger("radcal.draws", 16);
    private static final long FIRST = Long.getLong("radcal.seed", 1000);

    private static Draw plain(Draw.Band band, Draw.Response response) {
        return new Draw(1, band, response, 0.15, 0.6, 0.3, 0.9, Draw.Flaws.NONE, Draw.Electronics.PLAIN, 8);
    }

    private static Drawn run(Draw draw, double ageing, double fringes, Mode mode) {
        Chamber chamber = new Chamber(draw);
        return Drawn.of(chamber, chamber.campaign(true), chamber.granule(ageing, fringes), mode);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFamilyIsRightAndSaysHowRight(boolean widened) {
        List<Drawn> all = LongStream.range(FIRST, FIRST + DRAWS)
                .mapToObj(seed -> Drawn.of(Draw.of(seed, widened)))
                .toList();
        String name = widened ? "widened family: " : "family: ";
        double[] worst = all.stream().mapToDouble(Drawn::worst).toArray();
        assertThat(Outside.measured(name + "median worst error, K", Moments.median(worst)))
                .isLessThan(0.02);
        assertThat(Outside.measured(
                        name + "largest error, K", Arrays.stream(worst).max().orElseThrow()))
                .isLessThan(widened ? 0.5 : 0.2);
        assertThat(Outside.measured(
                        name + "covered", all.stream().mapToLong(Drawn::covered).sum() / (4.0 * DRAWS)))
                .isGreaterThan(0.95);
        assertThat(Outside.measured(
                        name + "median stated, K",
                        Moments.median(all.stream()
                                .flatMapToDouble(one -> Arrays.stream(one.statedK()))
                                .toArray())))
                .isLessThan(0.08);
        assertThat(Outside.measured(
                        name + "alerts", all.stream().filter(Drawn::alert).count()))
                .isLessThanOrEqualTo(DRAWS / 20.0);
    }

    @ParameterizedTest
    @EnumSource
    void ageingIsCorrectedByDefault(Draw.Response response) {
        Drawn aged = run(plain(Draw.Band.LONG_WAVE, response), 1.2, 1, Mode.ITERATIVE);
        assertThat(aged.worst()).isLessThan(0.05);
        assertThat(aged.alert()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void trackingDoesNotHarmASaturatingDetector(Draw.Band band) {
        assertThat(run(plain(band, Draw.Response.SATURATING), 1, 1, Mode.TRACKED)
                        .worst())
                .isLessThan(0.06);
    }

    @ParameterizedTest
    @EnumSource(names = {"ITERATIVE", "TRACKED"})
    void aLossOfModulationIsNoAgeing(Mode mode) {
        for (boolean acOnly : new boolean[] {false, true}) {
            Drawn faded = run(
                    plain(Draw.Band.LONG_WAVE, Draw.Response.QUADRATIC)
                            .with(new Draw.Electronics(0.02, acOnly, 0, 0, false)),
                    1,
                    0.9,
                    mode);
            assertThat(faded.worst()).as("AC-only: %s", acOnly).isLessThan(0.03);
            assertThat(faded.alert()).isFalse();
        }
    }

    @Test
    void aDriftThatNoViewShowsIsInTheUncertainty() {
        Chamber chamber = new Chamber(plain(Draw.Band.LONG_WAVE, Draw.Response.QUADRATIC)
                .with(new Draw.Flaws(0.015, 0, 0, 0, 1200))
                .with(new Draw.Electronics(0.02, false, 0, 0, true)));
        Drawn blind = Drawn.of(chamber, chamber.campaign(false), chamber.granule(1, 1), Mode.ITERATIVE);
        assertThat(blind.worst()).isGreaterThan(0.2);
        assertThat(blind.covered()).isEqualTo(4);
    }

    @Test
    void aGradientIsNotBlamedOnAFilterAndShowsInTheBudget() {
        Drawn found = Drawn.of(
                plain(Draw.Band.LONG_WAVE, Draw.Response.QUADRATIC).with(new Draw.Flaws(0, 0, 0.003, 0, 1200)));
        assertThat(found.fit().baseline().orElseThrow().gain()).isEqualTo(1);
        assertThat(found.result().budgetK().get("mu_disagreement")).isGreaterThan(0.05);
        assertThat(found.result().budgetK().get("closure")).isGreaterThan(0.05);
    }

    @Test
    void aThermostatRaisesNeitherTheErrorNorTheNoise() {
        Draw steady = plain(Draw.Band.LONG_WAVE, Draw.Response.QUADRATIC);
        Drawn cycling = Drawn.of(steady.with(new Draw.Flaws(0, 0, 0, 0.3, 1200)));
        assertThat(cycling.worst()).isLessThan(0.01);
        assertThat(cycling.result().budgetK().get("view_misfit")).isGreaterThan(0.001);
        assertThat(cycling.result().nedn(0, 100)[80] / Drawn.of(steady).result().nedn(0, 100)[80])
                .isBetween(0.8f, 1.25f);
    }
}
