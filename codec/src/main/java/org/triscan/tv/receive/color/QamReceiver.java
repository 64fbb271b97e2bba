package org.triscan.tv.receive.color;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;
import org.triscan.picture.Planes;
import org.triscan.tv.color.Qam;
import org.triscan.tv.raster.Raster;

/** Receives PAL and NTSC colour. */
public final class QamReceiver implements ColorReceiver {
  /** Stops the pattern that changes sign on every row, and little else. */
  private static final float[] NO_ALTERNATION = {-1 / 16f, 4 / 16f, 10 / 16f, 4 / 16f, -1 / 16f};

  static final double U_TURNS = -0.25;

  /** The error of hue is one number for a whole scan, so one band of rows in so many shows it. */
  private static final int HUE_BANDS_APART = 4;

  private static final double SAME_HUE_TURNS = 0.05;

  private final Qam system;
  private final Raster raster;
  private final ChromaGrid grid;
  private final BurstLock bursts;
  private final LineMap pure;
  private final LineMap mixed;
  private final Optional<Fir> bothSidebands;
  private final ChromaSieve sieve;
  private final QuickComb quickComb;
  private final double scale;
  private final Scratch mixedU = new Scratch();
  private final Scratch mixedV = new Scratch();

  QamReceiver(Qam system, Raster raster, double noise) {
    this.system = system;
    this.raster = raster;
    scale = 1 / (1 - raster.levels().setup());
    grid =
        new ChromaGrid(
            raster, system, system.band(), 2, raster.timing().activeStart() - raster.samples(0.7));
    bursts =
        new BurstLock(
            raster,
            grid.carrier(),
            system.burst(),
            system.burstTurns(0),
            system.burstTurns(1) - system.burstTurns(0));
    // Where the luma filter cuts the upper sideband, the lower one must count double.
    DoubleUnaryOperator upper = hz -> raster.luma().lowPass(system.subcarrierHz() + Math.abs(hz));
    double caution = Floats.clamp(noise / 2e-5, 0.05, 1);
    Slope quiet = noise > 2e-4 ? new Slope(0.6e6, 1.8e6) : new Slope(3e6, 3.2e6);
    pure =
        grid.down(
            hz -> {
              double sent = system.band().lowPass(hz);
              return sent
                  * (1 + caution)
                  / (sent * sent + caution)
                  * 2
                  / (1 + upper.applyAsDouble(hz))
                  * quiet.lowPass(hz);
            },
            2.5);
    mixed = grid.down(new Slope(1.9e6, 3e6)::lowPass, 1.3);
    boolean vestigial =
        system.swinging() && raster.luma().zero() - system.subcarrierHz() < system.band().full();
    bothSidebands = vestigial ? Optional.of(Fir.of(upper, grid.rateHz(), 12)) : Optional.empty();
    quickComb = new QuickComb(system, raster, grid, upper);
    sieve = new ChromaSieve(grid, new double[] {1.6, 1.3, system.swinging() ? 1.15 : 2.6}, 2);
  }

  @Override
  public ChromaGrid grid() {
    return grid;
  }

  @Override
  public double noiseGain() {
    return 2;
  }

  @Override
  public Bursts lock(float[][] rows, boolean[] valid) {
    return bursts.lock(rows, valid);
  }

  @Override
  public Separated detect(float[][] luma, Scan chroma, Optional<Scan> opposite) {
    List<float[][]> uv =
        demodulate(
            Stream.concat(Stream.of(chroma), opposite.stream()).toList(),
            pure,
            hueErrorTurns(chroma, pure, HUE_BANDS_APART),
            newPlanes(chroma));
    // With the V switch the other way, the crosstalk has the other sign.
    return opposite.isPresent()
        ? new Separated(luma, uv.get(0), uv.get(1))
        : new Separated(luma, withoutCrosstalk(uv.get(0)), withoutCrosstalk(uv.get(1)));
  }

  @Override
  public Separated separate(Scan composite) {
    int height = composite.rows().length;
    double hueTurns = hueErrorTurns(composite, mixed, HUE_BANDS_APART);
    List<float[][]> uv =
        demodulate(
            List.of(composite),
            mixed,
            hueTurns,
            List.of(mixedU.plane(height, grid.count()), mixedV.plane(height, grid.count())));

    // PAL's unused phase for U is V's, taken without the switch. NTSC has none in a line, but has
    // unused patterns of rows.
    IntUnaryOperator pattern =
        system.swinging()
            ? y -> composite.keys()[y].sign()
            : y -> ((composite.step() == 1 && raster.fields() == 2 ? y : y / 2) & 1) == 0 ? 1 : -1;
    List<float[][]> sifted =
        IntStream.range(0, 2)
            .mapToObj(
                c ->
                    sieve.sift(
                        uv.get(c),
                        ChromaSieve.signed(uv.get(system.swinging() ? 1 - c : c), pattern)))
            .toList();
    return new Separated(
        grid.without(composite, components(sifted, hueTurns)), sifted.get(0), sifted.get(1));
  }

  @Override
  public Separated simple(Scan composite) {
    float[][] chroma = grid.nearSubcarrier(composite.rows());
    List<float[][]> uv = demodulate(composite.with(chroma), pure);
    return new Separated(Planes.mix(composite.rows(), 1, chroma, -1), uv.get(0), uv.get(1));
  }

  @Override
  public Optional<QuickComb> quickComb() {
    return Optional.of(quickComb);
  }

  @Override
  public double hueErrorTurns(Scan composite) {
    return hueErrorTurns(composite, mixed, 3 * HUE_BANDS_APART);
  }

  /** The line combs that work on any quadrature system. */
  @Override
  public Separated lineComb(Scan field, boolean oneLine) {
    float[][] rows = field.rows();
    if (!oneLine || !system.swinging()) {
      // PAL's neighbouring lines cancel each other's chroma, and NTSC's add to it.
      float side = system.swinging() ? -0.5f : -0.25f;
      float[][] chroma =
          grid.nearSubcarrier(
              oneLine
                  ? Planes.down(rows, -0.5f, 0.5f, 0)
                  : Planes.down(rows, side, -2 * side, side));
      return detect(Planes.mix(rows, 1, chroma, -1), field.with(chroma), Optional.empty());
    }
    // The difference from the line above holds one diagonal of the colour plane, and that from the
    // line below the other.
    List<float[][]> uv =
        List.of(new float[rows.length][grid.count()], new float[rows.length][grid.count()]);
    for (int side : new int[] {-1, 1}) {
      List<float[][]> part =
          demodulate(
              field.with(
                  grid.nearSubcarrier(
                      side < 0 ? Planes.down(rows, -1, 1, 0) : Planes.down(rows, 0, 1, -1))),
              mixed);
      for (int y = 0; y < rows.length; y++) {
        Scan.Key key = field.keys()[y];
        float diagonal =
            (float)
                (key.sign()
                    * Math.signum(
                        Trig.sin(
                            key.turns()
                                - field.keys()[Planes.mirror(y + side, rows.length)].turns())));
        float[] along = new float[grid.count()];
        Floats.mix(part.get(0)[y], 0.25f, part.get(1)[y], diagonal / 4, along, along.length);
        Floats.addScaled(uv.get(0)[y], along, 1, along.length);
        Floats.addScaled(uv.get(1)[y], along, diagonal, along.length);
      }
    }
    return new Separated(grid.without(field, components(uv, 0)), uv.get(0), uv.get(1));
  }

  /** The paper's diagonal comb, on a PAL raster that is sampled at four times the subcarrier. */
  @Override
  public Separated diagonalComb(Scan scan, boolean fivePoint) {
    float[][] luma = DiagonalComb.luma(scan, fivePoint);
    return detect(
        luma,
        scan.with(grid.nearSubcarrier(Planes.mix(scan.rows(), 1, luma, -1))),
        Optional.empty());
  }

  private List<float[][]> demodulate(Scan scan, LineMap down) {
    return demodulate(List.of(scan), down, 0, newPlanes(scan));
  }

  private List<float[][]> demodulate(
      List<Scan> scans, LineMap down, double hueTurns, List<float[][]> out) {
    return Arrays.stream(components(out, hueTurns))
        .map(component -> grid.demodulate(scans, down, component))
        .toList();
  }

  private static List<float[][]> newPlanes(Scan scan) {
    return List.of(new float[scan.rows().length][], new float[scan.rows().length][]);
  }

  /** U and V, on a subcarrier that leads the bursts by an error of hue. */
  private ChromaGrid.Component[] components(List<float[][]> uv, double hueTurns) {
    return new ChromaGrid.Component[] {
      new ChromaGrid.Component(uv.get(0), U_TURNS + hueTurns, key -> scale),
      new ChromaGrid.Component(uv.get(1), hueTurns, key -> scale * key.sign())
    };
  }

  /**
   * Above the point where one sideband is gone, U and V leak into each other with the sign of the V
   * switch.
   */
  private float[][] withoutCrosstalk(float[][] plane) {
    return bothSidebands
        .map(
            filter -> {
              float[][] low = Planes.across(plane, filter);
              return Planes.mix(
                  low, 1, Planes.down(Planes.mix(plane, 1, low, -1), NO_ALTERNATION), 1);
            })
        .orElse(plane);
  }

  /**
   * A phase error turns the colours of neighbouring PAL lines opposite ways, so the picture itself
   * shows its size.
   */
  private double hueErrorTurns(Scan whole, LineMap down, int bandsApart) {
    if (!system.swinging()) {
      return 0;
    }
    int apart = whole.step() == 1 && raster.fields() == 2 ? 2 : 1;
    Scan scan = whole.only(y -> y / (2 * apart) % bandsApart == 0);
    List<float[][]> uv = demodulate(scan, down);
    List<Complex> turns =
        new ArrayList<>(List.of(new Complex(0.5e-4 * scan.rows().length * grid.count(), 0)));
    Block[] rows = new Block[scan.rows().length];
    for (int y = 0; y < rows.length; y++) {
      rows[y] = Block.allocate(grid.count() / 8, true);
      meansOfEight(uv.get(0)[y], rows[y].re());
      meansOfEight(uv.get(1)[y], rows[y].im());
      if (y % (2 * apart) >= apart && scan.keys()[y].sign() != scan.keys()[y - apart].sign()) {
        Complex turn =
            Complex.correlation(rows[y], 0, rows[y - apart], 0, rows[y].length()).times(8);
        turns.add(scan.keys()[y].sign() > 0 ? turn : turn.conjugate());
      }
    }
    return commonTurns(turns) / 2;
  }

  /**
   * The mean angle of those near the weighted median. The others lie across an edge between two
   * colours.
   */
  private static double commonTurns(List<Complex> turns) {
    List<Complex> sorted =
        turns.stream().sorted(Comparator.comparingDouble(Complex::turns)).toList();
    double left = sorted.stream().mapToDouble(Complex::abs).sum() / 2;
    int middle = 0;
    while (middle + 1 < sorted.size() && left > sorted.get(middle).abs()) {
      left -= sorted.get(middle++).abs();
    }
    double median = sorted.get(middle).turns();
    return sorted.stream()
        .filter(turn -> turn.turns() == 0 || Math.abs(turn.turns() - median) < SAME_HUE_TURNS)
        .reduce(Complex.ZERO, Complex::plus)
        .turns();
  }

  private static void meansOfEight(float[] row, float[] out) {
    for (int cell = 0, x = 0; cell < out.length; cell++, x += 8) {
      out[cell] =
          (((row[x] + row[x + 1]) + (row[x + 2] + row[x + 3]))
                  + ((row[x + 4] + row[x + 5]) + (row[x + 6] + row[x + 7])))
              / 8;
    }
  }
}
