package org.triscan.formats.audio;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/**
 * Reads FLAC. A frame that fails its checksum becomes silence of the same length, so what follows
 * keeps its time.
 */
public final class FlacReader {
  private static final int MARK = 0x664C6143;
  private static final int INFO_BYTES = 34;

  /** A frame's number is believed as far as this many samples ahead. */
  private static final int LONGEST_GAP = 1 << 20;

  /** An ID3v1 tag, which some programs append. */
  private static final int TAG_BYTES = 128;

  /** What a header states. A total of 0 samples is unknown. */
  private record Stream(Pcm pcm, int bits, long total) {}

  /** A frame that is of another kind than those before it. */
  private record Change(Stream stream, Block first) {}

  private Optional<Change> unlike = Optional.empty();
  private final Input input;
  private final FlacBits in;
  private final Deque<Block> ready = new ArrayDeque<>();
  private boolean anotherStream;
  private boolean warned;
  private long position;
  private int blockSize;

  private FlacReader(Input input) {
    this.input = input;
    in = new FlacBits(input.stream());
  }

  public static Recording read(Input input) throws IOException {
    FlacReader reader = new FlacReader(input);
    try {
      reader.anotherStream = reader.in.small(32) == MARK;
      return Parts.joined(input, reader::stream);
    } catch (FlacBits.Invalid e) {
      throw TriscanException.file("is a damaged or cut FLAC file; copy it again", e);
    }
  }

  private Optional<Recording> stream() throws IOException {
    if (unlike.isPresent()) {
      return Optional.of(changed(unlike.get()));
    }
    if (!anotherStream) {
      return Optional.empty();
    }
    anotherStream = false;
    position = 0;
    boolean last = in.small(1) == 1;
    FlacBits.require(in.small(31) == INFO_BYTES);
    blockSize = in.small(32) & 0xFFFF;
    skip(6);
    int rateHz = in.small(20);
    int channels = in.small(3) + 1;
    int bits = in.small(5) + 1;
    long total = in.unsigned(36);
    skip(16);
    while (!last) {
      last = in.small(8) >= 0x80;
      skip(in.small(24));
    }
    Pcm pcm =
        new Pcm(
            bits > 24 ? SampleType.S32 : bits > 16 ? SampleType.S24 : SampleType.S16,
            ByteOrder.LITTLE_ENDIAN,
            channels,
            rateHz);
    return Optional.of(part(new Stream(pcm, bits, total)));
  }

  private Recording part(Stream stream) {
    return Parts.part(stream.pcm(), () -> ready.isEmpty() ? frame(stream) : ready.remove());
  }

  /** Files that were joined without a new header go on at another rate, or with other channels. */
  private Recording changed(Change change) {
    unlike = Optional.empty();
    ready.add(change.first());
    position = change.first().length();
    return part(change.stream());
  }

  private void skip(int bytes) throws IOException {
    for (int i = 0; i < bytes; i++) {
      in.mark();
      in.small(8);
    }
  }

  private Block frame(Stream stream) throws IOException {
    Pcm pcm = stream.pcm();
    long total = stream.total();
    long passed = 0;
    if (unlike.isPresent()) {
      return Block.END;
    }
    for (in.mark(); !anotherStream && in.hasMore(); in.mark(), passed++) {
      try {
        int lead = in.small(8);
        if (lead == 0xFF) {
          FlacFrame frame = FlacFrame.read(in, stream.bits());
          Pcm own =
              new Pcm(
                  pcm.type(),
                  pcm.order(),
                  frame.channels(),
                  frame.rateHz() < Pcm.MIN_RATE_HZ ? pcm.rateHz() : frame.rateHz());
          if (own.equals(pcm)) {
            return placed(frame, passed > 0, pcm);
          }
          unlike = Optional.of(new Change(new Stream(own, stream.bits(), 0), frame.samples()));
          return Block.END;
        }
        anotherStream = lead == MARK >> 24 && in.small(24) == (MARK & 0xFFFFFF);
        if (!anotherStream) {
          in.retry();
        }
      } catch (FlacBits.Invalid damage) {
        in.retry();
      }
    }
    if (position < total || (total == 0 && passed > TAG_BYTES + 1)) {
      warn("is cut short or damaged, and ends at ", pcm);
    }
    return Block.END;
  }

  private Block placed(FlacFrame frame, boolean afterDamage, Pcm pcm) {
    long gap = frame.first() * (frame.fixedSize() ? blockSize : 1) - position;
    if (afterDamage) {
      warn("has damaged frames, which are taken as silence, first at ", pcm);
    }
    if (afterDamage && gap > 0 && gap < LONGEST_GAP) {
      ready.add(Block.allocate((int) gap, frame.samples().complex()));
      position += gap;
    }
    ready.add(frame.samples());
    position += frame.samples().length();
    return ready.remove();
  }

  private void warn(String what, Pcm pcm) {
    if (!warned) {
      input.warn(what + Text.number(position / pcm.rateHz(), 2) + " s");
    }
    warned = true;
  }
}
