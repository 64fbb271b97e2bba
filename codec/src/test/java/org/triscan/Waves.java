package org.triscan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.triscan.dsp.Block;

/** Signals with a closed form, made with the JDK's trigonometry and not the product's. */
public final class Waves {
  private Waves() {}

  /** exp(j2π·turns(i)), or its real part. */
  public static Block of(int count, boolean complex, IntToDoubleFunction turns) {
    Block out = Block.allocate(count, complex);
    for (int i = 0; i < count; i++) {
      double angle = 2 * Math.PI * turns.applyAsDouble(i);
      out.re()[i] = (float) Math.cos(angle);
      if (complex) {
        out.im()[i] = (float) Math.sin(angle);
      }
    }
    return out;
  }

  public static Block tone(int count, boolean complex, double cycles) {
    return of(count, complex, i -> cycles * i);
  }

  public static Block noise(int count, boolean complex, long seed) {
    return Signals.noisy(Block.allocate(count, complex), 1, seed * 0x9E3779B97F4A7C15L);
  }

  public static Block scaled(Block block, double gain) {
    block.scale((float) gain);
    return block;
  }

  public static float[] floats(int count, IntToDoubleFunction value) {
    float[] out = new float[count];
    for (int i = 0; i < count; i++) {
      out[i] = (float) value.applyAsDouble(i);
    }
    return out;
  }

  /** The largest difference in I or Q, leaving out {@code guard} samples at each end. */
  public static double worst(Block got, Block wanted, int guard) {
    assertThat(got.length()).as("length").isEqualTo(wanted.length()).isGreaterThan(2 * guard);
    assertThat(got.complex()).as("complex").isEqualTo(wanted.complex());
    double worst = 0;
    for (int i = guard; i < got.length() - guard; i++) {
      worst = Math.max(worst, Math.abs(got.re()[i] - wanted.re()[i]));
      worst = Math.max(worst, got.complex() ? Math.abs(got.im()[i] - wanted.im()[i]) : 0);
    }
    // AssertJ's bounds would rank NaN as a number.
    assertThat(worst).isFinite();
    return worst;
  }
}
