package org.triscan.channel;

import java.util.TreeMap;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Tape;

/**
 * A signal's strength and length, from one pass over it.
 *
 * @param power the mean power, leaving out silence
 */
public record Level(double power, double peak, double seconds) {
  public static Level of(SampleSource signal) {
    Tape tape = new Tape(signal);
    Block block =
        Block.allocate(
            (int) Math.min(1 << 18, signal.format().rateHz() / 20), signal.format().complex());
    // Stretches are sorted into 3 dB classes, so that the quiet ones can be left out afterwards.
    TreeMap<Integer, double[]> classes = new TreeMap<>();
    double peak = 0;
    for (long at = 0; tape.reaches(at + 1); at += block.length()) {
      tape.read(at, block);
      tape.release(at);
      Block part = block.first((int) Math.min(block.length(), tape.end() - at));
      double[] sums =
          classes.computeIfAbsent(Math.getExponent(part.meanPower()), key -> new double[2]);
      sums[0] += part.meanPower() * part.length();
      sums[1] += part.length();
      for (int i = 0; i < part.length(); i++) {
        peak = Math.max(peak, part.power(i));
      }
    }
    double energy = 0;
    double samples = 0;
    for (double[] sums : classes.tailMap(classes.isEmpty() ? 0 : classes.lastKey() - 8).values()) {
      energy += sums[0];
      samples += sums[1];
    }
    return new Level(energy / Math.max(1, samples), Math.sqrt(peak), tape.end() / tape.rateHz());
  }
}
