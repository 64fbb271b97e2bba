package org.triscan.tv.color;

import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.filter.LineMap;
import org.triscan.picture.Siting;
import org.triscan.tv.raster.Raster;

/** A way to carry colour on a raster. */
public sealed interface ColorSystem permits Qam, ArmstrongPm, SecamFm, Nir {
  double subcarrierHz();

  ColorMatrix matrix();

  /** Whether luma and chroma can be parted by comparing lines of a field. */
  default boolean hasLineComb() {
    return false;
  }

  /**
   * Whether each line's colour is measured against a burst, and so needs the lines timed to the
   * subcarrier.
   */
  default boolean hasBurst() {
    return true;
  }

  /** Whether {@link #varied} changes anything. */
  default boolean hasVariants() {
    return false;
  }

  /**
   * This system with its lines swapping colour channels or not, and with linear deviation or not.
   */
  default ColorSystem varied(boolean swapping, boolean linearDeviation) {
    return this;
  }

  /** How this variant differs from the usual one, for a report. */
  default Optional<String> variation() {
    return Optional.empty();
  }

  /**
   * Makes painters, one for each thread that needs one. The filters that they share are designed
   * here, once.
   */
  Supplier<Painter> sender(Raster raster);

  /** Draws lines without their syncs. A line's number runs on from frame to frame. */
  interface Painter {
    /**
     * Takes in the rows of {@code count} lines from {@code line} on, at most {@link LineMap#BATCH}.
     * They come as planes of luma and colour differences, and may be changed.
     */
    void load(long line, int count, float[][][] yuv, Siting siting);

    /** Whether {@link #load} takes any siting, and not only {@link Siting#FULL}. */
    default boolean takesAnySiting() {
      return false;
    }

    /**
     * A held line with the picture of the {@code k}th line loaded, whose number is {@code line}.
     */
    float[] picture(long line, int k);

    /** Adds the burst, or whatever else the system has outside the picture, to a held line. */
    void reference(long line, float[] out);
  }

  /**
   * What separating one frame leaves wrong in a photograph, as a share of the mean square step
   * between its pixels.
   */
  default double crosstalk() {
    return 0.06;
  }
}
