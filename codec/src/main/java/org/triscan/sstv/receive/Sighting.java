package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.triscan.radio.View;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.LineClock;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * A picture that seems to be there. Times and tuning are the view's.
 *
 * @param syncSeconds where one of its syncs starts: the first, if its VIS was heard
 * @param faint whether single syncs are lost in noise
 */
record Sighting(
    SstvMode mode,
    View view,
    double offsetHz,
    double syncSeconds,
    Optional<VisFinder.Found> vis,
    boolean faint,
    List<String> warnings) {
  /** An error of the clock that is as unlikely as a wrong sample rate. */
  private static final double AS_UNLIKELY = 0.006;

  /** How near a wrong sample rate's own ratio the clock must be. */
  private static final double WRONG_RATE_ERROR = 0.002;

  static Sighting after(VisFinder.Found vis, SstvMode mode, boolean faint, List<String> warnings) {
    return new Sighting(
        mode,
        vis.view(),
        vis.offsetHz(),
        vis.endSeconds() + mode.leadSeconds() + mode.start(mode.syncPart()),
        Optional.of(vis),
        faint,
        warnings);
  }

  /** The modes that may have a rhythm, the likeliest first. */
  static List<Sighting> of(RhythmFinder.Found rhythm, List<SstvMode> modes, List<String> warnings) {
    List<Sighting> all = new ArrayList<>();
    for (SstvMode mode : modes) {
      View view = new View(mode.lineSeconds() / rhythm.periodSeconds(), !rhythm.isLowest());
      if (unlikeliness(view) < LineClock.MOST_ERROR) {
        all.add(
            new Sighting(
                mode,
                view,
                view.hz(rhythm.hz()) - SstvMode.SYNC_HZ,
                rhythm.middleSeconds() * view.scale() - mode.syncSeconds() / 2,
                Optional.empty(),
                rhythm.score() < SyncPath.PRESENT,
                warnings));
      }
    }
    // Modes that differ only in their number of lines are told apart later.
    all.removeIf(
        later ->
            Track.alike(later.mode(), modes).stream()
                .takeWhile(other -> !other.equals(later.mode()))
                .anyMatch(other -> other.line().equals(later.mode().line())));
    all.sort(Comparator.comparingDouble(Sighting::unlikeliness));
    return all;
  }

  /** The same syncs, taken for another mode's. */
  Sighting as(SstvMode other) {
    return vis.map(
            heard ->
                after(
                    heard,
                    other,
                    faint,
                    heard.mode().filter(other::equals).isPresent()
                        ? List.of()
                        : List.of("the VIS does not fit, so the mode is told from the syncs")))
        .orElse(new Sighting(other, view, offsetHz, syncSeconds, vis, faint, warnings));
  }

  /** Whether a VIS was heard that names its mode. One that does not still says where it starts. */
  boolean isNamed() {
    return vis.flatMap(VisFinder.Found::mode).filter(mode::equals).isPresent();
  }

  double unlikeliness() {
    return unlikeliness(view);
  }

  private static double unlikeliness(View view) {
    return View.USUAL_SCALES.stream()
        .mapToDouble(
            usual -> {
              double error = Math.abs(view.scale() / usual - 1);
              return usual == 1 ? error : error < WRONG_RATE_ERROR ? AS_UNLIKELY + error : 1;
            })
        .min()
        .orElseThrow();
  }
}
