package org.triscan.wefax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Radio;
import org.triscan.radio.Stereo;
import org.triscan.radio.StrongestBand;
import org.triscan.receive.Selector;
import org.triscan.signal.Claim;
import org.triscan.signal.Details;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;

/** Looks for a chart's lines, and then follows it to its end. */
final class FaxScanner implements Scanner {
  private static final double STEP_SECONDS = 2;
  private static final double WINDOW_SECONDS = 12;

  /** The start tone may begin this long before the first window that shows lines. */
  private static final double HEAD_SECONDS = 12;

  /** It reads this far behind the other scanners, which can tell their own signals by then. */
  private static final double BEHIND_SECONDS = 6;

  /** A longer fade is the signal's end. */
  private static final double GONE_SECONDS = 90;

  private static final Slope WIDE = new Slope(1500, 1850);

  /** Under about 10 dB SNR, this band keeps the discriminator from clicking. */
  private static final Slope NARROW = new Slope(650, 1150);

  private static final double NOISY = 0.12;

  /** Speech and music have a far less steady envelope than this. */
  private static final double STEADY = 0.8;

  private static final double APT_HZ = 2400;

  /** A chart in progress. Its centre is NaN in audio. */
  private record Following(Video video, Opening opening, double centreHz) {}

  private final Radio radio;
  private final Cursor recording;
  private final Optional<FaxMode> only;
  private final Receiving receiving;
  private final List<Claim> claims = new ArrayList<>();
  private Optional<Following> chart = Optional.empty();
  private double position;
  private double searchedTo;
  private boolean ended;

  FaxScanner(Radio radio, Optional<FaxMode> only, Receiving receiving) {
    this.radio = radio;
    this.only = only;
    this.receiving = receiving;
    recording = radio.narrowband().cursor(WINDOW_SECONDS + HEAD_SECONDS, WINDOW_SECONDS);
  }

  @Override
  public double reachSeconds() {
    return ended
        ? Double.POSITIVE_INFINITY
        : position + BEHIND_SECONDS + (chart.isPresent() ? STEP_SECONDS : WINDOW_SECONDS / 2);
  }

  @Override
  public double pendingSeconds() {
    return chart.map(open -> open.video().startSeconds).orElse(Double.POSITIVE_INFINITY);
  }

  /** Another station may follow a chart that has no stop tone, so the claim is never sure. */
  @Override
  public Optional<Claim> claim() {
    return chart
        .filter(open -> Double.isNaN(open.centreHz()) && open.opening().isWithinShift())
        .map(
            open ->
                new Claim(
                    open.video().startSeconds + HEAD_SECONDS,
                    position + BEHIND_SECONDS,
                    -AudioSegment.HIGH_HZ,
                    AudioSegment.HIGH_HZ,
                    Claim.Certainty.TENTATIVE));
  }

  @Override
  public void passOver(Claim claim) {
    claims.removeIf(
        old ->
            old.toSeconds() < position - WINDOW_SECONDS - HEAD_SECONDS
                || (old.fromSeconds() == claim.fromSeconds()
                    && old.lowHz() == claim.lowHz()
                    && old.toSeconds() <= claim.toSeconds()
                    && claim.certainty() != Claim.Certainty.TENTATIVE));
    // A chart's lines can pass for SSTV's for a while, and its start tone for Fast Fax's.
    if (claim.certainty() != Claim.Certainty.TENTATIVE) {
      claims.add(claim);
    }
  }

  private Stream<Claim> claimsOn(double centreHz) {
    return claims.stream()
        .filter(
            claim ->
                claim.overlaps(
                    radio.centreHz() + centreHz - FaxMode.SHIFT_HZ,
                    radio.centreHz() + centreHz + FaxMode.SHIFT_HZ));
  }

  @Override
  public Optional<Reception> step() {
    if (chart.isPresent()) {
      return follow(chart.get());
    }
    position += WINDOW_SECONDS / 2;
    recording.moveTo(position - WINDOW_SECONDS / 2);
    ended = !recording.reaches((long) (position * recording.rateHz()));
    search(Math.max(searchedTo, position - WINDOW_SECONDS));
    ended &= chart.isEmpty();
    if (ended) {
      recording.close();
    }
    return Optional.empty();
  }

  private void search(double from) {
    double middle = (from + position) / 2;
    if (claims.stream().anyMatch(claim -> claim.isWholeBand() && claim.holds(middle))) {
      return;
    }
    Block glance =
        recording.read((long) (middle * recording.rateHz()), (int) (0.15 * recording.rateHz()));
    boolean audio = Stereo.isAudio(glance, recording.rateHz());
    double centreHz =
        audio
            ? FaxMode.CENTRE_HZ
            : StrongestBand.in(glance, recording.rateHz(), 1500, 1)
                .map(StrongestBand::centreHz)
                .orElse(Double.NaN);
    if (Double.isNaN(centreHz)
        || radio
            .band()
            .filter(band -> band.isTaken(radio.centreHz() + centreHz, middle))
            .isPresent()
        || claimsOn(centreHz).anyMatch(claim -> claim.holds(middle))) {
      return;
    }
    Block z =
        new BandFilter(
                SampleSource.of(recording.rateHz(), glance),
                centreHz,
                NARROW::lowPass,
                NARROW.width(),
                2400)
            .readAll();
    if (audio && isApt(z, z.length() / 0.15, from)) {
      receiving
          .seen()
          .accept(new Sign("a NOAA satellite's APT picture, which triscan does not decode", true));
    } else if (Video.noise(z) < STEADY) {
      Video window = new Video(recording, from, centreHz, NARROW);
      window.readTo(position);
      if (window.cells.size() > 2 / Video.CELL_SECONDS) {
        Opening.in(window, Selector.at(from, receiving))
            .ifPresent(
                opening ->
                    open(
                        opening,
                        from,
                        audio,
                        Stats.quantile(Stats.values(window.cells, Video.Cell::noise), 0.3)));
      }
    }
  }

  /** APT is a steady carrier whose strength has two lines a second. */
  private boolean isApt(Block glance, double rateHz, double from) {
    Block carrier = glance.slice(0, glance.length() / 8);
    Mixer.rotate(carrier, 0, (FaxMode.CENTRE_HZ - APT_HZ) / rateHz);
    if (Blocks.mean(carrier).power() <= 0.5 * carrier.meanPower() || Video.noise(glance) < 0.02) {
      return false;
    }
    float[] edges =
        Video.edges(
            Blocks.powers(
                new BandFilter(
                        SampleSource.of(
                            recording.rateHz(),
                            recording.read(
                                (long) (from * recording.rateHz()),
                                (int) (4 * recording.rateHz()))),
                        APT_HZ,
                        NARROW::lowPass,
                        NARROW.width(),
                        2400)
                    .readAll()),
            1);
    float[] alike = Fft.autocorrelation(edges);
    int line = edges.length / 8;
    int lag = Floats.argMax(alike, line / 10, 3 * line / 2);
    return Math.abs(lag - line) < 0.005 * line && alike[lag] > 0.3 * alike[0];
  }

  private void open(Opening opening, double from, boolean audio, double noise) {
    boolean tuned =
        audio
            && opening.lowHz() > FaxMode.CENTRE_HZ - 1.4 * FaxMode.SHIFT_HZ
            && opening.highHz() < FaxMode.CENTRE_HZ + 1.4 * FaxMode.SHIFT_HZ;
    double centreHz = tuned ? FaxMode.CENTRE_HZ : (opening.lowHz() + opening.highHz()) / 2;
    double free =
        claimsOn(centreHz)
            .filter(claim -> claim.toSeconds() < position)
            .mapToDouble(Claim::toSeconds)
            .reduce(searchedTo, Math::max);
    chart =
        Optional.of(
            new Following(
                new Video(
                    recording,
                    Math.max(free, from - HEAD_SECONDS),
                    centreHz,
                    noise * WIDE.full() / NARROW.zero() > NOISY ? NARROW : WIDE),
                opening,
                audio ? Double.NaN : centreHz));
    position -= STEP_SECONDS;
  }

  private Optional<Reception> follow(Following open) {
    Video video = open.video();
    position += STEP_SECONDS;
    boolean more = video.readTo(position);
    recording.moveTo(position - WINDOW_SECONDS / 2);
    Extent extent = Extent.of(video, open.opening().lineSeconds() * video.rateHz);
    double taken =
        claimsOn(open.opening().highHz())
            .filter(
                claim ->
                    (extent.start().isEmpty() || claim.fromSeconds() > video.seconds(extent.from()))
                        && claim.toSeconds() > video.seconds(extent.from()) + STEP_SECONDS)
            .mapToDouble(Claim::fromSeconds)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    if (more
        && !extent.closed()
        && Double.isInfinite(taken)
        && position - video.seconds(extent.to()) < GONE_SECONDS
        && position - video.startSeconds < FaxMode.LONGEST_SECONDS + HEAD_SECONDS) {
      return Optional.empty();
    }
    chart = Optional.empty();
    searchedTo = extent.closed() && extent.stop().isEmpty() ? video.seconds(extent.to()) : position;
    FaxMode listed =
        FaxMode.ALL.stream()
            .filter(
                mode -> extent.start().filter(tone -> tone.keyedHz() == mode.startHz()).isPresent())
            .findFirst()
            .or(() -> only)
            .orElse(FaxMode.ALL.get(0));
    if (only.filter(wanted -> wanted.ioc() != listed.ioc()).isPresent()) {
      receiving.seen().accept(Sign.ofOtherMode(listed, only.get()));
      return Optional.empty();
    }
    return new Chart(
            video,
            extent.until((taken - video.startSeconds) * video.rateHz),
            open.opening(),
            listed.ioc(),
            receiving)
        .read()
        .map(found -> Double.isNaN(open.centreHz()) ? found : onTheAir(found));
  }

  /** In IQ the dial lies 1900 Hz from the middle of the tones. */
  private Reception onTheAir(Reception found) {
    double middleHz = radio.centreHz() + found.measured().carrierHz();
    boolean lower = !found.extras().isEmpty();
    radio
        .band()
        .ifPresent(
            band ->
                band.explain(
                    middleHz,
                    0,
                    found.measured().startSeconds(),
                    found.measured().endSeconds() + FaxMode.BLACK_SECONDS));
    return found.with(
        "demodulated as " + (lower ? "LSB" : "USB"),
        found
            .details()
            .fromStation(
                new Details.Station(middleHz + (lower ? 1 : -1) * FaxMode.CENTRE_HZ, middleHz)));
  }
}
