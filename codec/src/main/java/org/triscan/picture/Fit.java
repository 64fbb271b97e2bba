package org.triscan.picture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Internal;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;

/** How a picture is brought to a mode's size. */
public enum Fit {
  /** All of the picture, with black bars. */
  PAD,
  /** The middle of the picture, filling the frame. */
  CROP,
  /** All of the picture, filling the frame. */
  STRETCH;

  private static final int LOBES = 3;

  /** The picture at the given size; one that already has it is not touched. */
  public Picture apply(Rows source, int width, int height) {
    return apply(source, width, height, 1);
  }

  /** The same, for pixels that are so many times as wide as they are high. */
  @Internal
  public Picture apply(Rows source, int width, int height, double pixelAspect) {
    if (fits(source, width, height, pixelAspect)) {
      return source instanceof Picture picture ? picture : Picture.copyOf(source);
    }
    return scaler(source, width, height, source.pixelAspect() / pixelAspect).apply(source);
  }

  /**
   * Fits a stream of pictures. Each is scaled by the thread that first reads it, with filters kept
   * from the last.
   */
  @Internal
  public UnaryOperator<Rows> lazily(int width, int height) {
    Map<List<Integer>, Function<Rows, Picture>> latest = new HashMap<>();
    return source -> {
      if (fits(source, width, height, 1)) {
        return source;
      }
      List<Integer> size = List.of(source.width(), source.height());
      latest.keySet().retainAll(List.of(size));
      Function<Rows, Picture> scaler =
          latest.computeIfAbsent(size, key -> scaler(source, width, height, source.pixelAspect()));
      return new Deferred(width, height, () -> scaler.apply(source));
    };
  }

  private static final class Deferred implements Rows {
    private final int width;
    private final int height;
    private final Supplier<Picture> maker;
    private @Nullable Picture made;

    Deferred(int width, int height, Supplier<Picture> maker) {
      this.width = width;
      this.height = height;
      this.maker = maker;
    }

    @Override
    public int width() {
      return width;
    }

    @Override
    public int height() {
      return height;
    }

    @Override
    public synchronized void row(int y, float[] red, float[] green, float[] blue) {
      made = made == null ? maker.get() : made;
      made.row(y, red, green, blue);
    }
  }

  private boolean fits(Rows source, int width, int height, double pixelAspect) {
    return source.width() == width
        && source.height() == height
        && (this == STRETCH
            || source.pixelAspect() == 1
            || Math.abs(source.pixelAspect() / pixelAspect - 1) < 0.02);
  }

  /** Takes the shape of the source's pixels, in the result's. */
  private Function<Rows, Picture> scaler(Rows like, int width, int height, double shape) {
    int sourceWidth = like.width();
    int sourceHeight = like.height();
    double fillX = width / shape / sourceWidth;
    double fillY = (double) height / sourceHeight;
    double scaleY =
        this == STRETCH ? fillY : this == PAD ? Math.min(fillX, fillY) : Math.max(fillX, fillY);
    double scaleX = (this == STRETCH ? fillX : scaleY) * shape;
    int innerWidth = (int) Floats.clamp(Math.rint(sourceWidth * scaleX), 1, width);
    int innerHeight = (int) Floats.clamp(Math.rint(sourceHeight * scaleY), 1, height);
    LineMap across =
        LineMap.resampling(
            sourceWidth,
            innerWidth,
            position(0, innerWidth, sourceWidth, scaleX),
            1 / scaleX,
            LOBES);
    List<LineMap.Taps> down =
        IntStream.range(0, innerHeight)
            .mapToObj(
                y ->
                    LineMap.lanczos(
                        position(y, innerHeight, sourceHeight, scaleY), 1 / scaleY, LOBES))
            .toList();
    return source -> {
      NarrowedRows rows = new NarrowedRows(source, across);
      Picture out = Picture.black(width, height);
      for (int y = 0; y < innerHeight; y++) {
        LineMap.Taps taps = down.get(y);
        for (int plane = 0; plane < 3; plane++) {
          float[] sum = new float[innerWidth];
          for (int k = 0; k < taps.weights().length; k++) {
            Floats.addScaled(sum, rows.get(taps.first() + k)[plane], taps.weights()[k], innerWidth);
          }
          float[] target = out.planes().get(plane)[(height - innerHeight) / 2 + y];
          for (int x = 0; x < innerWidth; x++) {
            target[(width - innerWidth) / 2 + x] = Floats.clamp(sum[x], 0, 1);
          }
        }
        rows.forgetBefore(taps.first() - LOBES);
      }
      return out;
    };
  }

  private static double position(int index, int count, int sourceCount, double scale) {
    return (index + 0.5 - count / 2.0) / scale + sourceCount / 2.0 - 0.5;
  }

  /** The source's rows at their new width, kept only while the vertical filter needs them. */
  private static final class NarrowedRows {
    private final Rows source;
    private final LineMap across;
    private final float[][] wide;
    private final TreeMap<Integer, float[][]> kept = new TreeMap<>();

    NarrowedRows(Rows source, LineMap across) {
      this.source = source;
      this.across = across;
      wide = new float[3][source.width()];
    }

    float[][] get(int y) {
      return kept.computeIfAbsent(
          Floats.clamp(y, 0, source.height() - 1),
          row -> {
            source.row(row, wide[0], wide[1], wide[2]);
            float[][] narrow = {across.newRow(), across.newRow(), across.newRow()};
            for (int plane = 0; plane < 3; plane++) {
              across.apply(wide[plane], narrow[plane]);
            }
            return narrow;
          });
    }

    void forgetBefore(int y) {
      kept.headMap(y).clear();
    }
  }
}
