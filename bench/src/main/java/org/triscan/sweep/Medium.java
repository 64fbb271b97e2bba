package org.triscan.sweep;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.triscan.dsp.math.Floats;

/**
 * How a clean signal is recorded.
 *
 * @param format raw samples, so that recordings are joined by joining their bytes
 */
record Medium(String format, int rateHz) {
  private static final List<String> REAL = List.of("f32", "s16", "s8", "u8");
  private static final List<String> COMPLEX = List.of("cf32", "cs16", "cs8", "cu8");

  /** Slow scan is mostly drawn at a sound card's rates, and now and then at a radio's. */
  static Medium forSlowScan(Draw draw, double leastHz) {
    boolean iq = draw.chance(0.35);
    return new Medium(
        draw.oneOf(iq ? COMPLEX : REAL),
        (int) draw.spread(leastHz, draw.chance(0.04) ? 400_000 : Math.max(2 * leastHz, 24_000)));
  }

  static Medium forTelevision(Draw draw) {
    boolean rf = draw.chance(0.55);
    // SECAM's channel needs 8.5 MS/s.
    return new Medium(
        draw.oneOf(rf ? COMPLEX : REAL), (int) draw.spread(rf ? 8.5e6 : 12.9e6, 24e6));
  }

  boolean isComplex() {
    return format.startsWith("c");
  }

  String writing() {
    return " -f " + format + " -r " + rateHz;
  }

  String reading() {
    return " --input-format " + format + " --input-rate " + rateHz;
  }

  private int bytesPerSample() {
    return Integer.parseInt(format.replaceAll("\\D", "")) / 8 * (isComplex() ? 2 : 1);
  }

  double seconds(byte[] recording) {
    return (double) recording.length / bytesPerSample() / rateHz;
  }

  /** White noise of a deviation, where full scale is 1; with 0, silence. */
  byte[] noise(double seconds, double deviation, Random random) {
    ByteBuffer out =
        ByteBuffer.allocate(bytesPerSample() * (int) (seconds * rateHz))
            .order(ByteOrder.LITTLE_ENDIAN);
    while (out.hasRemaining()) {
      double value =
          deviation == 0 ? 0 : Floats.clamp(deviation * random.nextGaussian(), -0.99, 0.99);
      switch (format.replace("c", "")) {
        case "f32" -> out.putFloat((float) value);
        case "s16" -> out.putShort((short) Math.round(32_768 * value));
        case "s8" -> out.put((byte) Math.round(128 * value));
        default -> out.put((byte) Math.round(128 + 128 * value));
      }
    }
    return out.array();
  }
}
