package org.triscan.formats.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.triscan.signal.TriscanException;

/** Text as editors save it. */
public final class TextFile {
  private TextFile() {}

  /**
   * Decodes UTF-8, or the UTF-16 or UTF-32 that a byte-order mark or the zero bytes show. A code
   * page is never guessed.
   */
  public static String decode(byte[] bytes) {
    int start = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
    Charset charset = StandardCharsets.UTF_8;
    if (bytes.length >= 4 && (start == 0xFFFE_0000 || start == 0xFEFF)) {
      charset = Charset.forName("UTF-32");
    } else if (bytes.length >= 2 && (start >>> 16 == 0xFEFF || bytes[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    } else if (bytes.length >= 2 && (start >>> 16 == 0xFFFE || bytes[1] == 0)) {
      charset = StandardCharsets.UTF_16LE;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      return charset
          .newDecoder()
          .decode(in)
          .toString()
          .replaceFirst("^\uFEFF+", "")
          .replaceFirst("\u001A$", "");
    } catch (CharacterCodingException e) {
      long line =
          1 + new String(bytes, 0, in.position(), charset).chars().filter(c -> c == '\n').count();
      throw TriscanException.file(
          "line " + line + " is not " + charset + " text; save the file as UTF-8", e);
    }
  }
}
