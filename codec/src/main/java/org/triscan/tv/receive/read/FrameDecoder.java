package org.triscan.tv.receive.read;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.Scratch;
import org.triscan.picture.Picture;
import org.triscan.tv.Separator;
import org.triscan.tv.TvMode;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.color.ColorReceiver;
import org.triscan.tv.receive.color.QuickComb;
import org.triscan.tv.receive.color.Scan;
import org.triscan.tv.receive.color.Separated;

/** Turns a frame into a picture, with the help of those around it. Threads may share it. */
public final class FrameDecoder {
  /**
   * Beside a row from the frame comb, one from a single frame counts for this much in a still's
   * mean.
   */
  public static final float SPATIAL_WEIGHT = 0.02f;

  /**
   * A frame's picture.
   *
   * @param weights how good each row is; 0 where it was not received
   * @param still the frame comb's mask
   * @param combed whether its fields show different instants
   */
  public record Decoded(
      Frame frame, Picture picture, float[] weights, float[][] still, boolean combed) {}

  private final Raster raster;
  private final ColorMatrix matrix;
  private final ColorReceiver color;
  private final Separator separator;
  private final MotionDetector motion;
  private final Recycler recycler;
  private final LineMap toPixels;
  private final float[] edgeGains;
  private final LineMap maskToPixels;
  private final Blend lumaBlend;
  private final Blend chromaBlend;
  private final Scratch woven = new Scratch();

  public FrameDecoder(
      TvMode mode,
      ColorReceiver color,
      Separator separator,
      MotionDetector motion,
      Recycler recycler) {
    this.recycler = recycler;
    raster = mode.raster();
    matrix = mode.matrix();
    this.color = color;
    this.separator = separator;
    this.motion = motion;
    double passHz = Math.min(raster.luma().zero(), 0.44 * raster.rateHz() / raster.pixelSamples());
    Interpolator band =
        new Interpolator(
            passHz / raster.rateHz(), passHz / raster.rateHz() + 0.1 / raster.pixelSamples());
    toPixels =
        new LineMap(
            raster.heldSamples(),
            raster.width(),
            x -> LineMap.sampled(raster.pixelPosition(x), band.reach() - 1, band::kernel));
    // Where the picture fills the active line, the gate dims its outermost pixels by a known
    // amount.
    edgeGains =
        toPixels
            .apply(
                new float[][] {
                  Fir.lowPass(raster.luma(), raster.rateHz()).apply(raster.activeGate())
                })[0];
    for (int x = 0; x < edgeGains.length; x++) {
      edgeGains[x] = 1 / Math.max(0.5f, edgeGains[x]);
    }
    maskToPixels = motion.spread(raster.width(), x -> raster.pixelPosition(x));
    lumaBlend = new Blend(motion.spread(raster.heldSamples(), x -> x));
    chromaBlend = new Blend(motion.spread(color.grid().count(), color.grid()::position));
  }

  public Decoded decode(Frame frame, List<Frame> around) {
    boolean inColor = frame.bursts().present();
    FrameComb comb = new FrameComb(frame, inColor ? around : List.of());
    float[][] still = comb.stillness(motion, separator != Separator.FRAME);
    boolean anyPaired = IntStream.range(0, raster.height()).anyMatch(y -> comb.paired()[y]);
    boolean combed =
        motion.isCombed(frame, around, still, anyPaired)
            || around.stream()
                .filter(other -> other.locked().start() > frame.locked().start())
                .limit(1)
                .anyMatch(next -> motion.hasLaterField(frame, next));
    double[] shares =
        Arrays.stream(still)
            .mapToDouble(row -> separator.usesOtherFrames() ? Floats.mean(row, 0, row.length) : 0)
            .toArray();
    List<float[][]> planes;
    if (!inColor) {
      planes = List.of(luma(y -> frame.rows()[y]), blankPlane(), blankPlane());
    } else if (separator == Separator.FAST
        && color.quickComb().isPresent()
        && frame.locked().validRows() == raster.height()) {
      planes = quickly(frame.scan(), color.quickComb().get());
    } else if (IntStream.range(0, shares.length).allMatch(y -> shares[y] == 1 || !frame.valid(y))) {
      planes = pixels(comb.separate(color));
    } else {
      Separated moving = withinFrame(frame, combed);
      planes =
          Stats.mean(shares) > 0.01 ? blended(moving, comb.separate(color), still) : pixels(moving);
    }
    float[] weights = new float[raster.height()];
    for (int y = 0; y < weights.length; y++) {
      weights[y] = !frame.valid(y) ? 0 : (float) Math.max(SPATIAL_WEIGHT, shares[y]);
    }
    if (raster.hasHalfLines()) {
      completeHalfLines(planes, frame);
    }
    return new Decoded(
        frame,
        Picture.from(matrix, planes.get(0), planes.get(1), planes.get(2)),
        weights,
        still,
        combed);
  }

  /**
   * One field's instant: its own rows, with those between them interpolated where something moves.
   */
  Picture field(Decoded decoded, int field) {
    int fields = raster.fields();
    Picture out = copy(decoded.picture());
    float[] mask = maskToPixels.newRow();
    float[] between = new float[raster.width()];
    for (int y = 0; y < raster.height(); y++) {
      int offset = Math.floorMod(y - field, fields);
      if (offset == 0) {
        continue;
      }
      int above = y - offset < 0 ? y - offset + fields : y - offset;
      int below = y - offset + fields < raster.height() ? y - offset + fields : above;
      maskToPixels.apply(decoded.still()[y], mask);
      for (int plane = 0; plane < 3; plane++) {
        float[][] rows = decoded.picture().planes().get(plane);
        Floats.mix(
            rows[above],
            1 - (float) offset / fields,
            rows[below],
            (float) offset / fields,
            between,
            between.length);
        float[] target = out.planes().get(plane)[y];
        System.arraycopy(between, 0, target, 0, between.length);
        Blend.towards(target, rows[y], mask);
      }
    }
    return out;
  }

  /**
   * The instant of a field and the one after it, which may be the next frame's. The third field's
   * rows are interpolated where something moves.
   */
  Picture pair(Decoded first, int field, Decoded second) {
    int fields = raster.fields();
    int last = raster.height() - 1;
    Picture out = copy(first.picture());
    float[] mask = maskToPixels.newRow();
    for (int plane = 0; plane < 3; plane++) {
      float[][] rows = out.planes().get(plane);
      for (int y = (field + 1) % fields; y <= last; y += fields) {
        System.arraycopy(second.picture().planes().get(plane)[y], 0, rows[y], 0, raster.width());
      }
      for (int y = (field + 2) % fields; y <= last; y += fields) {
        maskToPixels.apply(first.still()[y], mask);
        Floats.mix(
            rows[y == 0 ? 1 : y - 1],
            0.5f,
            rows[y == last ? y - 1 : y + 1],
            0.5f,
            rows[y],
            raster.width());
        Blend.towards(rows[y], first.picture().planes().get(plane)[y], mask);
      }
    }
    return out;
  }

  /** Takes back a frame's picture, once those of its fields have been made. */
  void recycle(Decoded used) {
    used.picture().planes().forEach(recycler::give);
  }

  private float[][] plane() {
    return recycler.plane(raster.height(), raster.width());
  }

  private float[][] blankPlane() {
    float[][] out = plane();
    Arrays.stream(out).forEach(row -> Arrays.fill(row, 0));
    return out;
  }

  private Picture copy(Picture picture) {
    Picture out = new Picture(plane(), plane(), plane());
    for (int y = 0; y < out.height(); y++) {
      picture.row(y, out.red()[y], out.green()[y], out.blue()[y]);
    }
    return out;
  }

  /**
   * The rows of the whole frame lie closer together than a field's, so they are used unless the
   * fields differ or one is missing.
   */
  private Separated withinFrame(Frame frame, boolean combed) {
    if (!combed && !separator.staysInField() && frame.locked().validRows() == raster.height()) {
      return separate(frame.scan());
    }
    int height = raster.height();
    Separated out = new Separated(frame.rows().clone(), blankRows(height), blankRows(height));
    float[][] lumas = woven.plane(height, raster.heldSamples());
    int fields = raster.fields();
    for (int first = 0; first < height; first++) {
      if (frame.valid(first) && (first < fields || !frame.valid(first - fields))) {
        int end = first;
        while (end < height && frame.valid(end)) {
          end += fields;
        }
        Separated part = separate(frame.scan().part(first, Math.min(end, height), fields));
        for (int k = 0; k < part.luma().length; k++) {
          int y = first + k * fields;
          System.arraycopy(part.luma()[k], 0, lumas[y], 0, lumas[y].length);
          out.luma()[y] = lumas[y];
          out.u()[y] = part.u()[k];
          out.v()[y] = part.v()[k];
        }
      }
    }
    return out;
  }

  /** One row of zeros, which stands for each that was not received. */
  private float[][] blankRows(int height) {
    float[][] rows = new float[height][];
    Arrays.fill(rows, new float[color.grid().count()]);
    return rows;
  }

  private Separated separate(Scan scan) {
    return switch (separator) {
      case ADAPTIVE, FRAME, SPATIAL -> color.separate(scan);
      case NOTCH, FAST -> color.notch(scan);
      case SIMPLE -> color.simple(scan);
      case ONE_LINE, THREE_LINE -> color.lineComb(scan, separator == Separator.ONE_LINE);
      case DIAGONAL, DIAGONAL_FRAME -> color.diagonalComb(scan, false);
      case DIAGONAL_5, DIAGONAL_FRAME_5 -> color.diagonalComb(scan, true);
    };
  }

  private List<float[][]> quickly(Scan scan, QuickComb comb) {
    double hueTurns = color.hueErrorTurns(scan);
    return List.of(
        luma(comb.luma(scan)),
        comb.difference(scan, false, hueTurns, plane()),
        comb.difference(scan, true, hueTurns, plane()));
  }

  private List<float[][]> pixels(Separated separated) {
    return List.of(
        luma(y -> separated.luma()[y]),
        color.grid().toPixels(y -> separated.u()[y], plane()),
        color.grid().toPixels(y -> separated.v()[y], plane()));
  }

  private float[][] luma(IntFunction<float[]> lines) {
    float setup = (float) raster.levels().setup();
    float[][] out = toPixels.apply(lines, plane());
    for (float[] row : out) {
      Floats.multiply(row, edgeGains, row, row.length);
      if (setup != 0) {
        Floats.affine(row, 1 / (1 - setup), -setup / (1 - setup), row.length);
      }
    }
    return out;
  }

  /** Mixing before the rows are resampled saves resampling both. */
  private List<float[][]> blended(Separated moving, Separated resting, float[][] still) {
    return List.of(
        luma(lumaBlend.of(moving.luma(), resting.luma(), still)),
        color.grid().toPixels(chromaBlend.of(moving.u(), resting.u(), still), plane()),
        color.grid().toPixels(chromaBlend.of(moving.v(), resting.v(), still), plane()));
  }

  /**
   * The first row starts, and the last ends, half way along its line. Rows nearby stand in for the
   * rest, and for the colour that it spoils.
   */
  private void completeHalfLines(List<float[][]> planes, Frame frame) {
    int middle =
        (int) ((raster.lineSamples() / 2.0 - raster.timing().left()) / raster.pixelSamples());
    int guard = (int) raster.samples(1.5);
    int end = middle - 2 * guard;
    int last = raster.height() - 1;
    for (int plane = 0; plane < 3; plane++) {
      float[][] rows = planes.get(plane);
      int spoilt = plane == 0 ? 1 : 3;
      for (int k = 0; k < spoilt; k++) {
        System.arraycopy(
            rows[frame.valid(spoilt) ? spoilt : spoilt + 1], 0, rows[k], 0, middle + guard);
        System.arraycopy(
            rows[last - (frame.valid(last - spoilt) ? spoilt : spoilt + 1)],
            end,
            rows[last - k],
            end,
            raster.width() - end);
      }
    }
  }
}
