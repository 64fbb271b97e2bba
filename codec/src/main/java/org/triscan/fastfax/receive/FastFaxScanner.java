package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.BandFilter;
import org.triscan.dsp.Block;
import org.triscan.dsp.Cursor;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.acquire.PulseFinder;
import org.triscan.fastfax.receive.acquire.StartToneFinder;
import org.triscan.fastfax.receive.track.LineFinder;
import org.triscan.radio.NoiseGate;
import org.triscan.radio.Radio;
import org.triscan.signal.Claim;
import org.triscan.signal.Measurements;
import org.triscan.signal.Mode;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;

/**
 * Finds Fast Fax transmissions in a recording, at any carrier and clock, by their start tone or by
 * their lines.
 */
public final class FastFaxScanner implements Scanner {
  /**
   * How far back a transmission found by its lines is read, for its earlier lines and its header.
   */
  private static final double HISTORY_SECONDS = 12;

  private static final int BLOCKS = 8;
  private static final int CANDIDATES = 3;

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
  private Optional<Claim> claim = Optional.empty();
  private final FastFaxOptions options;
  private final Receiving receiving;
  private final int blockSize;
  private final List<Spectrum> recent = new ArrayList<>();

  /** What each block made of the pilot. Fading moves it a little in each. */
  private final List<Double> tonePilotsHz = new ArrayList<>();

  private Optional<Lock> firstTone = Optional.empty();
  private double position;
  private double searchedTo;

  public FastFaxScanner(Radio radio, FastFaxOptions options, Receiving receiving) {
    this.radio = radio;
    recording = radio.narrowband().cursor(2 * HISTORY_SECONDS, Double.POSITIVE_INFINITY);
    this.options = options;
    this.receiving = receiving;
    blockSize = Fft.sizeFor(0.2 * recording.rateHz());
  }

  @Override
  public double reachSeconds() {
    return position + NoiseGate.CELL_SECONDS;
  }

  @Override
  public Optional<Claim> claim() {
    return claim;
  }

  @Override
  public void passOver(Claim other) {
    if (other.isWholeBand()) {
      skipTo(other.toSeconds());
    }
  }

  private void skipTo(double seconds) {
    if (seconds > position) {
      position = seconds;
      recent.clear();
    }
    firstTone = firstTone.filter(tone -> tone.seconds() >= seconds);
    searchedTo = Math.max(searchedTo, seconds);
  }

  @Override
  public Optional<Reception> step() {
    double rateHz = recording.rateHz();
    recording.moveTo(position);
    claim = Optional.empty();
    long at = Math.round(position * rateHz);
    boolean last = !recording.reaches(at + blockSize + 1);
    if (recent.isEmpty()
        && !radio.gate().mayHoldCarrier(recording, position, position + blockSeconds())) {
      firstTone = Optional.empty();
      position = last ? Double.POSITIVE_INFINITY : position + blockSeconds();
      return Optional.empty();
    }
    Block block = recording.read(at, blockSize);
    Spectrum spectrum = Spectrum.of(block, rateHz, blockSize);
    recent.add(spectrum);
    double seconds = position;
    position += blockSeconds();
    Optional<Lock> lock = startTone(spectrum, seconds);
    if (lock.isEmpty() && (last || recent.size() == BLOCKS)) {
      // A slow start tone outlasts the window, and its beats look like pulses.
      lock = firstTone.isPresent() ? lock : lines(position - recent.size() * blockSeconds());
      recent.clear();
    }
    Optional<Reception> reception = lock.flatMap(this::receive);
    position = last && reception.isEmpty() ? Double.POSITIVE_INFINITY : position;
    return reception;
  }

  private double blockSeconds() {
    return blockSize / recording.rateHz();
  }

  private double lowestHz() {
    return recording.format().complex() ? -recording.rateHz() / 2 : LOWEST_CARRIER_HZ;
  }

  private List<Double> carriers(Spectrum spectrum) {

    List<Double> found = spectrum.peaksHz(lowestHz(), recording.rateHz() / 2, CANDIDATES, 40);
    found.removeIf(
        hz -> spectrum.tonePower(hz) < CARRIER_OVER_NOISE * spectrum.floor(hz - 400, hz + 400));
    radio
        .band()
        .ifPresent(band -> found.removeIf(hz -> band.isExplained(radio.centreHz() + hz, position)));
    return found;
  }

  /**
   * A start tone, once blocks in a row have agreed on it for a quarter of its length, which a chord
   * seldom does.
   */
  private Optional<Lock> startTone(Spectrum spectrum, double seconds) {
    Optional<Lock> now = StartToneFinder.find(spectrum, lowestHz(), seconds);
    Optional<Lock> since =
        firstTone.filter(
            first ->
                now.isPresent()
                    && Math.abs(now.get().pilotHz() / first.pilotHz() - 1) < 0.004
                    && Math.abs(now.get().carrierHz() - first.carrierHz()) < DRIFT_HZ);
    firstTone = since.or(() -> now);
    if (since.isEmpty()) {
      tonePilotsHz.clear();
    }
    now.ifPresent(tone -> tonePilotsHz.add(tone.pilotHz()));
    return since
        .filter(first -> (position - first.seconds()) * first.pilotHz() > Layout.START_TONE / 4.0)
        .map(
            first ->
                new Lock(
                    onset(first),
                    first.carrierHz(),
                    Stats.median(tonePilotsHz, hz -> hz),
                    true,
                    now.orElse(first).balance()));
  }

  /** When the start tone began: where the power near its carrier last rose. */
  private double onset(Lock lock) {
    double from = Math.max(searchedTo, lock.seconds() - 4 * blockSeconds());
    Block z = narrowed(from, lock.seconds() + blockSeconds() - from, lock.carrierHz(), 500);
    double rateHz = z.length() / (lock.seconds() + blockSeconds() - from);
    double level =
        z.slice((int) ((lock.seconds() - from) * rateHz), (int) (blockSeconds() * rateHz / 2))
            .meanPower();
    double excess = 0;
    double most = 0;
    int start = z.length();
    for (int i = z.length() - 1; i >= 0; i--) {
      excess += Math.min(z.power(i), level) - 0.4 * level;
      start = excess > most ? i : start;
      most = Math.max(most, excess);
    }
    return from + start / rateHz;
  }

  /**
   * Looks for lines only around a carrier that was there in nearly every block, which speech and
   * music seldom offer.
   */
  private Optional<Lock> lines(double seconds) {
    for (double hz : carriers(recent.get(recent.size() / 2))) {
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
        Optional<Lock> lock =
            new PulseFinder(z, z.length() / length).find(seconds + length / 2, hz, highestPilotHz);
        if (lock.isPresent()) {
          return lock;
        }
      }
    }
    return Optional.empty();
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

  private Optional<Reception> receive(Lock lock) {
    double from = Math.max(searchedTo, lock.seconds() - (lock.exactPilot() ? 0 : HISTORY_SECONDS));
    double limit =
        lock.seconds()
            + (lock.exactPilot() ? LineFinder.LONGEST_PREAMBLE_CYCLES : 0) / lock.pilotHz()
            + BLOCKS * blockSeconds();
    Baseband baseband = new Baseband(recording, from, lock, isRealInDisguise(lock));
    Receiver receiver = new Receiver(baseband, lock, options, receiving);
    Optional<Reception> reception = receiver.receive(limit);
    skipTo(receiver.endSeconds().orElse(position + (lock.exactPilot() ? 2 : 0)));
    Optional<Reception> placed =
        reception.map(got -> got.with(got.measured().shifted(radio.centreHz())));
    placed.ifPresent(this::explainBand);
    return placed;
  }

  /** Either side of the carrier, since the spectrum may be mirrored. */
  private void explainBand(Reception got) {
    Mode.Band channel = got.mode().channel();
    Measurements measured = got.measured();
    double reachHz = Math.max(-channel.lowHz(), channel.highHz());
    claim =
        Optional.of(
            new Claim(
                measured.startSeconds(),
                measured.endSeconds(),
                measured.carrierHz() - reachHz,
                measured.carrierHz() + reachHz));
    radio
        .band()
        .ifPresent(
            band ->
                band.explain(
                    measured.carrierHz(),
                    Math.max(-channel.lowHz(), channel.highHz()),
                    measured.startSeconds(),
                    measured.endSeconds()));
  }

  /**
   * Stereo that holds one audio signal, on one side or on both, has each tone at both +f and −f.
   */
  private boolean isRealInDisguise(Lock lock) {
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
