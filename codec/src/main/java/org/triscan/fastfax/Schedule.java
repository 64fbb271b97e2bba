package org.triscan.fastfax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.signal.Timeline;

/**
 * The order of a transmission's lines, from the pulse before the bars (cycle 0) to the last pad.
 */
public record Schedule(FastFax format) {
  /** The bars count as field 0. */
  public static final int BARS = 0;

  /**
   * A line. Rows −1 and {@code height} are the two extra lines; a bar line has the row that it is
   * sent as.
   */
  public record Slot(int field, int index, int row, int cycle) {}

  public int lines(int field) {
    return lines(field, format.height() / Layout.FIELDS, format.color());
  }

  public static int lines(int field, int linesPerField, boolean color) {
    return field == BARS ? Layout.BAR_LINES : linesPerField + (color && field != 2 ? 1 : 0);
  }

  /** Where a field's pulse starts; field 4 gives the last pad. */
  public int pulseCycle(int field) {
    return field == BARS
        ? 0
        : pulseCycle(field - 1)
            + format.geometry().fieldPulse()
            + lines(field - 1) * format.lineCycles();
  }

  public int cycles() {
    return pulseCycle(Layout.FIELDS + 1) + format.geometry().pad();
  }

  public Slot slot(int field, int index) {
    int row = field - 1 + Layout.FIELDS * index;
    if (field == BARS) {
      row = index;
    } else if (field == 1 && format.color()) {
      row = Math.max(-1, row - Layout.FIELDS);
    } else if (row > format.height()) {
      row = format.height();
    }
    return new Slot(
        field,
        index,
        row,
        pulseCycle(field) + format.geometry().fieldPulse() + index * format.lineCycles());
  }

  public List<Slot> slots(int field) {
    List<Slot> out = new ArrayList<>();
    for (int index = 0; index < lines(field); index++) {
      out.add(slot(field, index));
    }
    return out;
  }

  /** Names the place at a cycle. */
  public Timeline.Place at(double cycle) {
    if (cycle < 0 || cycle >= cycles() - format.geometry().pad()) {
      return Timeline.Place.of(
          cycle < 0 ? "start tone, VIS or data header" : "after the last line");
    }
    int field = Layout.FIELDS;
    while (pulseCycle(field) > cycle) {
      field--;
    }
    double inField = cycle - pulseCycle(field) - format.geometry().fieldPulse();
    if (inField < 0) {
      return new Timeline.Place(-1, field == BARS ? -1 : field, -1, -1, "field pulse");
    }
    Slot slot = slot(field, (int) (inField / format.lineCycles()));
    String part = part(cycle - slot.cycle());
    if (field == BARS) {
      return new Timeline.Place(-1, -1, slot.index(), -1, "colour bars, " + part);
    }
    return new Timeline.Place(
        -1, field, slot.index(), Floats.clamp(slot.row(), 0, format.height() - 1), part);
  }

  /** The filter spreads a row's edge into the pads beside it, so those count as the row. */
  private String part(double cycle) {
    int porch = format.geometry().syncGroup() + format.lumaCycles() + format.geometry().pad();
    if (cycle < format.geometry().pad() + format.geometry().hSync()) {
      return "luma sync";
    }
    if (cycle < porch) {
      return "luma";
    }
    if (cycle < porch + format.geometry().frontPorch()) {
      return "front porch";
    }
    return cycle < format.chromaCycle() - format.geometry().pad() ? "chroma sync" : "chroma";
  }

  /** Where each sync group starts, in order. */
  public IntStream syncs() {
    int second = format.geometry().chromaSyncCycle(format.lumaCycles());
    return IntStream.rangeClosed(BARS, Layout.FIELDS)
        .boxed()
        .flatMap(field -> slots(field).stream())
        .flatMapToInt(
            slot ->
                format.color()
                    ? IntStream.of(slot.cycle(), slot.cycle() + second)
                    : IntStream.of(slot.cycle()));
  }
}
