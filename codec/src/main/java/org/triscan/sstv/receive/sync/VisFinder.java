package org.triscan.sstv.receive.sync;

import java.util.Arrays;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Spectrum;
import org.triscan.radio.AudioSegment;
import org.triscan.signal.Vis;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;

/** Finds a VIS by its leader, start bit and stop bit, at any mistuning. */
public final class VisFinder {
  /** A leader and sixteen bits. Stretches that are searched must overlap by this much. */
  public static final double LONGEST_SECONDS = 0.85;

  static final double MISTUNING_HZ = 290;

  private static final double HOP_SECONDS = 0.01;
  private static final int LEADER_FRAMES = 22;
  private static final int BIT_FRAMES = 3;

  /**
   * A VIS as read.
   *
   * @param mode what its code names, if anything
   * @param endSeconds where its stop bit ends
   */
  public record Found(
      Optional<SstvMode> mode,
      double startSeconds,
      double endSeconds,
      double offsetHz,
      double score) {}

  private VisFinder() {}

  /** The first VIS whose start bit comes before {@code untilSeconds}. */
  public static Optional<Found> first(AudioSegment audio, double untilSeconds) {
    Sonogram sonogram = new Sonogram(audio, 0.026, HOP_SECONDS, 1.4);
    if (sonogram.frames() <= LEADER_FRAMES) {
      return Optional.empty();
    }
    int low = sonogram.bin(Vis.LEADER_HZ - MISTUNING_HZ);
    double[][] sums = new double[sonogram.bin(Vis.LEADER_HZ + MISTUNING_HZ) + 1 - low][];
    Arrays.setAll(sums, k -> Floats.prefixSums(sonogram.track(low + k), sonogram.frames()));
    Optional<Found> best = Optional.empty();
    int bestFrame = 0;
    for (int frame = LEADER_FRAMES + 2;
        frame < sonogram.frames()
            && (best.isEmpty() ? sonogram.seconds(frame) < untilSeconds : frame < bestFrame + 5);
        frame++) {
      for (int k = 0; k < sums.length; k++) {
        double leader = (sums[k][frame - 2] - sums[k][frame - 2 - LEADER_FRAMES]) / LEADER_FRAMES;
        Optional<Found> found =
            leader > 0.12
                ? read(sonogram, frame, sonogram.hz(low + k) - Vis.LEADER_HZ, leader)
                : Optional.empty();
        if (found.isPresent() && (best.isEmpty() || found.get().score() > best.get().score())) {
          best = found;
          bestFrame = frame;
        }
      }
    }
    return best;
  }

  /** The mistuning to a fraction of a hertz, from the second leader tone. */
  public static double leaderOffsetHz(AudioSegment audio, Found vis) {
    Block z =
        audio.tuned(
            vis.startSeconds() + Vis.LEADER_SECONDS + 0.04,
            (int) (0.24 * audio.rateHz()),
            Vis.LEADER_HZ + vis.offsetHz());
    return vis.offsetHz()
        + Spectrum.of(z, audio.rateHz(), Fft.sizeFor(2 * z.length())).peakHz(-40, 40);
  }

  /** Reads the bits after a start bit that is centred on a frame. */
  private static Optional<Found> read(
      Sonogram sonogram, int frame, double offsetHz, double leader) {
    int sync = sonogram.bin(Vis.SYNC_HZ + offsetHz);
    double score = sonogram.share(frame, sync);
    if (score < 0.35 * leader) {
      return Optional.empty();
    }
    int word = 0;
    int bits = 8;
    int weak = 0;
    for (int bit = 0; bit < bits; bit++) {
      float one =
          sonogram.share(frame + (bit + 1) * BIT_FRAMES, sonogram.bin(Vis.ONE_HZ + offsetHz));
      float zero =
          sonogram.share(frame + (bit + 1) * BIT_FRAMES, sonogram.bin(Vis.ZERO_HZ + offsetHz));
      word |= one > zero ? 1 << bit : 0;
      bits = bit == 7 && word == Vis.EXTENDED ? 16 : bits;
      score += Math.abs(one - zero);
      weak += Math.max(one, zero) < 0.25 * leader ? 1 : 0;
    }
    score = (score + sonogram.share(frame + (bits + 1) * BIT_FRAMES, sync)) / (bits + 2);
    double start = sonogram.seconds(frame) - Vis.BIT_SECONDS / 2;
    return score > 0.5 * leader && score > 0.11 && weak <= 1
        ? Optional.of(
            new Found(
                SstvModes.ofVis(word),
                start - 2 * Vis.LEADER_SECONDS - Vis.BREAK_SECONDS,
                start + (bits + 2) * Vis.BIT_SECONDS,
                offsetHz,
                score + leader))
        : Optional.empty();
  }
}
