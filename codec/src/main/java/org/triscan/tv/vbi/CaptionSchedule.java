package org.triscan.tv.vbi;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.triscan.signal.Text;
import org.triscan.tv.sound.Timed;

/**
 * The two bytes that each frame's line 21 carries, for some cues as pop-on captions. A caption is
 * loaded out of sight, two letters a frame, and then shown at its time.
 */
public final class CaptionSchedule {
  /** A caption that is later than this, or than its own end, is worth a warning. */
  private static final double LATE_SECONDS = 0.25;

  private static final Pattern MARKUP =
      Pattern.compile("(?i)</?(?:[ibus]|font)(?: [^<>]*)?>|\\{\\\\[^{}]*}");

  private final NavigableMap<Long, Integer> pairs = new TreeMap<>();
  private final Consumer<String> warnings;
  private final double frameHz;
  private long loadableFrom;
  private long erasedAt = -1;

  /** Cues that overlap are shown together. */
  public CaptionSchedule(List<Timed> cues, double frameHz, Consumer<String> warnings) {
    this.frameHz = frameHz;
    Set<String> said = new HashSet<>();
    this.warnings =
        text -> {
          if (said.add(text.replaceAll("\\d[\\d.]*", ""))) {
            warnings.accept(text);
          }
        };
    NavigableMap<Long, List<String>> showing = new TreeMap<>();
    cues.forEach(
        cue ->
            LongStream.of(startFrame(cue), endFrame(cue))
                .forEach(frame -> showing.put(frame, new ArrayList<>())));
    cues.forEach(
        cue ->
            showing
                .subMap(startFrame(cue), endFrame(cue))
                .values()
                .forEach(texts -> texts.add(new String(cue.bytes(), StandardCharsets.UTF_8))));
    showing.forEach(
        (frame, texts) -> {
          if (!texts.isEmpty()) {
            add(String.join("\n", texts), frame, showing.higherKey(frame));
          }
        });
  }

  private long startFrame(Timed cue) {
    return Math.max(0, Math.round(cue.seconds() * frameHz));
  }

  private long endFrame(Timed cue) {
    return Math.max(
        startFrame(cue) + 1, Math.round((cue.seconds() + cue.milliseconds() / 1000.0) * frameHz));
  }

  /** A frame's bytes, with their parity. */
  public int at(long frame) {
    return Cea608.withParity(pairs.getOrDefault(frame, 0));
  }

  /** How many frames it takes to show every caption and erase the last. */
  public long frames() {
    return pairs.isEmpty() ? 0 : pairs.lastKey() + 1;
  }

  /** Whether a signal of so many frames ends before its last caption is shown. */
  public boolean isCutAt(long frames) {
    return frames < loadableFrom - 1;
  }

  private void add(String text, long start, long end) {
    List<Integer> load = load(rows(text, start));
    long frame = Math.max(loadableFrom, start - 2L * load.size() - 4);
    for (int pair : load) {
      frame = send(pair, frame);
    }
    long shownAt = Math.max(start, frame);
    if (erasedAt >= 0 && erasedAt + 2 > shownAt) {
      pairs.remove(erasedAt);
      pairs.remove(erasedAt + 1);
    }
    loadableFrom = send(Cea608.END_OF_CAPTION, shownAt);
    // A late caption keeps enough of its length to be read.
    erasedAt =
        Math.max(Math.max(end, loadableFrom), shownAt + Math.min(end - start, Math.round(frameHz)));
    send(Cea608.ERASE_DISPLAYED, erasedAt);
    if (shownAt - start > Math.min(LATE_SECONDS * frameHz, Math.max(1, end - start - 1.0))) {
      warnings.accept(
          "the caption at "
              + Text.number(start / frameHz, 2)
              + " s shows "
              + Text.number((shownAt - start) / frameHz, 2)
              + " s late, since line 21 carries only 60 letters a second; later ones may too");
    }
  }

  /**
   * Puts a pair in the first free frames, twice if it is a control code, and gives the frame after.
   */
  private long send(int pair, long earliest) {
    int times = Cea608.isControl(pair) ? 2 : 1;
    long frame = earliest;
    while (!pairs.subMap(frame, frame + times).isEmpty()) {
      frame++;
    }
    LongStream.range(frame, frame + times).forEach(each -> pairs.put(each, pair));
    return frame + times;
  }

  private List<String> rows(String text, long start) {
    List<String> rows = new ArrayList<>();
    Matcher row =
        Pattern.compile(
                "\\S(?:.{0,"
                    + (Cea608.COLUMNS - 1)
                    + "}(?<=\\S)(?=\\s|$)|.{"
                    + (Cea608.COLUMNS - 1)
                    + "})")
            .matcher(
                Normalizer.normalize(MARKUP.matcher(text).replaceAll(""), Normalizer.Form.NFC)
                    .replaceAll("\\h", " ")
                    .replace("…", "...")
                    .replace('–', '-'));
    while (row.find()) {
      rows.add(row.group());
    }
    if (rows.size() > Cea608.ROWS) {
      warnings.accept(
          "the caption at "
              + Text.number(start / frameHz, 2)
              + " s is cut to line 21's "
              + Cea608.ROWS
              + " rows; split it");
    }
    return rows.subList(0, Math.min(rows.size(), Cea608.ROWS));
  }

  /** The rows are centred at the bottom of the screen. */
  private List<Integer> load(List<String> rows) {
    List<Integer> out = new ArrayList<>(List.of(Cea608.RESUME_LOADING, Cea608.ERASE_LOADED));
    for (int k = 0; k < rows.size(); k++) {
      int indent = (Cea608.COLUMNS - rows.get(k).length()) / 2 / 4;
      out.add(Cea608.PREAMBLES.get(Cea608.ROWS - rows.size() + k) | 0x10 | indent << 1);
      rows.get(k)
          .codePoints()
          .filter(letter -> Character.getType(letter) != Character.FORMAT)
          .forEach(letter -> spell(letter, out));
    }
    return out;
  }

  private void spell(int letter, List<Integer> out) {
    int basic = Cea608.BASIC.indexOf(letter);
    int special = Cea608.SPECIAL.indexOf(letter);
    int extended = Cea608.EXTENDED.indexOf(letter);
    int last = out.get(out.size() - 1);
    if (basic >= 0 && !Cea608.isControl(last) && (last & 0xFF) == 0) {
      out.set(out.size() - 1, last | (basic + 0x20));
    } else if (basic >= 0) {
      out.add((basic + 0x20) << 8);
    } else if (special >= 0) {
      out.add(Cea608.SPECIAL_FROM + special);
    } else if (extended >= 0) {
      spell('?', out);
      out.add(0x1220 + extended / 32 * 0x100 + extended % 32);
    } else {
      warnings.accept(
          "line 21 has only West European letters, so others in the captions are sent as '?'");
      spell('?', out);
    }
  }
}
