package org.triscan.tv;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.color.ColorMatrix;
import org.triscan.signal.Mode;
import org.triscan.signal.Occupancy;
import org.triscan.tv.color.ColorSystem;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.RfSystem;

/**
 * A television standard: a raster, a colour system and a channel.
 *
 * @param sequenceFrames how many frames it takes for the colour's pattern to have shown all of a
 *     still
 */
public record TvMode(
    String name,
    String description,
    Raster raster,
    ColorSystem color,
    RfSystem rf,
    int sequenceFrames,
    Set<Feature> features)
    implements Mode {
  /** The shape of a 4:3 raster's pixel when it is shown at 16:9. */
  public static final double ANAMORPHIC_PIXEL = 4 / 3.0;

  /** What only some standards have. */
  public enum Feature {
    /** MTS sound, with a second programme. */
    MTS,
    /** PM² sound, which the standard uses unless it has MTS too. */
    PM_SQUARED,
    DATA_CHANNEL,
    /** Its subcarrier lines up along the diagonals of the raster. */
    DIAGONAL_COMB,
    /** The signal says that its 4:3 raster is to be shown at 16:9. */
    ANAMORPHIC
  }

  public TvMode(
      String name,
      String description,
      Raster raster,
      ColorSystem color,
      RfSystem rf,
      int sequenceFrames) {
    this(name, description, raster, color, rf, sequenceFrames, Set.of());
  }

  @Override
  public int width() {
    return raster.width();
  }

  @Override
  public int height() {
    return raster.height() * (raster.fields() == 1 ? 2 : 1);
  }

  @Override
  public double seconds() {
    return 1 / raster.frameHz();
  }

  /** The RF channel. */
  @Override
  public Band channel() {
    return rf.channel();
  }

  @Override
  public ColorMatrix matrix() {
    return color.matrix();
  }

  public TvMode with(ColorSystem other) {
    return new TvMode(name, description, raster, other, rf, sequenceFrames, features);
  }

  public TvMode with(RfSystem other) {
    return new TvMode(name, description, raster, color, other, sequenceFrames, features);
  }

  public TvMode with(Raster other) {
    return new TvMode(name, description, other, color, rf, sequenceFrames, features);
  }

  /** The highest video frequency that a composite file must hold. */
  public double videoHz() {
    return Math.min(raster.luma().zero(), rf.upper().zero());
  }

  @Override
  public boolean isVideo() {
    return true;
  }

  /** A real signal is composite video, whose syncs are not filtered. */
  @Override
  public Occupancy occupancy(boolean complex) {
    return complex
        ? new Occupancy(
            channel(), true, channel().widthHz(), Occupancy.FILTERED_DB, color.subcarrierHz())
        : new Occupancy(new Band(0, raster.luma().zero()), false, videoHz(), 40, 0);
  }

  @Override
  public double pixelAspect() {
    return has(Feature.ANAMORPHIC) ? ANAMORPHIC_PIXEL : 1;
  }

  public TvMode with(Feature more) {
    return new TvMode(
        name,
        description,
        raster,
        color,
        rf,
        sequenceFrames,
        Stream.concat(features.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet()));
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }
}
