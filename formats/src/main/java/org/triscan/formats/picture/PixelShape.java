package org.triscan.formats.picture;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataFormatImpl;
import javax.imageio.metadata.IIOMetadataNode;
import org.triscan.picture.Rows;

/** States and reads pixels that are not square, which every format does as two densities. */
final class PixelShape {
  /** Any density will do, since only the ratio counts. */
  static final int DOWN = 72;

  private static final int JFIF_DENSITIES = 14;
  private static final int BMP_DENSITIES = 38;

  private PixelShape() {}

  static int across(double pixelAspect) {
    return (int) Math.round(DOWN / pixelAspect);
  }

  /** No picture's pixels are further from square. */
  private static final double MOST_ASPECT = 4;

  private record Shaped(Rows rows, double pixelAspect) implements Rows {
    @Override
    public int width() {
      return rows.width();
    }

    @Override
    public int height() {
      return rows.height();
    }

    @Override
    public void row(int y, float[] red, float[] green, float[] blue) {
      rows.row(y, red, green, blue);
    }
  }

  /** An upright picture with the shape that its file states, if that is a PNG. */
  static Rows asStated(Rows rows, byte[] file, int orientation) {
    return (file[1] == 'P' && orientation < 5
            ? PictureTags.pngChunks(file, "pHYs")
            : List.<byte[]>of())
        .stream()
            .filter(chunk -> chunk.length >= 8)
            .map(ByteBuffer::wrap)
            .map(densities -> (double) densities.getInt(4) / densities.getInt(0))
            .filter(
                aspect ->
                    Math.abs(aspect - 1) > 0.01
                        && aspect >= 1 / MOST_ASPECT
                        && aspect <= MOST_ASPECT)
            .<Rows>map(aspect -> new Shaped(rows, aspect))
            .findFirst()
            .orElse(rows);
  }

  /** JPEG and BMP have the densities at a fixed place. */
  static byte[] patched(PictureType type, byte[] file, double pixelAspect) {
    if (type == PictureType.JPEG) {
      ByteBuffer.wrap(file)
          .position(JFIF_DENSITIES)
          .putShort((short) across(pixelAspect))
          .putShort((short) DOWN);
    }
    if (type == PictureType.BMP) {
      ByteBuffer.wrap(file)
          .order(ByteOrder.LITTLE_ENDIAN)
          .position(BMP_DENSITIES)
          .putInt(40 * across(pixelAspect))
          .putInt(40 * DOWN);
    }
    return file;
  }

  /** The writer takes these sizes for densities. */
  static IIOMetadata forTiff(
      ImageWriter writer, BufferedImage image, ImageWriteParam settings, double pixelAspect)
      throws IOException {
    IIOMetadataNode dimension = new IIOMetadataNode("Dimension");
    for (String side : List.of("Horizontal", "Vertical")) {
      IIOMetadataNode size = new IIOMetadataNode(side + "PixelSize");
      size.setAttribute(
          "value", String.valueOf(dimension.hasChildNodes() ? 0.25 * pixelAspect : 0.25));
      dimension.appendChild(size);
    }
    IIOMetadataNode root = new IIOMetadataNode(IIOMetadataFormatImpl.standardMetadataFormatName);
    root.appendChild(dimension);
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), settings);
    metadata.mergeTree(root.getNodeName(), root);
    return metadata;
  }
}
