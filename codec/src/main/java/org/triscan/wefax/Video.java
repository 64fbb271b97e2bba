package org.triscan.wefax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.Tape;

/** A stretch of a recording through an FM discriminator, with what each tenth of a second holds. */
final class Video {
  static final double CELL_SECONDS = 0.1;

  /**
   * The RMS of the edges of lines that show anything. The rounding errors of a steady tone can
   * repeat like lines too.
   */
  static final double LEAST_EDGES_HZ = 1.5;

  /** A cell with more noise than this for its carrier shows nothing. */
  private static final double FADED = 1.3;

  /** A keying tone has this share of the frequency's variance, and this much amplitude. */
  private static final double KEYED_SHARE = 0.4;

  private static final double KEYED_HZ = 80;
  private static final int ONSET_CYCLES = 4;

  private static final double[] KEYINGS_HZ = {
    FaxMode.STOP_HZ, FaxMode.ALL.get(0).startHz(), FaxMode.ALL.get(1).startHz()
  };

  /**
   * @param noise over the carrier's power, from the envelope's second and fourth moments
   * @param keyedHz the rate of the start or stop signal that it holds, or 0
   * @param shiftHz how far that signal swings to each side
   */
  record Cell(double noise, double meanHz, double keyedHz, double shiftHz) {
    boolean came() {
      return noise < FADED;
    }
  }

  final double startSeconds;
  final double rateHz;
  final Slope band;
  final List<Cell> cells = new ArrayList<>();
  private final Tape baseband;
  private final double centreHz;
  private final int cellSamples;
  private final List<float[]> hertz = new ArrayList<>();

  Video(Cursor recording, double fromSeconds, double centreHz, Slope band) {
    long first = Math.max(recording.earliest(), (long) (fromSeconds * recording.rateHz()));
    baseband =
        new Tape(
            new BandFilter(recording.from(first), centreHz, band::lowPass, band.width(), 5400));
    startSeconds = first / recording.rateHz();
    rateHz = baseband.rateHz();
    cellSamples = (int) (CELL_SECONDS * rateHz);
    this.centreHz = centreHz;
    this.band = band;
  }

  /** Reads on to a time, and says whether the recording goes that far. */
  boolean readTo(double seconds) {
    while (seconds((double) position(cells.size())) < seconds) {
      long at = position(cells.size());
      if (!baseband.reaches(at + cellSamples / 2)) {
        return false;
      }
      Block z = baseband.read(at - 1, cellSamples + 1);
      baseband.release(at);
      float[] turns = new float[z.length()];
      Discriminator.addTurns(z, turns);
      Floats.affine(turns, (float) rateHz, (float) centreHz, turns.length);
      hertz.add(Arrays.copyOfRange(turns, 1, turns.length));
      cells.add(measure(z, hertz.get(cells.size())));
    }
    return true;
  }

  /** Noise over carrier; infinite for noise alone, and for silence. */
  static double noise(Block z) {
    double power = z.meanPower();
    double carrier =
        Math.sqrt(Math.max(0, 2 * power * power - Block.real(Blocks.powers(z)).meanPower()));
    return carrier > 1e-12 ? Math.max(1e-7, power / carrier - 1) : Double.POSITIVE_INFINITY;
  }

  private Cell measure(Block z, float[] hz) {
    double mean = Floats.mean(hz, 0, hz.length);
    float[] swing = Floats.boxMean(hz, (int) (rateHz / 5400));
    Floats.affine(swing, 1, (float) -mean, swing.length);
    for (double keyedHz : KEYINGS_HZ) {
      double amplitude = swingHz(swing, keyedHz);
      if (amplitude > KEYED_HZ
          && amplitude * amplitude / 2 > KEYED_SHARE * Block.real(swing).meanPower()) {
        return new Cell(noise(z), mean, keyedHz, amplitude * Math.PI / 4);
      }
    }
    return new Cell(noise(z), mean, 0, 0);
  }

  long position(int cell) {
    return (long) cell * cellSamples;
  }

  double seconds(double position) {
    return startSeconds + position / rateHz;
  }

  Cell cellAt(double position) {
    return cells.get(Floats.clamp((int) (position / cellSamples), 0, cells.size() - 1));
  }

  /** The frequencies of some samples. Beyond the ends the last one holds. */
  float[] hertz(long from, int count) {
    float[] out = new float[count];
    long last = position(cells.size()) - 1;
    for (int i = 0; i < count; i++) {
      int at = (int) Math.max(0, Math.min(last, from + i));
      out[i] = hertz.get(at / cellSamples)[at % cellSamples];
    }
    return out;
  }

  /**
   * The mean frequency in each pixel of a line: the steps of the phase, which is interpolated by a
   * cubic.
   */
  float[] line(double start, double period, int width) {
    long first = (long) Math.floor(start) - 1;
    double[] phase = Floats.prefixSums(hertz(first, (int) period + 6), (int) period + 6);
    float[] out = new float[width];
    double before = 0;
    for (int x = 0; x <= width; x++) {
      double at = start - first + x * period / width;
      int i = (int) at;
      double t = at - i;
      double now =
          phase[i]
              + t * (phase[i + 1] - phase[i])
              - t
                  * (1 - t)
                  / 6
                  * ((2 - t) * (phase[i - 1] - 2 * phase[i] + phase[i + 1])
                      + (1 + t) * (phase[i] - 2 * phase[i + 1] + phase[i + 2]));
      if (x > 0) {
        out[x - 1] = (float) ((now - before) * width / period);
      }
      before = now;
    }
    return out;
  }

  /**
   * How sharply a keying tone sets in at a sample: its swing over the next few cycles, less that
   * over the last few.
   */
  double onsetHz(double position, double keyedHz) {
    int count = (int) Math.round(ONSET_CYCLES * rateHz / keyedHz);
    return swingHz(hertz((long) position, count), keyedHz)
        - swingHz(hertz((long) position - count, count), keyedHz);
  }

  /** The amplitude of one frequency in some values. */
  private double swingHz(float[] hz, double keyedHz) {
    Block turned = Block.iq(hz.clone(), new float[hz.length]);
    Floats.affine(turned.re(), 1, (float) -Floats.mean(hz, 0, hz.length), hz.length);
    Mixer.rotate(turned, 0, keyedHz / rateHz);
    return 2 * Blocks.mean(turned).abs();
  }

  /** The slope of values that have been smoothed twice over ±reach. */
  static float[] edges(float[] values, int reach) {
    float[] smooth = Floats.boxMean(Floats.boxMean(values, reach), reach);
    float[] out = new float[values.length];
    for (int i = 2 * reach + 1; i < out.length - 2 * reach - 1; i++) {
      out[i] = smooth[i + 1] - smooth[i - 1];
    }
    return out;
  }

  static double likeness(float[] a, float[] b) {
    return Floats.dot(a, b) / Math.sqrt(Floats.dot(a, a) * Floats.dot(b, b) + 1e-9);
  }
}
