package org.triscan.tv.sound;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A piece of a stream that keeps time with the picture. It stands alone, so a receiver can start at
 * any one.
 *
 * @param seconds when it starts: as sent, from the first frame, and as received, from the first
 *     frame that was given
 * @param milliseconds how long it lasts
 * @param channels of sound
 */
public record Timed(Kind kind, double seconds, int milliseconds, int channels, byte[] bytes) {
  /** After the packet's head come the length, the channels and the duration. */
  public static final int MOST_BYTES = DataChannel.PAYLOAD_BYTES - 4;

  /** An Opus packet, or a caption in UTF-8. */
  public enum Kind {
    SOUND,
    CAPTION
  }

  private static final int FIRST_KIND = 3;
  private static final List<Kind> KINDS = List.of(Kind.SOUND, Kind.CAPTION);

  byte[] packet(long frame) {
    return ByteBuffer.allocate(DataChannel.HEAD_BYTES + DataChannel.PAYLOAD_BYTES)
        .put((byte) (FIRST_KIND + KINDS.indexOf(kind)))
        .putInt((int) frame)
        .putInt((int) Math.round(1000 * seconds))
        .putInt(milliseconds)
        .putShort((short) bytes.length)
        .putShort((short) channels)
        .put(bytes)
        .array();
  }

  /** What a packet holds, if it is timed, in a frame that starts at {@code frameSeconds}. */
  public static Optional<Timed> of(byte[] packet, double frameSeconds, double frameHz) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    int kind = in.get() - FIRST_KIND;
    double sentFrameSeconds = Integer.toUnsignedLong(in.getInt()) / frameHz;
    double seconds = Integer.toUnsignedLong(in.getInt()) / 1000.0;
    int milliseconds = in.getInt();
    int length = in.getChar();
    int channels = in.getChar();
    boolean sane =
        kind >= 0
            && kind < KINDS.size()
            && length <= MOST_BYTES
            && milliseconds > 0
            && seconds < sentFrameSeconds + 1;
    return sane
        ? Optional.of(
            new Timed(
                KINDS.get(kind),
                frameSeconds + seconds - sentFrameSeconds,
                milliseconds,
                channels,
                Arrays.copyOfRange(packet, in.position(), in.position() + length)))
        : Optional.empty();
  }
}
