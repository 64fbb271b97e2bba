package org.triscan.tv.sound;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.triscan.dsp.Internal;
import org.triscan.modem.Packet;
import org.triscan.signal.Header;
import org.triscan.signal.HeaderRecords;

/**
 * Puts the data channel's packets back together. Only what is whole, and passes its CRC, is ever
 * given out.
 */
public final class DataCollector {
  private record Identity(int length, int crc) {}

  /** The pieces of one whole. Memory follows what has come, never what a packet claims. */
  private record Pieces(Identity identity, TreeMap<Integer, byte[]> byOffset) {
    int expected() {
      return Math.max(
          1, (identity.length() + DataChannel.PAYLOAD_BYTES - 1) / DataChannel.PAYLOAD_BYTES);
    }

    Optional<byte[]> whole() {
      if (byOffset.size() < expected()) {
        return Optional.empty();
      }
      ByteBuffer out = ByteBuffer.allocate(identity.length());
      byOffset
          .values()
          .forEach(piece -> out.put(piece, 0, Math.min(piece.length, out.remaining())));
      return Optional.of(out.array()).filter(bytes -> Packet.crc(bytes) == identity.crc());
    }
  }

  private final Map<Integer, Pieces> kinds = new HashMap<>();

  public void add(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    int kind = in.get();
    int length = in.getInt();
    int offset = in.getInt();
    Identity identity = new Identity(length, in.getInt());
    boolean sane =
        length >= 0
            && length <= DataChannel.MAX_FILE_BYTES
            && offset >= 0
            && offset < Math.max(1, length)
            && offset % DataChannel.PAYLOAD_BYTES == 0;
    if (sane && kind >= DataChannel.FIELDS && kind <= DataChannel.DETAIL) {
      kinds
          .compute(
              kind,
              (key, held) ->
                  held != null && held.identity().equals(identity)
                      ? held
                      : new Pieces(identity, new TreeMap<>()))
          .byOffset()
          .put(offset, Arrays.copyOfRange(packet, DataChannel.HEAD_BYTES, packet.length));
    }
  }

  public Optional<Header> fields() {
    return whole(DataChannel.FIELDS).map(HeaderRecords::parseText);
  }

  public Optional<byte[]> file() {
    return whole(DataChannel.FILE);
  }

  /** Whether any of a still's detail came. */
  public boolean hasDetail() {
    return kinds.containsKey(DataChannel.DETAIL);
  }

  public Optional<byte[]> detail() {
    return whole(DataChannel.DETAIL);
  }

  /** How much of the file came, for a message. */
  public Optional<String> fileProgress() {
    return Optional.ofNullable(kinds.get(DataChannel.FILE))
        .map(
            pieces ->
                pieces.byOffset().size() + " of its " + pieces.expected() + " packets came whole");
  }

  private Optional<byte[]> whole(int kind) {
    return Optional.ofNullable(kinds.get(kind)).flatMap(Pieces::whole);
  }

  /** Whether a packet is of another whole than that of its kind which came before. */
  @Internal
  public boolean isContradictedBy(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    Pieces held = kinds.get((int) in.get(0));
    return held != null && !held.identity().equals(new Identity(in.getInt(1), in.getInt(9)));
  }
}
