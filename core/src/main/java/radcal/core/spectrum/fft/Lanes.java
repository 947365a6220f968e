package radcal.core.spectrum.fft;

import java.lang.reflect.Constructor;
import java.util.Optional;
import java.util.function.Supplier;
import radcal.core.Once;

/**
 * Finds the kernels on vector lanes. They need Java's incubating Vector API, 256-bit registers and the optimising compiler, and they
 * run slowly until that has compiled them.
 */
public final class Lanes {
    private static final String MODULE = "jdk.incubator.vector";

    /** So many transforms win back the time of compiling. */
    private static final int WORTH = 8192;

    private static final Supplier<Optional<Kernels>> KERNELS = new Once<>(() -> load(Kernels.class, "LaneKernels"));

    private Lanes() {}

    /** Empty where this Java or processor cannot run them well. */
    public static Optional<Kernels> kernels() {
        return KERNELS.get();
    }

    /** The kernels for a granule of so many records. The choice rests on that alone, so a result never depends on what ran before. */
    public static Kernels forRecords(long records) {
        return records < WORTH ? Kernels.plain() : kernels().orElse(Kernels.plain());
    }

    /** A new instance of a class in the Vector API, by its name in the package of its interface; empty where it cannot run well. */
    public static <T> Optional<T> load(Class<T> type, String name) {
        if (!Boolean.parseBoolean(System.getProperty("radcal.vectors", "true"))
                || System.getProperty("java.vm.info", "").matches(".*(interpreted|emulated-client).*")) {
            return Optional.empty();
        }
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // With --add-modules, every command would start more slowly and print a warning. The launcher's
                // manifest opens this way instead, which Java's own agents take.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            Constructor<? extends T> constructor = Class.forName(type.getPackageName() + "." + name)
                    .asSubclass(type)
                    .getDeclaredConstructor();
            constructor.setAccessible(true);
            return Optional.of(constructor.newInstance());
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return Optional.empty();
        }
    }
}
