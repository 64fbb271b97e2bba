package org.triscan.radio;

import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Decimator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Trig;

/**
 * A stretch of a recording as a complex signal.
 *
 * @param samples with {@link #CENTRE_HZ} moved to 0 Hz
 * @param startSeconds the first sample's time in the recording
 */
public record AudioSegment(Block samples, double rateHz, double startSeconds) {
  /**
   * With {@link #LEAST_RATE_HZ}, this keeps 0 to 5 kHz: FM's sidebands reach that far in the fast
   * modes.
   */
  public static final double CENTRE_HZ = 2400;

  static final double LEAST_RATE_HZ = 5500;

  /**
   * The band that holds every tone at any mistuning. Power outside it says nothing of the signal.
   */
  public static final double LOW_HZ = 500;

  public static final double HIGH_HZ = 2950;

  /**
   * A real or complex signal as a segment holds it. A DC offset and hum are cut here, before they
   * can outweigh the signal.
   */
  static SampleSource band(SampleSource audio) {
    Slope low = new Slope(200, 30);
    Slope high = new Slope(4850, 5130);
    return new BandFilter(
        Decimator.keeping(high.full(), audio),
        CENTRE_HZ,
        hz -> low.at(CENTRE_HZ + hz) * high.at(CENTRE_HZ + hz),
        200,
        LEAST_RATE_HZ);
  }

  public double endSeconds() {
    return startSeconds + samples.length() / rateHz;
  }

  public double position(double seconds) {
    return (seconds - startSeconds) * rateHz;
  }

  /**
   * The samples from the one nearest a time, with a frequency moved to 0 Hz and its phase 0 at that
   * time.
   */
  public Block tuned(double seconds, int count, double hz) {
    return tuned(seconds, hz, Block.allocate(count, true));
  }

  /** The same into the caller's block, which it returns. */
  public Block tuned(double seconds, double hz, Block out) {
    int from = (int) Math.round(position(seconds));
    Blocks.slice(samples, from, out);
    double step = (CENTRE_HZ - hz) / rateHz;
    Mixer.rotate(out, (from - position(seconds)) * step, step);
    return out;
  }

  /** The power of a steady tone over a span. */
  public double tonePower(double seconds, double length, double hz) {
    return Blocks.mean(tuned(seconds, (int) (length * rateHz), hz)).power();
  }

  public AudioSegment between(double from, double to) {
    int first = Math.max(0, (int) position(from));
    return new AudioSegment(
        samples.slice(first, Math.max(0, Math.min(samples.length(), (int) position(to)) - first)),
        rateHz,
        startSeconds + first / rateHz);
  }

  /**
   * Its other parts end to end, for a measure of the envelope; all of it, if little would be left.
   */
  public AudioSegment without(DoublePredicate unwantedSeconds) {
    int piece = 256;
    Block kept = Block.allocate(samples.length(), true);
    int length = 0;
    for (int at = 0; at + piece <= samples.length(); at += piece) {
      if (!unwantedSeconds.test(startSeconds + at / rateHz)) {
        samples.copyTo(at, kept, length, piece);
        length += piece;
      }
    }
    return length < samples.length() / 5 ? this : with(kept.slice(0, length));
  }

  public AudioSegment with(Block other) {
    return new AudioSegment(other, rateHz, startSeconds);
  }

  /** A copy with its frequencies lowered by a curve over time. */
  public AudioSegment retuned(Curve offsetsHz) {
    Block out = samples.slice(0, samples.length());
    int run = 32;
    double turns = 0;
    for (int at = 0; at < out.length(); at += run) {
      double step = -offsetsHz.at(startSeconds + (at + run / 2.0) / rateHz) / rateHz;
      Mixer.rotate(out, at, Math.min(run, out.length() - at), turns, step);
      turns = Trig.wrap(turns + run * step);
    }
    return with(out);
  }

  /** How much of a stretch has no more than a share of the power at its start. */
  public double quietSeconds(double from, double to, double share) {
    Block part = between(from, to).samples();
    double limit = share * between(from, from + 0.004).samples().meanPower();
    return IntStream.range(0, part.length()).filter(i -> part.power(i) <= limit).count() / rateHz;
  }
}
