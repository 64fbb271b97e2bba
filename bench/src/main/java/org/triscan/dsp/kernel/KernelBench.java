package org.triscan.dsp.kernel;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.triscan.dsp.filter.LineMap;

/** Each kernel on lines of television's length, with 64 products for each output. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBench.LINE)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(value = 1, jvmArgs = "--add-modules=jdk.incubator.vector")
public class KernelBench {
  static final int LINE = 1024;
  private static final int TAPS = 64;

  @Param({"scalar", "vector"})
  public String kind = "";

  private final float[][] rows = new float[TAPS][LINE + TAPS];
  private final float[][] out = new float[LineMap.BATCH][LINE];
  private final float[] taps = new float[TAPS];
  private final float[] weights = new float[LINE * TAPS];
  private final int[] starts = new int[LINE / Kernels.GROUP];
  private Kernels kernels = new ScalarKernels();

  @Setup
  public void choose() {
    kernels = kind.equals("vector") ? KernelChoice.vectors().orElseThrow() : new ScalarKernels();
    Arrays.setAll(starts, group -> group * Kernels.GROUP);
  }

  @Benchmark
  public void fir() {
    kernels.fir(rows[0], 0, taps, out[0], 0, LINE);
  }

  @Benchmark
  @OperationsPerInvocation(2 * LINE)
  public void firPair() {
    kernels.firPair(rows[0], 0, taps, taps, out[0], out[1], 0, LINE);
  }

  @Benchmark
  public void bandedRow() {
    kernels.banded(rows[0], starts, weights, TAPS, out[0], 0);
  }

  @Benchmark
  @OperationsPerInvocation(LINE * LineMap.BATCH)
  public void bandedBatch() {
    kernels.banded(rows, LineMap.BATCH, starts, weights, TAPS, out, 0);
  }

  @Benchmark
  public void combine() {
    kernels.combine(rows, 0, taps, out[0]);
  }
}
