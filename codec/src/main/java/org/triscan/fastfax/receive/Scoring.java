package org.triscan.fastfax.receive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.Clipping;
import org.triscan.fastfax.receive.path.FixedParts;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.fastfax.receive.path.SyncMarks;
import org.triscan.fastfax.receive.read.Readout;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.receive.CodeLength;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;

/** The evidence for a fit of a timing, as docs/receivers.md gives it. */
record Scoring(Lock lock, LineTiming timing, FastFaxOptions options, Workers workers) {
  /** The priors. Neither alone makes a picture. */
  private static final double START_TONE_NATS = 10;

  private static final double HEADER_NATS = 15;

  /** For lines that lie within a start tone. Its steady pilot can pass for their syncs. */
  private static final double IN_TONE_NATS = -100;

  /** Deep fades still leave this share of the syncs to be found. */
  private static final double SURELY_TRACKED = 0.7;

  /**
   * With neither, the clock, the geometry and each line's time were searched for, in whatever had a
   * carrier and pulses. A voice has both.
   */
  private static final double SEARCH_NATS = 60;

  private static final double SEARCH_LINE_NATS = 0.5;

  /**
   * In its place, where no whole field has come. The beats of sequenced music are all the same, so
   * what one fits by chance, all do; but they form no fields.
   */
  private static final double FRAGMENT_LINE_NATS = 2;

  /**
   * Noise moves a sync by up to this many cycles from the line through its neighbours. A voice's
   * pulses wander further.
   */
  private static final double JITTER_CYCLES = 0.15;

  /** For each row. Its solver smooths any picture, which shortens the code and loses detail. */
  private static final double SMOOTHING_NATS = 1.5;

  /** For each row that is filled in. Such rows are smooth, but predict nothing of the true ones. */
  private static final double LOST_ROW_NATS = 40;

  /** The share of the noise that the denoiser leaves. It removes no distortion. */
  private static final double NOISE_LEFT = 0.25;

  /** The bars of a good picture are right to about this mean square, or 30 dB. */
  private static final double BARS_TOLERANCE = 1e-3;

  Fitted<Fit> scored(Fit fit) {
    PathFit path = fit.path();
    FixedParts parts = path.fixedParts();
    double spannedLines =
        (timing.last().slot().cycle() - timing.first().slot().cycle())
            / (double) timing.format().lineCycles();
    // An equalizer reads every line of its span, but only those whose syncs were found are
    // evidence.
    double tracked =
        path.equalized().isPresent()
            ? Math.min(1, timing.lines().size() / (SURELY_TRACKED * spannedLines))
            : 1;
    // A clipper or a gain that is fitted to I hides a second station there. A true one also mends
    // the fixed parts, and otherwise gets no credit for its picture.
    PathFit pictured =
        fit.unrepaired()
            .map(Fit::path)
            .filter(
                plain -> !fit.faults().isEmpty() && plain.fixedParts().forNats() > parts.forNats())
            .orElse(path);
    double[] pictureNats = {Double.NaN};
    Evidence evidence =
        new Evidence(
            parts.forNats() * tracked,
            (lock.exactPilot() ? followsStartTone() ? START_TONE_NATS : IN_TONE_NATS : 0)
                + (fit.header().sent() ? HEADER_NATS : 0),
            parts.againstNats()
                + fit.chargeNats()
                + (isAnnounced(fit.header())
                    ? 0
                    : SEARCH_NATS
                        + (timing.heightKnown() ? SEARCH_LINE_NATS : FRAGMENT_LINE_NATS)
                            * spannedLines),
            () ->
                pictureNats[0] =
                    Double.isNaN(pictureNats[0]) ? pictureNats(pictured) : pictureNats[0]);
    return new Fitted<>(
        fit,
        evidence,
        path.equalized()
            .map(found -> found.isSettled() && path.format().sideband() == Sideband.DSB)
            .orElseGet(
                () ->
                    !showsEchoes(path)
                        && path.tonePower() == 0
                        && !Clipping.shows(path.envelope())));
  }

  /**
   * The code length of the rows that came, less charges for those that did not, and for distortion.
   * A filter that blurs the picture shortens its code, but shows in the syncs, and one that lowers
   * its contrast shows in the bars.
   */
  private double pictureNats(PathFit path) {
    Readout read = Readout.of(path, options, false, workers);
    int came = (int) Arrays.stream(read.rowNoise(path.format())).filter(Double::isFinite).count();
    double noise =
        NOISE_LEFT * Math.max(0, path.syncError().power() - path.distortion())
            + FixedParts.TOLERANCE;

    return CodeLength.evidence(path.format().height(), () -> read.picture().planes()).getAsDouble()
        - (path.equalized().isPresent() ? SMOOTHING_NATS * came : 0)
        - LOST_ROW_NATS * (path.format().height() - came)
        - FixedParts.NATS_PER_LINE
            * came
            * (StrictMath.log1p(path.distortion() / noise)
                + StrictMath.log1p(read.bars().misfit() / BARS_TOLERANCE));
  }

  boolean isAnnounced(HeaderReader.Result read) {
    return followsStartTone() || read.sent();
  }

  /**
   * Whether anything but a rhythm speaks for the format: a preamble, a whole field, or the fixed
   * parts as they came. An equalizer can make syncs of any rhythm, and is slow to.
   */
  boolean showsFormat(Fit flat) {
    return isAnnounced(flat.header())
        || timing.heightKnown()
        || flat.path().fixedParts().forNats() > FRAGMENT_LINE_NATS * timing.lines().size();
  }

  private boolean followsStartTone() {
    return lock.exactPilot() && timing.first().seconds() > lock.inTone(0.3);
  }

  /**
   * The charge for syncs that are off an even rhythm, by a Cauchy law on the second differences of
   * their times.
   */
  double jitterNats(List<SyncMarks.Mark> marks) {
    double[] cycles =
        marks.stream()
            .filter(mark -> mark.cycle() == mark.slot().cycle())
            .mapToDouble(mark -> mark.sync().seconds() * timing.pilotHz() - mark.cycle())
            .toArray();
    return IntStream.range(2, cycles.length)
        .mapToDouble(
            i ->
                StrictMath.log1p(
                    Stats.square(
                        Math.min(1, Math.abs(cycles[i] - 2 * cycles[i - 1] + cycles[i - 2]))
                            / JITTER_CYCLES)))
        .sum();
  }

  /** Echoes leave a pattern in the syncs, or hide many of them from a flat path. */
  boolean showsEchoes(PathFit flat) {
    return flat.syncError().patterned()
        || flat.syncError().power() > 1.5
        || flat.placement().rows() <= 0.8 * timing.rows();
  }
}
