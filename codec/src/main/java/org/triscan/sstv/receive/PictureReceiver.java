package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.radio.View;
import org.triscan.radio.WhistleCanceller;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Extent;
import org.triscan.sstv.receive.track.LineShape;
import org.triscan.sstv.receive.track.SyncPath;

/** Reads the picture of a sighting, if it is one. */
record PictureReceiver(
    AudioChannel channel, List<SstvMode> modes, Optional<Range> range, Receiving receiving) {
  /** Without a VIS, the signal must show this many syncs. */
  private static final int FEWEST_UNANNOUNCED_SYNCS = 12;

  /** The stretch each way from a sighting in which a rhythm is first judged. */
  private static final double GLANCE_SECONDS = 7;

  private static final double PREVIEW_SECONDS = 3;

  /**
   * Where echoes leave the sync tone less than this share of its syncs, or the envelope more than
   * that variance, a picture is under about 20 dB.
   */
  private static final double SMEARED = 0.65;

  private static final double SMEARED_RIPPLE = 0.08;

  /** Each way from a picture's end, to see whether it is one. */
  private static final int LINES_COMPARED = 8;

  /** A clock that is 1 % off must be made up for by 3 ms more of the line explained. */
  private static final double SECONDS_PER_UNLIKELINESS = 0.3;

  /** That stretch for the slowest mode, in a recording that plays slow. */
  static final double LONGEST_GLANCE_SECONDS = 12;

  /**
   * A picture, or another reading of the same syncs that is to be tried in its place, or neither.
   */
  record Outcome(Optional<Reception> reception, Optional<Sighting> instead) {}

  private double longestSeconds(Sighting sighting) {
    SstvMode mode = sighting.mode();
    return mode.lineSeconds()
        * (sighting.isNamed()
            ? mode.lines()
            : Track.alike(mode, modes).stream().mapToInt(SstvMode::lines).max().orElseThrow());
  }

  /**
   * The earliest that the picture can start, in its view. Takes the recording's time before which
   * nothing is left.
   */
  double startSeconds(Sighting sighting, double fromSeconds) {
    return sighting
        .vis()
        .map(vis -> vis.endSeconds() - 1)
        .orElse(
            Math.max(
                fromSeconds * sighting.view().scale() - 0.05,
                sighting.syncSeconds()
                    - (sighting.mode().hasVis() ? 1 : 2) * longestSeconds(sighting)));
  }

  /** The latest that it can end. */
  double endSeconds(Sighting sighting) {
    return sighting
            .vis()
            .map(vis -> vis.endSeconds() + sighting.mode().leadSeconds())
            .orElse(sighting.syncSeconds())
        + longestSeconds(sighting) * 1.002
        + 0.03;
  }

  Outcome receive(Sighting sighting, double fromSeconds) {
    SstvMode mode = sighting.mode();
    double start = startSeconds(sighting, fromSeconds);
    double end = endSeconds(sighting);
    Equalization best =
        Equalization.best(sighting, modes, audio(sighting, start, end), receiving.workers());
    Track track = best.track();
    Optional<SstvMode> shorter =
        sighting.faint() || best.picture().isEmpty() ? Optional.empty() : track.shorter(modes);
    if (shorter.isPresent()) {
      return new Outcome(Optional.empty(), Optional.of(sighting.as(shorter.get())));
    }
    Optional<SstvPicture> found =
        best.picture().filter(picture -> best.vouched() || convinces(track, picture));
    if (found.isPresent() && sighting.vis().isEmpty() && endsInReversedVis(sighting, found.get())) {
      receiving
          .seen()
          .accept(new Sign("a " + track.mode().name() + " picture that is played backwards", true));
      return new Outcome(Optional.empty(), Optional.empty());
    }
    Optional<SstvMode> longer =
        Track.alike(mode, modes).stream().filter(other -> other.lines() > mode.lines()).findFirst();
    if (sighting.isNamed()
        && longer.isPresent()
        && found.filter(picture -> runsOn(sighting, picture)).isPresent()) {
      String warning =
          "the VIS says " + mode.name() + ", but the lines run on as " + longer.get().name() + "'s";
      return new Outcome(
          Optional.empty(),
          Optional.of(
              Sighting.after(
                  sighting.vis().orElseThrow(), longer.get(), sighting.faint(), List.of(warning))));
    }
    return new Outcome(found.map(picture -> reception(track, picture)), Optional.empty());
  }

  private AudioSegment audio(Sighting sighting, double from, double to) {
    return WhistleCanceller.cancel(sighting.view().between(channel, from, to));
  }

  /**
   * Of the modes that a rhythm may be, the one that explains a few seconds best, if any does. That
   * spares a whole picture's work on the others.
   */
  Optional<Sighting> choose(List<Sighting> sightings, double fromSeconds) {
    Optional<Sighting> best = Optional.empty();
    double most = Double.NEGATIVE_INFINITY;
    for (Sighting sighting : sightings) {
      double glance =
          Math.max(GLANCE_SECONDS, FEWEST_UNANNOUNCED_SYNCS * 0.6 * sighting.mode().lineSeconds());
      AudioSegment audio =
          audio(
              sighting,
              Math.max(fromSeconds * sighting.view().scale(), sighting.syncSeconds() - glance),
              sighting.syncSeconds() + glance);
      Optional<LineShape> judge =
          Equalization.plain(sighting, modes, audio).picture().map(SstvPicture::judge);
      // A room spoils the fit, and a steep filter the balance of picture and syncs. Music fails
      // both.
      if (judge.isPresent() && judge.get().hasTones() != (judge.get().fit() == 1)) {
        judge =
            Equalization.best(sighting, modes, audio, receiving.workers())
                .picture()
                .map(SstvPicture::judge);
      }
      judge = judge.filter(LineShape::hasTones);
      double score =
          judge.map(LineShape::explainedSeconds).orElse(Double.NEGATIVE_INFINITY)
              - SECONDS_PER_UNLIKELINESS * sighting.unlikeliness();
      // A mode that explains the most and still fails rules out those that explain less.
      if (score > most) {
        most = score;
        best = judge.filter(found -> found.fit() == 1).map(found -> sighting);
      }
    }
    return best;
  }

  /**
   * A VIS that agrees with the syncs is believed, however the line is laid out. Without one, every
   * part of the line must fit.
   */
  static boolean convinces(Track track, SstvPicture picture) {
    LineShape judge = picture.judge();
    Extent extent = track.extent();
    if (track.sighting().vis().isPresent()) {
      // Music makes a VIS and faint syncs now and then, but not many lines of them that fit. In
      // deep noise nothing fits.
      boolean vouched =
          !track.sighting().faint()
              || ((judge.fit() > 0.6 || judge.isMostlyNoise())
                  && extent.count() >= 3 * FEWEST_UNANNOUNCED_SYNCS);
      boolean named = track.sighting().warnings().isEmpty();
      return vouched
          && (named || judge.fit() > 0.5 || judge.isMostlyNoise())
          && (judge.hasTones() || judge.fit() == 1);
    }
    return judge.hasTones()
        && judge.fit() == 1
        && (track.sighting().faint()
            ? extent.count() >= 3 * FEWEST_UNANNOUNCED_SYNCS
            : extent.present() >= Math.max(FEWEST_UNANNOUNCED_SYNCS, 0.3 * extent.marks().size()));
  }

  /** A room can turn two bits of a VIS, which then names the mode of half the length. */
  private boolean runsOn(Sighting sighting, SstvPicture picture) {
    SstvMode mode = sighting.mode();
    double reach = LINES_COMPARED * mode.lineSeconds();
    double[] offsetsHz = picture.timing().offsetsHz();
    List<SyncPath.Mark> marks =
        SyncPath.find(
            audio(sighting, picture.endSeconds() - reach - 1, picture.endSeconds() + reach + 1),
            mode,
            offsetsHz[offsetsHz.length - 1],
            picture.endSeconds() - reach + mode.start(mode.syncPart()),
            2 * LINES_COMPARED,
            0,
            true);
    double[] clearness = Stats.values(marks, mark -> mark.score() - mark.usual());
    double before = Stats.median(Arrays.copyOf(clearness, LINES_COMPARED));
    return before > SyncPath.PRESENT / 2
        && marks.stream().noneMatch(SyncPath.Mark::jumped)
        && Stats.quantile(Arrays.copyOfRange(clearness, LINES_COMPARED, clearness.length), 0.3)
            > before / 2;
  }

  /** Some modes' lines are the same both ways. */
  private boolean endsInReversedVis(Sighting sighting, SstvPicture picture) {
    double reach = picture.mode().lineSeconds() + 1.5;
    AudioSegment after =
        sighting
            .view()
            .between(channel, picture.endSeconds() - reach, picture.endSeconds() + reach);
    Block reversed = Block.allocate(after.samples().length(), true);
    for (int i = 0; i < reversed.length(); i++) {
      Complex.at(after.samples(), reversed.length() - 1 - i).conjugate().store(reversed, i);
    }
    return VisFinder.clearest(after.with(reversed), Double.MAX_VALUE)
        .flatMap(VisFinder.Found::mode)
        .filter(Track.alike(sighting.mode(), modes)::contains)
        .isPresent();
  }

  /** Takes each time that the recording reaches, and now and then shows the picture so far. */
  DoubleConsumer previewer(Sighting sighting, double fromSeconds) {
    double[] shownTo = {sighting.syncSeconds()};
    return recorded ->
        receiving
            .preview()
            .ifPresent(
                viewer -> {
                  double to = recorded * sighting.view().scale();
                  if (to
                      >= shownTo[0]
                          + Math.max(PREVIEW_SECONDS, sighting.mode().seconds() / 24)
                          - 1) {
                    shownTo[0] = to;
                    Equalization.plain(
                            sighting,
                            modes,
                            audio(sighting, startSeconds(sighting, fromSeconds), to))
                        .picture()
                        .ifPresent(
                            picture ->
                                viewer.accept(picture.picture(false, range, receiving.workers())));
                  }
                });
  }

  /** A room smears the bits of a VIS, and the equalizer mends them. */
  private static boolean isNamedAfterAll(Track track) {
    return !track.sighting().warnings().isEmpty()
        && track
            .sighting()
            .vis()
            .flatMap(
                vis ->
                    VisFinder.clearest(
                        track.audio().between(vis.startSeconds(), vis.endSeconds() + 0.5),
                        vis.endSeconds()))
            .flatMap(VisFinder.Found::mode)
            .filter(track.mode()::equals)
            .isPresent();
  }

  private Reception reception(Track track, SstvPicture found) {
    SstvMode mode = track.mode();
    Extent extent = track.extent();
    Sighting sighting = track.sighting();
    View view = sighting.view();
    List<String> warnings =
        new ArrayList<>(mode.hasVis() && !isNamedAfterAll(track) ? sighting.warnings() : List.of());
    boolean complete = extent.lines()[0] <= 1 && extent.count() >= mode.lines() - 2;
    if (!complete) {
      warnings.add(
          "the picture is cut short: "
              + extent.count() * mode.rowsPerLine()
              + " of "
              + mode.height()
              + " rows came");
    }
    double lastOffsetHz =
        found.timing().offsetsHz()[extent.lines().length - 1]
            + track.drift().map(curve -> curve.at(found.endSeconds())).orElse(0.0);
    String callSign =
        FskId.read((from, to) -> view.between(channel, from, to), found.endSeconds(), lastOffsetHz)
            .orElse("");
    Measurements measured =
        found.measure(
            sighting.vis().map(VisFinder.Found::startSeconds).orElse(found.timing().starts()[0]),
            view,
            track.drift());
    double clearness = Stats.mean(Stats.values(extent.marks(), SyncPath.Mark::score));
    boolean smeared =
        BlindEqualizer.isDistorted(track.audio())
            && !found.judge().isMostlyNoise()
            && (clearness < SMEARED
                || BlindEqualizer.ripple(track.audio().samples(), track.audio().rateHz())
                    > SMEARED_RIPPLE);
    if (smeared) {
      warnings.add("echoes that could not be undone smear the picture");
    }
    double heard = Math.min(1, clearness / (2 * SyncPath.PRESENT));
    double confidence =
        found.judge().fit()
            * (sighting.vis().isPresent() ? 0.5 + 0.5 * heard : 0.9 * heard)
            * (smeared ? 0.5 : 1);
    return new Reception(
        mode,
        found.picture(receiving.denoise(), range, receiving.workers()),
        Header.EMPTY.withSize(mode.width(), mode.height()).with(Field.CALL_SIGN, callSign),
        complete,
        found.dropouts(view),
        measured,
        warnings,
        view.mirrored() ? List.of("from the other sideband") : List.of(),
        Details.NONE.withConfidence(confidence));
  }
}
