package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;
import org.triscan.picture.Planes;
import org.triscan.tv.color.SecamFm;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LockedFrame;

/** Receives SÉCAM III colour: the inverse bell, a limiting discriminator and de-emphasis. */
final class FmReceiver implements ColorReceiver {
  private static final double NEAR_LIMIT_HZ = 45e3;

  /** D′R of full cyan, which lies past the upper limit even when it is steady. */
  private static final float CYAN = 1.333f;

  /**
   * How many clear lines it takes to believe that the order changed, and how many of a field's nine
   * sweeps to believe in those.
   */
  private static final double ORDER_CHANGE_COST = 8;

  private static final int LEAST_SWEEPS = 5;

  private final Raster raster;
  private final ChromaGrid grid;
  private final Scratch lumas = new Scratch();
  private final Scratch belled = new Scratch();
  private final LineMap pure;
  private final LineMap mixed;
  private final Subcarrier red;
  private final Subcarrier blue;
  private final Fir smooth;

  FmReceiver(Raster raster) {
    this.raster = raster;
    grid =
        new ChromaGrid(
            raster,
            new SecamFm(),
            SecamFm.BAND,
            2,
            raster.timing().activeStart() - raster.samples(1.5));
    pure = grid.down(new Slope(2e6, 3.2e6)::lowPass, 1.2);
    mixed = grid.down(new Slope(0.7e6, 1.7e6)::lowPass, 1.4);
    red = new Subcarrier(raster, SecamFm.restHz(1));
    blue = new Subcarrier(raster, SecamFm.restHz(-1));
    Slope band = new Slope(0.3e6, 1.5e6);
    smooth = Fir.of(band::lowPass, grid.rateHz(), 8);
  }

  @Override
  public ChromaGrid grid() {
    return grid;
  }

  /** FM's noise is not white, so this is only its size in the middle of the band. */
  @Override
  public double noiseGain() {
    return 40;
  }

  /** Line identification: on the back porch the subcarrier rests at its line's own frequency. */
  @Override
  public Bursts lock(float[][] rows, boolean[] valid) {
    double from = raster.timing().burstStart() + raster.samples(0.5);
    double to = raster.timing().activeStart() - raster.samples(0.3);
    double middle = (from + to) / 2;
    Complex[] turn = {Complex.ZERO, Complex.ZERO};
    Block steps = Block.allocate(raster.lines(), true);
    double power = 1e-20;
    int count = 0;
    for (int y = 0; y < rows.length; y++) {
      if (valid[y]) {
        Complex early = grid.carrier().measure(rows[y], from, middle);
        Complex late = grid.carrier().measure(rows[y], middle, to);
        late.times(early.conjugate()).store(steps, raster.lineOf(y));
        power += (early.power() + late.power()) / 2;
        count++;
      }
    }
    boolean[] swapped = swapped(steps);
    for (int line = 0; line < swapped.length; line++) {
      int parity = (line & 1) ^ (swapped[line] ? 1 : 0);
      turn[parity] = turn[parity].plus(Complex.at(steps, line));
    }
    double expectedTurns =
        (SecamFm.restHz(1) - SecamFm.restHz(-1)) * (middle - from) / raster.rateHz();
    Complex between = turn[0].times(turn[1].conjugate());
    int evenSign = between.im() > 0 ? 1 : -1;
    Scan.Key[] keys = new Scan.Key[rows.length];
    for (int y = 0; y < rows.length; y++) {
      int sign = ((raster.lineOf(y) & 1) == 0) != swapped[raster.lineOf(y)] ? evenSign : -evenSign;
      keys[y] = new Scan.Key(sign, (sign > 0 ? red : blue).measure(rows[y], from, to).turns(), 1);
    }
    // The bell raises the two rest frequencies by 1.35 and 1.04.
    double gain = Math.sqrt(power / Math.max(1, count)) / (1.2 * SecamFm.AMPLITUDE);
    double agreement = Trig.cos(2 * (Math.abs(between.turns()) - expectedTurns));
    return new Bursts(
        keys, (turn[0].abs() + turn[1].abs()) / power * agreement * Math.min(1, 3 * gain), gain, 0);
  }

  /** The lines from which an edit or a switch has changed the order of the two channels. */
  private static boolean[] swapped(Block steps) {
    double[] order = new double[steps.length()];
    for (int line = 1; line < order.length; line++) {
      Complex between = Complex.at(steps, line).times(Complex.at(steps, line - 1).conjugate());
      order[line] = between.im() / (between.abs() + 1e-20) * ((line & 1) == 0 ? 1 : -1);
    }
    boolean[] swapped = new boolean[order.length];
    for (int change : Steps.signChanges(order, ORDER_CHANGE_COST)) {
      for (int line = change; line < swapped.length; line++) {
        swapped[line] = !swapped[line];
      }
    }
    return swapped;
  }

  /**
   * Field identification, where the back porches have no subcarrier: before each field it sweeps up
   * on one channel's lines, and down on the other's.
   */
  @Override
  public Bursts lock(LockedFrame frame) {
    Bursts byLine = lock(frame.rows(), frame.valid());
    if (byLine.present()) {
      return byLine;
    }
    double from = raster.timing().activeStart() + raster.samples(20);
    double piece = raster.samples(0.7);
    double[] votes = new double[raster.fields()];
    frame
        .blankLines()
        .forEach(
            (line, held) -> {
              Complex turn = Complex.ZERO;
              int pieces = 30;
              for (int k = 0; k < pieces; k++) {
                double at = from + k * piece;
                turn =
                    turn.plus(
                        grid.carrier()
                            .measure(held, at + piece, at + 2 * piece)
                            .times(grid.carrier().measure(held, at, at + piece).conjugate()));
              }
              boolean swept =
                  turn.abs() / pieces > Stats.square(SecamFm.AMPLITUDE / 2)
                      && Math.abs(Math.abs(turn.turns()) / 0.7e-6 - 430e3) < 120e3;
              votes[raster.fieldOf(line)] +=
                  swept ? Math.signum(turn.im()) * ((line & 1) == 0 ? 1 : -1) : 0;
            });
    double all = Arrays.stream(votes).sum();
    if (Arrays.stream(votes).allMatch(vote -> Math.abs(vote) < LEAST_SWEEPS)) {
      return byLine;
    }
    Scan.Key[] keys = new Scan.Key[frame.rows().length];
    for (int y = 0; y < keys.length; y++) {
      double vote = votes[y % raster.fields()] == 0 ? all : votes[y % raster.fields()];
      int sign = ((raster.lineOf(y) & 1) == 0) == vote > 0 ? 1 : -1;
      double start = raster.timing().activeStart() + raster.samples(0.5);
      keys[y] =
          new Scan.Key(
              sign,
              (sign > 0 ? red : blue).measure(frame.rows()[y], start, start + 2 * piece).turns(),
              1);
    }
    return new Bursts(keys, 0.9, 1, 0);
  }

  @Override
  public Separated detect(float[][] luma, Scan chroma, Optional<Scan> opposite) {
    return colours(
        luma, discriminate(chroma, pure), chroma, opposite.map(other -> discriminate(other, pure)));
  }

  /** FM's sidebands are not a linear picture of the colour, so one frame allows only a notch. */
  @Override
  public Separated separate(Scan composite) {
    float[][] luma =
        grid.nearSubcarrier(
            composite.rows(), lumas.plane(composite.rows().length, raster.heldSamples()));
    for (int y = 0; y < luma.length; y++) {
      Floats.mix(composite.rows()[y], 1, luma[y], -1, luma[y], luma[y].length);
    }
    Separated rough =
        colours(
            luma,
            Planes.across(discriminate(composite, mixed), smooth),
            composite,
            Optional.empty());
    float[] vertical =
        composite.step() == 1
            ? new float[] {0.125f, 0.25f, 0.25f, 0.25f, 0.125f}
            : new float[] {0.25f, 0.5f, 0.25f};
    return new Separated(luma, Planes.down(rough.u(), vertical), Planes.down(rough.v(), vertical));
  }

  @Override
  public Separated notch(Scan composite) {
    return separate(composite);
  }

  private static Separated colours(
      float[][] luma, float[][] d, Scan scan, Optional<float[][]> opposite) {
    return new Separated(
        luma, Sequential.channel(-1, d, scan, opposite), Sequential.channel(1, d, scan, opposite));
  }

  /**
   * The transmitter limits the deviation, so after a steep edge the de-emphasized colour creeps to
   * its level. The shortfall dies away with the de-emphasis's own time constant, which lets it be
   * measured and made good.
   */
  private void unclip(float[] row, int[] limits, int last, boolean red, int longest) {
    double decay = 1 - Trig.TAU * SecamFm.EMPHASIS_HZ / grid.rateHz();
    int settle = (int) (0.4e-6 * grid.rateHz());
    int window = 5 * settle;
    for (int start = 1, end = 1; end < last; start = Math.max(end, start + 1)) {
      end = start;
      while (end + 2 < last
          && limits[start] != 0
          && (limits[end] == limits[start] || limits[end + 2] == limits[start])) {
        end++;
      }
      if (end - start < 2 * settle || end - start > longest || end + settle + window > last) {
        continue;
      }
      boolean pinned = red && limits[start] > 0 && end - start > 13 * settle;
      LeastSquares fit = new LeastSquares(2);
      double tail = 1;
      for (int x = end; x < end + settle + window; x++, tail *= decay) {
        if (x >= end + settle) {
          fit.add(row[x], 1, tail);
        }
      }
      double most =
          0.8 * (end - start) * (1 - decay) * Math.abs(row[end] - row[Math.max(0, start - settle)]);
      double shortfall = limits[start] * Floats.clamp(-limits[start] * fit.solve()[1], 0, 3 * most);
      shortfall = pinned ? CYAN - row[end - 1] : shortfall;
      float level = row[end - 1] + (float) shortfall;
      for (int x = end; x <= last && Math.abs(shortfall) > 1e-4; x++, shortfall *= decay) {
        row[x] += (float) shortfall;
      }
      for (int x = start; x < end; x++) {
        row[x] += (level - row[x]) * Math.min(1, (x - start + 1f) / (2 * settle));
      }
    }
  }

  /** +1 where the frequency is near its upper limit, and −1 near its lower. */
  private static int[] limits(float[] hertz, double nearHz) {
    int[] out = new int[hertz.length];
    for (int x = 1; x < out.length; x++) {
      out[x] =
          hertz[x] > SecamFm.HIGHEST_HZ - nearHz
              ? 1
              : hertz[x] < SecamFm.LOWEST_HZ + nearHz ? -1 : 0;
    }
    return out;
  }

  private float[][] discriminate(Scan scan, LineMap down) {
    Biquad bell = SecamFm.bell(raster.rateHz(), true);
    float[][] rows = belled.plane(scan.rows().length, raster.heldSamples());
    for (int y = 0; y < rows.length; y++) {
      float[] row = rows[y];
      System.arraycopy(scan.rows()[y], 0, row, 0, row.length);
      bell.reset()
          .apply(
              row,
              Raster.MARGIN + (int) raster.timing().syncEnd() + 8,
              Raster.MARGIN + raster.lineSamples());
    }
    float[][] i = grid.demodulate(scan.with(rows), down, 0, key -> 1);
    float[][] q = grid.demodulate(scan.with(rows), down, 0.25, key -> 1);
    Biquad deemphasis = Biquad.shelf(3 * SecamFm.EMPHASIS_HZ, SecamFm.EMPHASIS_HZ, grid.rateHz());
    int last = grid.count() - 1;
    while (grid.position(last)
        > Raster.MARGIN + raster.timing().activeEnd() - raster.samples(0.25)) {
      last--;
    }
    float[][] out = new float[rows.length][grid.count()];
    float[] hertz = new float[grid.count()];
    for (int y = 0; y < out.length; y++) {
      int sign = scan.keys()[y].sign();
      deemphasis.reset();
      for (int x = onset(Block.iq(i[y], q[y])); x <= last; x++) {
        double turns = Discriminator.turns(i[y][x + 1], q[y][x + 1], i[y][x - 1], q[y][x - 1]);
        double hz = SecamFm.BELL_HZ + Floats.clamp(turns * grid.rateHz() / 2, -0.55e6, 0.6e6);
        out[y][x] =
            (float) deemphasis.next((hz - SecamFm.restHz(sign)) / SecamFm.deviationHz(sign));
        hertz[x] = (float) hz;
      }
      unclip(out[y], limits(hertz, NEAR_LIMIT_HZ), last, sign > 0, last);
      // Some transmitters round off the approach to the limit. That is told from a steady colour by
      // being brief.
      unclip(out[y], limits(hertz, 3 * NEAR_LIMIT_HZ), last, false, (int) (2.2e-6 * grid.rateHz()));
      // The subcarrier stops with the picture, and there is no frequency to measure after that.
      Arrays.fill(out[y], last, grid.count(), out[y][last] * 0.6f);
    }
    return out;
  }

  /**
   * The first column that has a frequency to measure. Some transmitters start the subcarrier only
   * with the picture.
   */
  private int onset(Block row) {
    int settle = (int) (0.8e-6 * grid.rateHz());
    int picture = (int) (1.5e-6 * grid.rateHz());
    return row.slice(1, settle).meanPower() > Stats.square(SecamFm.AMPLITUDE / 3)
        ? 1
        : picture + settle;
  }
}
