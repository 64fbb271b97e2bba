package org.triscan.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import org.triscan.dsp.Block;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Trig;

/** One band of a {@link Channelizer}'s recording, as a signal of its own. */
public final class Outlet {
  /**
   * What a reader that lags may be owed. Past this the oldest samples turn to silence, so that
   * memory stays bounded.
   */
  private static final long MOST_OWED = 8 << 20;

  private final Channelizer source;
  private final int bins;
  private final double startSeconds;
  private final Deque<Block> owed = new ArrayDeque<>();
  private final float[] band;
  private long owedSamples;
  private long lostSamples;
  private double turns;
  private boolean closed;

  /**
   * The frequency that is moved to 0 Hz, and the band that is kept. They may change between blocks.
   */
  double centreHz;

  double lowHz;
  double highHz;

  Outlet(Channelizer source, int bins, double startSeconds) {
    this.source = source;
    this.bins = bins;
    this.startSeconds = startSeconds;
    band = new float[2 * bins];
  }

  /** The time of its first sample in the recording. */
  public double startSeconds() {
    return startSeconds;
  }

  double rateHz() {
    return bins * source.binHz();
  }

  /** It can be read once. */
  public SampleSource samples() {
    return SampleSource.of(SignalFormat.iq(rateHz()), this::next);
  }

  private Block next() {
    for (boolean more = true; more && owed.isEmpty() && !closed; ) {
      more = source.advance();
    }
    if (lostSamples > 0) {
      Block silence = Block.allocate((int) Math.min(lostSamples, 1 << 14), true);
      lostSamples -= silence.length();
      return silence;
    }
    Block block = owed.isEmpty() ? Block.END : owed.remove();
    owedSamples -= block.length();
    return block;
  }

  void close() {
    closed = true;
  }

  /**
   * Takes the spectrum of one window, of which the middle part is new; of that, {@code share} is
   * signal.
   */
  void take(float[] spectrum, double share) {
    int size = spectrum.length / 2;
    double binHz = source.binHz();
    int centre = (int) Math.round(centreHz / binHz);
    double edgeHz = Channelizer.EDGE_BINS * binHz;
    Slope low =
        new Slope(
            Math.max(lowHz, centreHz - rateHz() / 2 + edgeHz),
            Math.max(lowHz - edgeHz, centreHz - rateHz() / 2));
    Slope high =
        new Slope(
            Math.min(highHz, centreHz + rateHz() / 2 - edgeHz),
            Math.min(highHz + edgeHz, centreHz + rateHz() / 2));
    for (int k = -bins / 2; k < bins / 2; k++) {
      float gain = (float) (low.at((centre + k) * binHz) * high.at((centre + k) * binHz) / size);
      band[2 * (k & (bins - 1))] = gain * spectrum[2 * ((centre + k) & (size - 1))];
      band[2 * (k & (bins - 1)) + 1] = gain * spectrum[2 * ((centre + k) & (size - 1)) + 1];
    }
    Fft.inverse(band);
    int margin = bins / Channelizer.MARGINS;
    Block out = Block.allocate((int) Math.ceil(share * (bins - 2 * margin)), true);
    for (int i = 0; i < out.length(); i++) {
      out.re()[i] = band[2 * (margin + i)];
      out.im()[i] = band[2 * (margin + i) + 1];
    }
    // Moving bins restarts the oscillator in every window. This makes it run on, and adds the part
    // of a bin.
    Mixer.rotate(
        out, (double) centre / Channelizer.MARGINS - turns, (centre * binHz - centreHz) / rateHz());
    turns = Trig.wrap(turns + centreHz * out.length() / rateHz());
    owed.add(out);
    for (owedSamples += out.length();
        owedSamples > MOST_OWED;
        owedSamples -= owed.remove().length()) {
      lostSamples += owed.element().length();
    }
  }
}
