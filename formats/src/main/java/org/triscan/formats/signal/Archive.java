package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.triscan.formats.Input;
import org.tukaani.xz.XZInputStream;

/** The files of a SigMF archive, in turn: tar, which may be compressed by gzip or xz, or zip. */
public interface Archive {
  long UNKNOWN_SIZE = Long.MAX_VALUE;

  /** A plain file. */
  record Member(String name, long size) {}

  /** Goes to the next plain file. */
  Optional<Member> next() throws IOException;

  /** What is left of the current file. */
  InputStream contents();

  /** Whether an input starts as a compressed archive does. Raw samples may too, by chance. */
  static boolean isCompressed(Input input) {
    return Stream.of("1f8b08", "fd377a585a00", "504b0304").anyMatch(start(input)::startsWith);
  }

  private static String start(Input input) {
    return HexFormat.of().formatHex(input.peek(6));
  }

  static Archive of(Input input) throws IOException {
    int mostXzKibibytes = 1 << 17;
    return switch (isCompressed(input) ? start(input).substring(0, 2) : "") {
      case "1f" -> new Tar(new GZIPInputStream(input.stream(), 1 << 16));
      case "fd" -> new Tar(new XZInputStream(input.stream(), mostXzKibibytes));
      case "50" -> zip(new ZipInputStream(input.stream(), StandardCharsets.ISO_8859_1));
      default -> new Tar(input.stream());
    };
  }

  private static Archive zip(ZipInputStream zip) {
    return new Archive() {
      @Override
      public Optional<Member> next() throws IOException {
        try {
          for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            if (!entry.isDirectory() && !Tar.isTwin(entry.getName())) {
              return Optional.of(
                  new Member(
                      entry.getName(), entry.getSize() < 0 ? UNKNOWN_SIZE : entry.getSize()));
            }
          }
        } catch (IllegalArgumentException damaged) {
          throw new IOException("a name in it is damaged", damaged);
        }
        return Optional.empty();
      }

      @Override
      public InputStream contents() {
        return zip;
      }
    };
  }
}
