package org.triscan.fastfax.receive.path;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Guesses each line's video from the rows above and below it. Those are sent in other fields,
 * seconds away, so their errors have nothing to do with the path at this line, and the guess serves
 * as a pilot that is always on.
 */
record RowPredictor(Model model) {
  /** Rows ring this far into their pads. */
  private static final int MARGIN_CYCLES = 2;

  /** About how much rows differ for each row between them, as an error density. */
  private static final float STEP_ERROR = 0.02f;

  /** Takes the video so far, and its error at each cycle. */
  float[] predict(float[] video, float[] errors) {
    FastFax format = model.format();
    Schedule schedule = new Schedule(format);
    List<Schedule.Slot> rows =
        IntStream.rangeClosed(1, Layout.FIELDS)
            .boxed()
            .flatMap(field -> schedule.slots(field).stream())
            .sorted(Comparator.comparingInt(Schedule.Slot::row))
            .toList();
    float[] out = new float[video.length];
    for (List<Schedule.Slot> lines : List.of(schedule.slots(Schedule.BARS), rows)) {
      predict(
          lines == rows && format.color() ? rows.subList(1, rows.size() - 1) : lines,
          format.geometry().syncGroup(),
          format.lumaCycles(),
          1,
          video,
          errors,
          out);
      if (format.color()) {
        predict(lines, format.chromaCycle(), format.chromaCycles(), 2, video, errors, out);
      }
    }
    return out;
  }

  /** Luma changes sign from row to row, and chroma has the same channel on every second row. */
  private void predict(
      List<Schedule.Slot> lines,
      int start,
      int cycles,
      int apart,
      float[] video,
      float[] errors,
      float[] out) {
    int perCycle = model.perCycle();
    for (int y = 0; y < lines.size(); y++) {
      for (int cycle = start - MARGIN_CYCLES; cycle < start + cycles + MARGIN_CYCLES; cycle++) {
        int at = (lines.get(y).cycle() + cycle) * perCycle;
        float total = 1e-3f;
        for (int step = -2; step <= 2; step++) {
          int other = y + step * apart;
          if (step != 0 && other >= 0 && other < lines.size()) {
            int from = lines.get(other).cycle() + cycle;
            float error = errors[from] + STEP_ERROR * step * step;
            float weight = 1 / (error * error);
            total += weight;
            for (int i = 0; i < perCycle; i++) {
              out[at + i] +=
                  video[from * perCycle + i] * (step * apart % 2 == 0 ? weight : -weight);
            }
          }
        }
        for (int i = 0; i < perCycle; i++) {
          out[at + i] /= total;
        }
      }
    }
  }
}
