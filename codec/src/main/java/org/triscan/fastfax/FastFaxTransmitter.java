package org.triscan.fastfax;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Header;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/**
 * Sends pictures in one variant of Fast Fax.
 *
 * @param modem how to send the data header; empty to leave it out
 */
public record FastFaxTransmitter(FastFax format, Optional<HeaderModem> modem) {
  /** Silence at each end, in which the band limit rings out. */
  static final int MARGIN_CYCLES = 40;

  private static final double USUAL_CHANNEL_HZ = 20_000;
  private static final int SINC_LOBES = 16;

  public FastFaxTransmitter {
    format.checked();
  }

  public FastFaxTransmitter(FastFax format) {
    this(format, Optional.of(HeaderModem.QAM32));
  }

  /**
   * Where the carrier lies in an audio file: the channel starts at 2 kHz, or at 300 Hz if it is a
   * narrow one.
   */
  public double audioCarrierHz() {
    return (format.channel().widthHz() < USUAL_CHANNEL_HZ ? 300 : 2000) - format.channel().lowHz();
  }

  /** The lowest of 48, 96 and 192 kHz that holds the channel. */
  public double defaultRateHz(double carrierHz) {
    double rateHz = 48_000;
    while (rateHz < leastRateHz(carrierHz) && rateHz < 192_000) {
      rateHz *= 2;
    }
    return rateHz;
  }

  private double leastRateHz(double carrierHz) {
    return 2
        * Math.max(
            Math.abs(carrierHz + format.channel().highHz()),
            Math.abs(carrierHz + format.channel().lowHz()));
  }

  /** The whole transmission of an upright picture of the format's size. */
  public SampleSource send(Picture picture, Header text, SignalFormat output, double carrierHz) {
    if (output.rateHz() < leastRateHz(carrierHz)) {
      throw TriscanException.usage(
          "a sample rate of "
              + Text.hertz(output.rateHz())
              + " is too low for this Fast Fax channel; use "
              + Text.hertz(leastRateHz(carrierHz))
              + " or more, or a slower clock");
    }
    if (!output.complex() && carrierHz + format.channel().lowHz() < 0) {
      throw TriscanException.usage(
          "an audio carrier must lie at "
              + Text.hertz(-format.channel().lowHz())
              + " or above, to leave room for the lower sideband");
    }
    Picture sent = picture.turned(format.portrait() ? 1 : 0);
    if (sent.width() != format.width() || sent.height() != format.height()) {
      throw new IllegalArgumentException("the picture is not of the format's size");
    }
    Iterator<Supplier<Block>> parts = parts(sent, text.checked()).iterator();
    SampleSource envelope =
        SampleSource.of(
            SignalFormat.iq(format.clockHz()),
            () -> parts.hasNext() ? parts.next().get() : Block.END);
    SampleSource limited =
        new BandFilter(
            envelope,
            0,
            hz -> format.gain(hz) * format.sideband().unit(),
            format.edgeHz(),
            format.clockHz());
    SampleSource signal =
        Mixer.shift(
            Resampler.to(output.rateHz(), limited, format.video().zero(), -0.5, Workers.NONE),
            carrierHz);
    return output.complex() ? signal : Mixer.realPart(signal);
  }

  private List<Supplier<Block>> parts(Picture picture, Header text) {
    Supplier<Block> margin = () -> Block.allocate(MARGIN_CYCLES * TICKS, true);
    List<Supplier<Block>> parts = new ArrayList<>(List.of(margin, Waveform::startTone));
    if (format.hasVis()) {
      parts.add(() -> Waveform.vis(format.clockHz()));
    }
    modem.ifPresent(chosen -> parts.add(() -> chosen.modulate(format, text)));
    LineMap luma = squeeze(format.lumaCycles());
    LineMap chroma = squeeze(format.chromaCycles());
    Picture bars = TestPattern.BARS.draw(format.width(), 1);
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      Block pulse = Waveform.fieldPulse(format, field);
      parts.add(() -> pulse);
      for (Schedule.Slot slot : new Schedule(format).slots(field)) {
        parts.add(() -> line(slot, slot.field() == Schedule.BARS ? bars : picture, luma, chroma));
      }
    }
    parts.add(() -> Waveform.idle(format.geometry().pad()));
    parts.add(margin);
    return parts;
  }

  private LineMap squeeze(int cycles) {
    double step = (double) format.width() / (cycles * TICKS);
    return LineMap.resampling(format.width(), cycles * TICKS, step / 2 - 0.5, step, SINC_LOBES);
  }

  private Block line(Schedule.Slot slot, Picture picture, LineMap luma, LineMap chroma) {
    int row = slot.row();
    float[][] yuv = new float[3][format.width()];
    picture.row(Floats.clamp(row, 0, picture.height() - 1), format.matrix(), yuv);
    Block out = Waveform.line(format, row);
    if (row >= 0 && (row < format.height() || slot.field() == Schedule.BARS)) {
      place(yuv[0], Layout.lumaGain(row), 0.5f, luma, out, format.geometry().syncGroup());
    }
    if (format.color()) {
      place(yuv[1 + (row & 1)], Layout.chromaGain(row), 0, chroma, out, format.chromaCycle());
    }
    return out;
  }

  private static void place(
      float[] row, float gain, float middle, LineMap map, Block line, int cycle) {
    Floats.affine(row, gain, -middle * gain, row.length);
    float[] ticks = map.newRow();
    map.apply(row, ticks);
    System.arraycopy(ticks, 0, line.im(), cycle * TICKS, map.outputs());
  }
}
