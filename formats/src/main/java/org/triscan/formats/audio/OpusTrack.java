package org.triscan.formats.audio;

import java.nio.ByteOrder;
import java.util.Arrays;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalType;
import org.triscan.formats.SignalWriter;
import org.triscan.tv.sound.Timed;

/**
 * Writes the data channel's sound as WAV, each packet at its own time. What was lost is silence.
 */
public final class OpusTrack {
  private final Opus.Layout layout;
  private final Opus.Receiver decoder;
  private final SignalWriter writer;
  private long lost;

  public OpusTrack(Output output, int channels) {
    layout = Opus.Layout.forWav(Floats.clamp(channels, 1, Opus.MOST_CHANNELS));
    decoder = new Opus.Receiver(layout);
    writer =
        new SignalWriter(
            output,
            SignalType.WAV,
            new Pcm(SampleType.S16, ByteOrder.LITTLE_ENDIAN, layout.channels(), Opus.RATE_HZ));
  }

  public void add(Timed packet) {
    short[] samples;
    try {
      samples = decoder.decode(packet.bytes());
    } catch (RuntimeException damage) {
      return;
    }
    long gap = Math.round(packet.seconds() * Opus.RATE_HZ) - layout.skipped() - writer.samples();
    lost += writer.samples() > 0 ? Math.max(0, gap) : 0;
    for (long left = gap; left > 0; left -= Opus.RATE_HZ) {
      writer.write(new short[(int) Math.min(left, Opus.RATE_HZ) * layout.channels()]);
    }
    writer.write(
        Arrays.copyOfRange(
            samples,
            (int) Math.min(samples.length, Math.max(0, -gap) * layout.channels()),
            samples.length));
  }

  public double lostSeconds() {
    return (double) lost / Opus.RATE_HZ;
  }

  public void finish() {
    writer.finish();
  }
}
