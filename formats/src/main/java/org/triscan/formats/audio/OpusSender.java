package org.triscan.formats.audio;

import io.github.jaredmdobson.concentus.OpusApplication;
import io.github.jaredmdobson.concentus.OpusException;
import io.github.jaredmdobson.concentus.OpusMSEncoder;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.io.Failures;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.signal.Wav;
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.Timed;

/** A sound file of up to six channels, as Opus packets that each fit one of the data channel's. */
public final class OpusSender implements Supplier<Optional<Timed>> {
  private static final int MONO_BITS_PER_SECOND = 96_000;

  private final List<Tape> channels;
  private final Opus.Layout layout;
  private final OpusMSEncoder encoder;
  private final int milliseconds;
  private long position;

  public OpusSender(List<SampleSource> sound) {
    TriscanException.require(
        sound.size() <= Opus.MOST_CHANNELS,
        "the sound has " + sound.size() + " channels, and the limit is 5.1; mix it down");
    channels =
        sound.stream()
            .map(channel -> new Tape(Resampler.to(Opus.RATE_HZ, channel, 20e3, Workers.NONE)))
            .toList();
    layout = Opus.Layout.forWav(sound.size());
    milliseconds = sound.size() > 2 ? 10 : 20;
    try {
      encoder =
          OpusMSEncoder.Create(
              Opus.RATE_HZ,
              sound.size(),
              layout.streams(),
              layout.coupled(),
              layout.mapping(),
              OpusApplication.OPUS_APPLICATION_AUDIO);
    } catch (OpusException e) {
      throw new IllegalStateException(e);
    }
    encoder.setBitrate(
        sound.size() == 1 ? MONO_BITS_PER_SECOND : (Timed.MOST_BYTES - 8) * 8000 / milliseconds);
    encoder.setUseVBR(false);
  }

  /** Each of a file's channels, in WAV's order. Any other format needs ffmpeg. */
  public static List<SampleSource> channels(Input input) {
    try {
      return input.content() == Content.WAV
          ? Wav.channels(input)
          : Wav.channels(Ffmpeg.wav(input, Ffmpeg.missing("not a WAV file")));
    } catch (Ffmpeg.Needed needed) {
      throw TriscanException.file("is " + needed.what() + "; convert it to plain WAV", needed);
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  @Override
  public Optional<Timed> get() {
    if (!channels.get(0).reaches(Math.max(0, position - layout.skipped()) + 1)) {
      return Optional.empty();
    }
    int count = milliseconds * Opus.RATE_HZ / 1000;
    short[] samples = new short[count * channels.size()];
    for (int channel = 0; channel < channels.size(); channel++) {
      float[] part = channels.get(channel).read(position, count).re();
      channels.get(channel).release(position);
      for (int i = 0; i < count; i++) {
        samples[i * channels.size() + channel] =
            (short) Math.round(Floats.clamp(32_768 * part[i], -32_768, 32_767));
      }
    }
    byte[] packet = new byte[Timed.MOST_BYTES];
    int length = encoder.encodeMultistream(samples, 0, count, packet, 0, packet.length);
    position += count;
    return Optional.of(
        new Timed(
            Timed.Kind.SOUND,
            (double) (position - count) / Opus.RATE_HZ,
            milliseconds,
            channels.size(),
            Arrays.copyOf(packet, length)));
  }
}
