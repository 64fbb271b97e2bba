package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.track.LineTiming;

/**
 * Undoes the clipping of a recording on a flat path, by consistent iteration: each round sends the
 * present picture again, on the recording's own samples, and adds back what the clipper would have
 * cut from it.
 *
 * <p>The syncs are cut most, so the flat path's gain is too low. The pads beside them show by how
 * much, and that gives the clipper's level.
 */
public final class Clipping {
  /**
   * Pads that stand less than this above the syncs' gain are within what filters and senders do.
   */
  private static final double LEAST_SQUASH = 1.03;

  private static final int MOST_ROUNDS = 8;

  /** A round that changes what is added by less than this share of its power is the last. */
  private static final double SETTLED = 2e-4;

  /** Each round goes this much further the way that the last went, as in the heavy-ball method. */
  private static final float MOMENTUM = 0.5f;

  /** Short enough for the carrier's frequency and the clock to count as steady. */
  private static final int PIECE_CYCLES = 32;

  private static final Interpolator BETWEEN = new Interpolator(0.28, 0.72);

  private final Baseband baseband;
  private final LineTiming timing;
  private final List<PathModel> models;
  private final Block known;

  /** The fixed parts on Q as they are sent, with what a sideband filter adds of the syncs. */
  private final float[] knownOnQ;

  private final double squash;

  /** A baseband with the cut peaks put back, and how many times its full scale the syncs were. */
  public record Undone(Baseband baseband, double drive) {}

  private Clipping(Baseband baseband, LineTiming timing, List<PathModel> models, double squash) {
    this.baseband = baseband;
    this.timing = timing;
    this.models = models;
    this.squash = squash;
    known = Waveform.schedule(timing.format());
    knownOnQ = filtered(known).im();
  }

  /** Whether the syncs of a flat path are too low for their pads. */
  public static boolean shows(Envelope envelope) {
    return squash(envelope) > LEAST_SQUASH;
  }

  /**
   * The carrier in the pads, over what the syncs make it. In one sideband the picture leaks in,
   * with a sign that changes from line to line.
   */
  private static double squash(Envelope envelope) {
    Geometry geometry = envelope.format().geometry();
    return 1
        + new Schedule(envelope.format())
            .syncs()
            .filter(
                cycle ->
                    envelope.received(cycle) && envelope.received(cycle + geometry.syncGroup() - 1))
            .flatMap(cycle -> IntStream.of(cycle, cycle + geometry.pad() + geometry.hSync()))
            .mapToDouble(
                pad ->
                    Floats.mean(
                        envelope.rest().re(),
                        (pad + 1) * Layout.TICKS,
                        (pad + geometry.pad() - 1) * Layout.TICKS))
            .average()
            .orElse(0);
  }

  /** Takes the syncs that a flat path was fitted to. */
  public static Undone undo(Baseband baseband, LineTiming timing, List<SyncMarks.Mark> marks) {
    List<PathModel> models = PathModel.of(marks, timing.format(), timing.pilotHz());
    Envelope envelope = Envelope.of(baseband, timing.format(), models, timing.inverted());
    return new Clipping(baseband, timing, models, squash(envelope)).iterate(envelope);
  }

  private Undone iterate(Envelope first) {
    Block syncs = filtered(known);
    for (int i = 0; i < syncs.length(); i++) {
      Complex.at(syncs, i)
          .times(isSync(i) && first.received(i / Layout.TICKS) ? 1 : 0)
          .store(syncs, i);
    }
    double came =
        1
            + Complex.correlation(first.rest(), 0, syncs, 0, syncs.length()).re()
                / (syncs.meanPower() * syncs.length());
    syncs.scale((float) squash);
    Block recordedSyncs = recorded(syncs, first);
    float level = level(recordedSyncs, came / squash);
    Block before = Block.allocate(recordedSyncs.length(), recordedSyncs.complex());
    Baseband mended = baseband;
    Envelope envelope = first;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Block cut = cutOff(recorded(sentAgain(envelope), envelope), level);
      Block change = cut.slice(0, cut.length());
      Blocks.addScaled(change, before, -1);
      before = cut.slice(0, cut.length());
      boolean last = round == MOST_ROUNDS - 1 || change.meanPower() < SETTLED * cut.meanPower();
      Blocks.addScaled(cut, change, round == 0 || last ? 0 : MOMENTUM);
      mended = baseband.plus(cut);
      if (last) {
        break;
      }
      envelope = Envelope.of(mended, timing.format(), models, timing.inverted());
    }
    float[] powers = Blocks.powers(recordedSyncs);
    return new Undone(mended, Math.sqrt(powers[Floats.argMax(powers, 0, powers.length)]) / level);
  }

  private boolean isSync(int tick) {
    return known.re()[tick] > 1;
  }

  /** The level at which a clipper leaves the syncs a share of their amplitude, by bisection. */
  private static float level(Block syncs, double share) {
    float[] powers = Blocks.powers(syncs);
    double[] sizes =
        IntStream.range(0, powers.length)
            .filter(i -> powers[i] > 0)
            .mapToDouble(i -> Math.sqrt(powers[i]))
            .toArray();
    double whole = Arrays.stream(sizes).map(Stats::square).sum();
    double low = 0;
    double high = Arrays.stream(sizes).max().orElse(1);
    for (int step = 0; step < 14; step++) {
      double tried = (low + high) / 2;
      boolean enough =
          Arrays.stream(sizes).map(size -> size * Math.min(size, tried)).sum() > share * whole;
      low = enough ? low : tried;
      high = enough ? tried : high;
    }
    return (float) high;
  }

  /**
   * The transmitter's envelope for the picture that an envelope holds, on that envelope's scale.
   */
  private Block sentAgain(Envelope envelope) {
    // Clipping keeps the phase, so with both sidebands the shortfall of I shows that of Q.
    boolean byPhase = timing.format().sideband() == Sideband.DSB;
    float[] video = (byPhase ? Pumping.undone(envelope).envelope() : envelope).rest().im();
    Block out = known.slice(0, known.length());
    out.scale((float) squash);
    for (int i = 0; i < out.length(); i++) {
      out.im()[i] +=
          isSync(i)
              ? 0
              : (float) (byPhase ? squash * video[i] : video[i] - (squash - 1) * knownOnQ[i]);
    }
    return filtered(out);
  }

  private Block filtered(Block ticks) {
    FastFax format = timing.format();
    return BandFilter.apply(ticks, format.clockHz(), format::gain, format.edgeHz());
  }

  /** An envelope as the path brought it to the recording's samples. */
  private Block recorded(Block ticks, Envelope placed) {
    double rateHz = baseband.recorded().rateHz();
    double[] seconds = placed.seconds();
    double endSeconds =
        Arrays.stream(seconds).max().orElseThrow() + 4 * PIECE_CYCLES / timing.pilotHz();
    Block out = Block.allocate((int) ((endSeconds - baseband.originSeconds()) * rateHz), true);
    for (int cycle = 0, model = 0; cycle < seconds.length; cycle += PIECE_CYCLES) {
      while (model + 1 < models.size()
          && models.get(model + 1).firstCycle() < cycle + PIECE_CYCLES) {
        model++;
      }
      if (placed.received(cycle)) {
        lay(ticks, cycle, models.get(model), out);
      }
    }
    return baseband.recorded().complex() ? out : Block.real(out.re());
  }

  private void lay(Block ticks, int cycle, PathModel model, Block out) {
    double rateHz = baseband.recorded().rateHz();
    double start = (model.seconds(cycle) - baseband.originSeconds()) * rateHz;
    double end = (model.seconds(cycle + PIECE_CYCLES) - baseband.originSeconds()) * rateHz;
    int from = (int) Math.ceil(start);
    int count = Math.min(out.length(), (int) Math.ceil(end)) - from;
    if (from < 0 || count <= 0) {
      return;
    }
    double step = PIECE_CYCLES * Layout.TICKS / (end - start);
    int margin = BETWEEN.reach() + 2;
    Block piece =
        BETWEEN.read(
            ticks.slice(cycle * Layout.TICKS - margin, PIECE_CYCLES * Layout.TICKS + 2 * margin),
            margin - 0.5 + (from - start) * step,
            step,
            count);
    if (timing.inverted()) {
      piece.conjugate();
    }
    double middle = from + count / 2.0;
    double seconds = baseband.originSeconds() + middle / rateHz;
    Complex carrier = model.carrier(seconds);
    double turnsPerSample = (baseband.carrierHz() + model.offsetHz(seconds)) / rateHz;
    piece.scale((float) carrier.abs());
    Mixer.rotate(
        piece,
        Trig.wrap(
            carrier.turns()
                + baseband.carrierHz() * middle / rateHz
                - turnsPerSample * count / 2.0),
        turnsPerSample);
    piece.copyTo(0, out, from, count);
  }

  /** Leaves of a signal only what lies beyond a level. */
  private static Block cutOff(Block signal, float level) {
    for (int i = 0; i < signal.length(); i++) {
      float power = signal.power(i);
      float share = power > level * level ? 1 - level / (float) Math.sqrt(power) : 0;
      signal.re()[i] *= share;
      if (signal.complex()) {
        signal.im()[i] *= share;
      }
    }
    return signal;
  }
}
