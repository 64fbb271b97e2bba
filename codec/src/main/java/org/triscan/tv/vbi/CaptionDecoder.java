package org.triscan.tv.vbi;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.tv.sound.Timed;

/**
 * Turns line 21's bytes into cues, by keeping the screen that a television set would. It follows
 * pop-on, roll-up and paint-on captions on the first channel. A cue is what the screen shows just
 * before any of it is taken away.
 */
public final class CaptionDecoder {
  private enum Style {
    POP_ON,
    ROLL_UP,
    PAINT_ON,
    TEXT_SERVICE
  }

  private final Consumer<Timed> cues;
  private char[][] shown = blankScreen();
  private char[][] loaded = blankScreen();

  /** A caption that is joined midway is taken to roll, so that its words are not lost. */
  private Style style = Style.ROLL_UP;

  private int rollingRows = 2;
  private int row = Cea608.ROWS - 1;
  private int column;
  private boolean otherChannel;
  private int lastControl;
  private double shownSince;
  private double now;

  public CaptionDecoder(Consumer<Timed> cues) {
    this.cues = cues;
  }

  /** Takes a frame's two bytes, with their parity bits. */
  public void take(int bytes, double seconds) {
    now = seconds;
    int pair = bytes & 0x7F7F;
    boolean whole = Cea608.isOdd(bytes >> 8) && Cea608.isOdd(bytes);
    // A control code is sent twice, and counts once.
    boolean repeated = pair == lastControl;
    lastControl = Cea608.isControl(pair) && whole && !repeated ? pair : 0;
    if (Cea608.isControl(pair)) {
      otherChannel = whole ? (pair & 0x0800) != 0 : otherChannel;
      if (whole && !repeated && !otherChannel) {
        control(pair);
      }
    } else if (!otherChannel) {
      for (int each : new int[] {bytes >> 8, bytes}) {
        if ((each & 0x7F) >= 0x20) {
          put(Cea608.isOdd(each) ? Cea608.BASIC.charAt((each & 0x7F) - 0x20) : '█');
        }
      }
    }
  }

  /** Gives what still shows when the signal ends. */
  public void finish(double seconds) {
    now = seconds;
    endCue();
  }

  private void control(int code) {
    int low = code & 0xFF;
    if (code >> 4 == Cea608.RESUME_LOADING >> 4) {
      command(code);
    } else if (style == Style.TEXT_SERVICE) {
      return;
    } else if (low >= 0x40) {
      moveTo(Cea608.PREAMBLES.indexOf(code & 0xFF60), (low & 0x10) == 0 ? 0 : (low & 0x0E) * 2);
    } else if (code >> 4 == Cea608.SPECIAL_FROM >> 4) {
      put(Cea608.SPECIAL.charAt(low & 0xF));
    } else if (code >> 4 == 0x112) {
      put(' ');
    } else if (code >> 9 == 0x12 >> 1 && low >= 0x20) {
      column = Math.max(0, column - 1);
      put(Cea608.EXTENDED.charAt((code >> 8 & 1) * 32 + low - 0x20));
    } else if (code > Cea608.TAB && code <= Cea608.TAB + 3) {
      column = Math.min(Cea608.COLUMNS - 1, column + code - Cea608.TAB);
    }
  }

  private void command(int code) {
    switch (code) {
      case Cea608.RESUME_LOADING -> style = Style.POP_ON;
      case Cea608.RESUME_DIRECT -> style = Style.PAINT_ON;
      case Cea608.TEXT_RESTART, Cea608.RESUME_TEXT -> style = Style.TEXT_SERVICE;
      case Cea608.ROLL_UP_2, Cea608.ROLL_UP_3, Cea608.ROLL_UP_4 -> {
        if (style == Style.POP_ON || style == Style.PAINT_ON) {
          show(blankScreen());
          row = Cea608.ROWS - 1;
          column = 0;
        }
        style = Style.ROLL_UP;
        rollingRows = code - Cea608.ROLL_UP_2 + 2;
      }
      case Cea608.BACKSPACE -> {
        column = Math.max(0, column - 1);
        written()[row][column] = ' ';
      }
      case Cea608.DELETE_TO_END_OF_ROW -> {
        if (style == Style.PAINT_ON) {
          endCue();
        }
        Arrays.fill(written()[row], column, Cea608.COLUMNS, ' ');
      }
      case Cea608.ERASE_DISPLAYED -> show(blankScreen());
      case Cea608.ERASE_LOADED -> loaded = blankScreen();
      case Cea608.END_OF_CAPTION -> {
        char[][] before = shown;
        show(loaded);
        loaded = before;
        style = Style.POP_ON;
      }
      case Cea608.CARRIAGE_RETURN -> {
        if (style == Style.ROLL_UP) {
          show(rolled(row - 1, rollingRows - 1));
          column = 0;
        }
      }
      default -> {}
    }
  }

  private void moveTo(int otherRow, int otherColumn) {
    if (otherRow >= 0) {
      shown = style == Style.ROLL_UP ? rolled(otherRow, rollingRows) : shown;
      row = otherRow;
      column = otherColumn;
    }
  }

  /** A screen with only the rows that end at the cursor's, moved so that they end at another. */
  private char[][] rolled(int lastRow, int count) {
    char[][] screen = blankScreen();
    for (int back = 0; back < count && back <= Math.min(row, lastRow); back++) {
      screen[lastRow - back] = shown[row - back];
    }
    return screen;
  }

  private char[][] written() {
    return style == Style.POP_ON || style == Style.TEXT_SERVICE ? loaded : shown;
  }

  private void put(char letter) {
    if (style == Style.TEXT_SERVICE) {
      return;
    }
    int at = Math.min(column, Cea608.COLUMNS - 1);
    // Painting over older words takes them away.
    if (style == Style.PAINT_ON && shown[row][at] != ' ' && Cea608.EXTENDED.indexOf(letter) < 0) {
      endCue();
      Arrays.fill(shown[row], at, Cea608.COLUMNS, ' ');
    }
    shownSince = text().isEmpty() ? now : shownSince;
    written()[row][at] = letter;
    column = at + 1;
  }

  private void show(char[][] screen) {
    endCue();
    shown = screen;
  }

  private void endCue() {
    int milliseconds = (int) Math.round(1000 * (now - shownSince));
    if (!text().isEmpty() && milliseconds > 0) {
      cues.accept(
          new Timed(
              Timed.Kind.CAPTION,
              shownSince,
              milliseconds,
              0,
              text().getBytes(StandardCharsets.UTF_8)));
    }
    shownSince = now;
  }

  private String text() {
    return Stream.of(shown)
        .map(letters -> new String(letters).strip())
        .filter(words -> !words.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static char[][] blankScreen() {
    return Stream.generate(() -> " ".repeat(Cea608.COLUMNS).toCharArray())
        .limit(Cea608.ROWS)
        .toArray(char[][]::new);
  }
}
