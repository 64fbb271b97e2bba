package org.triscan.dsp.filter;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.stream.Tape;

/**
 * Cuts a band out of a real or complex signal by overlap-save FFT filtering, without delay. The
 * band comes out complex, moved to 0 Hz, at the input's rate times a power of two. Of a real input
 * only positive frequencies count, so a cosine of amplitude 1 comes out with magnitude 1.
 */
public final class BandFilter implements SampleSource {
  private final Tape input;
  private final int size;
  private final int margin;
  private final int outputSize;
  private final int centreBin;
  private final double restTurns;
  private final float[] gains;
  private final Block window;
  private final float[] spectrum;
  private final float[] band;
  private final Block output;
  private long position;

  /**
   * @param centreHz the input frequency that lands on 0 Hz
   * @param gainAtHz the response, by distance from the centre
   * @param edgeHz the width of the response's steepest edge, which sets the filter's length
   * @param leastRateHz the output rate is at least this, and less than twice it
   */
  public BandFilter(
      SampleSource source,
      double centreHz,
      DoubleUnaryOperator gainAtHz,
      double edgeHz,
      double leastRateHz) {
    input = new Tape(source);
    double rateHz = input.rateHz();
    boolean complex = source.format().complex();
    double ratio = rateFor(rateHz, leastRateHz) / rateHz;
    margin = Fft.sizeFor(Math.max(4 * rateHz / edgeHz, Math.max(32, 4 / ratio)));
    size = (margin > 1 << 14 ? 4 : 16) * margin;
    outputSize = (int) (size * ratio);
    centreBin = (int) Math.round(centreHz / rateHz * size);
    restTurns = (centreBin * rateHz / size - centreHz) / (rateHz * ratio);
    gains = new float[outputSize];
    for (int k = -outputSize / 2; k < outputSize / 2; k++) {
      int bin = centreBin + k;
      boolean present = bin < size / 2 && bin >= (complex ? -size / 2 : 1);
      double gain = present ? gainAtHz.applyAsDouble(bin * rateHz / size - centreHz) : 0;
      gains[k & (outputSize - 1)] = (float) (gain * (complex ? 1 : 2) / size);
    }
    window = Block.allocate(size, complex);
    spectrum = complex ? new float[2 * size] : window.re();
    band = new float[2 * outputSize];
    output = Block.allocate((int) ((size - 2 * margin) * ratio), true);
  }

  /** Filters a complex block held in memory, keeping its rate and length. */
  public static Block apply(
      Block block, double rateHz, DoubleUnaryOperator gainAtHz, double edgeHz) {
    BandFilter filter = new BandFilter(SampleSource.of(rateHz, block), 0, gainAtHz, edgeHz, rateHz);
    Block out = Block.allocate(block.length(), true);
    for (int at = 0; at < out.length(); ) {
      Block part = filter.next();
      part.copyTo(0, out, at, part.length());
      at += part.length();
    }
    return out;
  }

  /**
   * A real signal's analytic form, whose real part is the signal between {@code edgeHz} and as far
   * below half the rate.
   */
  public static SampleSource analytic(SampleSource source, double edgeHz) {
    double rateHz = source.format().rateHz();
    Slope low = new Slope(edgeHz, 0);
    Slope high = new Slope(rateHz / 2 - edgeHz, rateHz / 2);
    return new BandFilter(source, 0, hz -> low.at(hz) * high.at(hz), edgeHz, rateHz);
  }

  private static double rateFor(double rateHz, double leastRateHz) {
    double rate = rateHz;
    while (rate < leastRateHz) {
      rate *= 2;
    }
    while (rate / 2 >= leastRateHz) {
      rate /= 2;
    }
    return rate;
  }

  @Override
  public SignalFormat format() {
    return SignalFormat.iq(input.rateHz() * outputSize / size);
  }

  @Override
  public Block next() {
    long from = position - margin;
    input.read(from, window);
    input.release(from);
    int hop = size - 2 * margin;
    int count = (int) Math.ceil(Math.min(hop, input.end() - position) * (double) outputSize / size);
    if (count <= 0) {
      return Block.END;
    }
    transform();
    pickBand();
    Fft.inverse(band);
    int skip = (outputSize - output.length()) / 2;
    for (int i = 0; i < count; i++) {
      output.re()[i] = band[2 * (skip + i)];
      output.im()[i] = band[2 * (skip + i) + 1];
    }
    // Moving bins restarts the oscillator in every window; this makes it run on, and adds the part
    // of a bin.
    double startTurns = -(double) (Math.floorMod(from, size) * (long) centreBin % size) / size;
    Block block = output.first(count);
    Mixer.rotate(block, startTurns + restTurns * position * outputSize / size, restTurns);
    position += hop;
    return block;
  }

  private void transform() {
    if (!window.complex()) {
      Fft.forwardReal(spectrum);
      return;
    }
    for (int i = 0; i < size; i++) {
      spectrum[2 * i] = window.re()[i];
      spectrum[2 * i + 1] = window.im()[i];
    }
    Fft.forward(spectrum);
  }

  private void pickBand() {
    for (int k = -outputSize / 2; k < outputSize / 2; k++) {
      int to = k & (outputSize - 1);
      int from = gains[to] == 0 ? 0 : (centreBin + k) & (size - 1);
      band[2 * to] = spectrum[2 * from] * gains[to];
      band[2 * to + 1] = spectrum[2 * from + 1] * gains[to];
    }
  }
}
