package org.triscan.tv.receive.track;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.tv.raster.Raster;

/**
 * How a frame's subcarrier keeps time where its lines do not. A disc's wanders with the lines. A
 * tape recorder makes its subcarrier afresh, so that is steady, and once the lines are straightened
 * it must be turned to match them.
 */
final class ChromaTiming {
  /** How much better the bursts must agree one way than the other. */
  private static final double CLEARLY = 0.01;

  private final Raster raster;
  private final double cyclesPerLine;
  private final double cyclesPerSample;
  private final Complex locked;
  private final Complex steady;
  private final double linePeriod;
  private final Fir inPhase;
  private final Fir quadrature;

  /** Takes the video, where each line starts in it, and the lines that have a sync. */
  ChromaTiming(
      Raster raster,
      double subcarrierHz,
      float[] video,
      double rateHz,
      double[] starts,
      int[] lines) {
    this.raster = raster;
    cyclesPerLine = subcarrierHz / raster.lineHz();
    cyclesPerSample = subcarrierHz / rateHz;
    linePeriod = rateHz / raster.lineHz();
    Slope band = new Slope(0.7e6, 1.4e6);
    DoubleUnaryOperator upperSide = hz -> 2 * band.lowPass(hz - subcarrierHz);
    inPhase = Fir.of(upperSide, raster.rateHz(), Fir.sendingReach(band, raster.rateHz()));
    quadrature = Fir.quadratureOf(upperSide, raster.rateHz(), inPhase.reach());
    double scale = rateHz / raster.rateHz();
    Block onClock = Block.allocate(starts.length, true);
    Block onLines = Block.allocate(starts.length, true);
    float[] window =
        Spectrum.hann((int) ((raster.timing().burstEnd() - raster.timing().burstStart()) * scale));
    for (int line : lines) {
      int from = (int) (starts[line] + raster.timing().burstStart() * scale);
      Block burst =
          Block.iq(Block.real(video).slice(from, window.length).re(), new float[window.length]);
      Floats.multiply(burst.re(), window, burst.re(), window.length);
      Mixer.rotate(burst, -cyclesPerSample * from, -cyclesPerSample);
      Blocks.mean(burst).store(onClock, line);
      Blocks.mean(burst)
          .times(Complex.unit(cyclesPerSample * starts[line] - cyclesPerLine * line))
          .store(onLines, line);
    }
    locked = agreement(onLines);
    steady = agreement(onClock);
  }

  /** Of bursts two lines apart, since PAL's swing from line to line. */
  private static Complex agreement(Block bursts) {
    return Complex.correlation(bursts, 2, bursts, 0, bursts.length() - 2)
        .times(1 / (bursts.meanPower() * bursts.length() + 1e-30));
  }

  boolean followsLines() {
    return locked.abs() > Math.max(0.5, steady.abs() + CLEARLY / 10);
  }

  boolean isSteady() {
    return steady.abs() > Math.max(0.5, locked.abs() + CLEARLY);
  }

  /**
   * Ties a held line's subcarrier to the lines, in place. Takes where the line starts in the video,
   * and the step between its samples.
   */
  void tie(float[] row, int line, double start, double step) {
    double actual = cyclesPerSample + steady.turns() / 2 / linePeriod;
    double perSample = actual * step - cyclesPerLine / raster.lineSamples();
    Block chroma = Block.iq(inPhase.apply(row), quadrature.apply(row));
    Floats.addScaled(row, chroma.re(), -1, row.length);
    Mixer.rotate(
        chroma, cyclesPerLine * line - actual * start + perSample * Raster.MARGIN, -perSample);
    Floats.addScaled(row, chroma.re(), 1, row.length);
  }
}
