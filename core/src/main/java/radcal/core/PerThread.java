package radcal.core;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** A value for each thread that, unlike a {@link ThreadLocal}'s, goes when its owner does. */
public final class PerThread<T> implements Supplier<T> {
    private final Map<Thread, T> values = new ConcurrentHashMap<>();
    private final Function<Thread, T> factory;

    public PerThread(Supplier<T> factory) {
        this.factory = unused -> factory.get();
    }

    @Override
    public T get() {
        return values.computeIfAbsent(Thread.currentThread(), factory);
    }
}
