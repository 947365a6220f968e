package radcal.core.nonlinearity.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radcal.core.ViewCache;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Interferogram;

/** Whatever order a file's chunks ask for, every number is the one that going detector by detector gives. */
class ScheduleTest {
    private static final Settings SETTINGS =
            Settings.of(ChannelGrid.between(640, 1170, 2.5), ChannelGrid.between(680, 1130, 2.5));
    private static final int[] NUMBERS = {3, 7, 8, 20, 21};
    private static final int DEAD = 2;

    /** Two cycles of 8 calibration views and 26 scenes, and two views of an external blackbody. */
    private static final int VIEWS = 70;

    private static final int ROOM = 44;

    private final Interferometer instrument = new Interferometer(SETTINGS.wide(), NUMBERS, 0.05, 11);
    private final Map<Integer, Mu> mus =
            Arrays.stream(NUMBERS).boxed().collect(Collectors.toMap(n -> n, n -> new Mu(instrument.mu(n), 1e-6)));

    /** Counts with memory for so many views, or else detectors. It notes those that it had to unpack, and those that found no room. */
    private static final class Packed implements Granule.Counts, ViewCache.Source, ViewCache {
        final Granule.Counts counts;
        final int room;
        final Set<Integer> held = ConcurrentHashMap.newKeySet();
        final Set<Integer> spilt = ConcurrentHashMap.newKeySet();
        final List<Integer> firstDetectors = new ArrayList<>();
        int detectorsAtOnce;
        int from;
        int end;
        int unpacked;
        boolean open;

        Packed(Granule granule, int room) {
            counts = granule.counts();
            this.room = room;
        }

        @Override
        public double read(int view, int detector, Interferogram into) {
            if (detector < from || detector >= end) {
                unpack(view);
            }
            return counts.read(view, detector, into);
        }

        private synchronized void unpack(int view) {
            if (!held.contains(view)) {
                unpacked++;
                (open && held.size() < room ? held : spilt).add(view);
            }
        }

        @Override
        public Optional<ViewCache> viewCache() {
            open = true;
            return Optional.of(this);
        }

        @Override
        public boolean fits(int[] views) {
            return Arrays.stream(views).distinct().count() <= room;
        }

        @Override
        public void hold(int[] views, IntPredicate later) {
            held.removeIf(view -> !later.test(view) && Arrays.stream(views).noneMatch(wanted -> wanted == view));
            Arrays.stream(views).forEach(this::unpack);
        }

        @Override
        public int detectorsAtOnce() {
            return detectorsAtOnce;
        }

        @Override
        public void holdDetectors(int first, int last) {
            firstDetectors.add(first);
            from = first;
            end = last;
        }

        @Override
        public void close() {
            open = false;
            held.clear();
        }
    }

    private record Outcome(Map<List<Integer>, List<float[]>> spectra, Orbit.Result result) {}

    /** One detector is dead, and a spike spoils the first scene of another. */
    private Granule granule(double jitter) {
        record Read(float[] counts, double level) {}
        Granule made = instrument.in(new Flight(1, 0.001, 0, jitter, 1, 0, 0)).orbit(2, 2, 26, true);
        Map<Integer, Read> reads = new ConcurrentHashMap<>();
        return made.withCounts((view, detector, into) -> {
            Read read = reads.computeIfAbsent(view * NUMBERS.length + detector, unused -> {
                double level = made.counts().read(view, detector, into);
                float[] counts = detector == DEAD
                        ? new float[made.samples()]
                        : into.fillCounts().clone();
                counts[900] += view == 8 && detector == 0 ? 3000 : 0;
                return new Read(counts, level);
            });
            System.arraycopy(read.counts, 0, into.fillCounts(), 0, made.samples());
            return read.level;
        });
    }

    private Outcome calibrate(
            Granule granule, Settings settings, Function<OpenDetector, Reference<OpenDetector>> holding) {
        Map<List<Integer>, List<float[]>> spectra = new ConcurrentHashMap<>();
        Orbit.Sink sink = (scene, detector, view) -> assertThat(spectra.put(
                        List.of(scene, detector),
                        List.of(
                                view.radiance().clone(),
                                view.random().clone(),
                                view.systematic().clone())))
                .as("scene %d of detector %d came twice", scene, detector)
                .isNull();
        return new Outcome(
                spectra, new OrbitDriver(Recording.of(granule), settings, Detectors.of(mus), sink).calibrate(holding));
    }

    private void assertSame(
            Granule granule,
            Granule packed,
            Settings settings,
            Function<OpenDetector, Reference<OpenDetector>> holding) {
        Outcome plain = calibrate(granule, settings, SoftReference::new);
        Outcome found = calibrate(packed, settings, holding);
        assertThat(Quality.SPIKE.in(plain.result.flags()[8][0])).isTrue();
        assertThat(Quality.DEAD.in(plain.result.flags()[8][DEAD])).isTrue();
        assertThat(found.spectra).hasSize(52 * NUMBERS.length);
        plain.spectra.forEach((key, rows) -> assertThat(
                        Arrays.deepEquals(found.spectra.get(key).toArray(), rows.toArray()))
                .as("scene and detector %s", key)
                .isTrue());
        assertThat(found.result).usingRecursiveComparison().isEqualTo(plain.result);
    }

    @ParameterizedTest
    @CsvSource({
        "ITERATIVE, false, 0",
        "ITERATIVE, false, 0.3",
        "TRACKED, false, 0",
        "CLASSICAL, true, 0.3",
        "NONE, false, 0"
    })
    void viewByViewGivesTheSameAndSpillsNothing(Mode mode, boolean plain, double jitter) {
        Granule granule = granule(jitter);
        Packed packed = new Packed(granule, ROOM);
        assertSame(granule, granule.withCounts(packed), SETTINGS.with(mode, plain), SoftReference::new);
        assertThat(packed.spilt).isEmpty();
        assertThat(packed.open).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"2, '[0, 2, 4]'", "3, '[0, 3]'", "5, '[0]'", "32, '[0]'"})
    void someDetectorsAtATimeGiveTheSameAndSpillNothing(int atOnce, String firsts) {
        Granule granule = granule(0);
        Packed packed = new Packed(granule, 0);
        packed.detectorsAtOnce = atOnce;
        assertSame(granule, granule.withCounts(packed), SETTINGS, open -> null);
        assertThat(packed.firstDetectors).hasToString(firsts);
        assertThat(packed.unpacked).isZero();
    }

    @Test
    void withoutRoomForTheCalibrationViewsNoDetectorWaits() {
        Granule granule = granule(0);
        Packed packed = new Packed(granule, 20);
        assertSame(granule, granule.withCounts(packed), SETTINGS, open -> {
            throw new AssertionError();
        });
        assertThat(packed.spilt).hasSize(VIEWS);
    }

    @Test
    void borrowedViewsDoNotHideTheCache() {
        Granule granule = granule(0);
        Packed packed = new Packed(granule, ROOM + 2);
        int[] borrowed = {0, 1};
        Granule other = instrument.orbit(1, 1, 2, false);
        assertSame(
                Recording.of(granule).with(Recording.of(other), borrowed).granule(),
                Recording.of(granule.withCounts(packed))
                        .with(Recording.of(other), borrowed)
                        .granule(),
                SETTINGS,
                SoftReference::new);
        assertThat(packed.spilt).isEmpty();
    }

    /** Detector d is lost before its step d: before any scene, between scenes, or after the last. */
    @Test
    void detectorsThatTheCollectorTakesAreOpenedAnew() {
        Granule granule = granule(0.3);
        assertSame(granule, granule.withCounts(new Packed(granule, ROOM)), SETTINGS, open -> new SoftReference<>(open) {
            private int steps;

            @Override
            public OpenDetector get() {
                return steps++ < open.index() ? open : null;
            }
        });
    }

    @Test
    void evidenceUnpacksOnlyTheViewsThatItMayRead() {
        Granule granule = granule(0);
        Packed packed = new Packed(granule, ROOM);
        assertThat(Orbit.evidence(Recording.of(granule.withCounts(packed)), SETTINGS, mus, view -> true))
                .hasSize(NUMBERS.length - 1)
                .usingRecursiveComparison()
                .isEqualTo(Orbit.evidence(Recording.of(granule), SETTINGS, mus, view -> true));
        assertThat(packed.spilt).isEmpty();
        assertThat(packed.unpacked).isLessThanOrEqualTo(16 + 22);
        assertThat(packed.open).isFalse();
    }

    @Test
    void aFailingSinkFreesTheMemory() {
        Granule granule = granule(0);
        Packed packed = new Packed(granule, ROOM);
        assertThatThrownBy(() -> Orbit.calibrate(granule.withCounts(packed), SETTINGS, mus, (scene, detector, view) -> {
                    throw new IllegalStateException("disk full");
                }))
                .hasMessage("disk full");
        assertThat(packed.open).isFalse();
    }
}
