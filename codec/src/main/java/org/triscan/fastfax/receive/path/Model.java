package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Waveform;

/**
 * What is known of a transmission before its path is: the fixed parts of the signal, and how video
 * is spread over frequency. Frequencies are in pilots.
 *
 * @param known the syncs, pads and colour IDs after the video filter, with both sidebands
 */
record Model(FastFax format, int perCycle, Block known, Convolver convolver) {
  /** The cycles in a response's table, so that its bins are the same at any sampling. */
  static final int TABLE_CYCLES = 4096;

  /** The longest response that can be undone: 0.1 s at the 40 kHz clock, and 0.85 s at 4.8 kHz. */
  static final int LONGEST_CYCLES = 512;

  /**
   * The power density of video, as {@code level / (f² + knee²)}. Photographs fall off like that,
   * and mostly lie below it.
   */
  record Prior(double level, double knee) {
    static final Prior PICTURE = new Prior(0.02, 0.01);

    /** What the rows above and below do not predict. */
    static final Prior DETAIL = new Prior(0.03, 0.15);

    /**
     * For the last word on the video. It fills notches, and leaves noise to the denoiser, which
     * keeps edges.
     */
    static final Prior LOOSE = new Prior(0.12, 0.15);

    double at(double pilots) {
      return level / (pilots * pilots + knee * knee);
    }
  }

  static Model of(Grid grid, Workers workers) {
    FastFax format = grid.format();
    int perCycle = grid.perCycle();
    Block known =
        new BandFilter(
                SampleSource.of(format.clockHz(), Waveform.schedule(format)),
                0,
                format.video()::lowPass,
                format.video().width(),
                perCycle * format.pilotHz())
            .readAll();
    Arrays.stream(new float[][] {known.re(), known.im()})
        .forEach(
            part -> {
              Arrays.fill(part, 0, grid.firstCycle() * perCycle, 0);
              Arrays.fill(part, grid.endCycle() * perCycle, part.length, 0);
            });
    return new Model(
        format,
        perCycle,
        known,
        new Convolver(TABLE_CYCLES * perCycle, LONGEST_CYCLES * perCycle, workers));
  }

  /**
   * The gain of the sideband filter. It ends below half the sample rate, so that any delay can be
   * had.
   */
  double sideband(double pilots) {
    return format.sideband().gain(pilots * format.pilotHz(), format.clockHz())
        * new Slope(0.47 * perCycle, 0.5 * perCycle).lowPass(pilots);
  }

  Block table(DoubleFunction<Complex> atPilots) {
    return convolver.table(cycles -> atPilots.apply(cycles * perCycle));
  }

  /** The known parts with a guess at the video. */
  Block with(float[] video) {
    float[] im = known.im().clone();
    Floats.addScaled(im, video, 1, im.length);
    return Block.iq(known.re(), im);
  }

  /** The filter that makes video of a prior, and noise of a variance on the same scale, white. */
  Block whitener(Prior prior, double noise) {
    return table(pilots -> new Complex(1 / Math.sqrt(prior.at(pilots) + noise), 0));
  }
}
