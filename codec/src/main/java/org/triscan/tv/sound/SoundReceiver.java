package org.triscan.tv.sound;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Text;
import org.triscan.tv.rf.RfSystem;

/**
 * Takes the sound band a frame at a time, finds which system it holds, and hands on the sound at 48
 * kHz.
 */
public final class SoundReceiver {
  /**
   * How far the band must be ahead of the sound, so that no filter in a chain ever finds its input
   * empty.
   */
  private static final double LEAD_SECONDS = 0.5;

  private final double bandHz;
  private final List<Deque<Block>> queues = new ArrayList<>();
  private final List<Chain> chains = new ArrayList<>();
  private final String description;
  private double pushedSeconds;

  private static final class Chain {
    final SampleSource sound;
    final Consumer<Block> sink;
    double seconds;

    Chain(SampleSource sound, Consumer<Block> sink) {
      this.sound = sound;
      this.sink = sink;
    }
  }

  /**
   * Looks at one frame's band, in units of the vision carrier's peak.
   *
   * @param onQ whether the band is the vision carrier's Q channel
   * @param aural the broadcast sound carrier that it is centred on, if it is one
   */
  public SoundReceiver(
      Block first,
      double lineHz,
      boolean onQ,
      Optional<RfSystem.Aural> aural,
      Optional<Consumer<Block>> main,
      Optional<Consumer<Block>> second) {
    bandHz = Audio.BAND_PER_LINE * lineHz;
    if (!Strength.of(first, lineHz, onQ).exceeds(1)) {
      description = "";
    } else if (aural.isPresent()) {
      description =
          (aural.get().deviationHz() > 0 ? "FM" : "AM")
              + " mono at +"
              + Text.hertz(aural.get().hz());
      main.ifPresent(
          sink -> chains.add(new Chain(MonoSound.receive(band(), aural.get(), lineHz), sink)));
    } else if (onQ || steadiness(first, bandHz) <= 0.72) {
      description = "PM² stereo";
      main.ifPresent(
          sink ->
              chains.add(
                  new Chain(
                      (onQ ? PmSquared.SECAM : PmSquared.PAL).receive(band(), band(), lineHz),
                      sink)));
    } else {
      boolean sap = Mts.hasSap(first, lineHz);
      description = sap ? "MTS stereo with SAP" : "MTS stereo";
      main.ifPresent(sink -> chains.add(new Chain(Mts.receive(band(), lineHz), sink)));
      second
          .filter(sink -> sap)
          .ifPresent(sink -> chains.add(new Chain(Mts.receiveSap(band(), lineHz), sink)));
    }
  }

  /** What was found; empty if there is no sound. */
  public String description() {
    return description;
  }

  /** Whether any sound is being decoded. */
  public boolean active() {
    return !chains.isEmpty();
  }

  public void push(Block band) {
    for (Deque<Block> queue : queues) {
      queue.add(
          Block.iq(
              band.re().clone(), band.complex() ? band.im().clone() : new float[band.length()]));
    }
    pushedSeconds += band.length() / bandHz;
    drain(pushedSeconds - LEAD_SECONDS);
  }

  public void finish() {
    drain(Double.MAX_VALUE);
  }

  private void drain(double untilSeconds) {
    for (Chain chain : chains) {
      while (chain.seconds < untilSeconds) {
        Block block = chain.sound.next();
        if (block.length() == 0) {
          break;
        }
        chain.seconds += block.length() / Audio.OUTPUT_HZ;
        chain.sink.accept(block);
      }
    }
  }

  private SampleSource band() {
    Deque<Block> queue = new ArrayDeque<>();
    queues.add(queue);
    return SampleSource.of(
        SignalFormat.iq(bandHz), () -> queue.isEmpty() ? Block.END : queue.remove());
  }

  /**
   * The envelope's low level over its high: near 1 for FM, and 0.25 for two subcarriers beating.
   */
  private static double steadiness(Block band, double bandHz) {
    Block z = Audio.filtered(SampleSource.of(bandHz, band), bandHz, 150e3, 220e3).readAll();
    double[] levels =
        IntStream.range(0, z.length())
            .mapToDouble(i -> Math.sqrt(z.power(i)))
            .filter(level -> level > 0.01)
            .toArray();
    return Stats.quantile(levels, 0.15) / (Stats.quantile(levels, 0.85) + 1e-30);
  }

  /** What a sound band holds. */
  public enum Kind {
    SILENCE,
    CARRIER,
    TWO_SUBCARRIERS
  }

  /** The power where sound lies in its band, and that of as wide a part beside it. */
  private record Strength(double power, double beside) {
    static Strength of(Block band, double lineHz, boolean onQ) {
      Spectrum spectrum = Spectrum.of(band, Audio.BAND_PER_LINE * lineHz, 1024);
      double centreHz = onQ ? PmSquared.SECAM.sum() * lineHz : 0;
      double reachHz = onQ ? 30e3 : 90e3;
      return new Strength(
          spectrum.powerBetween(centreHz - reachHz, centreHz + reachHz),
          spectrum.powerBetween(380e3 - reachHz, 380e3 + reachHz));
    }

    /** Whether it is this many times the least that counts as sound. */
    boolean exceeds(double margin) {
      return power > margin * 1e-4 && power > margin * 1.5 * beside;
    }
  }

  /**
   * What one frame's band holds, or nothing where noise leaves a doubt.
   *
   * @param twoSystems whether the standard has both MTS and PM² in this band
   */
  public static Optional<Kind> kind(Block band, double lineHz, boolean onQ, boolean twoSystems) {
    Strength strength = Strength.of(band, lineHz, onQ);
    if (!strength.exceeds(3)) {
      return strength.power() < 3e-5 ? Optional.of(Kind.SILENCE) : Optional.empty();
    }
    double steadiness = twoSystems ? steadiness(band, Audio.BAND_PER_LINE * lineHz) : 1;
    return steadiness > 0.85
        ? Optional.of(Kind.CARRIER)
        : steadiness < 0.5 ? Optional.of(Kind.TWO_SUBCARRIERS) : Optional.empty();
  }
}
