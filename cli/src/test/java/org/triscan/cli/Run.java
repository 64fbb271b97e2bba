package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.triscan.cli.run.Environment;

/** One run of the command line in this process. */
record Run(int status, byte[] out, String err) {
  static Run in(Path folder, byte[] stdin, Map<String, String> variables, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            words(args),
            new Environment(
                folder.getFileSystem(),
                new ByteArrayInputStream(stdin),
                out,
                err,
                variables,
                false));
    return new Run(status, out.toByteArray(), err.toString(StandardCharsets.UTF_8));
  }

  static Run in(Path folder, Object... args) {
    return in(folder, new byte[0], Map.of(), args);
  }

  /** Runs on the machine's own files, and expects success. */
  static Run ok(Object... args) {
    return in(Path.of(""), args).succeeded();
  }

  /** A string is split at its spaces; a path, or a string in a list, stays whole. */
  private static String[] words(Object... args) {
    return Arrays.stream(args)
        .flatMap(
            arg ->
                arg instanceof String text
                    ? Arrays.stream(text.split(" ")).filter(word -> !word.isEmpty())
                    : arg instanceof List<?> list
                        ? list.stream().map(Object::toString)
                        : Stream.of(arg.toString()))
        .toArray(String[]::new);
  }

  Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  void failed(int expected, String... parts) {
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(err)
        .hasLineCount(1)
        .startsWith("triscan: ")
        .contains(parts)
        .doesNotContain("internal error");
  }

  String text() {
    return new String(out, StandardCharsets.UTF_8);
  }

  com.fasterxml.jackson.databind.JsonNode json() {
    try {
      return new com.fasterxml.jackson.databind.ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
