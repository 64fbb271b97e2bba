package org.triscan.formats.picture;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorConvertOp;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Rows;

/**
 * A decoded image as sRGB rows, laid over black. It reads the samples itself, since Java takes
 * plain grey for linear light.
 */
final class ImageRows implements Rows {
  private final BufferedImage image;
  private final boolean indexed;
  private final PictureTags tags;
  private final int colours;
  private final Optional<ColorSpace> space;
  private @Nullable ColorConvertOp conversion;

  ImageRows(BufferedImage image, PictureTags tags) {
    this.tags = tags;
    this.image = image;
    ColorModel model = image.getColorModel();
    indexed = model instanceof IndexColorModel;
    colours = model.getNumColorComponents();
    ColorSpace own = model.getColorSpace();
    boolean plain = own.isCS_sRGB() || own.equals(ColorSpace.getInstance(ColorSpace.CS_GRAY));
    space =
        tags.profile()
            .filter(profile -> profile.getNumComponents() == colours)
            .<ColorSpace>map(ICC_ColorSpace::new)
            .or(() -> plain ? Optional.empty() : Optional.of(own));
  }

  @Override
  public int width() {
    return image.getWidth();
  }

  @Override
  public int height() {
    return image.getHeight();
  }

  @Override
  public void row(int y, float[] red, float[] green, float[] blue) {
    ColorModel model = image.getColorModel();
    float[][] bands = indexed ? fromPalette(y) : fromSamples(y);
    float[][] rgb = space.isPresent() ? converted(bands, space.get()) : bands;
    List<float[]> out = List.of(red, green, blue);
    for (int c = 0; c < 3; c++) {
      System.arraycopy(rgb[colours == 1 && space.isEmpty() ? 0 : c], 0, out.get(c), 0, width());
      // The JDK misses the transparent level where grey has under 8 bits.
      for (int x = 0; tags.clearGrey().isPresent() && x < width(); x++) {
        out.get(c)[x] *= Math.abs(bands[0][x] - tags.clearGrey().getAsDouble()) < 1e-6 ? 0 : 1;
      }
      for (int x = 0; tags.gamma().isPresent() && x < width(); x++) {
        out.get(c)[x] = srgb(StrictMath.pow(out.get(c)[x], 1 / tags.gamma().getAsDouble()));
      }
      if (model.hasAlpha() && !model.isAlphaPremultiplied() && !tags.premultiplied()) {
        Floats.multiply(out.get(c), bands[colours], out.get(c), width());
      }
    }
  }

  private static float srgb(double light) {
    return (float)
        (light <= 0.0031308 ? 12.92 * light : 1.055 * StrictMath.pow(light, 1 / 2.4) - 0.055);
  }

  private float[][] fromPalette(int y) {
    int[] argb = image.getRGB(0, y, width(), 1, null, 0, width());
    float[][] bands = new float[4][width()];
    for (int band = 0; band < 4; band++) {
      for (int x = 0; x < argb.length; x++) {
        bands[band][x] = ((argb[x] >> (band == 3 ? 24 : 16 - 8 * band)) & 0xFF) / 255f;
      }
    }
    return bands;
  }

  private float[][] fromSamples(int y) {
    Raster raster = image.getRaster();
    int count = raster.getNumBands();
    float[][] bands = new float[count][width()];
    boolean real =
        raster.getTransferType() == DataBuffer.TYPE_FLOAT
            || raster.getTransferType() == DataBuffer.TYPE_DOUBLE;
    int[] pixels = real ? new int[0] : raster.getPixels(0, y, width(), 1, new int[width() * count]);
    for (int band = 0; band < count; band++) {
      if (real) {
        raster.getSamples(0, y, width(), 1, band, bands[band]);
      } else {
        int bits =
            image
                .getColorModel()
                .getComponentSize(Math.min(band, image.getColorModel().getNumComponents() - 1));
        unpack(pixels, band, count, (float) ((1L << bits) - 1), bands[band]);
      }
    }
    return bands;
  }

  private static void unpack(int[] pixels, int band, int stride, float white, float[] out) {
    for (int x = 0; x < out.length; x++) {
      out[x] = (float) Integer.toUnsignedLong(pixels[x * stride + band]) / white;
    }
  }

  private synchronized float[][] converted(float[][] bands, ColorSpace from) {
    WritableRaster source =
        Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, width(), 1, colours, null);
    for (int c = 0; c < colours; c++) {
      for (int x = 0; x < width(); x++) {
        source.setSample(x, 0, c, Math.round(Floats.clamp(bands[c][x], 0, 1) * 65535));
      }
    }
    if (conversion == null) {
      conversion = new ColorConvertOp(from, ColorSpace.getInstance(ColorSpace.CS_sRGB), null);
    }
    Raster target =
        conversion.filter(
            source, Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, width(), 1, 3, null));
    float[][] rgb = new float[3][width()];
    for (int c = 0; c < 3; c++) {
      Floats.scale(target.getSamples(0, 0, width(), 1, c, rgb[c]), 1 / 65535f, width());
    }
    return rgb;
  }
}
