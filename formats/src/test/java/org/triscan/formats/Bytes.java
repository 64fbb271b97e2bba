package org.triscan.formats;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Lays out a file's bytes by hand, and opens them. */
public final class Bytes {
  private Bytes() {}

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
  }

  /** Text as Latin-1, arrays as they are, and numbers little-endian at their type's width. */
  public static byte[] of(Object... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Object part : parts) {
      if (part instanceof Number number) {
        int width =
            part instanceof Long ? 8 : part instanceof Integer ? 4 : part instanceof Short ? 2 : 1;
        for (int k = 0; k < width; k++) {
          out.write((int) (number.longValue() >> (8 * k)));
        }
      } else {
        out.writeBytes(
            part instanceof byte[] bytes
                ? bytes
                : part.toString().getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return out.toByteArray();
  }

  /** A RIFF chunk, without a pad byte. */
  public static byte[] riff(String id, Object... parts) {
    return of(id, of(parts).length, of(parts));
  }

  /** A chunk of PNG or .ffx. */
  public static byte[] chunk(String type, Object... parts) {
    CRC32 crc = new CRC32();
    crc.update(of(type, of(parts)));
    return of(
        Integer.reverseBytes(of(parts).length),
        type,
        of(parts),
        Integer.reverseBytes((int) crc.getValue()));
  }

  public static byte[] zlib(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  public static Input pipe(Object... parts) {
    return Input.of(new ByteArrayInputStream(of(parts)), "");
  }

  /** A file in a file system of its own, in memory. */
  public static Path file(String name, Object... parts) throws IOException {
    return Files.write(Jimfs.newFileSystem(Configuration.unix()).getPath(name), of(parts));
  }

  /** Collects what a reader says of an input from now on. */
  public static List<String> notices(Input input) {
    List<String> said = new ArrayList<>();
    input.onNotice(notice -> said.add((notice.warns() ? "warning: " : "note: ") + notice.text()));
    return said;
  }

  public static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
