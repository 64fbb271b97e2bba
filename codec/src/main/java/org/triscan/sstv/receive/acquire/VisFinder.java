package org.triscan.sstv.receive.acquire;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.View;
import org.triscan.signal.Vis;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;

/**
 * Finds a VIS by its leader, start bit and stop bit: at any mistuning, either way up, and at any
 * clock within 10 %.
 */
public final class VisFinder {
  /** A leader and sixteen bits. Stretches that are searched must overlap by this much. */
  public static final double LONGEST_SECONDS = 0.92;

  private static final double MISTUNING_HZ = 680;
  private static final double HOP_SECONDS = 0.01;
  private static final int LEADER_FRAMES = 22;

  /**
   * The clocks that are tried. Each reads a VIS that is up to {@link #CLOCK_ERROR} from it. The
   * outer two are 44.1 kHz taken for 48 kHz and the reverse.
   */
  private static final double[] SCALES = {1, 1.044, 0.959, 48 / 44.1, 44.1 / 48};

  public static final double CLOCK_ERROR = 0.025;

  /** Readings this near each other are of one VIS. */
  private static final int SAME_FRAMES = 12;

  /** A tone's share of the band's power: in noise, and in a signal at −12 dB SNR. */
  private static final double NOISE_SHARE = 0.02;

  private static final double LEAST_SHARE = 0.08;

  /** Under this share of the next bin, a bin holds a tone's skirt, where a chord would not show. */
  private static final double SKIRT = 0.7;

  /** A wrong sample rate is rare, so it must fit this much better. */
  private static final double WRONG_RATE_HANDICAP = 0.92;

  /**
   * A VIS as read. Its times and its tuning are the view's.
   *
   * @param endSeconds where its stop bit ends
   */
  public record Found(
      int word, View view, double startSeconds, double endSeconds, double offsetHz, double score) {
    public Optional<SstvMode> mode() {
      return SstvModes.ofVis(word);
    }

    /** Whether it is too strong to be chance among a noisy picture's own tones. */
    public boolean isClear() {
      return score > 6 * LEAST_SHARE;
    }

    /** Whether its tones hold half the power, which those of music do not. */
    public boolean isAlone() {
      return score > 1;
    }

    /** The same VIS, in a view that takes the recording to be faster. */
    public Found faster(double ratio) {
      return new Found(
          word,
          view.faster(ratio),
          startSeconds * ratio,
          endSeconds * ratio,
          (Vis.LEADER_HZ + offsetHz) / ratio - Vis.LEADER_HZ,
          score);
    }
  }

  private VisFinder() {}

  /**
   * The clearest VIS whose start bit comes before {@code untilSeconds}. A picture's last lines, or
   * the edge of a silence, can pass for a faint one.
   */
  public static Optional<Found> clearest(AudioSegment audio, double untilSeconds) {
    Sonogram sonogram = new Sonogram(audio, 0.026, HOP_SECONDS, 1.4);
    if (sonogram.frames() <= LEADER_FRAMES) {
      return Optional.empty();
    }
    int low = sonogram.bin(Vis.LEADER_HZ - MISTUNING_HZ - 300);
    double[][] sums = new double[sonogram.bin(Vis.LEADER_HZ + MISTUNING_HZ) + 1 - low][];
    Arrays.setAll(sums, k -> Floats.prefixSums(sonogram.track(low + k), sonogram.frames()));
    Optional<Found> best = Optional.empty();
    int bestFrame = 0;
    for (int frame = LEADER_FRAMES + 2;
        frame < sonogram.frames()
            && (sonogram.seconds(frame) < untilSeconds || frame < bestFrame + SAME_FRAMES);
        frame++) {
      for (int k = 0; k < sums.length; k++) {
        double leader = leader(sums, k, frame);
        boolean heard =
            leader > LEAST_SHARE
                && leader
                    > SKIRT * Math.max(leader(sums, k - 1, frame), leader(sums, k + 1, frame));
        for (int way = 0; heard && way < 2 * SCALES.length; way++) {
          Optional<Found> found =
              read(
                  sonogram,
                  frame,
                  sonogram.hz(low + k),
                  leader,
                  new View(SCALES[way / 2], way % 2 == 1));
          if (found.isPresent() && (best.isEmpty() || found.get().score() > best.get().score())) {
            best = found;
            bestFrame = frame;
          }
        }
      }
    }
    return best;
  }

  /** A bin's mean share before a start bit, from the running sums of each bin. */
  private static double leader(double[][] sums, int bin, int frame) {
    return bin < 0 || bin >= sums.length
        ? 0
        : (sums[bin][frame - 2] - sums[bin][frame - 2 - LEADER_FRAMES]) / LEADER_FRAMES;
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

  /**
   * A held note passes for eight equal bits every few seconds. So Robot 12, whose code is 0, is
   * believed only if its tones hold half the power.
   */
  private static boolean isOneTone(int word) {
    return word == 0 || word == 0xFF;
  }

  /**
   * Whether a tone that should have its turn sounds outside it too, or one of the marks is missing.
   * A room's echo of the leader has died by the later bits.
   */
  private static boolean isChord(DoubleBinaryOperator share, int bits, double score) {
    double most = 0.5 * score + NOISE_SHARE;
    return DoubleStream.of(Vis.SYNC_HZ, Vis.ONE_HZ, Vis.ZERO_HZ)
            .anyMatch(hz -> mean(share, -6, -2, hz) > most)
        || mean(share, bits / 2, bits, Vis.LEADER_HZ) > most
        || mean(share, bits / 2, bits - 1, Vis.SYNC_HZ) > most
        || Math.min(share.applyAsDouble(0, Vis.SYNC_HZ), share.applyAsDouble(bits + 1, Vis.SYNC_HZ))
            < 0.15 * score - NOISE_SHARE;
  }

  private static double mean(DoubleBinaryOperator share, int firstSlot, int lastSlot, double hz) {
    return IntStream.rangeClosed(firstSlot, lastSlot)
        .mapToDouble(slot -> share.applyAsDouble(slot, hz))
        .average()
        .orElse(0);
  }

  /** Reads the bits after a start bit that is centred on a frame. */
  private static Optional<Found> read(
      Sonogram sonogram, int frame, double leaderHz, double leader, View view) {
    double bitFrames = Vis.BIT_SECONDS / HOP_SECONDS / view.scale();
    double sign = view.mirrored() ? -view.scale() : view.scale();
    DoubleBinaryOperator share =
        (slot, hz) ->
            sonogram.share(
                frame + (int) Math.round(slot * bitFrames),
                sonogram.bin(leaderHz + sign * (hz - Vis.LEADER_HZ)));
    double score = share.applyAsDouble(0, Vis.SYNC_HZ);
    if (score < 0.25 * leader) {
      return Optional.empty();
    }
    int word = 0;
    int bits = 8;
    int weak = 0;
    for (int bit = 0; bit < bits; bit++) {
      double one = share.applyAsDouble(bit + 1, Vis.ONE_HZ);
      double zero = share.applyAsDouble(bit + 1, Vis.ZERO_HZ);
      word |= one > zero ? 1 << bit : 0;
      bits = bit == 7 && word == Vis.EXTENDED ? 16 : bits;
      score += Math.abs(one - zero);
      weak += Math.max(one, zero) < 0.2 * leader ? 1 : 0;
    }
    score = (score + share.applyAsDouble(bits + 1, Vis.SYNC_HZ)) / (bits + 2);
    // A steady tone in a picture would pass for eight equal bits, but it has no start bit or stop
    // bit beside them.
    double marks = 0;
    for (int slot : new int[] {0, bits + 1}) {
      marks +=
          share.applyAsDouble(slot, Vis.SYNC_HZ)
              - Math.max(
                      share.applyAsDouble(slot, Vis.ONE_HZ), share.applyAsDouble(slot, Vis.ZERO_HZ))
                  / 2;
    }
    double start = sonogram.seconds(frame) * view.scale() - Vis.BIT_SECONDS / 2;
    if (score < 0.45 * leader
        || score < 0.8 * LEAST_SHARE
        || weak > 1
        || (isOneTone(word) && !(word == 0 && score + leader > 1))
        || isChord(share, bits, score)
        || marks < 0.5 * score
        || leader < 0.3 * score) {
      return Optional.empty();
    }
    return Optional.of(
        new Found(
            word,
            view,
            start - 2 * Vis.LEADER_SECONDS - Vis.BREAK_SECONDS,
            start + (bits + 2) * Vis.BIT_SECONDS,
            view.hz(leaderHz) - Vis.LEADER_HZ,
            (score + leader) * (view.scale() == 1 ? 1 : WRONG_RATE_HANDICAP)));
  }
}
