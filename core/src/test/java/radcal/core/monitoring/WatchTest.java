package radcal.core.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Changes of level of any shape, in series like an imager's. */
class WatchTest {
    private static final Rule RULE = Rule.steps(0.2)
            .seeking(0.6)
            .withPointsBefore(3)
            .withPointsAfter(3)
            .withJump(1)
            .withDrift(0.3, 0.2)
            .withSigmas(3.6);

    private static List<Episode> findings(Random random, double noise, int days, IntToDoubleFunction level) {
        return Watch.of(
                        RULE,
                        IntStream.range(0, days)
                                .mapToObj(day -> Point.of(
                                        day, level.applyAsDouble(day) + noise * random.nextGaussian(), noise / 2))
                                .toList())
                .findings();
    }

    private static double ramp(int day, int from, int days) {
        return Math.max(0, Math.min(1, (day - from + 1.0) / days));
    }

    @Test
    void halfAKelvinOverOneToThirtyDaysIsOneFindingOfItsWholeSize() {
        Random random = new Random(1);
        List<String> wrong = new ArrayList<>();
        for (int trial = 0; trial < Integer.getInteger("radcal.trials", 600); trial++) {
            int days = 1 + trial % 30;
            int from = 20 + random.nextInt(60);
            double size = random.nextBoolean() ? 0.5 : -0.5;
            List<Episode> found = findings(
                    random, 0.01 + 0.04 * random.nextDouble(), from + days + 50, day -> size * ramp(day, from, days));
            if (found.size() != 1
                    || !found.get(0).open()
                    || Math.abs(found.get(0).size() / size - 1) > 0.25
                    || Math.abs(found.get(0).onset().day() - from) > 2 + days / 3.0
                    || Math.abs(found.get(0).end() - (from + days - 1)) > 3 + days / 3.0) {
                wrong.add(size + " from " + from + " over " + days + ": " + found);
            }
        }
        assertThat(wrong).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 15", "15, 1", "15, 15"})
    void aChangeThatIsSoonUndoneIsOneClosedFinding(int up, int down) {
        Random random = new Random(2);
        for (int trial = 0; trial < 20; trial++) {
            assertThat(findings(random, 0.03, 160, day -> 0.6 * (ramp(day, 30, up) - ramp(day, 75, down))))
                    .singleElement()
                    .matches(episode -> !episode.open() && episode.size() > 0.45);
        }
    }

    @Test
    void aCertainChangeOfUnderThreeQuartersOfTheSettingIsNoFinding() {
        assertThat(findings(new Random(3), 0.002, 100, day -> 0.14 * ramp(day, 40, 1)))
                .isEmpty();
    }

    @Test
    void aDriftOverYearsIsOneFindingThatKeepsGrowing() {
        assertThat(findings(new Random(4), 0.03, 1500, day -> 1.5 * ramp(day, 100, 1400)))
                .singleElement()
                .satisfies(episode -> assertThat(episode.size()).isCloseTo(1.5, withinPercentage(15)));
    }
}
