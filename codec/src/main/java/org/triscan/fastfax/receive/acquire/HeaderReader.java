package org.triscan.fastfax.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.modem.BlockModem;
import org.triscan.signal.Header;

/** Finds the data header in what came before the first line. */
public final class HeaderReader {
  /**
   * How long the carrier is averaged: briefly, to follow fading, for long, to ignore a co-channel
   * beat, or throughout, for when echoes fade it apart from the data.
   */
  private static final int[] CARRIER_REACH_CYCLES = {36, 500, 20_000};

  /** The start tone, the VIS and the longest header at half speed. */
  public static final int LONGEST_PREAMBLE_CYCLES = 110_000;

  public static final int WHOLE = 4;

  private static final double LEAST_MATCH = 0.12;

  private HeaderReader() {}

  /**
   * What came before the first line.
   *
   * @param received the best reading, unless there is no header or even its lengths are lost
   * @param sent whether its training blocks are there
   * @param inverted whether it was read with the spectrum mirrored
   */
  public record Result(Optional<HeaderModem.Received> received, boolean sent, boolean inverted) {
    public static final Result NONE = new Result(Optional.empty(), false, false);

    public Optional<Header> parameters() {
      return received.flatMap(HeaderModem.Received::parameters);
    }

    public Optional<Header> text() {
      return received.flatMap(HeaderModem.Received::text);
    }

    public Optional<FastFax> format() {
      return parameters().flatMap(HeaderParameters::parse);
    }

    /** From 0 for nothing to {@link #WHOLE}. */
    public int worth() {
      return (received.isPresent() ? 1 : 0)
          + (parameters().isPresent() ? 2 : 0)
          + (text().isPresent() ? 1 : 0);
    }
  }

  /**
   * Reads what came between two times, the tuning's way up or else the other, through a filter at
   * the modem's full rate.
   */
  public static Result read(
      Baseband baseband,
      Curve offsetsHz,
      Baseband.Tuning tuning,
      double fromSeconds,
      double firstLineSeconds,
      UnaryOperator<Block> equalizer) {
    Result first =
        readOneWay(baseband, offsetsHz, tuning, fromSeconds, firstLineSeconds, equalizer);
    if (first.received().isPresent()) {
      return first;
    }
    Result other =
        readOneWay(
            baseband,
            offsetsHz,
            new Baseband.Tuning(tuning.pilotHz(), 0, !tuning.inverted()),
            fromSeconds,
            firstLineSeconds,
            equalizer);
    return other.worth() > first.worth() || (other.sent() && !first.sent()) ? other : first;
  }

  private static Result readOneWay(
      Baseband baseband,
      Curve offsetsHz,
      Baseband.Tuning tuning,
      double fromSeconds,
      double firstLineSeconds,
      UnaryOperator<Block> equalizer) {
    double from =
        Math.max(
            Math.max(baseband.originSeconds(), fromSeconds),
            firstLineSeconds - LONGEST_PREAMBLE_CYCLES / tuning.pilotHz());
    int cycles = (int) ((firstLineSeconds - from) * tuning.pilotHz());
    Result best = new Result(Optional.empty(), false, tuning.inverted());
    if (cycles < 1000) {
      return best;
    }
    Block signal = equalizer.apply(steadied(baseband, offsetsHz, tuning, from, cycles));
    for (int slowness = 1; slowness <= 2 && best.received().isEmpty(); slowness++) {
      for (int reach : CARRIER_REACH_CYCLES) {
        Block data = withoutCarrier(signal, reach * HeaderModem.SAMPLES_PER_CYCLE, slowness);
        List<Integer> starts = starts(data);
        if (starts.isEmpty()) {
          break;
        }
        best = new Result(best.received(), best.sent() || isTraining(starts), tuning.inverted());
        for (int start : starts) {
          for (HeaderModem modem : HeaderModem.values()) {
            Result read =
                new Result(
                    modem.demodulate(data.slice(start, data.length() - start)),
                    true,
                    tuning.inverted());
            best = read.worth() > best.worth() ? read : best;
            if (best.worth() == WHOLE) {
              return best;
            }
          }
        }
      }
    }
    return best;
  }

  /** Whether two places lie a whole number of groups apart. */
  private static boolean isTraining(List<Integer> starts) {
    BlockModem modem = HeaderModem.COFDM.blocks();
    int group = (modem.group() + 1) * modem.blockSamples();
    return IntStream.range(1, starts.size())
        .anyMatch(
            k ->
                Math.abs(Math.IEEEremainder(starts.get(k) - starts.get(k - 1), group))
                    < modem.prefix());
  }

  /** The stretch with its carrier's drift taken out. */
  private static Block steadied(
      Baseband baseband, Curve offsetsHz, Baseband.Tuning tuning, double from, int cycles) {
    Block out = Block.allocate(cycles * HeaderModem.SAMPLES_PER_CYCLE, true);
    Interpolator filter = baseband.filter(1.65, 2.35);
    int piece = 100;
    double turns = 0;
    for (int at = 0; at < cycles; at += piece) {
      double seconds = from + at / tuning.pilotHz();
      double offsetHz = offsetsHz.at(seconds + piece / 2.0 / tuning.pilotHz());
      Block part =
          baseband.read(
              seconds,
              Math.min(piece, cycles - at),
              HeaderModem.SAMPLES_PER_CYCLE,
              tuning.at(offsetHz),
              filter);
      Mixer.rotate(part, tuning.inverted() ? turns : -turns, 0);
      part.copyTo(0, out, at * HeaderModem.SAMPLES_PER_CYCLE, part.length());
      turns += offsetHz * piece / tuning.pilotHz();
    }
    return out;
  }

  /**
   * The data sideband, turned by the carrier's own phase. At half speed every second sample will
   * do.
   */
  private static Block withoutCarrier(Block signal, int reach, int slowness) {
    Block carrier = Blocks.smoothed(signal, reach);
    Block out = Block.allocate(signal.length() / slowness, true);
    for (int i = 0; i < out.length(); i++) {
      float c = carrier.re()[i * slowness];
      float s = carrier.im()[i * slowness];
      float re = signal.re()[i * slowness] - c;
      float im = signal.im()[i * slowness] - s;
      double size = Math.sqrt((double) c * c + (double) s * s) + 1e-20;
      out.re()[i] = (float) ((re * c + im * s) / size);
      out.im()[i] = (float) ((im * c - re * s) / size);
    }
    return out;
  }

  /** The first few places that look like a training block. */
  private static List<Integer> starts(Block data) {
    Block training = HeaderModem.COFDM.blocks().training();
    Block match = Fft.correlate(data, training);
    float[] power = new float[data.length()];
    for (int i = 0; i < power.length; i++) {
      power[i] = data.power(i);
    }
    double[] sums = Floats.prefixSums(power, power.length);
    int length = training.length();
    float[] score = new float[Math.max(0, data.length() - length)];
    double floor = 1e-2 * data.meanPower() * length + 1e-30;
    for (int i = 0; i < score.length; i++) {
      score[i] = (float) (match.power(i) / length / (sums[i + length] - sums[i] + floor));
    }
    List<Integer> starts = new ArrayList<>();
    for (int i = 0; i < score.length && starts.size() < 4; i++) {
      if (score[i] > LEAST_MATCH) {
        starts.add(Floats.argMax(score, i, Math.min(score.length, i + length)));
        i += 2 * length;
      }
    }
    return starts;
  }
}
