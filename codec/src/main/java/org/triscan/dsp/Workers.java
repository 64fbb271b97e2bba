package org.triscan.dsp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads of one job. Results never depend on how many there are. */
public final class Workers implements AutoCloseable {
  /** Does everything on the caller's thread. */
  public static final Workers NONE = new Workers(1);

  private final int threads;
  private final @Nullable ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
    pool =
        threads <= 1
            ? null
            : Executors.newFixedThreadPool(threads, task -> daemon(task, "triscan-worker"));
  }

  /** A thread that does not keep the process alive. */
  public static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Starts a job. Jobs start in the order given, so one may wait for an earlier one but never for a
   * later one.
   */
  public <T> CompletableFuture<T> submit(Supplier<T> job) {
    return pool == null
        ? CompletableFuture.completedFuture(job.get())
        : CompletableFuture.supplyAsync(job, pool);
  }

  /** A job's result, or its exception as it was thrown. */
  public static <T> T await(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (wrapped.getCause() instanceof Error cause) {
        throw cause;
      }
      throw wrapped;
    }
  }

  /** The results of jobs 0 to count − 1. */
  public <T> List<T> map(int count, IntFunction<T> job) {
    List<CompletableFuture<T>> started = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = i;
      started.add(submit(() -> job.apply(index)));
    }
    List<T> results = new ArrayList<>();
    for (CompletableFuture<T> result : started) {
      results.add(await(result));
    }
    return results;
  }

  /**
   * How many jobs of a stream are worth running ahead. It is capped because each holds a frame or
   * so.
   */
  public int lookAhead() {
    return pool == null ? 1 : Math.min(threads, 6) + 1;
  }

  /**
   * Runs a stream of jobs a few ahead of their reader. The jobs are drawn on the reader's thread;
   * empty is the end.
   */
  public <T> Supplier<Optional<T>> inOrder(Supplier<Optional<Supplier<T>>> jobs) {
    Deque<CompletableFuture<T>> running = new ArrayDeque<>();
    boolean[] ended = {false};
    return () -> {
      while (!ended[0] && running.size() < lookAhead()) {
        Optional<Supplier<T>> job = jobs.get();
        ended[0] = job.isEmpty();
        job.ifPresent(work -> running.add(submit(work)));
      }
      return running.isEmpty() ? Optional.empty() : Optional.of(await(running.remove()));
    };
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdownNow();
    }
  }
}
