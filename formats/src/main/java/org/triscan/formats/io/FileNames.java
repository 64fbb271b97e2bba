package org.triscan.formats.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * File names as text, even those in a legacy encoding. A byte that is not UTF-8 stands as the lone
 * surrogate U+DC00 plus that byte. Java keeps such bytes only in a path and in its URI.
 */
public final class FileNames {
  private static final char LOST = '\uFFFD';
  private static final int ESCAPE = 0xDC00;

  private FileNames() {}

  /** A path's last name. */
  public static String last(Path path) {
    String name = String.valueOf(path.getFileName());
    if (name.indexOf(LOST) < 0) {
      return name;
    }
    String coded = path.toUri().getRawPath().replaceFirst("/$", "").replaceFirst(".*/", "");
    ByteBuffer bytes =
        ByteBuffer.wrap(
            URLDecoder.decode(coded.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1));
    CharBuffer out = CharBuffer.allocate(bytes.limit());
    for (CharsetDecoder decoder = UTF_8.newDecoder();
        decoder.decode(bytes, out, true).isError(); ) {
      out.put((char) (ESCAPE + (bytes.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  public static String text(Path path) {
    Path parent = path.getParent();
    return isPlain(path)
        ? path.toString()
        : parent == null ? last(path) : text(parent).replaceFirst("/$", "") + "/" + last(path);
  }

  /** Whether another program can be given this path as text. */
  public static boolean isPlain(Path path) {
    return path.toString().indexOf(LOST) < 0;
  }

  public static Path path(FileSystem files, String text) {
    if (!files.equals(FileSystems.getDefault())
        || text.codePoints().noneMatch(c -> c == LOST || isEscape(c))) {
      return files.getPath(text);
    }
    StringBuilder uri = new StringBuilder("file:///");
    text.replaceFirst("^/+", "")
        .codePoints()
        .forEach(
            c ->
                uri.append(
                    c == '/'
                        ? "/"
                        : HexFormat.of()
                            .withPrefix("%")
                            .formatHex(
                                isEscape(c)
                                    ? new byte[] {(byte) c}
                                    : Character.toString(c).getBytes(UTF_8))));
    Path absolute = Path.of(URI.create(uri.toString()));
    Path path = text.startsWith("/") ? absolute : absolute.subpath(0, absolute.getNameCount());
    return text.indexOf(LOST) < 0 || Files.exists(path) ? path : onlyMatch(path).orElse(path);
  }

  private static boolean isEscape(int c) {
    return c >= ESCAPE + 0x80 && c <= ESCAPE + 0xFF;
  }

  /** An argument has lost its bytes before the program sees it, but its folder still has them. */
  private static Optional<Path> onlyMatch(Path path) {
    String name = String.valueOf(path.getFileName());
    try (Stream<Path> entries = Files.list(path.resolveSibling("."))) {
      List<Path> matches =
          entries.map(Path::getFileName).filter(entry -> entry.toString().equals(name)).toList();
      return matches.size() == 1
          ? Optional.of(path.resolveSibling(matches.get(0)))
          : Optional.empty();
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
