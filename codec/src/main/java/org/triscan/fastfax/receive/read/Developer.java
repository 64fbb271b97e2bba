package org.triscan.fastfax.receive.read;

import java.util.List;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.picture.Denoiser;
import org.triscan.picture.GuidedChroma;
import org.triscan.picture.Noise;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.picture.ScannedPlane;

/**
 * Makes the picture of scanned planes: noise reduced, and colour restored on every row.
 *
 * @param lumaNoise gives the spectrum of the luma's noise, and {@code chromaNoise} that of the
 *     chroma's
 * @param chromaCutoff the channel's edge, in cycles a pixel of chroma
 */
record Developer(
    FastFax format,
    Noise lumaNoise,
    Noise chromaNoise,
    double chromaCutoff,
    boolean denoise,
    Workers workers) {
  /** Takes luma, and in colour U and V. */
  Picture picture(List<ScannedPlane> scans) {
    List<float[][]> planes =
        workers.map(scans.size(), i -> cleaned(scans.get(i), i == 0 ? lumaNoise : chromaNoise));
    float[][] y = planes.get(0);
    if (!format.color()) {
      return new Picture(y, Planes.copy(y), Planes.copy(y));
    }
    int height = format.height();
    float[][] narrowLuma =
        chromaCutoff < 0.45
            ? Planes.across(y, Fir.of(FastFax.videoFor(chromaCutoff)::lowPass, 1, 12))
            : y;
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

  /** A new plane, since the picture takes its planes over. */
  private float[][] cleaned(ScannedPlane scan, Noise spectrum) {
    Noise noise = spectrum.with(scan.noise());
    return denoise && Denoiser.worthwhile(noise)
        ? Denoiser.clean(scan.values(), noise)
        : Planes.copy(scan.values());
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
