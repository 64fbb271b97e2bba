package org.triscan.tv.receive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.signal.Warning;
import org.triscan.tv.TvMode;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.path.Ghosts;
import org.triscan.tv.receive.read.FrameDecoder;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * Gives a station's pictures their expected quality, and warns of what lowers it. The factors are
 * fitted to photographs.
 *
 * @param narrow whether the capture is too narrow to hold colour
 * @param chromaGain the noise of the colour differences beside that of luma
 */
record TvVerdict(
    Station station,
    Set<Repair> repairs,
    boolean mayCancelGhosts,
    boolean narrow,
    double chromaGain) {
  /** The squared error of a photograph that has lost its colour. */
  private static final double COLOUR_ERROR = 0.012;

  /** The share of a picture's detail that a standard's own bandwidth loses. */
  private static final double BAND_LOSS = 0.018;

  /** What the video filter of a broadcast channel adds to that. */
  private static final double CHANNEL_LOSS = 0.035;

  /** The width of the colour differences' noise, weighted by their share in RGB. */
  private static final double CHROMA_HZ = 1e6;

  /** The share of the distortion in the syncs that shows in the picture. */
  private static final double SHOWN = 0.5;

  /**
   * The same for ghosts. Syncs show only those of their own edges, and the picture those of its
   * whole brightness.
   */
  private static final double GHOSTS_SHOWN = 8;

  private static final Warning GHOSTS_LEFT =
      new Warning(
          Warning.Code.ECHOES,
          "the ghosts could be cancelled only in part; turning the aerial may weaken them");

  /** The share of the detail that a tape loses, as it spoils the luma near the subcarrier. */
  private static final double TAPE_LOSS = 0.45;

  /** A nearer ghost overlaps its own sync, and is partly taken out as a change of level. */
  private static final double APART_MICROSECONDS = 3;

  /**
   * How a picture's rows came.
   *
   * @param frames how many frames are averaged in each row; 0 where none came
   * @param combed the share of the picture that the frame comb separated
   * @param density the variance of a frame's noise for each hertz of video
   * @param jitterSeconds as in {@link LockedFrame}
   */
  record Rows(int[] frames, double combed, double density, double jitterSeconds, boolean denoised) {
    static Rows of(FrameDecoder.Decoded one, double density) {
      float[] weights = one.weights();
      return new Rows(
          IntStream.range(0, weights.length).map(y -> weights[y] > 0 ? 1 : 0).toArray(),
          Floats.mean(weights, 0, weights.length),
          density,
          one.frame().locked().jitterSeconds(),
          false);
    }
  }

  Reception judge(Reception got, Rows rows, List<Warning> own) {
    double noise = rows.density() * (station.mode().videoHz() + CHROMA_HZ * chromaGain);
    double[] rowNoise =
        Arrays.stream(rows.frames())
            .mapToDouble(count -> count == 0 ? Double.POSITIVE_INFINITY : noise / count)
            .toArray();
    Optional<Ghosts.Ghost> ghost = station.residue().ghost();
    boolean ghostsLeft = ghost.isPresent() || repairs.contains(Repair.ECHOES);
    double path =
        Math.max(
            ghost.map(found -> ghostError(found, got.picture())).orElse(0.0),
            (ghostsLeft ? GHOSTS_SHOWN : SHOWN) * station.residue().distortion());
    double tape =
        rows.jitterSeconds() > LockedFrame.TAPE_JITTER_SECONDS
            ? TAPE_LOSS * Damage.detail(got.picture())
            : 0;
    return Verdicts.judge(
        got,
        new Damage(rowNoise, rows.denoised(), bandLoss(rows, got.picture()), path + tape),
        repairs,
        own,
        tape > path
            ? jitterWarning(rows.jitterSeconds())
            : ghost
                .map(this::ghostWarning)
                .orElse(ghostsLeft ? GHOSTS_LEFT : Verdicts.UNEXPLAINED));
  }

  private double bandLoss(Rows rows, Picture picture) {
    TvMode mode = station.mode();
    if (station.confidence() == 0 && (narrow || station.hasBursts())) {
      return COLOUR_ERROR / (Damage.detail(picture) + 1e-12);
    }
    return BAND_LOSS
        + (station.radio().isPresent() && mode.rf().aural().isPresent() ? CHANNEL_LOSS : 0)
        + (station.confidence() > 0 ? (1 - rows.combed()) * mode.color().crosstalk() : 0);
  }

  private static double ghostError(Ghosts.Ghost ghost, Picture picture) {
    double power =
        picture.planes().stream()
            .flatMapToDouble(
                plane ->
                    IntStream.range(0, plane.length / 16)
                        .mapToDouble(k -> Block.real(plane[16 * k]).meanPower()))
            .average()
            .orElse(0);
    return Stats.square(ghost.gain())
        * power
        * Math.min(1, Math.abs(ghost.microseconds()) / APART_MICROSECONDS);
  }

  private static Warning jitterWarning(double seconds) {
    return new Warning(
        Warning.Code.DISTORTED,
        "the lines jitter by "
            + Text.number(1e9 * seconds, 0)
            + " ns, and fine detail is likely to be smeared throughout; a steadier source would help");
  }

  private Warning ghostWarning(Ghosts.Ghost ghost) {
    return new Warning(
        Warning.Code.ECHOES,
        "a ghost of "
            + Text.number(ghost.gain(), 2)
            + " at "
            + Text.number(ghost.microseconds(), 1)
            + " µs remains in the picture; "
            + (mayCancelGhosts
                ? "turning the aerial may weaken it"
                : "the repair of echoes, which is switched off, may cancel it"));
  }
}
