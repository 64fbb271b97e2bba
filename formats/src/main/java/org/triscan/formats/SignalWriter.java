package org.triscan.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.audio.FlacWriter;
import org.triscan.formats.signal.Pcm16;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.Wav;

/** Writes a signal, a block at a time, as WAV, FLAC or raw samples. */
public final class SignalWriter {
  private final Output output;
  private final Pcm pcm;
  private final boolean wav;
  private final Optional<FlacWriter> flac;
  private final Pcm16 pcm16 = new Pcm16();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private long samples;
  private long clipped;

  /** For SigMF this writes the data file; {@link SigMf#metadata} gives the other. */
  public SignalWriter(Output output, SignalType type, Pcm pcm) {
    this.output = output;
    this.pcm = pcm;
    wav = type == SignalType.WAV;
    flac = type == SignalType.FLAC ? Optional.of(new FlacWriter(pcm)) : Optional.empty();
    flac.ifPresent(writer -> output.write(writer.header(0)));
    if (wav) {
      output.write(Wav.header(pcm, -1));
    }
  }

  /** Writes a whole signal as a 16-bit WAV file, which must not exist yet. */
  public static void writeWav(SampleSource signal, Path path) {
    writeWav(signal, path, false);
  }

  static void writeWav(SampleSource signal, Path path, boolean replace) {
    try (Output output = Output.to(path, replace)) {
      SignalWriter writer =
          new SignalWriter(
              output, SignalType.WAV, Pcm.littleEndian(SampleType.S16, signal.format()));
      for (Block block = signal.next(); block.length() > 0; block = signal.next()) {
        writer.write(block);
      }
      writer.finish();
    }
  }

  public void write(Block block) {
    int stride = pcm.frameBytes();
    if (buffer.capacity() < block.length() * stride) {
      buffer = ByteBuffer.allocate(block.length() * stride).order(ByteOrder.LITTLE_ENDIAN);
    }
    if (pcm.type() != SampleType.S16 || !pcm16.pack(block, pcm.channels() > 1, buffer)) {
      clipped += pcm.type().write(block.re(), block.length(), buffer, 0, stride);
      if (pcm.channels() > 1) {
        clipped += pcm.type().write(block.im(), block.length(), buffer, pcm.type().bytes(), stride);
      }
    }
    growHeader(block.length());
    if (flac.isPresent()) {
      output.write(flac.get().add(buffer.array(), block.length() * stride));
    } else {
      output.write(buffer.array(), block.length() * stride);
    }
    samples += block.length();
  }

  /** Interleaved samples of any number of channels, for 16-bit WAV. */
  @Internal
  public void write(short[] interleaved) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * interleaved.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asShortBuffer().put(interleaved);
    growHeader(interleaved.length / pcm.channels());
    output.write(bytes.array());
    samples += interleaved.length / pcm.channels();
  }

  /** Makes room for RF64's sizes if so many more samples need them. */
  private void growHeader(int more) {
    if (wav
        && Wav.isLarge((samples + more) * pcm.frameBytes())
        && !Wav.isLarge(samples * pcm.frameBytes())) {
      output.moveOn(Wav.RF64_BYTES);
    }
  }

  public long samples() {
    return samples;
  }

  /** How many numbers did not fit the sample type. */
  public long clipped() {
    return clipped;
  }

  /** Completes and commits the output. */
  public void finish() {
    if (wav) {
      long bytes = samples * pcm.frameBytes();
      output.write(new byte[] {(byte) (pcm.type() == SampleType.U8 ? 0x80 : 0)}, (int) (bytes % 2));
      output.rewriteStart(Wav.header(pcm, bytes));
    }
    flac.ifPresent(
        writer -> {
          output.write(writer.finish());
          output.rewriteStart(writer.header(samples));
        });
    output.commit();
  }
}
