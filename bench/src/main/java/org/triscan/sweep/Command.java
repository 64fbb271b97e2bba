package org.triscan.sweep;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.cli.Main;
import org.triscan.cli.run.Environment;

/** What one run of the command line, in this process and on one thread, came to. */
record Command(int status, String out, String err) {
  static Command run(List<String> words, InputStream in) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            Stream.concat(words.stream(), Stream.of("-j", "1")).toArray(String[]::new),
            new Environment(FileSystems.getDefault(), in, out, err, Map.of(), false));
    return new Command(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Options are split at their spaces, and files are not. */
  static List<String> words(String options, Object... files) {
    return Stream.concat(
            Stream.of(options.strip().split(" +", -1)), Stream.of(files).map(Object::toString))
        .toList();
  }

  /** As it is typed in a shell. */
  static String line(List<String> words) {
    return words.stream().map(Command::quoted).collect(Collectors.joining(" ", "triscan ", ""));
  }

  private static String quoted(String word) {
    return word.matches("[\\w.,/=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
