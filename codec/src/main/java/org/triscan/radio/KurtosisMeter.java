package org.triscan.radio;

import java.util.List;
import java.util.TreeMap;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Stats;

/**
 * Notes the kurtosis, mean x⁴ over (mean x²)², of each quarter second of audio as it passes. A sine
 * has 1.5. Noise, echoes and fading raise that, and only clipping lowers it.
 */
final class KurtosisMeter {
  private static final double PIECE_SECONDS = 0.25;
  private final TreeMap<Double, Double> pieces = new TreeMap<>();
  private double endSeconds;
  private double squares;
  private double fourths;
  private int count;

  KurtosisMeter(double originSeconds) {
    endSeconds = originSeconds;
  }

  /** The same signal, measured on its way. */
  SampleSource watch(SampleSource audio) {
    double rateHz = audio.format().rateHz();
    return audio.map(
        audio.format(),
        block -> {
          for (int at = 0; at < block.length(); ) {
            int end = Math.min(block.length(), at + (int) (PIECE_SECONDS * rateHz) - count);
            add(block.re(), at, end);
            at = end;
            if (count == (int) (PIECE_SECONDS * rateHz)) {
              endPiece(rateHz);
            }
          }
          return block;
        });
  }

  private void add(float[] samples, int from, int to) {
    float second = 0;
    float fourth = 0;
    for (int i = from; i < to; i++) {
      float square = samples[i] * samples[i];
      second += square;
      fourth += square * square;
    }
    squares += second;
    fourths += fourth;
    count += to - from;
  }

  private void endPiece(double rateHz) {
    endSeconds += count / rateHz;
    pieces.put(endSeconds, squares > 0 ? fourths * count / (squares * squares) : 3);
    squares = 0;
    fourths = 0;
    count = 0;
  }

  /** The median over a stretch. */
  double between(double fromSeconds, double toSeconds) {
    return Stats.median(
        List.copyOf(pieces.subMap(fromSeconds, toSeconds + PIECE_SECONDS).values()),
        kurtosis -> kurtosis);
  }

  void forgetBefore(double seconds) {
    pieces.headMap(seconds).clear();
  }
}
