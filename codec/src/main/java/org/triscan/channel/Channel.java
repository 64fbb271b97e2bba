package org.triscan.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.signal.TriscanException;

/**
 * Passes a signal through a {@link RadioPath}. The same seed gives the same samples.
 *
 * @param level the signal's own, measured beforehand
 * @param carrierHz what tones are placed from, and what the spectrum is mirrored about
 * @param bandwidthHz the band in which the SNR is stated
 */
public record Channel(RadioPath path, Level level, double carrierHz, double bandwidthHz) {
  private static final double IMPULSE_LEVEL = 10;
  private static final double IMPULSE_SECONDS = 3e-4;
  private static final int LONGEST_RESPONSE = 1 << 20;

  /** A filter takes an IQ signal as a radio would give it, with its channel starting here. */
  private static final double LOWEST_PITCH_HZ = 300;

  /** What is done to each sample, given its time. */
  private interface Effect {
    void apply(Block block, int i, double seconds);
  }

  /** The result is turned down, if it must be, to stay within full scale. */
  public SampleSource apply(SampleSource input) {
    SignalFormat format = input.format();
    SampleSource signal = input;
    if (path.turnsPhase()) {
      signal =
          turned(
              format.complex()
                  ? signal
                  : BandFilter.analytic(signal, Math.max(100, format.rateHz() / 2000)));
      signal = format.complex() ? signal : Mixer.realPart(signal);
    }
    for (Response response : path.responses()) {
      signal = filtered(signal, response);
    }
    if (path.clockErrorPpm() != 0) {
      SampleSource fast =
          SampleSource.of(
              new SignalFormat(
                  format.rateHz() * (1 + path.clockErrorPpm() / 1e6), format.complex()),
              signal::next);
      signal = Resampler.to(format.rateHz(), fast, 0.47 * format.rateHz(), Workers.NONE);
    }
    double sigma =
        Math.sqrt(
            level.power()
                / Stats.powerRatio(path.snrDb().orElse(Double.POSITIVE_INFINITY))
                * format.rateHz()
                / 2
                / bandwidthHz);
    return lose(each(signal, effects(format, sigma)));
  }

  private SampleSource filtered(SampleSource signal, Response response) {
    SignalFormat format = signal.format();
    double audioHz =
        format.complex() ? Math.max(0, LOWEST_PITCH_HZ + bandwidthHz / 2 - carrierHz) : 0;
    Response.Setting setting = new Response.Setting(format.rateHz(), carrierHz, audioHz);
    double samples = response.seconds(setting) * format.rateHz();
    TriscanException.require(
        samples < LONGEST_RESPONSE,
        "an echo, room or filter may last "
            + LONGEST_RESPONSE
            + " samples at most; make it shorter");
    int margin = Fft.sizeFor(samples + 1024);
    Convolver convolver = new Convolver(4 * margin, margin, Workers.NONE);
    SampleSource out =
        convolver.stream(Mixer.asComplex(signal), response.table(convolver, setting, random(0)));
    return format.complex() ? out : Mixer.realPart(out);
  }

  private SampleSource turned(SampleSource complex) {
    SampleSource shifted =
        each(
            complex,
            List.of(
                (block, i, seconds) -> {
                  double fromMiddle = seconds - level.seconds() / 2;
                  Complex value = Complex.at(block, i);
                  double turns =
                      (path.offsetHz() + (path.inverted() ? 2 * carrierHz : 0)) * seconds
                          + path.driftHzPerSecond() * fromMiddle * fromMiddle / 2;
                  for (RadioPath.Retune retune : path.retunes()) {
                    turns += retune.hz() * Math.max(0, seconds - retune.startSeconds());
                  }
                  (path.inverted() ? value.conjugate() : value)
                      .times(Complex.unit(turns))
                      .store(block, i);
                }));
    return path.fading().map(fading -> Watterson.apply(shifted, fading, random(1))).orElse(shifted);
  }

  private List<Effect> effects(SignalFormat format, double sigma) {
    List<Effect> effects = new ArrayList<>();
    double rms = Math.sqrt(level.power());
    double peak =
        level.peak()
                * (path.fading().isPresent() ? 2.5 : path.turnsPhase() ? 1.2 : 1)
                * (path.responses().isEmpty() ? 1 : 4)
            + 4.5 * sigma;
    path.fades()
        .ifPresent(
            fades ->
                effects.add(
                    (block, i, seconds) ->
                        scale(
                            block,
                            i,
                            Math.sqrt(
                                Stats.powerRatio(
                                    -fades.depthDb()
                                        * Stats.square(
                                            Stats.square(
                                                Trig.sin(
                                                    seconds / fades.periodSeconds() / 2))))))));
    for (RadioPath.Span span : path.dropouts()) {
      effects.add((block, i, seconds) -> scale(block, i, span.holds(seconds) ? 0 : 1));
    }
    for (RadioPath.Tone tone : path.tones()) {
      double amplitude = rms * Math.sqrt(Stats.powerRatio(tone.db()) * (format.complex() ? 1 : 2));
      double hz = carrierHz + tone.hz();
      effects.add(
          (block, i, seconds) ->
              add(
                  block,
                  i,
                  amplitude * Trig.cos(hz * seconds),
                  amplitude * Trig.sin(hz * seconds)));
      peak += amplitude;
    }
    if (path.impulsesPerSecond() > 0) {
      effects.add(impulses(format.rateHz(), rms));
    }
    if (sigma > 0) {
      Random random = random(3);
      effects.add(
          (block, i, seconds) ->
              add(
                  block,
                  i,
                  sigma * random.nextGaussian(),
                  block.complex() ? sigma * random.nextGaussian() : 0));
    }
    if (path.clipDb().isPresent()) {
      double limit = rms * Math.sqrt(Stats.powerRatio(path.clipDb().getAsDouble()));
      effects.add(
          (block, i, seconds) ->
              scale(block, i, Math.min(1, limit / (Math.sqrt(block.power(i)) + 1e-30))));
    }
    double gain = Math.min(1, Math.max(0.99, level.peak()) / peak);
    effects.add((block, i, seconds) -> scale(block, i, gain));
    return effects;
  }

  /** Bursts of noise that start at random times and die away. */
  private Effect impulses(double rateHz, double rms) {
    Random random = random(2);
    double decay = StrictMath.exp(-1 / Math.min(20, IMPULSE_SECONDS * rateHz));
    double[] strength = {0};
    return (block, i, seconds) -> {
      strength[0] =
          random.nextDouble() < path.impulsesPerSecond() / rateHz
              ? IMPULSE_LEVEL * rms
              : strength[0] < 1e-6 ? 0 : strength[0] * decay;
      if (strength[0] > 0) {
        add(block, i, strength[0] * random.nextGaussian(), strength[0] * random.nextGaussian());
      }
    };
  }

  /** Each impairment has its own stream, so adding one leaves the others as they were. */
  private Random random(int stream) {
    return new Random(((path.seed() * 4 + stream) * 0x9E3779B97F4A7C15L) >>> 16);
  }

  private SampleSource lose(SampleSource signal) {
    long[] position = {0};
    return path.losses().isEmpty()
        ? signal
        : SampleSource.of(
            signal.format(),
            () -> {
              for (Block block = signal.next(); block.length() > 0; block = signal.next()) {
                int kept = 0;
                for (int i = 0; i < block.length(); i++) {
                  double seconds = position[0]++ / signal.format().rateHz();
                  if (path.losses().stream().noneMatch(span -> span.holds(seconds))) {
                    block.copyTo(i, block, kept++, 1);
                  }
                }
                if (kept > 0) {
                  return block.first(kept);
                }
              }
              return Block.END;
            });
  }

  private static SampleSource each(SampleSource signal, List<Effect> effects) {
    long[] position = {0};
    double period = 1 / signal.format().rateHz();
    return signal.map(
        signal.format(),
        block -> {
          for (Effect effect : effects) {
            for (int i = 0; i < block.length(); i++) {
              effect.apply(block, i, (position[0] + i) * period);
            }
          }
          position[0] += block.length();
          return block;
        });
  }

  private static void scale(Block block, int i, double gain) {
    block.re()[i] *= (float) gain;
    if (block.complex()) {
      block.im()[i] *= (float) gain;
    }
  }

  private static void add(Block block, int i, double re, double im) {
    block.re()[i] += (float) re;
    if (block.complex()) {
      block.im()[i] += (float) im;
    }
  }
}
