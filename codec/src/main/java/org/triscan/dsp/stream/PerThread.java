package org.triscan.dsp.stream;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * A value for each thread, which goes when its owner does. A {@link ThreadLocal}'s would stay as
 * long as the thread, so a batch would keep the working space of every picture.
 */
public final class PerThread<T> {
  private final Map<Thread, T> values = new ConcurrentHashMap<>();
  private final Supplier<T> maker;

  public PerThread(Supplier<T> maker) {
    this.maker = maker;
  }

  public T get() {
    T own = values.get(Thread.currentThread());
    if (own == null) {
      values.keySet().removeIf(thread -> !thread.isAlive());
      own = maker.get();
      values.put(Thread.currentThread(), own);
    }
    return own;
  }
}
