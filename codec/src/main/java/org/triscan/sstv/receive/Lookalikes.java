package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.receive.Candidate;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.track.SyncEvidence;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * Other things that have lines. Each is weighed on the same syncs as a picture that has no VIS or
 * an odd clock, so that it wins against a false one.
 */
final class Lookalikes {
  private static final List<Integer> FAX_LINES_PER_MINUTE = List.of(120, 60, 90, 240);

  /**
   * A fax's pulses are black or white. For each line whose pulse is neither, at the usual
   * mistunings.
   */
  private static final double OFF_PITCH_NATS = 2;

  private static final double MISTUNING_HZ = 170;

  /** A pulse this near the pitch that its clock gives a sync is seldom there by chance. */
  private static final double IN_TUNE_HZ = 45;

  /** For each pulse in a fax's line, whose place is free. */
  private static final double PULSE_NATS = 3;

  private static final double FAX_NATS = 12;
  private static final int FOLDED_LINES = 32;

  private static final double REVERSED_VIS_NATS = 20;

  /**
   * An upright edge in a picture that has no syncs pulses once a line too. It wins unless a mode
   * fits the rest of the line, and its clock, with less misfit than this.
   */
  private static final double EDGE_MISFIT = 0.3;

  private Lookalikes() {}

  /** Takes whether the pitch is as it was sent, and not where a frequency control has put it. */
  static List<Candidate<Optional<Sign>>> faxes(SstvFit fit, boolean truePitch) {
    List<Candidate<Optional<Sign>>> all = new ArrayList<>();
    for (int perMinute : FAX_LINES_PER_MINUTE) {
      Sign sign = new Sign(perMinute + " lines a minute, like weather fax", false);
      all.add(
          new Candidate<>(
              "weather fax",
              perMinute + " lines a minute",
              () ->
                  Optional.of(
                      new Fitted<>(
                          Optional.of(sign), asFax(fit, 60.0 / perMinute, truePitch), false))));
    }
    return all;
  }

  /** Takes the fit as it was scored. */
  static List<Candidate<Optional<Sign>>> of(Fitted<SstvFit> picture, boolean truePitch) {
    SstvFit fit = picture.model();
    List<Candidate<Optional<Sign>>> all = new ArrayList<>(faxes(fit, truePitch));
    Sign teleprinter =
        new Sign("two tones keyed in a steady pattern, like an idle teleprinter", false);
    all.add(
        new Candidate<>(
            "a teleprinter",
            "",
            () ->
                Optional.of(
                    new Fitted<>(
                        Optional.of(teleprinter),
                        new Evidence(recurring(fit, otherPulseSeconds(fit)), 0, FAX_NATS),
                        false))));
    Sign edge =
        new Sign(
            Text.number(60 * fit.proposal().view().scale() / fit.mode().lineSeconds(), 0)
                + " lines a minute, which fit no mode",
            false);
    double syncNats = picture.evidence().fixedNats();
    all.add(
        new Candidate<>(
            "lines without syncs",
            "",
            () ->
                Optional.of(
                        new Fitted<>(
                            Optional.of(edge),
                            new Evidence(syncNats, 0, 2 * FAX_NATS + EDGE_MISFIT * syncNats),
                            false))
                    .filter(
                        unused ->
                            Math.abs(pulseFromCentreHz(fit))
                                < SstvMode.SPAN_HZ / 2 + MISTUNING_HZ / 2)));
    Sign backwards = new Sign("a " + fit.mode().name() + " picture that is played backwards", true);
    all.add(
        new Candidate<>(
            fit.mode().name() + " backwards",
            "",
            () ->
                endsInReversedVis(fit)
                    ? Optional.of(
                        new Fitted<>(
                            Optional.of(backwards),
                            picture.evidence().charged(-REVERSED_VIS_NATS),
                            false))
                    : Optional.empty()));
    return all;
  }

  /**
   * A fax has no syncs, but each line is much like the one before. So it explains a pulse that
   * recurs one fax line away.
   */
  private static Evidence asFax(SstvFit fit, double lineSeconds, boolean truePitch) {
    double apart = lineSeconds * fit.proposal().view().scale();
    // Some modes' syncs recur at a fax's rate, by design or by a wrong clock, and then only their
    // pitch tells.
    boolean offPitch =
        (fit.proposal().hasUsualClock()
                || (truePitch && Math.abs(fit.proposal().offsetHz()) < IN_TUNE_HZ))
            && Math.abs(Math.abs(pulseFromCentreHz(fit)) - SstvMode.SPAN_HZ / 2) > MISTUNING_HZ;
    return new Evidence(
        recurring(fit, apart),
        0,
        FAX_NATS
            + PULSE_NATS * apart / fit.mode().lineSeconds()
            + (offPitch ? OFF_PITCH_NATS * fit.track().extent().marks().size() : 0));
  }

  /** The evidence that each supposed sync has a twin so far away. */
  private static double recurring(SstvFit fit, double apartSeconds) {
    List<SyncPath.Mark> marks = fit.track().extent().marks();
    double expected = Stats.mean(Stats.values(marks, SyncPath.Mark::score));
    double nats = 0;
    for (SyncPath.Mark mark : marks) {
      double seconds =
          mark.seconds()
              + (mark.seconds() - apartSeconds < marks.get(0).seconds()
                  ? apartSeconds
                  : -apartSeconds);
      nats +=
          Math.max(
              -1,
              SyncEvidence.nats(
                  Math.min(mark.score(), scores(fit, seconds, 1)[0]),
                  expected,
                  mark.usual(),
                  fit.lines().layout()));
    }
    return nats;
  }

  private static float[] scores(SstvFit fit, double fromSeconds, int milliseconds) {
    return SyncPath.scores(
        fit.track().audio(),
        fit.lines().layout(),
        fit.proposal().offsetHz(),
        fromSeconds,
        0.001,
        milliseconds);
  }

  /**
   * How long before each sync its tone is strongest elsewhere in the line. A picture never has that
   * tone, and a teleprinter has it in every space.
   */
  private static double otherPulseSeconds(SstvFit fit) {
    double margin = 2 * fit.lines().layout().syncSeconds();
    double lineSeconds = fit.mode().lineSeconds();
    float[] sum = new float[(int) ((lineSeconds - 2 * margin) / 0.001)];
    fit.track().extent().marks().stream()
        .limit(FOLDED_LINES)
        .forEach(
            mark ->
                Floats.addScaled(
                    sum, scores(fit, mark.seconds() + margin, sum.length), 1, sum.length));
    return lineSeconds - margin - 0.001 * Floats.argMax(sum, 0, sum.length);
  }

  /** Where the supposed syncs lie in the recording, from the middle of a picture's tones. */
  private static double pulseFromCentreHz(SstvFit fit) {
    return fit.proposal().view().recordedHz(SstvMode.SYNC_HZ + fit.proposal().offsetHz())
        - SstvMode.CENTRE_HZ;
  }

  /** Some modes' lines are the same both ways. */
  private static boolean endsInReversedVis(SstvFit fit) {
    double reach = fit.mode().lineSeconds() + 1.5;
    AudioSegment after =
        fit.heard().between(fit.picture().endSeconds() - reach, fit.picture().endSeconds() + reach);
    Block reversed = Block.allocate(after.samples().length(), true);
    for (int i = 0; i < reversed.length(); i++) {
      Complex.at(after.samples(), reversed.length() - 1 - i).conjugate().store(reversed, i);
    }
    return VisFinder.clearest(after.with(reversed), Double.MAX_VALUE)
        .flatMap(VisFinder.Found::mode)
        .filter(fit.alike()::contains)
        .isPresent();
  }

  /** What to tell of a rhythm that gave no picture. */
  static Sign describe(RhythmFinder.Found rhythm) {
    double perMinute = 60 / rhythm.periodSeconds();
    boolean fax =
        FAX_LINES_PER_MINUTE.stream().anyMatch(usual -> Math.abs(perMinute / usual - 1) < 0.003);
    return new Sign(
        Text.number(perMinute, 0)
            + " lines a minute, "
            + (fax ? "like weather fax" : "which fit no mode"),
        false);
  }
}
