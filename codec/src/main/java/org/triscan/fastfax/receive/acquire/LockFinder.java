package org.triscan.fastfax.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.radio.Radio;

/**
 * Searches a recording, a block at a time, for Fast Fax at any carrier and clock: by its start
 * tone, or else by its sync pulses.
 */
public final class LockFinder {
  private static final int BLOCKS = 8;
  private static final int CANDIDATES = 3;

  /**
   * In IQ, other stations are looked for at least this far from a stronger one, and down to this
   * share of its power. Weaker lines may be its spurs.
   */
  private static final double STATIONS_APART_HZ = 9000;

  private static final double WEAKEST_STATION = 1e-3;
  private static final int MOST_STATIONS = 6;

  /** A line this many times a start tone's is another signal's. */
  private static final double LOUDER = 6;

  /** Below this, audio holds hum and rumble, and no carrier. */
  private static final double LOWEST_CARRIER_HZ = 200;

  /**
   * A carrier's power over a bin of the noise around it. Noise alone reaches about 20 in an hour.
   */
  private static final double CARRIER_OVER_NOISE = 60;

  /** How far a carrier may drift during the blocks that are searched together. */
  private static final double DRIFT_HZ = 170;

  /**
   * A carrier counts as gone from a block in which it has less than this share of its usual power:
   * a 15 dB fade.
   */
  private static final double FADED = 0.03;

  /** The share of the blocks that a carrier may be gone from, which leaves room for a dropout. */
  private static final double MAY_BE_GONE = 0.35;

  private final Radio radio;
  private final Cursor recording;

  private final int blockSize;
  private final List<Spectrum> recent = new ArrayList<>();

  /** The start tones that the last block held. */
  private List<Tone> tones = new ArrayList<>();

  private double position;
  private double searchedTo;

  /**
   * A start tone that is being heard.
   *
   * @param pilotsHz what each block made of the pilot. Fading moves it a little in each
   */
  private record Tone(Lock first, List<Double> pilotsHz) {
    boolean goesOnAs(Lock now) {
      return Math.abs(now.pilotHz() / first.pilotHz() - 1) < 0.004
          && Math.abs(now.carrierHz() - first.carrierHz()) < DRIFT_HZ;
    }
  }

  /**
   * Its owner keeps the cursor at {@link #seconds}. It reads back eight blocks, and ahead one cell
   * of the noise gate.
   */
  public LockFinder(Radio radio, Cursor recording) {
    this.radio = radio;
    this.recording = recording;
    blockSize = Fft.sizeFor(0.2 * recording.rateHz());
  }

  /** Where the next block starts. */
  public double seconds() {
    return position;
  }

  /** The time before which no transmission is left to find. */
  public double searchedTo() {
    return searchedTo;
  }

  public boolean isAtEnd() {
    return !recording.reaches(Math.round(position * recording.rateHz()) + 1);
  }

  /** Passes over what has been received. */
  public void skipTo(double seconds) {
    if (seconds > position - recent.size() * blockSeconds()) {
      recent.clear();
    }
    position = Math.max(position, seconds);
    tones.removeIf(tone -> tone.first().seconds() + blockSeconds() < seconds);
    searchedTo = Math.max(searchedTo, seconds);
  }

  /** Passes over the next block if it holds only noise, and says whether it did. */
  public boolean skipNoise() {
    boolean quiet =
        recent.isEmpty()
            && !radio.gate().mayHoldCarrier(recording, position, position + blockSeconds());
    if (quiet) {
      skipBlock();
    }
    return quiet;
  }

  /** Passes over the next block. A transmission that is found later may still begin in it. */
  public void skipBlock() {
    recent.clear();
    tones.clear();
    position += blockSeconds();
  }

  /**
   * Searches the next block: everywhere for start tones, and for sync pulses around the carriers
   * that are not taken.
   */
  public List<Lock> next(DoublePredicate takenHz) {
    Spectrum spectrum =
        Spectrum.of(
            recording.read(Math.round(position * recording.rateHz()), blockSize),
            recording.rateHz(),
            blockSize);
    recent.add(spectrum);
    double seconds = position;
    position += blockSeconds();
    List<Lock> locks = startTones(spectrum, seconds);
    if (recent.size() == BLOCKS || isAtEnd()) {
      // A slow start tone outlasts the window, and its beats look like pulses.
      locks.addAll(lines(position - recent.size() * blockSeconds(), takenHz.or(this::isInTone)));
      recent.clear();
    }
    return locks;
  }

  private boolean isInTone(double hz) {
    return tones.stream()
        .anyMatch(tone -> !recording.format().complex() || tone.first().covers(hz));
  }

  /** The strongest line of each station in IQ. Audio holds only one. */
  private List<Double> stationsHz(Spectrum spectrum) {
    if (!recording.format().complex()) {
      return List.of();
    }
    List<Double> peaks =
        spectrum.peaksHz(lowestHz(), recording.rateHz() / 2, MOST_STATIONS, STATIONS_APART_HZ);
    return peaks.stream()
        .filter(hz -> spectrum.tonePower(hz) > WEAKEST_STATION * spectrum.tonePower(peaks.get(0)))
        .toList();
  }

  public double blockSeconds() {
    return blockSize / recording.rateHz();
  }

  private double lowestHz() {
    return recording.format().complex() ? -recording.rateHz() / 2 : LOWEST_CARRIER_HZ;
  }

  private List<Double> carriers(Spectrum spectrum) {

    List<Double> found = spectrum.peaksHz(lowestHz(), recording.rateHz() / 2, CANDIDATES, 40);
    stationsHz(spectrum).stream().filter(hz -> !found.contains(hz)).forEach(found::add);
    found.removeIf(
        hz -> spectrum.tonePower(hz) < CARRIER_OVER_NOISE * spectrum.floor(hz - 400, hz + 400));
    radio
        .band()
        .ifPresent(band -> found.removeIf(hz -> band.isTaken(radio.centreHz() + hz, position)));
    return found;
  }

  /**
   * The start tones on which blocks in a row have now agreed for a quarter of their length, which a
   * chord seldom does.
   */
  private List<Lock> startTones(Spectrum spectrum, double seconds) {
    List<Tone> before = tones;
    tones = new ArrayList<>();
    List<Lock> locks = new ArrayList<>();
    for (Lock now : tonesIn(spectrum, seconds)) {
      Tone tone =
          before.stream()
              .filter(old -> old.goesOnAs(now))
              .findFirst()
              .orElseGet(() -> new Tone(now, new ArrayList<>()));
      tones.add(tone);
      double dueSeconds = tone.first().inTone(0.25);
      if (seconds <= dueSeconds || tone.pilotsHz().size() < 2) {
        tone.pilotsHz().add(now.pilotHz());
        if (position > dueSeconds && tone.pilotsHz().size() >= 2) {
          locks.add(lock(tone, now));
        }
      }
    }
    return locks;
  }

  private Lock lock(Tone tone, Lock now) {
    return new Lock(
        onset(tone.first()),
        tone.first().carrierHz(),
        Stats.median(tone.pilotsHz(), hz -> hz),
        true,
        now.balance());
  }

  /**
   * The clearest start tone of the whole band, and those of other stations. Stereo audio has each
   * twice, mirrored.
   */
  private List<Lock> tonesIn(Spectrum spectrum, double seconds) {
    List<Lock> found = new ArrayList<>();
    StartToneFinder.find(spectrum, lowestHz(), recording.rateHz() / 2, seconds)
        .ifPresent(found::add);
    for (double hz : stationsHz(spectrum)) {
      if (found.stream()
          .noneMatch(
              tone -> tone.covers(hz) || Math.abs(tone.carrierHz() + hz) < spectrum.binHz())) {
        StartToneFinder.find(
                spectrum,
                Math.max(lowestHz(), hz - STATIONS_APART_HZ),
                Math.min(recording.rateHz() / 2, hz + STATIONS_APART_HZ),
                seconds)
            .filter(other -> found.stream().noneMatch(tone -> tone.covers(other.carrierHz())))
            .ifPresent(found::add);
      }
    }
    return found;
  }

  /**
   * When the start tone began. A picture before it may have had as strong a carrier, as strong a
   * line at the pilot, or as much power in the channel, but hardly all three.
   */
  private double onset(Lock lock) {
    return DoubleStream.of(
            rise(lock, lock.carrierHz(), 500),
            rise(lock, lock.carrierHz() + (lock.balance() < 1 ? -1 : 1) * lock.pilotHz(), 500),
            rise(lock, lock.carrierHz(), Math.min(recording.rateHz(), 4 * lock.pilotHz())))
        .max()
        .orElseThrow();
  }

  /**
   * Where the power in a band last came to the level that it has after a lock, by a backward
   * cumulative sum.
   */
  private double rise(Lock lock, double hz, double widthHz) {
    double from = Math.max(searchedTo, lock.seconds() - 4 * blockSeconds());
    // The tone may have begun at the very end of the lock's block.
    double length = Math.min(position, lock.seconds() + 2 * blockSeconds()) - from;
    Block z = narrowed(from, length, hz, widthHz);
    double rateHz = z.length() / length;
    int half = (int) (blockSeconds() * rateHz / 2);
    double level = z.slice(z.length() - half, half).meanPower();
    double excess = 0;
    double most = 0;
    int start = z.length();
    for (int i = z.length() - 1; i >= 0; i--) {
      excess += (z.power(i) > LOUDER * level ? 0 : Math.min(z.power(i), level)) - 0.4 * level;
      start = excess > most ? i : start;
      most = Math.max(most, excess);
    }
    return from + start / rateHz;
  }

  /**
   * Looks for lines only around a carrier that was there in nearly every block, which speech and
   * music seldom offer.
   */
  private List<Lock> lines(double seconds, DoublePredicate takenHz) {
    List<Lock> locks = new ArrayList<>();
    for (double hz : carriers(recent.get(recent.size() / 2))) {
      if (takenHz.test(hz)
          || locks.stream().anyMatch(lock -> !recording.format().complex() || lock.covers(hz))) {
        continue;
      }
      double length = recent.size() * blockSeconds();
      double[] powers =
          Stats.values(recent, spectrum -> spectrum.powerBetween(hz - DRIFT_HZ, hz + DRIFT_HZ));
      if (Stats.quantile(powers, MAY_BE_GONE) > FADED * Stats.quantile(powers, 0.8)
          && holdsItsPitch(hz)
          && neverPauses(narrowed(seconds, length, hz, 500))) {
        double highestPilotHz =
            Math.min(
                Lock.HIGHEST_PILOT_HZ,
                recording.rateHz() / (recording.format().complex() ? 2.8 : 4));
        Block z = narrowed(seconds, length, hz, 2.5 * highestPilotHz);
        new PulseFinder(z, z.length() / length)
            .find(seconds + length / 2, hz, highestPilotHz)
            .ifPresent(locks::add);
      }
    }
    return locks;
  }

  /**
   * Music has a note near any pitch at all times, but not the same one. A carrier stays where it
   * is, or drifts evenly.
   */
  private boolean holdsItsPitch(double hz) {
    double[] peaks =
        Stats.values(recent, spectrum -> spectrum.peakHz(hz - DRIFT_HZ, hz + DRIFT_HZ));
    long staying =
        IntStream.range(0, peaks.length)
            .filter(k -> recent.get(k).tonePower(hz) > FADED * recent.get(k).tonePower(peaks[k]))
            .count();
    long drifting =
        IntStream.range(2, peaks.length)
            .filter(k -> Math.abs(peaks[k] - 2 * peaks[k - 1] + peaks[k - 2]) < DRIFT_HZ / 20)
            .count();
    return staying >= 0.75 * peaks.length || drifting >= 0.6 * (peaks.length - 2);
  }

  /**
   * Speech stops between syllables and notes die away, but a carrier holds from moment to moment.
   */
  private static boolean neverPauses(Block z) {
    float[] power = new float[z.length()];
    for (int i = 0; i < power.length; i++) {
      power[i] = z.power(i);
    }
    float[] moment = Floats.boxMean(power, 10);
    float[] around = Floats.boxMean(power, 130);
    return Stats.quantile(
            IntStream.range(0, power.length)
                .filter(i -> moment[i] > 1e-12)
                .mapToDouble(i -> moment[i] / around[i])
                .toArray(),
            0.15)
        > 0.3;
  }

  private Block narrowed(double seconds, double length, double centreHz, double rateHz) {
    Block raw =
        recording.read(
            Math.round(seconds * recording.rateHz()),
            (int) Math.round(length * recording.rateHz()));
    Slope edge = new Slope(0.42 * rateHz, 0.5 * rateHz);
    return new BandFilter(
            SampleSource.of(recording.rateHz(), raw), centreHz, edge::lowPass, edge.width(), rateHz)
        .readAll();
  }

  /**
   * Stereo that holds one audio signal, on one side or on both, has each tone at both +f and −f.
   */
  public boolean isRealInDisguise(Lock lock) {
    if (!recording.format().complex() || Math.abs(lock.carrierHz()) < LOWEST_CARRIER_HZ) {
      return false;
    }
    Spectrum spectrum =
        Spectrum.of(
            recording.read(Math.round(lock.seconds() * recording.rateHz()), blockSize),
            recording.rateHz(),
            blockSize);
    return spectrum.powerBetween(-lock.carrierHz() - 100, -lock.carrierHz() + 100)
        > 0.3 * spectrum.powerBetween(lock.carrierHz() - 100, lock.carrierHz() + 100);
  }
}
