package org.triscan.formats.signal;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.io.Failures;
import org.triscan.signal.TriscanException;

/**
 * An oscilloscope's export: title rows, then time and volts. Full scale is 2 V, as in a composite
 * file.
 */
public final class ScopeCsv {
  private static final int LONGEST_ROW = 4096;

  /** Times are written with few digits, so the rate is measured over many rows. */
  private static final int ROWS_AT_ONCE = 200_000;

  private static final int MOST_TITLE_ROWS = 200;
  private static final Pattern UNIT = Pattern.compile("[(\\[]([mun]?)([sV])[)\\]]");

  private final Input input;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int filled;
  private double secondsPerUnit = 1;
  private double voltsPerUnit = 1;
  private boolean started;

  private ScopeCsv(Input input) {
    this.input = input;
  }

  public static Recording read(Input input) {
    return new ScopeCsv(input).open();
  }

  private Recording open() {
    double[] span = new double[2];
    Block first = rows(span);
    if (first.length() < 2 || !(span[1] > span[0])) {
      throw TriscanException.file("has no rows of rising time and volts");
    }
    Pcm pcm =
        new Pcm(
            SampleType.F32,
            ByteOrder.LITTLE_ENDIAN,
            1,
            Math.rint((first.length() - 1) / (span[1] - span[0]) / secondsPerUnit));
    Deque<Block> ready = new ArrayDeque<>(List.of(first));
    return Recording.of(
        SampleSource.of(
            SignalFormat.real(pcm.rateHz()), () -> ready.isEmpty() ? rows(span) : ready.remove()),
        pcm.type());
  }

  /** The next rows' levels, with the first and the last time in {@code span}. */
  private Block rows(double[] span) {
    Block out = Block.allocate(ROWS_AT_ONCE, false);
    int count = 0;
    int titles = 0;
    String above = "";
    while (count < out.length()) {
      Optional<String> row = row();
      if (row.isEmpty()) {
        break;
      }
      double[] pair = pair(row.get());
      if (pair.length > 0 && above.contains("Increment")) {
        // Rigol numbers its rows, and gives the start and the step under their names.
        secondsPerUnit = pair[1];
      } else if (pair.length > 0) {
        span[count == 0 ? 0 : 1] = pair[0];
        out.re()[count++] = (float) Floats.clamp(pair[1] * voltsPerUnit / 2, -1e6, 1e6);
        started = true;
      } else if (!started) {
        title(row.get(), ++titles);
      } else if (!row.get().isBlank() && titles++ == 0) {
        input.warn("has a row without time and volts, which is left out");
      }
      above = row.get();
    }
    return out.first(count);
  }

  private void title(String row, int number) {
    if (number > MOST_TITLE_ROWS) {
      throw TriscanException.file(
          "has no rows of time and volts among its first " + MOST_TITLE_ROWS);
    }
    for (Matcher unit = UNIT.matcher(row); unit.find(); ) {
      double scale = Map.of("m", 1e-3, "u", 1e-6, "n", 1e-9).getOrDefault(unit.group(1), 1.0);
      secondsPerUnit = unit.group(2).equals("s") ? scale : secondsPerUnit;
      voltsPerUnit = unit.group(2).equals("V") ? scale : voltsPerUnit;
    }
  }

  /**
   * The first two numbers that stand side by side. Where commas do not part the fields, they are
   * decimal marks.
   */
  private static double[] pair(String row) {
    String plain =
        row.contains(";") || row.contains("\t")
            ? row.replace(',', '.').replace(';', ',').replace('\t', ',')
            : row;
    double before = Double.NaN;
    for (String field : plain.split(",", -1)) {
      double value = number(field.replace('"', ' ').strip());
      if (Double.isFinite(before) && Double.isFinite(value)) {
        return new double[] {before, value};
      }
      before = value;
    }
    return new double[0];
  }

  private static double number(String text) {
    try {
      return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException words) {
      return Double.NaN;
    }
  }

  private Optional<String> row() {
    StringBuilder text = new StringBuilder();
    try {
      while (text.length() < LONGEST_ROW) {
        if (position >= filled) {
          position = 0;
          filled = input.stream().read(buffer);
        }
        if (filled < 0) {
          return Optional.of(text.toString()).filter(last -> !last.isEmpty());
        }
        char c = (char) (buffer[position++] & 0xFF);
        if (c == '\n') {
          return Optional.of(text.toString());
        }
        text.append(c);
      }
    } catch (IOException e) {
      throw Failures.reading(e);
    }
    throw TriscanException.file("has a row longer than the limit of " + LONGEST_ROW + " bytes");
  }
}
