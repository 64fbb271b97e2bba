package org.triscan.formats.signal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.zip.CRC32;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Capture;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** SDRangel's .sdriq: a header of 32 bytes with a checksum, and then IQ. */
public final class SdrIq {
  private static final int HEADER_BYTES = 32;
  private static final int CHECKSUM_AT = 28;

  /** A start time above this is in milliseconds, as newer versions write it, and not in seconds. */
  private static final long LATEST_SECONDS = 1L << 33;

  private SdrIq() {}

  public static boolean isIn(Input input) {
    byte[] head = input.peek(HEADER_BYTES);
    CRC32 checksum = new CRC32();
    checksum.update(head, 0, Math.min(head.length, CHECKSUM_AT));
    return head.length == HEADER_BYTES
        && (int) checksum.getValue()
            == ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt(CHECKSUM_AT);
  }

  public static Recording read(Input input) throws IOException {
    if (!isIn(input)) {
      throw TriscanException.file("has a damaged .sdriq header").with(Remedy.DESCRIBE_SAMPLES);
    }
    ByteBuffer head =
        ByteBuffer.wrap(input.stream().readNBytes(HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    boolean wide = head.getInt(20) > 16;
    Pcm pcm =
        new Pcm(
            wide ? SampleType.S32 : SampleType.S16,
            ByteOrder.LITTLE_ENDIAN,
            2,
            (double) Integer.toUnsignedLong(head.getInt(0)));
    SampleSource samples = pcm.read(input.stream(), Long.MAX_VALUE);
    long milliseconds = head.getLong(12) * (head.getLong(12) < LATEST_SECONDS ? 1000 : 1);
    // Its 24 bits are the low ones of 32.
    return new Recording(
        samples.map(
            samples.format(),
            block -> {
              block.scale(wide ? 256 : 1);
              return block;
            }),
        pcm.type(),
        List.of(
            new Capture(
                0,
                OptionalDouble.of((double) head.getLong(4)),
                Optional.of(milliseconds)
                    .filter(time -> time > 0 && time < 1000 * LATEST_SECONDS)
                    .map(Instant::ofEpochMilli))));
  }
}
