package org.triscan.tv.rf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * A vision carrier as found in a capture, and what lies around it.
 *
 * @param inverted whether the full sideband is the lower one, as when I and Q are swapped
 * @param offset the receiver's own DC offset, where it can be told from the carrier
 * @param spectrum of the capture, with the carrier at 0 Hz and the right way up
 * @param unsteady whether its phase is followed from moment to moment, much as an envelope detector
 *     would
 */
public record Vision(
    double carrierHz, boolean inverted, Complex offset, Spectrum spectrum, boolean unsteady) {
  private static final int BINS = 4096;
  private static final int CANDIDATES = 4;
  private static final int MEAN_PIECES = 6;

  /**
   * Every line that may be a vision carrier, strongest first. A sound carrier or a DC spike can be
   * the strongest.
   */
  public static List<Supplier<Vision>> candidates(Block capture, double rateHz) {
    Block start = capture.slice(0, Math.min(capture.length(), 1 << 19));
    Spectrum whole = Spectrum.of(start, rateHz, BINS);
    Complex mean = steadyMean(capture);
    List<Supplier<Vision>> found = new ArrayList<>();
    for (double hz : whole.peaksHz(-rateHz / 2, rateHz / 2, CANDIDATES, 150e3)) {
      found.add(() -> around(start, rateHz, hz, Math.abs(hz) > 100e3 ? mean : Complex.ZERO, mean));
    }
    // A DC spike may also lie close beside the carrier.
    found.add(() -> around(start, rateHz, 0, mean, mean));
    return found;
  }

  /** A line harmonic that falls near 0 Hz has a mean too, but that turns from piece to piece. */
  private static Complex steadyMean(Block capture) {
    Complex mean = Blocks.mean(capture);
    int piece = capture.length() / MEAN_PIECES;
    double scatter =
        Stats.mean(
            IntStream.range(0, MEAN_PIECES)
                .mapToDouble(
                    k -> Blocks.mean(capture, k * piece, (k + 1) * piece).minus(mean).power())
                .toArray());
    return mean.power() > scatter ? mean : Complex.ZERO;
  }

  /**
   * A reduced carrier can be weaker than its line harmonics, but squaring the band always makes it
   * the strongest line.
   */
  private static Vision around(
      Block capture, double rateHz, double roughHz, Complex ignored, Complex mean) {
    Block centred = centred(capture, rateHz, roughHz, ignored);
    int step = (int) (rateHz / 600e3);
    Block squared = Costas.thinned(centred, step);
    squared = Block.iq(Floats.boxMean(squared.re(), 1), Floats.boxMean(squared.im(), 1));
    for (int i = 0; i < squared.length(); i++) {
      Complex.at(squared, i).times(Complex.at(squared, i)).store(squared, i);
    }
    double hz =
        roughHz
            + Spectrum.of(squared, rateHz / step, Fft.sizeFor(squared.length()))
                    .peakHz(-250e3, 250e3)
                / 2;
    // Close to 0 Hz the video's own lines leak into the mean, so there only a large one is
    // believed.
    Complex offset =
        Math.abs(hz) > 30e3 || (Math.abs(hz) > 300 && mean.power() > 1e-3 * capture.meanPower())
            ? mean
            : Complex.ZERO;
    Block tuned = centred(capture, rateHz, hz, offset);
    Vision upright =
        new Vision(
            hz, false, offset, Spectrum.of(tuned, rateHz, BINS), Costas.isUnsteady(tuned, rateHz));
    return upright.sidebandRatio() > 2.5 ? upright.mirrored() : upright;
  }

  private static Block centred(Block capture, double rateHz, double hz, Complex mean) {
    Block out = capture.slice(0, capture.length());
    Blocks.subtract(out, mean);
    Mixer.rotate(out, 0, -hz / rateHz);
    return out;
  }

  public Vision mirrored() {
    float[] power = new float[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      power[bin] = spectrum.power()[(BINS - bin) % BINS];
    }
    return new Vision(
        carrierHz, !inverted, offset, new Spectrum(power, spectrum.rateHz()), unsteady);
  }

  /** The lower sideband's density over the upper one's, beyond any vestige. */
  private double sidebandRatio() {
    return (spectrum.floor(-2e6, -1.7e6) + spectrum.floor(-1.7e6, -1.3e6))
        / (spectrum.floor(1.7e6, 2e6) + spectrum.floor(1.3e6, 1.7e6) + 1e-30);
  }

  /** Whether both sidebands look alike: they are both sent, or noise hides the difference. */
  public boolean symmetric() {
    return sidebandRatio() > 0.4;
  }

  /** Whether a receiver's Nyquist slope has already been applied. */
  boolean sloped() {
    return spectrum.powerBetween(-0.45e6, -0.15e6) < 0.55 * spectrum.powerBetween(0.15e6, 0.45e6);
  }

  /**
   * Whether NICAM's digital sound lies at +5.85 MHz, inside the video band of systems D/K and L.
   */
  boolean hasNicam() {
    return share(5.85e6, 150e3) > 3 * share(5.3e6, 150e3) && share(5.85e6, 150e3) > 3e-4;
  }

  /** The share of the power that lies close to a frequency. */
  public double share(double hz, double reachHz) {
    double wrapped = Math.IEEEremainder(hz, spectrum.rateHz());
    return spectrum.powerBetween(wrapped - reachHz, wrapped + reachHz) / power();
  }

  public double power() {
    return spectrum.powerBetween(-spectrum.rateHz(), spectrum.rateHz());
  }

  /** The broadcast channel whose sound carrier is there. */
  public Optional<RfSystem> broadcastSystem(boolean positive) {
    ToDoubleFunction<RfSystem> strength = system -> share(system.aural().orElseThrow().hz(), 35e3);
    return Stream.of(RfSystem.G, RfSystem.I, positive ? RfSystem.L : RfSystem.K, RfSystem.M)
        .max(Comparator.comparingDouble(strength))
        .filter(system -> strength.applyAsDouble(system) > 0.012);
  }

  /** Whether noise or a narrow capture may hide which sideband is the full one. */
  public boolean hidesSideband() {
    return symmetric() || spectrum.rateHz() < 8e6;
  }

  /** The stereo system beside a broadcast channel's sound carrier, if there is one. */
  public Optional<String> stereoSystem(RfSystem.Aural aural) {
    double nicamHz = Math.abs(aural.hz() - 6e6) < 0.1e6 ? 6.552e6 : 5.85e6;
    double a2Hz = aural.hz() + (aural.hz() < 5e6 ? 224e3 : 242e3);
    double least = share(aural.hz(), 60e3) / 100;
    DoubleUnaryOperator near = hz -> share(hz, 40e3);
    // NICAM fills half a megahertz evenly, and A2's carrier stands alone.
    if (near.applyAsDouble(a2Hz) > 5 * least
        && near.applyAsDouble(a2Hz) > 6 * near.applyAsDouble(a2Hz + 150e3)) {
      return Optional.of("A2 stereo");
    }
    double beside = near.applyAsDouble(aural.hz() > nicamHz ? 5.3e6 : nicamHz + 500e3);
    return aural.hz() > 5e6
            && Math.min(near.applyAsDouble(nicamHz), near.applyAsDouble(nicamHz + 100e3))
                > Math.max(least / 10, 5 * beside)
        ? Optional.of("NICAM stereo")
        : Optional.empty();
  }
}
