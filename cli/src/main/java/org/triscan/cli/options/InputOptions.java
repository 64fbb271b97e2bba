package org.triscan.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** ffmpeg's ways to name an input and a part of it. */
public final class InputOptions {
  private static final Pattern TIME =
      Pattern.compile("(?:(?:(\\d{1,6}):)?(\\d{1,6}):)?(\\d{1,9}\\.?\\d*|\\.\\d+)(s|ms|us)?");

  @Option(
      names = {"-i", "--input"},
      order = 890,
      paramLabel = "INPUT",
      description = "An input, as in ffmpeg.")
  List<String> named = new ArrayList<>();

  @Option(
      names = {"-ss", "--start"},
      order = 891,
      paramLabel = "TIME",
      description = "Start this far into a signal or video: seconds, or [HH:]MM:SS.")
  @Nullable String start;

  @Option(
      names = {"-t", "--duration"},
      order = 892,
      paramLabel = "TIME",
      description = "Read for this long.")
  @Nullable String duration;

  @Option(
      names = {"-to", "--end"},
      order = 893,
      paramLabel = "TIME",
      description = "Stop at this time.")
  @Nullable String end;

  public List<String> with(List<String> positional) {
    return Stream.concat(named.stream(), positional.stream()).toList();
  }

  public TimeSpan span() {
    TriscanException.require(duration == null || end == null, "give -t or -to, not both");
    double from = start == null ? 0 : seconds("-ss", start);
    double to =
        duration != null
            ? from + seconds("-t", duration)
            : end != null ? seconds("-to", end) : Double.POSITIVE_INFINITY;
    TriscanException.require(
        to > from, "the input would end before it starts; check -ss, -t and -to");
    return new TimeSpan(from, to);
  }

  private static double seconds(String option, String text) {
    Matcher time = TIME.matcher(text.strip());
    TriscanException.require(
        time.matches(), option + " takes a time such as 90, 1:30 or 250ms, not '" + text + "'");
    double seconds = 0;
    for (int part = 1; part <= 3; part++) {
      seconds =
          60 * seconds + (time.group(part) == null ? 0 : Double.parseDouble(time.group(part)));
    }
    return seconds / Map.of("ms", 1e3, "us", 1e6).getOrDefault(String.valueOf(time.group(4)), 1.0);
  }

  /** As in ffmpeg, a lone name after {@code -i} inputs is the output. It is taken from the list. */
  public Optional<String> trailingOutput(List<String> positional) {
    return named.isEmpty() || positional.size() != 1
        ? Optional.empty()
        : Optional.of(positional.remove(0));
  }
}
