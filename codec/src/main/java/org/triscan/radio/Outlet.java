package org.triscan.radio;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Trig;

/** One band that the channelizer cuts out of a recording, as a signal of its own. */
public final class Outlet {
  /** A window's ends, each this fraction of it, are spoilt by the filter and thrown away. */
  static final int MARGINS = 16;

  /** The narrowest edge whose ringing ends within those. */
  private static final int EDGE_BINS = 2 * MARGINS;

  /** Cuts more of the recording for every outlet, and says whether there was more. */
  private final BooleanSupplier advance;

  private final double binHz;
  private final int bins;
  private final int size;
  private final double startSeconds;
  private final Deque<Block> queue = new ArrayDeque<>();
  private final float[] band;
  private long queuedSamples;
  private double turns;
  private boolean closed;

  /**
   * The frequency that is moved to 0 Hz, and the band that is kept. They may change between blocks.
   */
  double centreHz;

  double lowHz;
  double highHz;

  /**
   * Whether it holds one station whose envelope is constant, which lets a DC offset be told from
   * it.
   */
  boolean constantEnvelope;

  /** It has so many bins, of a window of a size. */
  Outlet(BooleanSupplier advance, double binHz, int bins, int size, double startSeconds) {
    this.size = size;
    this.advance = advance;
    this.binHz = binHz;
    this.bins = bins;
    this.startSeconds = startSeconds;
    band = new float[2 * bins];
  }

  /** The time of its first sample in the recording. */
  public double startSeconds() {
    return startSeconds;
  }

  double rateHz() {
    return bins * binHz;
  }

  /** How many samples wait for its reader. */
  long queuedSamples() {
    return queuedSamples;
  }

  /** It can be read once. */
  public SampleSource samples() {
    return SampleSource.of(SignalFormat.iq(rateHz()), this::next);
  }

  private Block next() {
    for (boolean more = true; more && queue.isEmpty() && !closed; ) {
      more = advance.getAsBoolean();
    }
    Block block = queue.isEmpty() ? Block.END : queue.remove();
    queuedSamples -= block.length();
    return block;
  }

  void close() {
    closed = true;
  }

  int centreBin() {
    return (int) Math.round(centreHz / binHz);
  }

  /** How far from that the bins reach that it keeps. */
  int reachBins() {
    return (int)
        Math.min(bins / 2.0, Math.max(highHz - centreHz, centreHz - lowHz) / binHz + EDGE_BINS + 1);
  }

  /**
   * Takes the spectrum of one window, of which the middle part is new; of that, {@code share} is
   * signal.
   */
  void take(ZoomFft.Slice spectrum, double share) {
    int centre = centreBin();
    double edgeHz = EDGE_BINS * binHz;
    Slope low =
        new Slope(
            Math.max(lowHz, centreHz - rateHz() / 2 + edgeHz),
            Math.max(lowHz - edgeHz, centreHz - rateHz() / 2));
    Slope high =
        new Slope(
            Math.min(highHz, centreHz + rateHz() / 2 - edgeHz),
            Math.min(highHz + edgeHz, centreHz + rateHz() / 2));
    Arrays.fill(band, 0);
    for (int k = -reachBins(); k < reachBins(); k++) {
      float gain = (float) (low.at((centre + k) * binHz) * high.at((centre + k) * binHz) / size);
      band[2 * (k & (bins - 1))] = gain * spectrum.pairs()[spectrum.at(centre + k)];
      band[2 * (k & (bins - 1)) + 1] = gain * spectrum.pairs()[spectrum.at(centre + k) + 1];
    }
    Fft.inverse(band);
    int margin = bins / MARGINS;
    Block out = Block.allocate((int) Math.ceil(share * (bins - 2 * margin)), true);
    for (int i = 0; i < out.length(); i++) {
      out.re()[i] = band[2 * (margin + i)];
      out.im()[i] = band[2 * (margin + i) + 1];
    }
    if (constantEnvelope && lowHz - edgeHz < 0 && highHz + edgeHz > 0 && out.length() > 0) {
      DcOffset.remove(out, (double) -centre / MARGINS, (double) -centre / bins);
    }
    // Moving bins restarts the oscillator in every window. This makes it run on, and adds the part
    // of a bin.
    Mixer.rotate(out, (double) centre / MARGINS - turns, (centre * binHz - centreHz) / rateHz());
    add(out);
  }

  /** Takes a window that was not transformed. */
  void takeSilence() {
    add(Block.allocate(bins - 2 * bins / MARGINS, true));
  }

  private void add(Block out) {
    turns = Trig.wrap(turns + centreHz * out.length() / rateHz());
    queue.add(out);
    queuedSamples += out.length();
  }
}
