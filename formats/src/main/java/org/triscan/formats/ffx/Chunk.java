package org.triscan.formats.ffx;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.CRC32;

/** A chunk as PNG and .ffx both frame it: its length, its type, its data and a CRC-32. */
public record Chunk(String type, byte[] data) {
  private static final int FRAME_BYTES = 12;

  /** A file of these chunks after a signature. */
  public static byte[] file(String signature, List<Chunk> chunks) {
    int size = signature.length();
    for (Chunk chunk : chunks) {
      size += FRAME_BYTES + chunk.data.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).put(bytes(signature));
    for (Chunk chunk : chunks) {
      out.putInt(chunk.data.length).put(bytes(chunk.type)).put(chunk.data).putInt(chunk.checksum());
    }
    return out.array();
  }

  int checksum() {
    CRC32 crc = new CRC32();
    crc.update(bytes(type));
    crc.update(data);
    return (int) crc.getValue();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
