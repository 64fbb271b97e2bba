package org.triscan.radio;

import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.triscan.dsp.math.Stats;

/** A station in an IQ recording, followed as it drifts. */
public final class Emitter {
  /** How a station may be modulated, which says how wide it is. */
  public enum Kind {
    FM(12_000, 9000, 0.03, 24_000),
    SSB(1000, 1900, 0.15, 9000);

    final double widthHz;

    /** How near another station may be; the band that is kept reaches as far. */
    final double apartHz;

    final double leastOverNoise;
    final double leastRateHz;

    Kind(double widthHz, double apartHz, double leastOverNoise, double leastRateHz) {
      this.widthHz = widthHz;
      this.apartHz = apartHz;
      this.leastOverNoise = leastOverNoise;
      this.leastRateHz = leastRateHz;
    }

    public List<Demodulation> demodulations() {
      return this == FM ? List.of(Demodulation.FM) : List.of(Demodulation.USB, Demodulation.LSB);
    }
  }

  /**
   * A picture's tones move an SSB station's centre of power about, so only a small part of each
   * move is followed.
   */
  private static final double FOLLOWED = 0.15;

  /** More than one survey apart. */
  private static final double PAUSE_SECONDS = 0.8;

  /** Within this the demodulator's own control follows it, which is smoother. */
  private static final double FREE_HZ = 2000;

  private final Kind kind;
  private final Outlet outlet;
  private final TreeMap<Double, Double> centresHz = new TreeMap<>();
  private double hz;
  private double heardSeconds;
  private int timesHeard;
  private double share;
  private double sumOfSharesDb;

  Emitter(Kind kind, Channelizer channelizer, double hz, double share) {
    this.kind = kind;
    this.hz = hz;
    outlet = channelizer.open(hz, kind.leastRateHz);
    outlet.constantEnvelope = true;
    centresHz.put(0.0, hz);
    heard(hz, channelizer.seconds(), share);
  }

  public Kind kind() {
    return kind;
  }

  public Outlet outlet() {
    return outlet;
  }

  /** The frequency in the recording that the outlet has at 0 Hz at a time. */
  public double centreHz(double seconds) {
    return Objects.requireNonNull(centresHz.floorEntry(Math.max(0, seconds))).getValue();
  }

  /** Where it was last heard. */
  public double hz() {
    return hz;
  }

  double heardSeconds() {
    return heardSeconds;
  }

  int timesHeard() {
    return timesHeard;
  }

  /** The largest part that it has had of all the power above the noise. */
  public double share() {
    return share;
  }

  /** The geometric mean of its parts, which a moment alone in the band does not raise. */
  double usualShare() {
    return Stats.powerRatio(sumOfSharesDb / timesHeard);
  }

  void heard(double atHz, double seconds, double shareNow) {
    sumOfSharesDb += Stats.db(shareNow + 1e-12);
    share = Math.max(share, shareNow);
    // After a pause it may be another station.
    hz += (seconds - heardSeconds > PAUSE_SECONDS ? 1 : FOLLOWED) * (atHz - hz);
    heardSeconds = seconds;
    timesHeard++;
    outlet.lowHz = hz - kind.apartHz + (kind == Kind.SSB ? 200 : 1500);
    outlet.highHz = hz + kind.apartHz - (kind == Kind.SSB ? 200 : 1500);
    if (Math.abs(hz - outlet.centreHz) > FREE_HZ) {
      outlet.centreHz = hz + Math.copySign(FREE_HZ, outlet.centreHz - hz);
      centresHz.put(seconds, outlet.centreHz);
    }
  }
}
