package org.triscan.cli.messages;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Output;
import org.triscan.formats.io.Notice;
import org.triscan.signal.Remedy;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** Standard error: errors, warnings, notes and the progress bar. */
public final class Messages {
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int BAR_WIDTH = 30;

  private final PrintStream err;
  private final boolean terminal;
  private final int verbosity;
  private final boolean debug;
  private long drawnAt = System.nanoTime() + 2 * REDRAW_NANOS;
  private boolean barShown;
  private final long startedAt = System.nanoTime();

  /** Verbosity is −1 for errors only, 0 as usual, 1 for more and 2 for how it was decided. */
  public Messages(Environment environment, int verbosity, boolean debug) {
    err = new PrintStream(environment.err(), true, StandardCharsets.UTF_8);
    terminal = environment.terminal();
    this.verbosity = verbosity;
    this.debug = debug;
  }

  /**
   * Text with its control characters spelled out, so that it cannot steer a terminal or start a new
   * line.
   */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean steers =
          Character.isISOControl(c)
              || (c >= 0x2028 && c <= 0x202E)
              || (c >= 0x2066 && c <= 0x2069)
              || c >= 0xFFFE
              || (Character.isLowSurrogate(c)
                  && (i == 0 || !Character.isHighSurrogate(text.charAt(i - 1))));
      out.append(
          !steers
              ? String.valueOf(c)
              : c == '\n' ? "\\n" : c == '\t' ? "\\t" : String.format("\\u%04x", (int) c));
    }
    return out.toString();
  }

  /** Reports a failure in one line, and gives its exit status. */
  public int failure(String about, Throwable e) {
    if (e instanceof Output.PipeClosed) {
      return 0;
    }
    for (Throwable inner = e.getCause(); inner != null; inner = inner.getCause()) {
      if (inner instanceof OutOfMemoryError) {
        return failure(about, inner);
      }
    }
    String cause =
        e instanceof TriscanException stated
            ? stated.getMessage() + stated.remedy().map(way -> "; " + advice(way)).orElse("")
            : e instanceof OutOfMemoryError
                ? "out of memory; try -j 1, or a larger heap with JAVA_OPTS=-Xmx2g"
                : "internal error (" + e + "); run again with --debug and report it";
    line((about.isEmpty() ? "" : about + ": ") + cause);
    if (debug) {
      e.printStackTrace(err);
    }
    return switch (e instanceof TriscanException known
        ? known.kind()
        : TriscanException.Kind.FILE) {
      case USAGE -> 2;
      case FILE -> 3;
      case NO_PICTURE -> 4;
    };
  }

  private static String advice(Remedy remedy) {
    return switch (remedy) {
      case REPLACE -> "add -y to replace it";
      case NAME_BY_TIME -> "add -y to replace it, or keep all with -o '{date}-{time}-{mode}.png'";
      case STATE_RATE -> "add --input-rate";
      case DESCRIBE_SAMPLES -> "for raw samples add --input-format and --input-rate";
      case ENCODE -> "'triscan encode' makes a signal of it";
      case DECODE -> "'triscan decode' gets the picture out of it";
      case TELEVISION_MODE -> "add -m pal-fwvga, or give one frame as a picture";
      case RADIO_FREQUENCY -> "add --signal rf";
    };
  }

  public void warn(String text) {
    if (verbosity >= 0) {
      line("warning: " + text);
    }
  }

  /** What a reader says of a file. */
  public void notice(String about, Notice notice) {
    if (verbosity >= 0) {
      line((notice.warns() ? "warning: " : "note: ") + about + ": " + notice.text());
    }
  }

  /** A batch's closing line. */
  public void summary(String text) {
    if (verbosity >= 0) {
      line(text);
    }
  }

  /** What was done: for someone who is watching, or who asked. */
  public void note(String text) {
    if (verbosity > 0 || (terminal && verbosity == 0)) {
      line(text);
    }
  }

  /** How something was decided. */
  public void detail(String text) {
    if (verbosity > 1) {
      line(text);
    }
  }

  /** Draws the bar, on a terminal and once the work has proved long. */
  public synchronized void progress(Supplier<OptionalDouble> fraction, Supplier<String> label) {
    if (!terminal || verbosity < 0 || System.nanoTime() - drawnAt < REDRAW_NANOS) {
      return;
    }
    drawnAt = System.nanoTime();
    barShown = true;
    StringBuilder bar = new StringBuilder("\r");
    fraction
        .get()
        .ifPresent(
            done -> {
              int filled = (int) (Math.min(1, done) * BAR_WIDTH);
              bar.append('[')
                  .append("#".repeat(filled))
                  .append("-".repeat(BAR_WIDTH - filled))
                  .append("] ")
                  .append((int) (100 * Math.min(1, done)))
                  .append("% ")
                  .append(timeLeft(done, (drawnAt - startedAt) / 1e9));
            });
    err.print(bar.append(label.get()).append("\033[K"));
  }

  /** At the pace so far; nothing until enough is done to tell. */
  static String timeLeft(double done, double seconds) {
    long left = Math.round(seconds * Math.max(0, 1 - done) / done);
    return done < 0.01 ? "" : String.format(Locale.ROOT, "%d:%02d left, ", left / 60, left % 60);
  }

  /** A signal that moves the bar as it is read. */
  public SampleSource watched(
      SampleSource signal, DoubleFunction<OptionalDouble> fractionAtSeconds) {
    long[] samples = {0};
    long begun = System.nanoTime();
    return !terminal
        ? signal
        : signal.map(
            signal.format(),
            block -> {
              samples[0] += block.length();
              double seconds = samples[0] / signal.format().rateHz();
              progress(
                  () -> fractionAtSeconds.apply(seconds),
                  () ->
                      Text.number(seconds, 1)
                          + " s of signal, "
                          + Text.number(seconds / ((System.nanoTime() - begun) / 1e9), 1)
                          + "x real time");
              return block;
            });
  }

  public synchronized void clearProgress() {
    if (barShown) {
      err.print("\r\033[K");
    }
    barShown = false;
  }

  private synchronized void line(String text) {
    clearProgress();
    err.println("triscan: " + printable(text));
  }
}
