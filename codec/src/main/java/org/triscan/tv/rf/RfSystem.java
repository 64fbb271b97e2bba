package org.triscan.tv.rf;

import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Slope;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;

/**
 * A television channel, with frequencies from the vision carrier.
 *
 * @param lower the vestige's edge
 * @param upper the edge of the full sideband
 * @param boosted whether the upper sideband rises 6 dB as the lower falls, as in Gilstrap's
 *     systems, so that no Nyquist slope is needed
 * @param carrier the carrier's amplitude at sync tip and at white, where the greater is 1
 * @param aural the sound carrier of a broadcast system
 */
public record RfSystem(
    String name,
    Mode.Band channel,
    Slope lower,
    Slope upper,
    boolean boosted,
    Modulation carrier,
    Optional<Aural> aural) {
  public record Modulation(double sync, double white) {
    /** Gilstrap's (z₀ − volts)/(z₀ + 0.3). */
    public static Modulation zeroAt(double volts) {
      return new Modulation(1, (volts - 0.7) / (volts + 0.3));
    }
  }

  /**
   * FM, or AM where the deviation is 0. The level is the amplitude beside the vision carrier's
   * peak.
   */
  public record Aural(double hz, double level, double deviationHz, double emphasisSeconds) {}

  public static final double REDUCED_VOLTS = 0.448;
  public static final double FULL_VOLTS = 1;

  public static final RfSystem FWVGA =
      gilstrap("fwvga", 5.25e6, new Slope(4.75e6, 4.82e6), REDUCED_VOLTS);
  public static final RfSystem SEVEN_MHZ =
      gilstrap("7mhz", 6.25e6, new Slope(6.15e6, 6.25e6), FULL_VOLTS);
  public static final RfSystem G =
      broadcast(
          "g", 0.75e6, 5e6, 5.75e6, new Modulation(1, 0.11), new Aural(5.5e6, 0.224, 50e3, 50e-6));
  public static final RfSystem I =
      broadcast(
          "i",
          1.25e6,
          5.5e6,
          6.75e6,
          new Modulation(1, 0.2),
          new Aural(5.9996e6, 0.316, 50e3, 50e-6));
  public static final RfSystem K =
      broadcast(
          "k", 0.75e6, 6e6, 6.75e6, new Modulation(1, 0.11), new Aural(6.5e6, 0.316, 50e3, 50e-6));
  public static final RfSystem L =
      broadcast("l", 1.25e6, 6e6, 6.75e6, new Modulation(0, 1), new Aural(6.5e6, 0.316, 0, 0));
  public static final RfSystem M =
      broadcast(
          "m",
          0.75e6,
          4.2e6,
          4.75e6,
          new Modulation(1, 0.125),
          new Aural(4.5e6, 0.316, 25e3, 75e-6));

  public static final List<RfSystem> BROADCAST = List.of(G, I, K, L, M);

  private static RfSystem gilstrap(String name, double topHz, Slope upper, double zeroVolts) {
    return new RfSystem(
        name,
        new Mode.Band(-0.75e6, topHz),
        new Slope(0.5e6, 0.75e6),
        upper,
        true,
        Modulation.zeroAt(zeroVolts),
        Optional.empty());
  }

  private static RfSystem broadcast(
      String name,
      double vestigeHz,
      double videoHz,
      double topHz,
      Modulation carrier,
      Aural aural) {
    return new RfSystem(
        name,
        new Mode.Band(-vestigeHz - 0.5e6, topHz),
        new Slope(vestigeHz, vestigeHz + 0.45e6),
        new Slope(videoHz, aural.hz() - 0.08e6),
        false,
        carrier,
        Optional.of(aural));
  }

  /**
   * The broadcast system of a letter. B is G but for its channel spacing, as D is K; N has M's
   * channel.
   */
  public static RfSystem lettered(String letter) {
    String key =
        Text.choose(
            "RF system",
            letter,
            List.of("b", "g", "bg", "i", "d", "k", "dk", "l", "m", "n"),
            name -> name);
    String same =
        key.equals("n") ? "m" : key.matches("[bg]+") ? "g" : key.matches("[dk]+") ? "k" : key;
    return Text.choose("RF system", same, BROADCAST, RfSystem::name);
  }

  public RfSystem with(Modulation other) {
    return new RfSystem(name, channel, lower, upper, boosted, other, aural);
  }

  /** The transmitter's response. */
  public double gain(double hz) {
    return (boosted ? lower.vestigial(hz) : lower.at(-hz)) * upper.at(hz);
  }

  /**
   * Where the vision carrier lies in a file: at 0 Hz if the rate has room, else so that the channel
   * is centred.
   */
  public double carrierHz(double rateHz) {
    return rateHz / 2 >= channel.highHz() ? 0 : -(channel.lowHz() + channel.highHz()) / 2;
  }

  public RfSystem with(Aural other) {
    return new RfSystem(name, channel, lower, upper, boosted, carrier, Optional.of(other));
  }
}
