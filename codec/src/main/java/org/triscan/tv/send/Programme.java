package org.triscan.tv.send;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.triscan.picture.Rows;
import org.triscan.tv.TvMode;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.vbi.CaptionSchedule;

/**
 * What a television transmitter sends.
 *
 * @param pictures gives the picture for each field of the next frame, at the mode's size, or
 *     nothing at the end. A frame's pictures are not read again once {@link
 *     org.triscan.dsp.Workers#lookAhead} later frames have been asked for
 * @param dynamicCarrier whether the RF carrier's zero follows each frame's mean level
 * @param extras the sound and data signals to add to the RF
 * @param captions what line 21 carries
 * @param isStill whether every frame has the same picture
 */
public record Programme(
    Supplier<Optional<List<Rows>>> pictures,
    boolean dynamicCarrier,
    List<Extra> extras,
    boolean isStill,
    Optional<CaptionSchedule> captions) {
  public Programme(
      Supplier<Optional<List<Rows>>> pictures, boolean dynamicCarrier, List<Extra> extras) {
    this(pictures, dynamicCarrier, extras, false, Optional.empty());
  }

  /** One picture for so many frames. */
  public static Supplier<Optional<List<Rows>>> still(
      Rows picture, TvMode mode, BooleanSupplier another) {
    return () ->
        another.getAsBoolean()
            ? Optional.of(Collections.nCopies(mode.raster().fields(), picture))
            : Optional.empty();
  }

  /** A silent still, for one colour sequence. */
  public static Programme of(Rows picture, TvMode mode) {
    int[] left = {mode.sequenceFrames()};
    return new Programme(still(picture, mode, () -> left[0]-- > 0), false, List.of());
  }
}
