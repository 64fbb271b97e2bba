package org.triscan.picture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Stats;

/**
 * What a picture has beyond a smaller copy of it, as bytes. docs/sound-and-data.md defines them.
 */
public final class FineDetail {
  /** The large picture is at most so many times as wide and as high as the small one. */
  public static final int MOST_SCALE = 4;

  /**
   * A raster's filters take the top of its band, so only this share of the small picture's width
   * and height is relied on.
   */
  private static final double KEPT_ACROSS = 0.7;

  private static final double KEPT_DOWN = 0.9;

  private static final int HEAD_BYTES = 12;

  /** The quantizer's step, over the detail's RMS. */
  private static final double STEP = 1;

  private static final double FINEST_STEP = 1.5 / 255;

  private FineDetail() {}

  public static byte[] of(Picture large, Picture small) {
    int baseWidth = (int) (KEPT_ACROSS * small.width());
    int baseHeight = (int) (KEPT_DOWN * small.height());
    List<float[][]> base = base(small, baseWidth, baseHeight, large.width(), large.height());
    List<float[][]> planes = large.planes(ColorMatrix.BT601);
    float[] coefficients = new float[3 * blocks(large.width(), large.height()) * Dct.AREA];
    for (int plane = 0; plane < 3; plane++) {
      transform(Planes.mix(planes.get(plane), 1, base.get(plane), -1), coefficients, plane, true);
    }
    // What plain upscaling would lose is the measure, since that is what must be bettered.
    double lost =
        Math.sqrt(
            Stats.powerRatio(
                -Fit.STRETCH.apply(small, large.width(), large.height()).psnrDb(large)));
    float step = (float) Math.max(FINEST_STEP, STEP * lost);
    ByteBuffer levels = ByteBuffer.allocate(2 * coefficients.length);
    for (int i = 0; i < coefficients.length; i++) {
      int level = (int) (coefficients[i] / step + 0.4f * Math.signum(coefficients[i]));
      int folded = level << 1 ^ level >> 31;
      levels.put(i, (byte) folded).put(coefficients.length + i, (byte) (folded >> 8));
    }
    ByteBuffer out =
        ByteBuffer.allocate(2 * HEAD_BYTES + 3 * coefficients.length)
            .putShort((short) large.width())
            .putShort((short) large.height())
            .putShort((short) baseWidth)
            .putShort((short) baseHeight)
            .putFloat(step);
    Deflater deflater = new Deflater();
    deflater.setInput(levels);
    deflater.finish();
    deflater.deflate(out);
    deflater.end();
    return Arrays.copyOf(out.array(), out.position());
  }

  /** The large picture; nothing if the bytes are not detail for a picture of this size. */
  public static Optional<Picture> addedTo(Picture small, byte[] detail) {
    ByteBuffer in = ByteBuffer.wrap(Arrays.copyOf(detail, Math.max(HEAD_BYTES, detail.length)));
    int width = in.getChar();
    int height = in.getChar();
    int baseWidth = in.getChar();
    int baseHeight = in.getChar();
    float step = in.getFloat();
    if (!(step < 1 && step > 0)
        || Math.min(baseWidth, baseHeight) < 1
        || baseWidth > width
        || baseHeight > height
        || width > MOST_SCALE * small.width()
        || height > MOST_SCALE * small.height()) {
      return Optional.empty();
    }
    float[] coefficients = new float[3 * blocks(width, height) * Dct.AREA];
    byte[] levels = new byte[2 * coefficients.length];
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in);
      if (inflater.inflate(levels) < levels.length) {
        return Optional.empty();
      }
    } catch (DataFormatException e) {
      return Optional.empty();
    } finally {
      inflater.end();
    }
    for (int i = 0; i < coefficients.length; i++) {
      int folded = (levels[i] & 0xFF) | (levels[coefficients.length + i] & 0xFF) << 8;
      coefficients[i] = step * (folded >> 1 ^ -(folded & 1));
    }
    List<float[][]> planes = base(small, baseWidth, baseHeight, width, height);
    for (int plane = 0; plane < 3; plane++) {
      transform(planes.get(plane), coefficients, plane, false);
    }
    return Optional.of(
        Picture.from(ColorMatrix.BT601, planes.get(0), planes.get(1), planes.get(2)));
  }

  private static List<float[][]> base(
      Picture small, int baseWidth, int baseHeight, int width, int height) {
    return Picture.copyOf(
            Fit.STRETCH.apply(Fit.STRETCH.apply(small, baseWidth, baseHeight), width, height))
        .planes(ColorMatrix.BT601);
  }

  private static int blocks(int width, int height) {
    return Math.floorDiv(-width, Dct.SIZE) * Math.floorDiv(-height, Dct.SIZE);
  }

  /**
   * Takes a plane's coefficients, or adds theirs to it. Those of one frequency lie together, since
   * they are alike in size.
   */
  private static void transform(float[][] rows, float[] coefficients, int plane, boolean forward) {
    int width = rows[0].length;
    int blocks = blocks(width, rows.length);
    int across = -Math.floorDiv(-width, Dct.SIZE);
    float[] block = new float[Dct.AREA];
    for (int b = 0; b < blocks; b++) {
      int first = plane * Dct.AREA * blocks + b;
      int left = b % across * Dct.SIZE;
      int top = b / across * Dct.SIZE;
      for (int k = 0; k < Dct.AREA; k++) {
        block[k] =
            forward
                ? rows[Math.min(top + k / Dct.SIZE, rows.length - 1)][
                    Math.min(left + k % Dct.SIZE, width - 1)]
                : coefficients[first + k * blocks];
      }
      if (forward) {
        Dct.forward(block);
      } else {
        Dct.inverse(block);
      }
      for (int k = 0; k < Dct.AREA; k++) {
        if (forward) {
          coefficients[first + k * blocks] = block[k];
        } else if (top + k / Dct.SIZE < rows.length && left + k % Dct.SIZE < width) {
          rows[top + k / Dct.SIZE][left + k % Dct.SIZE] += block[k];
        }
      }
    }
  }
}
