package org.triscan.formats.signal;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;

/** Which two of a file's channels are the signal. */
public final class Surround {
  /** The front pair is taken for silent this far below another channel, in power. */
  private static final double SILENT = 1e-3;

  private Surround() {}

  /**
   * Left and right, unless they are silent and another is not, as when mono was spread over 5.1.
   */
  public static Block pair(float[][] channels, int right) {
    if (channels.length == 1) {
      return Block.real(channels[0]);
    }
    Block front = Block.iq(channels[0], channels[right]);
    if (channels.length == 2) {
      return front;
    }
    float[] loudest =
        Collections.max(
            Arrays.asList(channels),
            Comparator.comparingDouble(channel -> Floats.dot(channel, channel)));
    return front.meanPower() < SILENT * Block.real(loudest).meanPower()
        ? Block.iq(loudest, loudest.clone())
        : front;
  }
}
