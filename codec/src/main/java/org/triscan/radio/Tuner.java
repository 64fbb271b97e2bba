package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.Interpolator;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Resampler;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Tape;
import org.triscan.dsp.Trig;
import org.triscan.dsp.Workers;

/**
 * Narrows a wide IQ recording to the neighbourhood of its strongest signal. It retunes only when
 * that leaves the middle.
 */
public final class Tuner implements SampleSource {
  public static final double RATE_HZ = 96_000;

  private static final double PIECE_SECONDS = 0.1;

  private final Tape input;
  private final SampleSource narrowed;
  private final int piece;
  private long position;
  private double turns;
  private double centreHz;

  public Tuner(SampleSource wide) {
    input = new Tape(wide);
    piece = (int) (PIECE_SECONDS * input.rateHz());
    narrowed =
        Resampler.through(
            new Interpolator(30e3 / input.rateHz(), 66e3 / input.rateHz()),
            RATE_HZ,
            SampleSource.of(wide.format(), this::mixed),
            0,
            Workers.NONE);
  }

  /** The frequency in the recording that is now at 0 Hz. */
  public double centreHz() {
    return centreHz;
  }

  @Override
  public SignalFormat format() {
    return narrowed.format();
  }

  @Override
  public Block next() {
    return narrowed.next();
  }

  private Block mixed() {
    Block block = input.readUpTo(position, piece);
    position += block.length();
    input.release(position);
    if (block.length() == piece) {
      StrongestBand.in(block.first(Math.min(piece, 1 << 16)), input.rateHz(), 16_000, 1.5)
          .filter(band -> band.share() > 0.5 && Math.abs(band.centreHz() - centreHz) > 16_000)
          .ifPresent(band -> centreHz = band.centreHz());
    }
    Mixer.rotate(block, turns, -centreHz / input.rateHz());
    turns = Trig.wrap(turns - block.length() * centreHz / input.rateHz());
    return block;
  }
}
