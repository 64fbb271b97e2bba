package org.triscan.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.triscan.formats.Input;
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.Timed;

/** SubRip and WebVTT. A cue's text is kept as it is; its settings and the file's styles are not. */
public final class Captions {
  private static final int MAX_BYTES = 16 << 20;
  private static final String TIME = "(?:(\\d{1,2}):)?(\\d\\d?):(\\d\\d)[,.](\\d{3})";
  private static final Pattern TIMES =
      Pattern.compile("\\s*" + TIME + "\\s*-->\\s*" + TIME + "(\\s.*)?");

  private Captions() {}

  public static List<Timed> read(Input input) {
    List<String> lines = TextFile.decode(input.readAll(MAX_BYTES)).lines().toList();
    List<Timed> cues = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      if (lines.get(at).contains("-->")) {
        int first = at;
        while (at + 1 < lines.size() && !lines.get(at + 1).isBlank()) {
          at++;
        }
        cues.add(
            cue(lines.get(first), String.join("\n", lines.subList(first + 1, at + 1)), first + 1));
      }
    }
    if (cues.isEmpty()) {
      throw TriscanException.file("holds no captions; give an SRT or WebVTT file");
    }
    return cues;
  }

  private static Timed cue(String times, String text, int line) {
    Matcher found = TIMES.matcher(times);
    if (!found.matches() || milliseconds(found, 5) <= milliseconds(found, 1)) {
      throw TriscanException.file(
          "line " + line + " is not a start and a later end, as in 00:00:01,000 --> 00:00:02,500");
    }
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > Timed.MOST_BYTES) {
      throw TriscanException.file(
          "the caption at line "
              + line
              + " is past the limit of "
              + Timed.MOST_BYTES
              + " bytes; split it");
    }
    return new Timed(
        Timed.Kind.CAPTION,
        milliseconds(found, 1) / 1000.0,
        milliseconds(found, 5) - milliseconds(found, 1),
        0,
        bytes);
  }

  private static int milliseconds(Matcher time, int group) {
    IntUnaryOperator part =
        k -> time.group(group + k) == null ? 0 : Integer.parseInt(time.group(group + k));
    return ((part.applyAsInt(0) * 60 + part.applyAsInt(1)) * 60 + part.applyAsInt(2)) * 1000
        + part.applyAsInt(3);
  }

  /** One that was showing when reception began starts at 0. */
  public static byte[] write(Collection<Timed> cues, boolean webVtt) {
    StringBuilder out = new StringBuilder(webVtt ? "WEBVTT\n\n" : "");
    int number = 0;
    for (Timed cue : cues) {
      // An empty line or an arrow in a signal's text would start a cue of its own.
      String text =
          new String(cue.bytes(), UTF_8)
              .replace("-->", "->")
              .lines()
              .filter(line -> !line.isBlank())
              .collect(Collectors.joining("\n"))
              .replaceAll("[\\p{Cc}&&[^\\n\\t]]", " ");
      long start = Math.round(1000 * cue.seconds());
      out.append(webVtt ? "" : ++number + "\n")
          .append(time(start, webVtt))
          .append(" --> ")
          .append(time(start + cue.milliseconds(), webVtt))
          .append('\n')
          .append(text)
          .append("\n\n");
    }
    return out.toString().getBytes(UTF_8);
  }

  private static String time(long milliseconds, boolean webVtt) {
    long ms = Math.max(0, milliseconds);
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d%s%03d",
        ms / 3_600_000,
        ms / 60_000 % 60,
        ms / 1000 % 60,
        webVtt ? "." : ",",
        ms % 1000);
  }
}
