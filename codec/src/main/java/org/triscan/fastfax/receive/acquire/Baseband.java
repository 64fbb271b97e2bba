package org.triscan.fastfax.receive.acquire;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.Tape;

/**
 * The recording around one transmission's carrier, read on any grid of pilot cycles. Times are the
 * recording's.
 */
public final class Baseband {
  /** Samples in a cycle that hold the usual channel. */
  public static final int PER_CYCLE = 4;

  /**
   * The band kept on each side, in pilots: the widest channel, or the usual one after some drift.
   */
  private static final Slope KEPT = new Slope(3.7, 4.2);

  private final Tape tape;
  private final double originSeconds;
  private final double carrierHz;
  private final double pilotHz;
  private final Interpolator narrow;
  private final SignalFormat recorded;
  private final UnaryOperator<SampleSource> cut;
  private boolean closed;

  /**
   * How the signal runs at some time: its pilot, its carrier's distance from the lock's, and
   * whether it is mirrored.
   */
  public record Tuning(double pilotHz, double offsetHz, boolean inverted) {
    public Tuning at(double newOffsetHz) {
      return new Tuning(pilotHz, newOffsetHz, inverted);
    }
  }

  /**
   * With {@code oneSided}, the half of a complex recording's spectrum that lacks the carrier is
   * left out.
   */
  public Baseband(Cursor recording, double fromSeconds, Lock lock, boolean oneSided) {
    long first = Math.max(recording.earliest(), Math.round(fromSeconds * recording.rateHz()));
    originSeconds = first / recording.rateHz();
    carrierHz = lock.carrierHz();
    pilotHz = lock.pilotHz();
    DoubleUnaryOperator gain =
        hz -> oneSided && (carrierHz + hz) * carrierHz < 0 ? 0 : KEPT.lowPass(hz / pilotHz);
    SampleSource open = recording.from(first);
    recorded = open.format();
    cut = source -> new BandFilter(source, carrierHz, gain, pilotHz / 6, 8.5 * pilotHz);
    tape = new Tape(cut.apply(SampleSource.of(recorded, () -> closed ? Block.END : open.next())));
    narrow = filter(1.6, 2.4);
  }

  private Baseband(Baseband other, Block samples) {
    tape = new Tape(SampleSource.of(other.tape.rateHz(), samples));
    originSeconds = other.originSeconds;
    carrierHz = other.carrierHz;
    pilotHz = other.pilotHz;
    narrow = other.narrow;
    recorded = other.recorded;
    cut = other.cut;
  }

  /** The format of the recording that it was cut from. */
  public SignalFormat recorded() {
    return recorded;
  }

  /** What it would be, had the recording held these samples too, from {@link #originSeconds} on. */
  public Baseband plus(Block added) {
    Block sum = cut.apply(SampleSource.of(recorded.rateHz(), added)).readAll();
    Blocks.addScaled(sum, tape.read(0, sum.length()), 1);
    return new Baseband(this, sum);
  }

  /** A low-pass filter with its edges in pilots. */
  public Interpolator filter(double pass, double stop) {
    double pilots = tape.rateHz() / pilotHz;
    return new Interpolator(pass / pilots, Math.min(stop, pilots - pass) / pilots);
  }

  public double originSeconds() {
    return originSeconds;
  }

  public double carrierHz() {
    return carrierHz;
  }

  /** Takes no more from the recording. What lies beyond reads as silence. */
  public void close() {
    closed = true;
  }

  public boolean reaches(double seconds) {
    return tape.reaches((long) ((seconds - originSeconds) * tape.rateHz()));
  }

  /** Four samples a cycle of the usual channel. */
  public Block read(double seconds, int cycles, Tuning tuning) {
    return read(seconds, cycles, PER_CYCLE, tuning, narrow);
  }

  /**
   * Sample i lies i + ½ steps after {@code seconds}, at which time the tuning's oscillator has
   * phase 0.
   */
  public Block read(double seconds, int cycles, int perCycle, Tuning tuning, Interpolator filter) {
    double step = tape.rateHz() / tuning.pilotHz() / perCycle;
    double start = (seconds - originSeconds) * tape.rateHz();
    Block out =
        filter.read(
            tape, start, step / 2, step, cycles * perCycle, -tuning.offsetHz() / tape.rateHz());
    if (tuning.inverted()) {
      out.conjugate();
    }
    return out;
  }
}
