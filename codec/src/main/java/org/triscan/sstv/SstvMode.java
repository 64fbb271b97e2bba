package org.triscan.sstv;

import java.util.List;
import org.triscan.color.ColorMatrix;
import org.triscan.signal.Mode;
import org.triscan.signal.Occupancy;
import org.triscan.signal.Vis;

/**
 * One of the slow-scan modes on the air, as a row of data.
 *
 * @param visWord the bits of its VIS, parity included
 * @param line the parts of a line, in order
 */
public record SstvMode(
    String name, String description, int visWord, int width, int height, List<Part> line)
    implements Mode {
  public static final double SYNC_HZ = 1200;
  public static final double BLACK_HZ = 1500;
  public static final double CENTRE_HZ = 1900;
  public static final double WHITE_HZ = 2300;
  public static final double SPAN_HZ = WHITE_HZ - BLACK_HZ;

  /** The {@link #visWord} of a mode that starts with a long sync instead. */
  public static final int NO_VIS = -1;

  /** That sync takes the place of the first line's start. */
  public static final double FRAME_SYNC_SECONDS = 0.03;

  /** What a part of a line carries. */
  public enum Kind {
    TONE,
    /** The last pixel before it, for a moment longer. */
    HOLD,
    /** Black on an even line and white on an odd one. */
    PARITY,
    RED,
    GREEN,
    BLUE,
    LUMA,
    /** The luma of the line's second row. */
    NEXT_LUMA,
    CR,
    CB,
    /** Cr on an even line and Cb on an odd one. */
    CR_OR_CB;

    public boolean isScan() {
      return compareTo(RED) >= 0;
    }

    public boolean isChroma() {
      return compareTo(CR) >= 0;
    }
  }

  /** A part of a line. Only a tone has a frequency. */
  public record Part(Kind kind, double seconds, double hz) {}

  /** Whether it is the same mode, in this or another program's timing. */
  public boolean isNamedAs(SstvMode other) {
    return name.equals(other.name);
  }

  public boolean hasVis() {
    return visWord != NO_VIS;
  }

  /** A mode of half the usual lines fills the same frame. */
  @Override
  public double pixelAspect() {
    return width >= 2 * height ? 0.5 : 1;
  }

  public double lineSeconds() {
    return start(line.size());
  }

  /** When a part starts, from the line's start. */
  public double start(int part) {
    double seconds = 0;
    for (int i = 0; i < part; i++) {
      seconds += line.get(i).seconds();
    }
    return seconds;
  }

  public int syncPart() {
    int part = 0;
    while (line.get(part).hz() != SYNC_HZ) {
      part++;
    }
    return part;
  }

  public double syncSeconds() {
    return line.get(syncPart()).seconds();
  }

  /** Scottie's sync is in mid-line, so one more comes before the first line. */
  public double leadSeconds() {
    return syncPart() > 0 ? syncSeconds() : 0;
  }

  public boolean has(Kind kind) {
    for (Part part : line) {
      if (part.kind() == kind) {
        return true;
      }
    }
    return false;
  }

  public int rowsPerLine() {
    return has(Kind.NEXT_LUMA) ? 2 : 1;
  }

  public int lines() {
    return height / rowsPerLine();
  }

  @Override
  public double seconds() {
    return (hasVis() ? Vis.SECONDS : 0)
        + (visWord > 0xFF ? 8 * Vis.BIT_SECONDS : 0)
        + leadSeconds()
        + lines() * lineSeconds();
  }

  /** The 3 kHz of a voice channel, from the centre tone. */
  @Override
  public Band channel() {
    return new Band(-1600, 1400);
  }

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.BT601;
  }

  /** The tones are not filtered. */
  @Override
  public Occupancy occupancy(boolean complex) {
    return Occupancy.of(channel(), 20);
  }
}
