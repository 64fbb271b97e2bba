package org.triscan.sstv.receive.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Denoiser;
import org.triscan.picture.GuidedChroma;
import org.triscan.picture.Noise;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.picture.ScannedPlane;
import org.triscan.picture.Scans;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvMode.Kind;
import org.triscan.sstv.ToneSequence;
import org.triscan.sstv.receive.track.Timing;

/** Collects a picture's demodulated lines, and makes the picture of them. */
final class Canvas {
  /** The pixel noise up to which a row is still better than one made up from its neighbours. */
  private static final double BEARABLE_VARIANCE = 0.01;

  /**
   * Rows of an orthonormal turn of R, G and B into brightness and two colours, where the picture is
   * sparser.
   */
  private static final double[][] OPPONENT = {
    {Math.sqrt(1 / 3.0), Math.sqrt(1 / 3.0), Math.sqrt(1 / 3.0)},
    {Math.sqrt(0.5), 0, -Math.sqrt(0.5)},
    {Math.sqrt(1 / 6.0), -Math.sqrt(4 / 6.0), Math.sqrt(1 / 6.0)}
  };

  private static final float[] THIRDS = {1 / 3f, 1 / 3f, 1 / 3f};

  private final SstvMode mode;
  private final boolean rgb;
  private final boolean oddFirst;
  private final List<ScannedPlane> scans = new ArrayList<>();
  private final List<Noise> noises = new ArrayList<>();
  private final int[] blurredPixels = new int[3];

  /** Takes the demodulated line of each entry of the timing. */
  Canvas(SstvMode mode, Timing timing, List<Demodulator.Line> lines, Demodulator demodulator) {
    this.mode = mode;
    rgb = mode.has(Kind.RED);
    oddFirst = parityIsReversed(timing, lines);
    DoubleUnaryOperator tilt = demodulator.tilt(lines);
    int chromaRows = mode.has(Kind.CR_OR_CB) ? mode.height() / 2 : mode.lines();
    for (int plane = 0;
        plane < (rgb || mode.has(Kind.CR) || mode.has(Kind.CR_OR_CB) ? 3 : 1);
        plane++) {
      ScannedPlane scan =
          ScannedPlane.empty(mode.width(), plane == 0 || rgb ? mode.height() : chromaRows);
      boolean[][] suspect = new boolean[scan.values().length][mode.width()];
      PixelFilter filter = null;
      for (int entry = 0; entry < lines.size(); entry++) {
        for (int part = 0; part < mode.line().size(); part++) {
          if (plane(part, timing.lines()[entry]) == plane) {
            int row = row(part, timing.lines()[entry]);
            scan.values()[row] = lines.get(entry).scans()[part];
            scan.noise()[row] = lines.get(entry).noise()[part];
            markKnown(scan.noise()[row], scan.known()[row]);
            suspect[row] = lines.get(entry).clicks()[part];
            filter = demodulator.pixelFilter(part);
          }
        }
      }
      PixelFilter used = filter;
      noises.add(Noise.shaped(scan.noise(), cycles -> used == null ? 1 : used.noise(cycles, tilt)));
      blurredPixels[plane] = used == null ? 0 : used.blurredPixels();
      scan.despeckle(suspect);

      // What cannot be filtered out is the noise in the lower frequencies.
      scan.conceal(
          (float) (BEARABLE_VARIANCE / noises.get(plane).shape()[2]), plane == 0 || rgb ? 0 : 0.5f);
      inheritNoise(scan.noise());
      scans.add(scan);
    }
  }

  private Canvas(Canvas like, List<ScannedPlane> others) {
    mode = like.mode;
    rgb = like.rgb;
    oddFirst = like.oddFirst;
    scans.addAll(others);
    for (int plane = 0; plane < others.size(); plane++) {
      noises.add(like.noises.get(plane).with(others.get(plane).noise()));
      blurredPixels[plane] = like.blurredPixels[plane];
    }
  }

  /** Its planes as received, with the way from such planes to a picture. */
  Scans scans(boolean denoise, Optional<Range> range, Workers workers) {
    return new Scans(
        scans,
        others -> {
          Canvas canvas = new Canvas(this, others);
          return canvas.picture(
              denoise ? canvas.planes(Denoiser::clean, workers) : canvas.planes(), range);
        });
  }

  /**
   * A filter blends what comes before and after a scan into its ends, so pixels further in stand
   * for those. In a colour scan a radio's filter can spoil more of them, which shows as a green
   * stripe down the whole picture.
   */
  private void mendEdges(float[][] rows, int plane) {
    int width = rows[0].length;
    int reach = plane > 0 && !rgb ? width / 40 : 0;
    int[] known =
        IntStream.range(0, rows.length)
            .filter(y -> scans.get(plane).known()[y][width / 2])
            .toArray();
    for (IntUnaryOperator column : List.<IntUnaryOperator>of(k -> k, k -> width - 1 - k)) {
      int spoilt = blurredPixels[plane];
      for (int k = 0; k < reach - 1 && k <= spoilt + 1; k++) {
        int at = column.applyAsInt(k);
        double shift =
            Stats.median(
                Arrays.stream(known)
                    .mapToDouble(y -> rows[y][at] - rows[y][column.applyAsInt(reach)])
                    .toArray());
        spoilt = Math.abs(shift) > 0.03 ? Math.max(spoilt, k + 1) : spoilt;
      }
      for (int k = 0; k < spoilt; k++) {
        for (float[] row : rows) {
          row[column.applyAsInt(k)] = row[column.applyAsInt(spoilt)];
        }
      }
    }
  }

  private static void markKnown(float[] noise, boolean[] known) {
    for (int x = 0; x < noise.length; x++) {
      known[x] = noise[x] < 1;
    }
  }

  /**
   * A pixel that was filled in has the noise of the pixels above and below that it was made from.
   */
  static void inheritNoise(float[][] noise) {
    for (int x = 0; x < noise[0].length; x++) {
      int above = -1;
      for (int y = 0; y <= noise.length; y++) {
        if (y == noise.length || noise[y][x] < 1) {
          float inherited =
              Math.max(above < 0 ? 0 : noise[above][x], y == noise.length ? 0 : noise[y][x]);
          for (int filled = above + 1; filled < y; filled++) {
            noise[filled][x] = inherited;
          }
          above = y;
        }
      }
    }
  }

  /** Robot 36 marks which colour a line has. That counts where the picture's start was missed. */
  private boolean parityIsReversed(Timing timing, List<Demodulator.Line> lines) {
    double agreement = 0;
    for (int part = 0; part < mode.line().size(); part++) {
      for (int entry = 0;
          mode.line().get(part).kind() == Kind.PARITY && entry < lines.size();
          entry++) {
        agreement +=
            (Floats.clamp(lines.get(entry).scans()[part][0], 0, 1) - 0.5)
                * (timing.lines()[entry] % 2 == 1 ? 1 : -1);
      }
    }
    return agreement < -0.1 * lines.size();
  }

  boolean isOdd(int line) {
    return (line % 2 == 1) != oddFirst;
  }

  private int plane(int part, int line) {
    return switch (mode.line().get(part).kind()) {
      case RED, LUMA, NEXT_LUMA -> 0;
      case GREEN, CB -> 1;
      case BLUE, CR -> 2;
      case CR_OR_CB -> isOdd(line) ? 1 : 2;
      case TONE, HOLD, PARITY -> -1;
    };
  }

  private int row(int part, int line) {
    Kind kind = mode.line().get(part).kind();
    return kind == Kind.CR_OR_CB
        ? line / 2
        : kind.isChroma() ? line : line * mode.rowsPerLine() + (kind == Kind.NEXT_LUMA ? 1 : 0);
  }

  /** A line as it would be sent from the given planes. */
  ToneSequence tones(List<float[][]> planes, int line) {
    return ToneSequence.line(
        mode, isOdd(line), part -> planes.get(plane(part, line))[row(part, line)]);
  }

  /**
   * The variance that noise gives an RGB value in each row; infinite where most of a row did not
   * come.
   */
  double[] rowNoise() {
    double[] out = new double[mode.height()];
    for (int plane = 0; plane < scans.size(); plane++) {
      // A colour difference's noise shows in red or blue at nearly twice its size.
      double weight =
          Stats.mean(noises.get(plane).density()) * (rgb ? 1 / 3.0 : plane == 0 ? 1.3 : 1.2);
      for (int y = 0; y < out.length; y++) {
        float[] noise = scans.get(plane).noise()[y * scans.get(plane).noise().length / out.length];
        out[y] += weight * Floats.mean(noise, 0, noise.length);
      }
    }
    boolean[][] known = scans.get(0).known();
    Arrays.setAll(
        out,
        y ->
            IntStream.range(0, mode.width()).filter(x -> known[y][x]).count() > mode.width() / 2
                ? out[y]
                : Double.POSITIVE_INFINITY);
    return out;
  }

  /** The planes as received. */
  List<float[][]> planes() {
    return scans.stream().map(ScannedPlane::values).toList();
  }

  /** The planes after a noise filter. */
  List<float[][]> planes(BiFunction<float[][], Noise, float[][]> filter, Workers workers) {
    if (!rgb) {
      return workers.map(
          scans.size(), plane -> filter.apply(scans.get(plane).values(), noises.get(plane)));
    }
    Noise noise =
        noises
            .get(0)
            .with(
                combine(
                    scans.stream().map(ScannedPlane::noise).toList(), 1 / 3.0, 1 / 3.0, 1 / 3.0));
    if (!Denoiser.worthwhile(noise)) {
      return planes();
    }
    List<float[][]> clean =
        workers.map(3, k -> filter.apply(combine(planes(), OPPONENT[k]), noise));
    return IntStream.range(0, 3)
        .mapToObj(k -> combine(clean, OPPONENT[0][k], OPPONENT[1][k], OPPONENT[2][k]))
        .toList();
  }

  private static float[][] combine(List<float[][]> planes, double... weights) {
    return Planes.mix(
        Planes.mix(planes.get(0), weights[0], planes.get(1), weights[1]),
        1,
        planes.get(2),
        weights[2]);
  }

  /** The picture of some planes, in the given range or the one that their values suggest. */
  private Picture picture(List<float[][]> planes, Optional<Range> given) {
    for (int plane = 0; plane < planes.size(); plane++) {
      mendEdges(planes.get(plane), plane);
    }
    if (rgb) {
      return new Picture(planes.get(0), planes.get(1), planes.get(2));
    }
    List<float[][]> full = new ArrayList<>();
    full.add(Planes.copy(planes.get(0)));
    for (int plane = 1; plane < 3; plane++) {
      full.add(planes.size() == 1 ? grey() : fullSize(planes.get(plane), planes.get(0), plane));
    }
    Range range = given.orElseGet(() -> judge(full));
    for (int plane = 0; plane < 3; plane++) {
      for (float[] row : full.get(plane)) {
        range.fromTones(row, plane > 0);
      }
    }
    return Picture.from(mode.matrix(), full.get(0), full.get(1), full.get(2));
  }

  private float[][] grey() {
    float[][] out = new float[mode.height()][mode.width()];
    Arrays.stream(out).forEach(row -> Range.FULL.toTones(row, true));
    return out;
  }

  /** Chroma on every row, with the detail that luma predicts. */
  private float[][] fullSize(float[][] chroma, float[][] luma, int plane) {
    if (chroma.length == luma.length) {
      return Planes.copy(chroma);
    }
    // Robot 36's chroma lies on its own row; PD's may be the first row's or the two rows' mean.
    double site = !mode.has(Kind.CR_OR_CB) ? site(chroma, luma) : isOdd(0) == (plane == 1) ? 0 : 1;
    return GuidedChroma.sharpen(doubled(chroma, site), luma, doubled(halved(luma, site), site));
  }

  /**
   * Colour changes where luma does, so the rows that it was taken from show in which luma its
   * changes follow best.
   */
  private static double site(float[][] chroma, float[][] luma) {
    double early = 0;
    double late = 0;
    for (int y = 1; y + 1 < chroma.length; y += 2) {
      early += changeTogether(chroma[y], chroma[y + 1], luma[2 * y], luma[2 * y + 1]);
      late += changeTogether(chroma[y], chroma[y + 1], luma[2 * y + 2], luma[2 * y + 3]);
    }
    return early > 1.12 * late ? 0 : 0.5;
  }

  private static double changeTogether(float[] a, float[] nextA, float[] b, float[] nextB) {
    double sum = 0;
    for (int x = 0; x < a.length; x += 2) {
      float product = (nextA[x] - a[x]) * (nextB[x] - b[x]);
      sum += Math.abs((double) product);
    }
    return sum;
  }

  private static float[][] halved(float[][] luma, double site) {
    float[][] out = new float[luma.length / 2][luma[0].length];
    for (int y = 0; y < out.length; y++) {
      Floats.mix(
          luma[2 * y], (float) (1 - site), luma[2 * y + 1], (float) site, out[y], out[y].length);
    }
    return out;
  }

  private static float[][] doubled(float[][] plane, double site) {
    float[][] out = new float[2 * plane.length][plane[0].length];
    for (int y = 0; y < out.length; y++) {
      LineMap.Taps taps = LineMap.lanczos((y - site) / 2, 1, 2);
      for (int k = 0; k < taps.weights().length; k++) {
        Floats.addScaled(
            out[y],
            plane[Floats.clamp(taps.first() + k, 0, plane.length - 1)],
            taps.weights()[k],
            out[y].length);
      }
    }
    return out;
  }

  /** Whether the mean of eight pixels of luma and colour differences is no possible colour. */
  private boolean isOutside(float[][] yuv, int x, double margin) {
    double luma = Floats.mean(yuv[0], x, x + 8);
    boolean outside = Math.abs(luma - 0.5) > 0.535;
    for (double primary :
        mode.matrix().rgb(luma, Floats.mean(yuv[1], x, x + 8), Floats.mean(yuv[2], x, x + 8))) {
      outside |= Math.abs(primary - 0.5) - 0.5 > margin;
    }
    return outside;
  }

  /**
   * Full range, if studio range would put some areas of the picture well outside black and white.
   */
  private Range judge(List<float[][]> planes) {
    float inBlockMean = noises.get(0).shape()[0];
    int outside = 0;
    int looked = 0;
    float[][] band = new float[3][mode.width()];
    for (int y = 2; y + 4 < mode.height(); y += 3) {
      for (int plane = 0; plane < 3; plane++) {
        Planes.down(planes.get(plane), y + 1, THIRDS, band[plane]);
        Range.STUDIO.fromTones(band[plane], plane > 0);
      }
      for (int x = 6; x + 14 < mode.width(); x += 6) {
        if (scans.get(0).known()[y][x] && scans.get(0).known()[y + 2][x + 7]) {
          // Noise hardly moves an area's luma, but does move its colour.
          double margin = 0.05 + 0.8 * Math.sqrt(scans.get(0).noise()[y][x] * inBlockMean);
          outside += isOutside(band, x, margin) ? 1 : 0;
          looked++;
        }
      }
    }
    return outside > 0.003 * looked ? Range.FULL : Range.STUDIO;
  }
}
