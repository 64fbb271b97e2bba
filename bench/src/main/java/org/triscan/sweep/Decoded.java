package org.triscan.sweep;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Picture;

/**
 * What {@code decode} made of one recording.
 *
 * @param said its warnings, or its error
 */
record Decoded(List<Found> pictures, List<String> said) {
  /** One picture, with its line of JSON. */
  record Found(Path file, String report) {
    String value(String key) {
      Matcher value =
          Pattern.compile("\"" + key + "\":(\\[[^\\]]*]|\\{[^}]*}|\"[^\"]*\"|[^,}]*)")
              .matcher(report);
      return value.find() ? value.group(1).replace("\"", "") : "";
    }

    double startSeconds() {
      return Double.parseDouble(value("startSeconds"));
    }

    /** What must not depend on where the signal lies in a recording. */
    String identity() {
      return Stream.of("mode", "width", "height", "complete", "header")
          .map(this::value)
          .collect(Collectors.joining(" "));
    }

    Picture picture() {
      return Picture.copyOf(PictureReader.read(file));
    }
  }

  /**
   * With {@code piped}, the recording comes through standard input in pieces of that many bytes.
   */
  static Decoded of(Path recording, String options, String output, OptionalInt piped)
      throws IOException {
    try (InputStream in = inPieces(recording, piped.orElse(1))) {
      Command run =
          Command.run(
              Command.words(
                  "decode -y --json" + options,
                  piped.isPresent() ? "-" : recording,
                  "-o",
                  recording.resolveSibling(output)),
              in);
      List<String> reports = run.out().lines().toList();
      return new Decoded(
          IntStream.range(0, reports.size())
              .mapToObj(
                  k ->
                      new Found(
                          recording.resolveSibling(output.replace("%d", String.valueOf(k + 1))),
                          reports.get(k)))
              .toList(),
          run.err().lines().toList());
    }
  }

  private static InputStream inPieces(Path file, int bytes) throws IOException {
    return new FilterInputStream(Files.newInputStream(file)) {
      @Override
      public int read(byte[] buffer, int from, int count) throws IOException {
        return super.read(buffer, from, Math.min(count, bytes));
      }
    };
  }
}
