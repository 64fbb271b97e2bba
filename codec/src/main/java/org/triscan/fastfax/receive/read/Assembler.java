package org.triscan.fastfax.receive.read;

import java.util.List;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.picture.Denoiser;
import org.triscan.picture.GuidedChroma;
import org.triscan.picture.Noise;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.picture.ScannedPlane;

/**
 * Builds the picture from detected video: rows into planes, gaps filled, noise reduced, colour
 * restored.
 */
public final class Assembler {
  /**
   * Below this variance, on the scale of Q, a noisy row is still better than one made up from its
   * neighbours.
   */
  private static final float BEARABLE_NOISE = 0.12f;

  private final FastFax format;
  private final Detector detector;
  private final float[] video;
  private final Quality quality;
  private final boolean denoise;
  private final RowReader lumaReader;
  private final RowReader chromaReader;

  public Assembler(
      FastFax format, Detector detector, float[] video, Quality quality, boolean denoise) {
    this.detector = detector;
    this.format = format;
    this.video = video;
    this.quality = quality;
    this.denoise = denoise;
    lumaReader = new RowReader(format, format.lumaCycles());
    chromaReader = new RowReader(format, format.chromaCycles());
  }

  public Picture picture(Bars bars, Workers workers) {
    int height = format.height();
    ScannedPlane luma = ScannedPlane.empty(format.width(), height);
    // Chroma has rows −1 and height too, and its even and odd rows differ in channel.
    ScannedPlane chroma = ScannedPlane.empty(format.width(), height + 2);
    float lumaGain = bars.correction(bars.lumaGain(), quality.usualNoise());
    float chromaGain = bars.correction(bars.chromaGain(), quality.usualNoise());
    for (int field = 1; field <= Layout.FIELDS; field++) {
      for (Schedule.Slot slot : new Schedule(format).slots(field)) {
        int row = slot.row();
        if (row >= 0 && row < height) {
          read(
              lumaReader,
              slot.cycle() + format.geometry().syncGroup(),
              Layout.lumaGain(row) * lumaGain,
              0.5f,
              luma,
              row);
        }
        if (format.color()) {
          read(
              chromaReader,
              slot.cycle() + format.chromaCycle(),
              Layout.chromaGain(row) * chromaGain,
              0,
              chroma,
              row + 1);
        }
      }
    }
    List<ScannedPlane> scans = List.of(luma, chroma.everySecond(1), chroma.everySecond(0));
    List<float[][]> planes =
        workers.map(
            format.color() ? 3 : 1, i -> restore(scans.get(i), i == 0 ? lumaReader : chromaReader));
    float[][] y = planes.get(0);
    if (!format.color()) {
      return new Picture(y, Planes.copy(y), Planes.copy(y));
    }
    double cutoff = chromaReader.cutoff(format);
    float[][] narrowLuma =
        cutoff < 0.45 ? Planes.across(y, Fir.of(FastFax.videoFor(cutoff)::lowPass, 1, 12)) : y;
    List<float[][]> uv =
        workers.map(
            2,
            channel -> {
              float[][] full = new float[height + 2][];
              for (int row = 0; row <= height / 2; row++) {
                full[2 * row + 1 - channel] = planes.get(1 + channel)[row];
              }
              float[][] blurred = new float[height + 2][];
              for (int row = channel == 0 ? 0 : -1; row <= height; row += 2) {
                blurred[row + 1] = narrowLuma[Floats.clamp(row, 0, height - 1)];
              }
              return GuidedChroma.sharpen(fillRows(full), y, fillRows(blurred));
            });
    return Picture.from(format.matrix(), y, uv.get(0), uv.get(1));
  }

  private void read(
      RowReader reader, int cycle, float gain, float middle, ScannedPlane scan, int y) {
    scan.values()[y] = reader.read(video, cycle);
    Floats.affine(scan.values()[y], 1 / gain, middle, format.width());
    for (int x = 0; x < format.width(); x++) {
      int at = cycle + reader.cycleOf(x);
      scan.known()[y][x] = !quality.lost()[at];
      scan.noise()[y][x] = quality.noise()[at] / (gain * gain);
    }
  }

  private float[][] restore(ScannedPlane scan, RowReader reader) {
    scan.conceal(
        BEARABLE_NOISE
            / (float) Stats.square(reader == lumaReader ? Layout.LUMA_GAIN : Layout.CHROMA_GAIN),
        0);
    double pixelHz = format.video().zero() / reader.cutoff(format);
    double density = 0.5 / Math.min(0.5, reader.cutoff(format)) / detector.noiseGain();
    return denoise
        ? Denoiser.clean(
            scan.values(),
            Noise.shaped(
                scan.noise(),
                cycles ->
                    density
                        * quality.colour().applyAsDouble(cycles * pixelHz)
                        * Stats.square(detector.gain(cycles * pixelHz))))
        : scan.values();
  }

  /**
   * Rows −1 to height, of which every second is there, as rows 0 to height − 1 by cubic
   * interpolation.
   */
  private float[][] fillRows(float[][] rows) {
    float[][] out = new float[format.height()][];
    for (int y = 1; y <= out.length; y++) {
      out[y - 1] = rows[y];
      if (rows[y] == null) {
        boolean inner = y >= 3 && y + 3 < rows.length;
        float outer = inner ? -1 / 16f : 0;
        out[y - 1] = new float[format.width()];
        Floats.mix(
            rows[y - 1], 0.5f - outer, rows[y + 1], 0.5f - outer, out[y - 1], format.width());
        if (inner) {
          Floats.addScaled(out[y - 1], rows[y - 3], outer, format.width());
          Floats.addScaled(out[y - 1], rows[y + 3], outer, format.width());
        }
      }
    }
    return out;
  }
}
