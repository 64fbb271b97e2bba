package org.triscan.fastfax.receive.path;

import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;

/**
 * The evidence in an envelope's fixed parts: a Gaussian log-likelihood ratio, line by line, of "the
 * pilots and the colour ID are on Q, and I is steady" against "Q holds anything". A line gives
 * N·ln(P₀ / P₁), where P₀ is the power on Q in those parts as received, and P₁ what is left once
 * they are subtracted. Error that shows elsewhere, and not in P₁, is added to both.
 *
 * @param forNats the sum over the lines that speak for the format
 * @param againstNats the sum over those that speak against it
 */
public record FixedParts(double forNats, double againstNats) {
  /** N: half the number of a line's samples that count as independent. */
  public static final double NATS_PER_LINE = 6;

  /** An error this small, on the scale of the carrier's power, is as good as none. */
  public static final double TOLERANCE = 5e-4;

  /** Takes the variance of noise on Q that the fit has hidden, as an equalizer does. */
  public static FixedParts of(Envelope envelope, double hiddenNoise) {
    FastFax format = envelope.format();
    List<float[]> sent = List.of(Waveform.line(format, 0).im(), Waveform.line(format, 1).im());
    int[] ticks =
        IntStream.range(0, sent.get(0).length).filter(tick -> sent.get(0)[tick] != 0).toArray();
    double forNats = 0;
    double againstNats = 0;
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      for (Schedule.Slot slot : new Schedule(format).slots(field)) {
        if (envelope.received(slot.cycle() + format.geometry().pad())
            && envelope.received(slot.cycle() + format.lineCycles() - 1)) {
          Block line =
              envelope
                  .rest()
                  .slice(slot.cycle() * Layout.TICKS, format.lineCycles() * Layout.TICKS);
          float[] error = line.im();
          float[] fixed = sent.get(slot.row() & 1);
          double received = 0;
          double left = 0;
          for (int tick : ticks) {
            received += Stats.square(error[tick] + fixed[tick]);
            left += error[tick] * error[tick];
          }
          received /= ticks.length;
          left /= ticks.length;
          double onI =
              format.sideband() == Sideband.DSB
                  ? Floats.dot(line.re(), line.re()) / line.length()
                  : 0;
          double elsewhere = TOLERANCE + Math.max(0, Math.max(onI, hiddenNoise) - left);
          // A dropout says little of the lines around it.
          double nats =
              NATS_PER_LINE
                  * Math.max(-0.5, StrictMath.log((received + elsewhere) / (left + elsewhere)));
          forNats += nats > 0 ? nats : 0;
          againstNats += nats < 0 ? -nats : 0;
        }
      }
    }
    return new FixedParts(forNats, againstNats);
  }
}
