package org.triscan.tv.rf;

import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;

/**
 * A narrow signal that is added to the vision signal, in units of its peak.
 *
 * @param signal complex if it lies around {@code offsetHz}; real if it goes on the vision carrier's
 *     Q channel
 * @param bandHz its highest frequency
 */
public record Extra(SampleSource signal, double offsetHz, double bandHz) {
  /** The vision signal with this one added, for as long as the vision signal lasts. */
  public SampleSource addTo(SampleSource vision, Workers workers) {
    double rateHz = vision.format().rateHz();
    Tape tape = new Tape(Mixer.shift(Resampler.to(rateHz, signal, bandHz, workers), offsetHz));
    long[] position = {0};
    return vision.map(
        vision.format(),
        block -> {
          Block part = tape.read(position[0], block.length());
          position[0] += block.length();
          tape.release(position[0]);
          Floats.addScaled(
              part.complex() ? block.re() : block.im(),
              part.re(),
              VisionModulator.PEAK,
              block.length());
          if (part.complex()) {
            Floats.addScaled(block.im(), part.im(), VisionModulator.PEAK, block.length());
          }
          return block;
        });
  }
}
