package org.triscan.dsp.kernel;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Workers;

/**
 * The kernels of the process: scalar ones, until vectors are asked for. The system property {@code
 * triscan.scalar=true} rules those out. Both kinds give the same bits, so the moment of the switch
 * changes no result.
 */
final class KernelChoice implements Kernels {
  static final KernelChoice PROCESS = new KernelChoice();

  private static final Kernels SCALAR = new ScalarKernels();
  private static final long PATIENCE_NANOS = 3_000_000_000L;
  private static final int TRAINING_TAPS = 3;

  /**
   * A job with this many taps takes well under a microsecond as wide vector instructions, and about
   * ten or more without any.
   */
  private static final int TIMING_TAPS = 64;

  private static final long QUICK_NANOS = 4000;

  private enum Loop {
    FIR,
    FIR_PAIR,
    ROW,
    ROWS,
    COMBINE,
    STRIDED
  }

  private final Map<Loop, Kernels> chosen = new ConcurrentHashMap<>();
  private volatile @Nullable CompletableFuture<Optional<Kernels>> loading;

  private KernelChoice() {}

  synchronized void preferVectors() {
    if (loading == null
        && !Boolean.getBoolean("triscan.scalar")
        && optimizes(
            System.getProperty("java.vm.name", ""), System.getProperty("java.vm.info", ""))) {
      loading =
          CompletableFuture.supplyAsync(
              KernelChoice::vectors, task -> Workers.daemon(task, "triscan-vectors").start());
    }
  }

  /**
   * Whether a virtual machine has HotSpot's optimizing compiler, without which vector code stays
   * slow.
   */
  static boolean optimizes(String name, String info) {
    return name.contains("Server VM")
        && info.contains("mixed mode")
        && !info.contains("emulated-client");
  }

  private Kernels of(Loop loop) {
    Kernels known = chosen.get(loop);
    return known != null ? known : loading == null ? SCALAR : choose(loop);
  }

  /**
   * Other threads wait here too: a long job ends sooner if it leaves the cores to the compiler
   * meanwhile.
   */
  private synchronized Kernels choose(Loop loop) {
    return chosen.computeIfAbsent(loop, this::quickest);
  }

  private Kernels quickest(Loop loop) {
    Optional<Kernels> vectors = Objects.requireNonNull(loading).join();
    vectors.ifPresent(found -> warmUp(loop, found));
    return vectors.orElse(SCALAR);
  }

  /**
   * Until the optimizing compiler has been over it, vector code is many times slower than scalar.
   * So a loop gets tiny jobs, with pauses for the compiler, until it is quick. On a busy machine
   * the wait may end first, and the job itself then does the rest.
   */
  private static void warmUp(Loop loop, Kernels kernels) {
    Runnable training = job(loop, kernels, TRAINING_TAPS);
    Runnable timing = job(loop, kernels, TIMING_TAPS);
    long start = System.nanoTime();
    for (int round = 0; System.nanoTime() - start < PATIENCE_NANOS; round++) {
      for (int run = 0; run < Math.min(20 * round + 10, 300); run++) {
        training.run();
      }
      // The first run of the timing job only brings its arrays into the cache.
      if (isQuick(training)) {
        timing.run();
        if (isQuick(timing)) {
          return;
        }
      }
      LockSupport.parkNanos(3_000_000);
    }
  }

  private static boolean isQuick(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return System.nanoTime() - start < QUICK_NANOS;
  }

  private static Runnable job(Loop loop, Kernels kernels, int count) {
    int outputs = 4 * GROUP;
    float[][] x = new float[TIMING_TAPS][outputs + count];
    float[][] out = new float[8][outputs];
    float[] taps = new float[count];
    float[] weights = new float[outputs * count];
    float[] shared = new float[GROUP * count];
    int[] starts = new int[loop == Loop.ROW ? 4 : 1];
    return switch (loop) {
      case FIR -> () -> kernels.fir(x[0], 0, taps, out[0], 0, outputs);
      case FIR_PAIR -> () -> kernels.firPair(x[0], 0, taps, taps, out[0], out[1], 0, outputs);
      case ROW -> () -> kernels.banded(x[0], starts, weights, count, out[0], 0);
      case ROWS -> () -> kernels.banded(x, out.length, starts, weights, count, out, 0);
      case COMBINE -> () -> kernels.combine(x, 0, taps, out[0]);
      case STRIDED -> () -> kernels.strided(x[0], 1, shared, out[0], 4);
    };
  }

  @Override
  public void fir(float[] x, int from, float[] taps, float[] out, int at, int count) {
    of(Loop.FIR).fir(x, from, taps, out, at, count);
  }

  @Override
  public void firPair(
      float[] x,
      int from,
      float[] tapsA,
      float[] tapsB,
      float[] outA,
      float[] outB,
      int at,
      int count) {
    of(Loop.FIR_PAIR).firPair(x, from, tapsA, tapsB, outA, outB, at, count);
  }

  @Override
  public void banded(float[] x, int[] starts, float[] weights, int span, float[] out, int at) {
    of(Loop.ROW).banded(x, starts, weights, span, out, at);
  }

  @Override
  public void banded(
      float[][] x, int rows, int[] starts, float[] weights, int span, float[][] out, int at) {
    of(Loop.ROWS).banded(x, rows, starts, weights, span, out, at);
  }

  @Override
  public void combine(float[][] rows, int first, float[] weights, float[] out) {
    of(Loop.COMBINE).combine(rows, first, weights, out);
  }

  @Override
  public void strided(float[] x, int stride, float[] weights, float[] out, int groups) {
    of(Loop.STRIDED).strided(x, stride, weights, out, groups);
  }

  static Optional<Kernels> vectors() {
    try {
      // With --add-modules the JVM would print a warning at every start.
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      }
      // The module descriptor cannot require an incubating module without a warning for every user.
      KernelChoice.class
          .getModule()
          .addReads(Class.forName("jdk.incubator.vector.Vector").getModule());
      return Optional.of(
          Class.forName("org.triscan.dsp.kernel.VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unavailable) {
      return Optional.empty();
    }
  }
}
