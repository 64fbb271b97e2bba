package org.triscan.fastfax.receive.read;

import java.util.List;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.picture.Noise;
import org.triscan.picture.ScannedPlane;
import org.triscan.picture.Scans;

/** Sorts detected video into planes of luma and chroma, with their gaps filled. */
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

  public Scans scans(Bars bars, Workers workers) {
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
    List<ScannedPlane> scans =
        format.color()
            ? List.of(luma, chroma.everySecond(1), chroma.everySecond(0))
            : List.of(luma);
    for (int plane = 0; plane < scans.size(); plane++) {
      scans
          .get(plane)
          .conceal(
              BEARABLE_NOISE
                  / (float) Stats.square(plane == 0 ? Layout.LUMA_GAIN : Layout.CHROMA_GAIN),
              0);
    }
    Developer developer =
        new Developer(
            format,
            noise(luma, lumaReader),
            noise(chroma, chromaReader),
            chromaReader.cutoff(format),
            denoise,
            workers);
    return new Scans(scans, developer::picture);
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

  private Noise noise(ScannedPlane scan, RowReader reader) {
    double pixelHz = format.video().zero() / reader.cutoff(format);
    double density = 0.5 / Math.min(0.5, reader.cutoff(format)) / detector.noiseGain();
    return Noise.shaped(
        scan.noise(),
        cycles ->
            density
                * quality.colour().applyAsDouble(cycles * pixelHz)
                * Stats.square(detector.gain(cycles * pixelHz)));
  }
}
