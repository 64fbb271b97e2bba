package org.triscan.tv.sound;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.rf.Extra;

/**
 * Armstrong PM² stereo: z = (1 + jY)² on one subcarrier for L+R and one for L−R.
 *
 * @param centre where the band lies from the vision carrier; all frequencies are in line rates
 * @param sum L+R's subcarrier within the band
 * @param difference L−R's
 * @param level one unit of z, beside the vision carrier's peak
 */
public record PmSquared(double centre, double sum, double difference, double level) {
  /** On the vision carrier's Q channel. */
  public static final PmSquared SECAM = new PmSquared(0, 8.5, 16.5, 0.03);

  /** On either side of where the MTS carrier would be. */
  public static final PmSquared PAL = new PmSquared(Mts.CARRIER, -4, 4, 0.04);

  private static final double PEAK = Math.sqrt(3);
  private static final double TOP_HZ = 15e3;
  private static final double ALL_PASS_HZ = 1 / (Trig.TAU * 1e-3);

  /** The two emphases' gain at 1 kHz, where full scale is full deviation. */
  private static final double EMPHASIS_GAIN = 3.11;

  /**
   * The 2:1 compander. Its envelope follows the compressed signal, so the expander undoes the
   * compressor exactly.
   */
  private static final class Compander {
    private static final double ATTACK_SECONDS = 1e-3;
    private static final double DECAY_SECONDS = 0.06;
    private static final double LEAST_ENVELOPE = 0.02;

    /** The envelope of a steady tone at full deviation, times that deviation. */
    private static final double SCALE = 2.7;

    private final double rateHz;
    private double envelope = 1;

    Compander(double rateHz) {
      this.rateHz = rateHz;
    }

    double compress(double x) {
      return follow(Floats.clamp(x * SCALE / envelope, -PEAK, PEAK));
    }

    double expand(double y) {
      return envelope * follow(y) / SCALE;
    }

    private double follow(double y) {
      double size = Math.max(Math.abs(y), LEAST_ENVELOPE);
      envelope += (size - envelope) / (rateHz * (size > envelope ? ATTACK_SECONDS : DECAY_SECONDS));
      return y;
    }
  }

  public Extra send(SampleSource audio, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    double bandHz = Audio.BAND_PER_LINE * lineHz;
    SampleSource compressed =
        Audio.each(
            Audio.sumAndDifference(audio, lineHz, TOP_HZ), processor(audioHz), processor(audioHz));
    long[] position = {0};
    SampleSource band =
        Resampler.to(bandHz, compressed, 50e3, Workers.NONE)
            .map(
                SignalFormat.iq(bandHz),
                block -> {
                  for (int i = 0; i < block.length(); i++) {
                    double lines = (double) position[0]++ / Audio.BAND_PER_LINE;
                    squared(block.re()[i], sum * lines)
                        .plus(squared(block.im()[i], difference * lines))
                        .times(level)
                        .store(block, i);
                  }
                  return block;
                });
    return new Extra(centre == 0 ? Mixer.realPart(band) : band, centre * lineHz, 350e3);
  }

  private static Complex squared(double y, double turns) {
    return new Complex(1 - y * y, 2 * y).times(Complex.unit(turns));
  }

  private static DoubleUnaryOperator processor(double rateHz) {
    DoubleUnaryOperator chain = emphasis(rateHz, false);
    // Turning the harmonics' phases lowers the peaks of speech.
    for (int section = 0; section < 2; section++) {
      chain = chain.andThen(Biquad.firstOrder(1, -1 / ALL_PASS_HZ, ALL_PASS_HZ, rateHz)::next);
    }
    return chain.andThen(Audio.limiter(rateHz)).andThen(new Compander(rateHz)::compress);
  }

  private static DoubleUnaryOperator emphasis(double rateHz, boolean undo) {
    double[] treble = {1 / (Trig.TAU * 50e-6), 13e3};
    double[] bass = {1 / (Trig.TAU * 8e-3 / 3), 180};
    int zero = undo ? 1 : 0;
    Biquad first = Biquad.shelf(treble[zero], treble[1 - zero], rateHz);
    Biquad second = Biquad.shelf(bass[zero], bass[1 - zero], rateHz);
    return x -> second.next(first.next(x)) * (undo ? EMPHASIS_GAIN : 1 / EMPHASIS_GAIN);
  }

  /** Takes the band twice, since each subcarrier reads it for itself. */
  SampleSource receive(SampleSource forSum, SampleSource forDifference, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    Tape second = new Tape(detect(forDifference, difference, lineHz));
    long[] position = {0};
    SampleSource both =
        detect(forSum, sum, lineHz)
            .map(
                SignalFormat.iq(audioHz),
                block -> {
                  Block other = second.read(position[0], block.length());
                  position[0] += block.length();
                  second.release(position[0]);
                  return Block.iq(Arrays.copyOf(block.re(), block.length()), other.re());
                });
    Supplier<DoubleUnaryOperator> restore =
        () ->
            ((DoubleUnaryOperator) new Compander(audioHz)::expand).andThen(emphasis(audioHz, true));
    return Audio.output(Audio.each(both, restore.get(), restore.get()), TOP_HZ);
  }

  /**
   * Y = Q/(|z| + I). The raster gives the subcarrier's phase but for its sign, and the right sign
   * keeps |z| + I constant.
   */
  private static SampleSource detect(SampleSource band, double subcarrier, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    double[] evidence = {0};
    return Audio.filtered(Mixer.shift(band, -subcarrier * lineHz), audioHz, 40e3, 62e3)
        .map(
            SignalFormat.real(audioHz),
            z -> {
              evidence[0] =
                  0.5 * evidence[0] + (unsteadiness(z, -1) - unsteadiness(z, 1)) * z.length();
              float sign = evidence[0] >= 0 ? 1 : -1;
              Mixer.rotate(z, phaseError(z, sign) / Trig.TAU, 0);
              double floor = 0.1 * Math.sqrt(z.meanPower()) + 1e-20;
              float[] y = new float[z.length()];
              for (int i = 0; i < y.length; i++) {
                y[i] =
                    (float)
                        Floats.clamp(
                            sign
                                * z.im()[i]
                                / Math.max(floor, Math.sqrt(z.power(i)) + sign * z.re()[i]),
                            -2,
                            2);
              }
              return Block.real(y);
            });
  }

  /** In radians. What the vision carrier's phase leaves of an error puts some of Q into |z| + I. */
  private static double phaseError(Block z, float sign) {
    LeastSquares fit = new LeastSquares(2);
    for (int i = 0; i < z.length(); i++) {
      fit.add(Math.sqrt(z.power(i)) + sign * z.re()[i], 1, z.im()[i]);
    }
    // Silence says nothing of it.
    fit.add(0, 0, 0.1 * Math.sqrt(z.meanPower() * z.length()));
    return sign * fit.solve()[1];
  }

  private static double unsteadiness(Block z, int sign) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < z.length(); i++) {
      double value = Math.sqrt(z.power(i)) + sign * z.re()[i];
      sum += value;
      squares += value * value;
    }
    return 1 - sum * sum / (squares * z.length() + 1e-30);
  }
}
