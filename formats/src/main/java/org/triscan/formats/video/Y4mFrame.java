package org.triscan.formats.video;

import java.util.Arrays;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;
import org.triscan.picture.Rows;
import org.triscan.picture.Siting;

/** A frame of planar YCbCr, converted a row at a time as it is used. */
public record Y4mFrame(Layout layout, byte[] bytes) implements Rows {
  /**
   * How the planes are stored.
   *
   * @param across how many pixels share a chroma sample along a row; 0 if there is no chroma
   * @param down how many do so down a column
   * @param cosited whether a chroma sample lies on its first pixel, and not amid its pixels
   */
  public record Layout(
      int width,
      int height,
      int across,
      int down,
      int bits,
      boolean fullRange,
      boolean cosited,
      boolean interlaced,
      double pixelAspect,
      ColorMatrix matrix) {

    int chromaWidth() {
      return across == 0 ? 0 : (width + across - 1) / across;
    }

    int chromaHeight() {
      return (height + down - 1) / down;
    }

    public int bytes() {
      return (width * height + 2 * chromaWidth() * chromaHeight()) * (bits > 8 ? 2 : 1);
    }
  }

  private static final Scratch CHROMA_ROWS = new Scratch();

  /** Where no matrix is stated the size decides, as it does in players. */
  static ColorMatrix matrixFor(int width, int height) {
    return width >= 1280 || height > 576 ? ColorMatrix.BT709 : ColorMatrix.BT601;
  }

  @Override
  public double pixelAspect() {
    return layout.pixelAspect();
  }

  @Override
  public int width() {
    return layout.width();
  }

  @Override
  public int height() {
    return layout.height();
  }

  @Override
  public void row(int y, float[] red, float[] green, float[] blue) {
    planes(y, layout.matrix(), new float[][] {red, green, blue}, Siting.FULL);
    layout.matrix().toRgb(red, green, blue, width());
  }

  @Override
  public void row(int y, ColorMatrix matrix, float[][] yuv) {
    if (sharesLuma(matrix)) {
      planes(y, matrix, yuv, Siting.FULL);
    } else {
      Rows.super.row(y, matrix, yuv);
    }
  }

  @Override
  public Siting storedRow(int y, ColorMatrix matrix, float[][] yuv) {
    if (layout.across() != 2 || !sharesLuma(matrix)) {
      return Rows.super.storedRow(y, matrix, yuv);
    }
    Siting siting = layout.cosited() ? Siting.COSITED : Siting.CENTRED;
    planes(y, matrix, yuv, siting);
    return siting;
  }

  /** Such a matrix needs only other scales. */
  private boolean sharesLuma(ColorMatrix matrix) {
    return matrix.kr() == layout.matrix().kr() && matrix.kb() == layout.matrix().kb();
  }

  private void planes(int y, ColorMatrix matrix, float[][] yuv, Siting siting) {
    float step = 1 << (layout.bits() - 8);
    float full = (1 << layout.bits()) - 1;
    load(y * width(), width(), yuv[0]);
    Floats.affine(
        yuv[0],
        1 / (layout.fullRange() ? full : 219 * step),
        layout.fullRange() ? 0 : -16 / 219f,
        width());
    int count = layout.chromaWidth();
    float[][] scratch = CHROMA_ROWS.plane(2, count + 1);
    for (int plane = 1; plane <= 2; plane++) {
      double scale =
          plane == 1
              ? matrix.uScale() / layout.matrix().uScale()
              : matrix.vScale() / layout.matrix().vScale();
      float gain = (float) (scale / (layout.fullRange() ? full : 224 * step));
      boolean widened = layout.across() > 1 && siting == Siting.FULL;
      float[] stored = widened ? scratch[0] : yuv[plane];
      chroma(
          width() * height() + (plane - 1) * count * layout.chromaHeight(), y, stored, scratch[1]);
      Floats.affine(stored, gain, -128 * step * gain, count);
      if (widened) {
        stored[count] = stored[count - 1];
        widen(stored, yuv[plane]);
      } else if (count == 0) {
        Arrays.fill(stored, 0, width(), 0);
      }
    }
  }

  private void chroma(int start, int y, float[] out, float[] scratch) {
    int count = layout.chromaWidth();
    // In interlaced video each field has its own rows of chroma.
    boolean byField = layout.interlaced() && layout.down() > 1;
    int near = byField ? Math.min(y / 4 * 2 + y % 2, layout.chromaHeight() - 1) : y / layout.down();
    int far =
        layout.down() == 1 || byField
            ? near
            : Floats.clamp(near + (y % 2 == 0 ? -1 : 1), 0, layout.chromaHeight() - 1);
    if (far == near) {
      load(start + near * count, count, out);
    } else if (layout.bits() == 8) {
      mixBytes(bytes, start + near * count, start + far * count, count, out);
      Floats.affine(out, 0.25f, -0x1p21f, count);
    } else {
      load(start + near * count, count, out);
      load(start + far * count, count, scratch);
      Floats.mix(out, 0.75f, scratch, 0.25f, out, count);
    }
  }

  private void widen(float[] narrow, float[] out) {
    int width = width();
    if (layout.across() != 2) {
      for (int x = 0; x < width; x++) {
        out[x] = narrow[x / layout.across()];
      }
      return;
    }
    float early = layout.cosited() ? 0.5f : 0.25f;
    float late = early + 0.5f;
    out[0] = narrow[0];
    out[width - 1] = narrow[(width - 1) / 2];
    for (int k = 0; 2 * k + 2 < width; k++) {
      float rise = narrow[k + 1] - narrow[k];
      out[2 * k + 1] = narrow[k] + early * rise;
      out[2 * k + 2] = narrow[k] + late * rise;
    }
  }

  private void load(int first, int count, float[] out) {
    if (layout.bits() == 8) {
      loadBytes(bytes, first, count, out);
      Floats.affine(out, 1, -0x1p23f, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      out[i] = (bytes[2 * (first + i)] & 0xFF) | (bytes[2 * (first + i) + 1] & 0xFF) << 8;
    }
  }

  /**
   * Each byte plus 2²³, set down as a float's last bits, which is much quicker than converting it.
   */
  private static void loadBytes(byte[] bytes, int first, int count, float[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = Float.intBitsToFloat(0x4B000000 | (bytes[first + i] & 0xFF));
    }
  }

  /** The same for three times each byte of one row plus that of another. */
  private static void mixBytes(byte[] bytes, int near, int far, int count, float[] out) {
    for (int i = 0; i < count; i++) {
      out[i] =
          Float.intBitsToFloat(0x4B000000 + 3 * (bytes[near + i] & 0xFF) + (bytes[far + i] & 0xFF));
    }
  }
}
