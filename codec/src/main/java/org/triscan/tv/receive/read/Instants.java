package org.triscan.tv.receive.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.triscan.picture.Picture;
import org.triscan.tv.TvOptions;
import org.triscan.tv.raster.Raster;

/**
 * Cuts frames of video into pictures: one for each frame, for each field, or for each two fields.
 */
public final class Instants {
  /** A picture, and the lines of its frame that it spans. It may start in the frame before. */
  public record Instant(Picture picture, double fromLine, double toLine) {}

  /** A cut between two fields combs one frame, and motion several. */
  private static final int SURELY_COMBED = 4;

  private final Raster raster;
  private final FrameDecoder decoder;
  private final boolean byField;
  private final TvOptions.Motion motion;
  private boolean interlaced;

  /** Rises with each frame whose fields differ, and falls with each other. */
  private int combedLately;

  private final OptionalInt pairParity;
  private Optional<FrameDecoder.Decoded> before = Optional.empty();
  private long fieldsSeen;

  /** Judges the motion from the first few frames. */
  public Instants(
      Raster raster,
      FrameDecoder decoder,
      TvOptions.Motion motion,
      List<FrameDecoder.Decoded> first) {
    this.raster = raster;
    this.decoder = decoder;
    this.motion = motion;
    boolean combed =
        raster.fields() > 1
            && 3 * first.stream().filter(FrameDecoder.Decoded::combed).count() > first.size();
    boolean found =
        motion == TvOptions.Motion.AUTO
            || (motion == TvOptions.Motion.WOVEN && raster.fields() > 2);
    pairParity =
        found && first.stream().anyMatch(FrameDecoder.Decoded::combed)
            ? Cadence.ofPairs(
                first.stream().map(FrameDecoder.Decoded::frame).toList(), raster.fields())
            : OptionalInt.empty();
    byField = motion == TvOptions.Motion.FIELDS || (found && combed) || pairParity.isPresent();
    interlaced = combed && !byField && raster.fields() == 2;
  }

  /**
   * Takes each frame in turn, and says whether its fields differ though they are given as one
   * instant.
   */
  public boolean beginsToComb(FrameDecoder.Decoded frame) {
    combedLately = Math.max(0, combedLately + (frame.combed() ? 2 : -1));
    interlaced |= !byField && raster.fields() == 2 && combedLately > SURELY_COMBED;
    return frame.combed()
        && !byField
        && (motion == TvOptions.Motion.AUTO
            || (motion == TvOptions.Motion.WOVEN && raster.fields() > 2));
  }

  public boolean interlaced() {
    return interlaced;
  }

  public double perSecond() {
    return raster.frameHz() * (byField ? raster.fields() : 1) / (pairParity.isPresent() ? 2 : 1);
  }

  public Optional<String> description() {
    return Optional.of(
            pairParity.isPresent() ? "a picture for each two fields" : "a picture for each field")
        .filter(words -> byField);
  }

  /** For a frame that is left out. */
  public void skip() {
    fieldsSeen += raster.fields();
  }

  public List<Instant> of(FrameDecoder.Decoded frame) {
    if (!byField) {
      return List.of(new Instant(frame.picture(), 0, raster.lines()));
    }
    List<Instant> out = new ArrayList<>();
    double lines = (double) raster.lines() / raster.fields();
    for (int field = 0; field < raster.fields(); field++, fieldsSeen++) {
      if (pairParity.isEmpty()) {
        out.add(new Instant(decoder.field(frame, field), field * lines, (field + 1) * lines));
      } else if (fieldsSeen % 2 != pairParity.getAsInt()) {
        Picture picture =
            field > 0
                ? decoder.pair(frame, field - 1, frame)
                : before
                    .map(earlier -> decoder.pair(earlier, raster.fields() - 1, frame))
                    .orElseGet(() -> decoder.field(frame, 0));
        out.add(new Instant(picture, (field - 1) * lines, (field + 1) * lines));
      }
    }
    before.ifPresent(decoder::recycle);
    before = Optional.of(frame);
    return out;
  }
}
