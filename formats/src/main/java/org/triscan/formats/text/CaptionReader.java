package org.triscan.formats.text;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.triscan.formats.Input;
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.Timed;

/**
 * Reads SubRip and WebVTT as leniently as players do. Whatever text it skips, it warns of by its
 * line.
 */
final class CaptionReader {
  private static final String TIME = "(?:(\\d{1,3}):)?(\\d\\d?):(\\d\\d?)[,.](\\d{1,3})";
  private static final Pattern TIMES =
      Pattern.compile("\\s*" + TIME + "(\\D{1,12})" + TIME + "(\\s.*)?");

  /** The start of a line that was meant to be a cue's times. */
  private static final Pattern DAMAGED =
      Pattern.compile("\\s*\\d+:\\d[\\d:,.]*\\s*-+\\s*>.*|.*-->\\s*\\d+:\\d.*");

  private static final Pattern NOT_TEXT = Pattern.compile("(WEBVTT|NOTE|STYLE|REGION)\\b.*");
  private static final int MOST_WARNINGS = 10;
  private static final long LATEST_MILLISECONDS = 500 * 3_600_000L;

  /** A last cue of no length shows for this long. Any other shows until the next. */
  private static final int USUAL_MILLISECONDS = 2000;

  private record Cue(int line, long start, long end, List<String> text) {}

  private final Input input;
  private final List<String> lines;
  private final boolean webVtt;
  private final List<Cue> cues = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  CaptionReader(Input input, String text) {
    this.input = input;
    // A file that has been converted twice ends its lines in two returns.
    lines = text.replaceAll("\r++\n", "\n").lines().toList();
    webVtt = text.stripLeading().startsWith("WEBVTT");
  }

  List<Timed> read() {
    Optional<Cue> open = Optional.empty();
    boolean passing = false;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      boolean hasWords = !line.isBlank() && !isLabel(at, open.isPresent());
      if (isTimes(at)) {
        open = cue(at);
        passing = open.isEmpty();
      } else if (line.isEmpty() && webVtt) {
        open = Optional.empty();
        passing = false;
      } else if (hasWords && open.isPresent()) {
        open.get().text().add(line);
      } else if (hasWords && !passing) {
        passing = true;
        if (!(webVtt && NOT_TEXT.matcher(line).matches())) {
          warnings.add("line " + (at + 1) + " belongs to no cue, and is skipped");
        }
      }
    }
    if (cues.isEmpty()) {
      throw TriscanException.file("holds no captions; give an SRT or WebVTT file");
    }
    warnings.stream().limit(MOST_WARNINGS).forEach(input::warn);
    if (warnings.size() > MOST_WARNINGS) {
      input.warn("and " + (warnings.size() - MOST_WARNINGS) + " more lines like those");
    }
    return IntStream.range(0, cues.size())
        .filter(k -> !cues.get(k).text().isEmpty())
        .mapToObj(this::timed)
        .toList();
  }

  private boolean isTimes(int at) {
    return at < lines.size()
        && lines.get(at).length() < 1000
        && (TIMES.matcher(lines.get(at)).matches() || DAMAGED.matcher(lines.get(at)).matches());
  }

  /** Whether a line is the number or the name of the cue that follows. */
  private boolean isLabel(int at, boolean inCue) {
    return isTimes(at + 1) && (lines.get(at).strip().matches("\\d+") || !inCue);
  }

  private Optional<Cue> cue(int at) {
    Matcher times = TIMES.matcher(lines.get(at));
    if (!times.matches()
        || Math.max(milliseconds(times, 1), milliseconds(times, 6)) > LATEST_MILLISECONDS) {
      warnings.add(
          "line "
              + (at + 1)
              + " is not two times, as in 00:00:01,000 --> 00:00:02,500, so its cue is skipped");
      return Optional.empty();
    }
    if (!times.group(5).strip().equals("-->")) {
      warnings.add("line " + (at + 1) + " has a damaged arrow, and is read as a cue's times");
    }
    cues.add(new Cue(at + 1, milliseconds(times, 1), milliseconds(times, 6), new ArrayList<>()));
    return Optional.of(cues.get(cues.size() - 1));
  }

  private static long milliseconds(Matcher time, int group) {
    IntUnaryOperator part =
        k -> time.group(group + k) == null ? 0 : Integer.parseInt(time.group(group + k));
    return ((part.applyAsInt(0) * 60L + part.applyAsInt(1)) * 60 + part.applyAsInt(2)) * 1000
        + part.applyAsInt(3);
  }

  private Timed timed(int k) {
    Cue cue = cues.get(k);
    String text = String.join("\n", cue.text());
    byte[] bytes =
        text.length() > 16 * Timed.MOST_BYTES
            ? text.getBytes(StandardCharsets.UTF_8)
            : (webVtt ? CaptionMarkup.fromWebVtt(text) : CaptionMarkup.fromSrt(text))
                .getBytes(StandardCharsets.UTF_8);
    if (bytes.length > Timed.MOST_BYTES) {
      throw TriscanException.file(
          "the caption at line "
              + cue.line()
              + " is past the limit of "
              + Timed.MOST_BYTES
              + " bytes; split it");
    }
    long next = k + 1 < cues.size() ? cues.get(k + 1).start() : 0;
    long end =
        cue.end() > cue.start()
            ? cue.end()
            : next > cue.start() ? next : cue.start() + USUAL_MILLISECONDS;
    return new Timed(Timed.Kind.CAPTION, cue.start() / 1000.0, (int) (end - cue.start()), 0, bytes);
  }
}
