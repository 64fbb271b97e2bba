package org.triscan.cli.run;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import org.triscan.dsp.Workers;

/**
 * Keeps the heap in proportion to what is live. G1, and the serial collector of Java 25, would
 * rather grow it to a quarter of the machine's memory than collect old frames.
 */
public final class HeapKeeper implements Runnable {
  private static final long LEAST_BYTES = 400 << 20;
  private static final int GROWTH = 3;
  private static final long PAUSE_NANOS = 50_000_000;

  private HeapKeeper() {}

  public static void start() {
    Workers.daemon(new HeapKeeper(), "triscan-heap").start();
  }

  @Override
  public void run() {
    long limit = LEAST_BYTES;
    while (true) {
      LockSupport.parkNanos(PAUSE_NANOS);
      if (usedBytes() > limit) {
        keepPages();
        System.gc();
        limit = Math.max(LEAST_BYTES, GROWTH * usedBytes());
      }
    }
  }

  /** G1 would give back pages after each collection that are needed again at once. */
  private static void keepPages() {
    try {
      ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .setVMOption("MaxHeapFreeRatio", "90");
    } catch (RuntimeException | LinkageError otherJvm) {
      // The option only saves time.
    }
  }

  private static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
