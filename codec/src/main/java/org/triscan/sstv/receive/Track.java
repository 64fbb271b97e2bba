package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Curve;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.View;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.sync.Extent;
import org.triscan.sstv.receive.sync.ScanEdges;
import org.triscan.sstv.receive.sync.SyncPath;
import org.triscan.sstv.receive.sync.Timing;
import org.triscan.sstv.receive.sync.TuningPath;
import org.triscan.sstv.receive.sync.VisFinder;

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

  /** How far a VIS is looked for around a missing sync. */
  private static final double VIS_REACH_SECONDS = 2;

  /** Follows a sighting through audio of its view. */
  static Track of(Sighting sighting, List<SstvMode> modes, AudioSegment audio) {
    return follow(sighting, modes, audio, Optional.empty());
  }

  double strength() {
    return extent.marks().stream().mapToDouble(SyncPath.Mark::score).sum();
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
    int count = before + (sighting.vis().isPresent() ? Math.min(after, mode.lines()) : after);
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
    Optional<Curve> moved =
        drift.isPresent() || sighting.faint()
            ? Optional.empty()
            : TuningPath.find(
                audio, mode, sighting.offsetHz(), inRhythm(path, before, mode), before);
    SstvMode exact =
        sighting.vis().isPresent() ? mode : byLength(mode, modes, Extent.runLength(path, before));
    Extent extent =
        sighting.vis().isPresent()
            ? Extent.fromStart(path, mode)
            : mode.hasVis()
                ? Extent.around(path, before, exact)
                : Extent.firstFrame(path, before, audio, mode, sighting.offsetHz());
    Track track =
        new Track(
            sighting,
            exact,
            audio,
            untilNextVis(audio, extent, mode).inColourOrder(audio, mode, sighting.offsetHz()),
            drift);
    return moved
        .map(curve -> follow(sighting, modes, heard, moved))
        .filter(retuned -> retuned.strength() > track.strength())
        .orElse(track);
  }

  /**
   * Where the tuning has moved, the path finds no syncs and wanders. So there the syncs are taken
   * to go on as they did.
   */
  private static List<SyncPath.Mark> inRhythm(List<SyncPath.Mark> path, int known, SstvMode mode) {
    List<SyncPath.Mark> out = new ArrayList<>(path);
    for (int direction : new int[] {-1, 1}) {
      for (int i = known + direction; i >= 0 && i < out.size(); i += direction) {
        double due = out.get(i - direction).seconds() + direction * mode.lineSeconds();
        if (out.get(i).score() < 2 * SyncPath.PRESENT) {
          out.set(i, new SyncPath.Mark(due, 0, 0, false));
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

  private static SstvMode byLength(SstvMode mode, List<SstvMode> modes, int lines) {
    List<SstvMode> alike = alike(mode, modes);
    return alike.stream()
        .filter(other -> Math.abs(other.lines() - lines) <= 2)
        .findFirst()
        .orElse(
            lines > mode.lines()
                ? Collections.max(alike, Comparator.comparingInt(SstvMode::lines))
                : mode);
  }

  /**
   * A picture that is broken off and begun again would otherwise run on into the new one. A VIS
   * takes the place of some syncs.
   */
  private static Extent untilNextVis(AudioSegment audio, Extent extent, SstvMode mode) {
    List<SyncPath.Mark> marks = extent.marks();
    double checkedTo = 0;
    for (int i = 2; i < marks.size(); i++) {
      double seconds = marks.get(i).seconds();
      if ((marks.get(i).jumped() || marks.get(i).score() < SyncPath.PRESENT)
          && seconds > checkedTo) {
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
          return extent.before(vis.get().startSeconds() - mode.lineSeconds() / 2);
        }
      }
    }
    return extent;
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
        SstvModes.layouts(mode).size() > 1 ? new Judge(audio, mode, timing).layout() : mode;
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
        new SstvPicture(
            audio, layout, equalized ? ScanEdges.aligned(audio, layout, timing) : timing));
  }
}
