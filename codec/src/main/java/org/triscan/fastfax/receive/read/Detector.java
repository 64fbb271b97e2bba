package org.triscan.fastfax.receive.read;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.path.Envelope;

/**
 * Turns an envelope into detected video: the receiver's channel filter, then the synchronous or the
 * limiting detector.
 */
public final class Detector {
  /** A photograph's power density at the top of the band, on the scale of Q's noise variance. */
  private static final double DETAIL_POWER = 0.02;

  private final Envelope envelope;
  private final FastFax format;
  private final FastFaxOptions options;

  /** Noise over picture at the top of the band. */
  private final double caution;

  public Detector(Envelope envelope, FastFaxOptions options) {
    this.envelope = envelope;
    this.options = options;
    format = envelope.format();
    List<Double> inSyncs = new ArrayList<>();
    for (int field = 1; field <= Layout.FIELDS; field++) {
      for (Schedule.Slot slot : new Schedule(format).slots(field)) {
        Block top =
            Block.real(envelope.rest().im())
                .slice(
                    (slot.cycle() + format.geometry().pad()) * Layout.TICKS,
                    format.geometry().hSync() * Layout.TICKS);
        if (envelope.received(slot.cycle() + format.geometry().pad())) {
          inSyncs.add(top.meanPower());
        }
      }
    }
    caution = Floats.clamp(Stats.median(inSyncs, power -> power) / DETAIL_POWER, 0.02, 1);
  }

  /** The filter's gain. As far as the noise allows, it undoes the transmitter's roll-off. */
  double gain(double hz) {
    double sent = format.video().lowPass(hz);
    return sent * (1 + caution) / (sent * sent + caution);
  }

  /** How much of the channel's noise the filter passes. */
  public double noiseGain() {
    double sum = 0;
    for (int i = 0; i < 200; i++) {
      sum += Stats.square(gain((i + 0.5) / 200 * format.video().zero())) / 200;
    }
    return sum;
  }

  /** The filtered envelope, with the video on Q. */
  public Block detect() {
    double notchHz = format.pilotHz() / 100;
    Slope notch = new Slope(notchHz * 2, notchHz / 2);
    Slope lowerEdge =
        new Slope(format.channel().lowHz(), format.channel().lowHz() - format.video().width());
    Block out =
        BandFilter.apply(
            envelope.rest(),
            format.clockHz(),
            hz -> {
              double gain = gain(hz) * lowerEdge.at(hz);
              for (double tone : options.notchesHz()) {
                gain *= notch.lowPass(Math.abs(hz) - Math.abs(tone));
              }
              return gain;
            },
            options.notchesHz().isEmpty() ? format.video().width() / 2 : notchHz);
    if (options.limiting() && format.sideband() == Sideband.DSB) {
      for (int i = 0; i < out.length(); i++) {
        // tan θ, with θ held within the deviation that video can have.
        out.im()[i] = Floats.clamp(out.im()[i] / Math.max(1 + out.re()[i], 1e-3f), -4, 4);
      }
    }
    Floats.affine(out.im(), 1, (float) options.dcBias(), out.length());
    return out;
  }
}
