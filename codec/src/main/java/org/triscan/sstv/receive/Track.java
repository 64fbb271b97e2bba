package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.View;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Extent;
import org.triscan.sstv.receive.track.LineShape;
import org.triscan.sstv.receive.track.Pauses;
import org.triscan.sstv.receive.track.ScanEdges;
import org.triscan.sstv.receive.track.SyncPath;
import org.triscan.sstv.receive.track.Timing;
import org.triscan.sstv.receive.track.TuningPath;

/**
 * A picture's lines, found in its audio once the whistles, the drift and the path have been taken
 * out of that.
 *
 * @param mode the mode as the table has it
 * @param drift what was taken out of the tuning
 */
record Track(
    Sighting sighting, SstvMode mode, AudioSegment audio, Extent extent, Optional<Curve> drift) {
  private static final int FEWEST_SYNCS = 5;

  private static final int FEWEST_FAINT_LINES = 12;

  /** How far from its time a sync may lie without having jumped. */
  private static final double IN_RHYTHM_SECONDS = 0.0025;

  /** What a sync must gain in score to be believed this far from the tuning, or further. */
  private static final double RETUNING_COST = 0.2;

  private static final double FAR_HZ = 500;

  /** A sync this far from the tuning scores next to nothing. */
  private static final double OTHER_PITCH_HZ = 150;

  /** So many missing syncs in a row are more than noise. */
  private static final int LOST_AFTER_LINES = 5;

  /** In deep noise the sync tone's band holds half as much power elsewhere in the line. */
  private static final double AS_STRONG = 0.75;

  /** Under this score, a sync's echoes may be as strong as itself. */
  private static final double CLEAR = 0.7;

  /** How far a VIS is looked for around a missing sync. */
  private static final double VIS_REACH_SECONDS = 2;

  /** Follows a sighting through audio of its view. */
  static Track of(Sighting sighting, List<SstvMode> modes, AudioSegment audio) {
    return follow(sighting, modes, audio, Optional.empty());
  }

  double strength() {
    return extent.marks().stream().mapToDouble(SyncPath.Mark::score).sum();
  }

  /**
   * Whether the other track has syncs all along at another pitch. No filter can move a pitch, but a
   * blind one can fill the syncs' place with a tone of its own.
   */
  boolean contradictsTuningOf(Track other) {
    return other.extent.present() > 0.7 * extent.count()
        && Math.abs(usualDriftHz() - other.usualDriftHz()) > OTHER_PITCH_HZ;
  }

  private double usualDriftHz() {
    return drift
        .map(curve -> Stats.median(extent.marks(), mark -> curve.at(mark.seconds())))
        .orElse(0.0);
  }

  private static Track follow(
      Sighting sighting, List<SstvMode> modes, AudioSegment heard, Optional<Curve> drift) {
    SstvMode mode = sighting.mode();
    AudioSegment audio = drift.map(heard::retuned).orElse(heard);
    int before =
        sighting.vis().isPresent()
            ? 0
            : (int)
                Math.max(0, (sighting.syncSeconds() - audio.startSeconds()) / mode.lineSeconds());
    int after =
        (int)
                Math.floor(
                    (audio.endSeconds() - sighting.syncSeconds() - mode.syncSeconds())
                        / mode.lineSeconds())
            + 1;
    int count = before + (sighting.isNamed() ? Math.min(after, mode.lines()) : after);
    if (after < 1) {
      return new Track(sighting, mode, audio, new Extent(List.of(), new int[0]), drift);
    }
    List<SyncPath.Mark> path =
        SyncPath.find(
            audio,
            mode,
            sighting.offsetHz(),
            sighting.syncSeconds() - before * mode.lineSeconds(),
            count,
            before,
            sighting.faint());

    SstvMode exact = sighting.isNamed() ? mode : byLength(mode, modes, path, before);
    Extent extent =
        sighting.vis().isPresent()
            ? Extent.fromStart(path, exact)
            : mode.hasVis()
                ? Extent.around(path, before, exact)
                : Extent.firstFrame(path, before, audio, mode, sighting.offsetHz());
    Optional<Double> restart = nextVisSeconds(heard, extent, mode);
    Extent own =
        restart.map(seconds -> extent.before(seconds - mode.lineSeconds() / 2)).orElse(extent);
    Track track =
        new Track(
            sighting, exact, audio, own.inColourOrder(audio, mode, sighting.offsetHz()), drift);
    if (drift.isPresent() || sighting.faint()) {
      return track;
    }
    // A retuning could make syncs of the next picture's tones, and so hide the break.
    AudioSegment untilRestart =
        restart.map(seconds -> heard.between(heard.startSeconds(), seconds)).orElse(heard);
    return Stream.of(inRhythm(path, before, mode, true), inRhythm(path, before, mode, false))
        .distinct()
        .flatMap(marks -> TuningPath.find(audio, mode, sighting.offsetHz(), marks, before).stream())
        .map(curve -> follow(sighting, modes, untilRestart, Optional.of(curve)))
        .filter(
            retuned ->
                !Pauses.hideRetuning(retuned.extent.marks(), mode, retuned.drift.orElseThrow()))
        .reduce(
            track, (best, retuned) -> retuned.steadiness() > best.steadiness() ? retuned : best);
  }

  /**
   * Mistuned, a part of the picture can be as strong as a sync. So a mark counts as far as it
   * stands out of its line, less for a jump or for being tuned far away.
   */
  private double steadiness() {
    return strength()
        - extent.marks().stream()
            .mapToDouble(
                mark ->
                    mark.usual()
                        + (mark.jumped() ? 2 : 0)
                        + RETUNING_COST
                            * Math.min(
                                1,
                                Math.abs(drift.map(curve -> curve.at(mark.seconds())).orElse(0.0))
                                    / FAR_HZ))
            .sum();
  }

  /**
   * Where the tuning has moved, the path finds no syncs and wanders. So there the syncs are taken
   * to go on as they did. A clear mark after that may be a sync again, or the picture; {@code
   * mayReturn} believes it.
   */
  private static List<SyncPath.Mark> inRhythm(
      List<SyncPath.Mark> path, int known, SstvMode mode, boolean mayReturn) {
    List<SyncPath.Mark> out = new ArrayList<>(path);
    for (int direction : new int[] {-1, 1}) {
      int missed = 0;
      double step = direction * mode.lineSeconds();
      for (int i = known + direction; i >= 0 && i < out.size(); i += direction) {
        int lines = Math.abs(i - known);
        double due = out.get(i - direction).seconds() + step;
        boolean lost =
            missed >= LOST_AFTER_LINES || Math.abs(out.get(i).seconds() - due) > IN_RHYTHM_SECONDS;
        if (out.get(i).score() < 2 * SyncPath.PRESENT || (lost && !mayReturn)) {
          out.set(i, new SyncPath.Mark(due, 0, 0, false));
          missed++;
        } else {
          missed = 0;
          step =
              mayReturn || lines < 4 * LOST_AFTER_LINES
                  ? step
                  : (out.get(i).seconds() - out.get(known).seconds()) / lines;
        }
      }
    }
    return out;
  }

  /** Some modes keep the same rhythm, and differ only in when they stop. */
  static List<SstvMode> alike(SstvMode mode, List<SstvMode> modes) {
    return modes.stream()
        .filter(other -> Math.abs(other.lineSeconds() - mode.lineSeconds()) < 1e-6)
        .toList();
  }

  private static SstvMode byLength(
      SstvMode mode, List<SstvMode> modes, List<SyncPath.Mark> path, int known) {
    List<SstvMode> alike = alike(mode, modes);
    int lines = Extent.runLength(path, known, mode);
    return alike.stream()
        .filter(other -> Extent.fills(path, known, other))
        .findFirst()
        .orElse(
            lines > mode.lines()
                ? Collections.max(alike, Comparator.comparingInt(SstvMode::lines))
                : mode);
  }

  /**
   * A picture that is broken off and begun again would otherwise run on into the new one. A VIS
   * takes the place of some syncs. It is looked for before any retuning, which would follow its
   * tones.
   */
  private static Optional<Double> nextVisSeconds(AudioSegment audio, Extent extent, SstvMode mode) {
    List<SyncPath.Mark> marks = extent.marks();
    double checkedTo = 0;
    for (int i = 2; i < marks.size(); i++) {
      double seconds = marks.get(i).seconds();
      if ((marks.get(i).jumped() || marks.get(i).score() < SyncPath.PRESENT)
          && seconds + VisFinder.LONGEST_SECONDS > checkedTo) {
        checkedTo = seconds + VIS_REACH_SECONDS;
        Optional<VisFinder.Found> vis =
            VisFinder.clearest(
                audio.between(
                    Math.max(
                        marks.get(1).seconds(), seconds - VIS_REACH_SECONDS - mode.lineSeconds()),
                    checkedTo + 1),
                checkedTo);
        if (vis.isPresent()
            && vis.get().view().equals(View.PLAIN)
            && vis.get().mode().isPresent()
            && vis.get().isClear()) {
          return Optional.of(vis.get().startSeconds());
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The lines placed exactly, in the layout that they were sent in; nothing if there are too few.
   */
  Optional<SstvPicture> picture(boolean equalized) {
    if (sighting.faint() ? extent.count() < FEWEST_FAINT_LINES : extent.present() < FEWEST_SYNCS) {
      return Optional.empty();
    }
    Timing timing = Timing.fit(audio, mode, extent, sighting.offsetHz());
    SstvMode layout =
        SstvModes.layouts(mode).size() > 1 ? new LineShape(audio, mode, timing).layout() : mode;
    if (!layout.equals(mode)) {
      timing =
          Timing.fit(
              audio,
              layout,
              extent.shifted(mode.syncSeconds() - layout.syncSeconds()),
              sighting.offsetHz());
    }
    if (sighting.vis().isPresent()) {
      timing = timing.calibrated(VisFinder.leaderOffsetHz(audio, sighting.vis().get()));
    }
    return Optional.of(
        new SstvPicture(audio, layout, equalized ? byEdges(layout, timing) : timing));
  }

  /** A separator's two edges can pass for each other, so the move must not spoil the line's fit. */
  private Timing byEdges(SstvMode layout, Timing bySyncs) {
    Timing moved = ScanEdges.aligned(audio, layout, bySyncs);
    return new LineShape(audio, layout, moved).fit() >= new LineShape(audio, layout, bySyncs).fit()
        ? moved
        : bySyncs;
  }

  /**
   * The mode of a shorter line, if its syncs come between this one's and are as strong. A room can
   * make a VIS, or every second line, name a multiple of the true line.
   */
  Optional<SstvMode> shorter(List<SstvMode> modes) {
    boolean mayOverrule = !sighting.isNamed() || strength() > CLEAR * extent.marks().size();
    return modes.stream()
        .filter(other -> mayOverrule && other.hasVis() && hasSyncsOf(other))
        .min(Comparator.comparingDouble(SstvMode::lineSeconds));
  }

  private boolean hasSyncsOf(SstvMode other) {
    long parts = Math.round(mode.lineSeconds() / other.lineSeconds());
    if (parts < 2
        || Math.abs(parts * other.lineSeconds() - mode.lineSeconds()) > IN_RHYTHM_SECONDS) {
      return false;
    }
    LongToDoubleFunction power =
        part ->
            Stats.median(
                extent.marks(),
                mark ->
                    audio.tonePower(
                        mark.seconds() + part * mode.lineSeconds() / parts,
                        Math.min(mode.syncSeconds(), other.syncSeconds()),
                        SstvMode.SYNC_HZ + sighting.offsetHz()));
    double own = power.applyAsDouble(0);
    return LongStream.range(1, parts).allMatch(part -> power.applyAsDouble(part) > AS_STRONG * own);
  }
}
