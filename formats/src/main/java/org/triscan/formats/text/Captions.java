package org.triscan.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.triscan.formats.Input;
import org.triscan.tv.sound.Timed;

/**
 * SubRip and WebVTT. A cue's text and its italic, bold and underline are kept; its settings and the
 * file's styles are not.
 */
public final class Captions {
  private static final int MAX_BYTES = 16 << 20;

  private Captions() {}

  public static List<Timed> read(Input input) {
    return new CaptionReader(input, TextFile.decode(input.readAll(MAX_BYTES))).read();
  }

  /** One that was showing when reception began starts at 0. */
  public static byte[] write(Collection<Timed> cues, boolean webVtt) {
    StringBuilder out = new StringBuilder(webVtt ? "WEBVTT\n\n" : "");
    int number = 0;
    for (Timed cue : cues) {
      // An empty line or an arrow in a signal's text would start a cue of its own.
      String held = new String(cue.bytes(), UTF_8);
      String text =
          (webVtt ? CaptionMarkup.toWebVtt(held) : CaptionMarkup.toSrt(held))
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
