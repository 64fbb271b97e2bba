package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;

/**
 * The least PSNR that a test accepts. It should lie within 1.5 dB of what is reached, so that a
 * loss shows; {@code -Dtriscan.floors} prints both.
 */
final class Floor {
  private Floor() {}

  static void holds(double reachedDb, double floorDb) {
    if (System.getProperty("triscan.floors") != null) {
      StackWalker.StackFrame caller =
          StackWalker.getInstance().walk(frames -> frames.skip(1).findFirst()).orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "floor %s:%d %s reached %.2f%n",
          caller.getFileName(),
          caller.getLineNumber(),
          floorDb,
          reachedDb);
    }
    assertThat(reachedDb).isGreaterThan(floorDb);
  }
}
