package org.triscan.formats.signal;

import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;

/**
 * The fields of ld-decode and vhs-decode, as one video signal. Each is stored with a whole number
 * of lines, so every second one has a line too many.
 */
public final class Tbc {
  /** A field as stored, at four times the subcarrier. */
  private record Geometry(int width, int height, double lineHz) {
    int samples() {
      return width * height;
    }
  }

  private static final List<Geometry> GEOMETRIES =
      List.of(
          new Geometry(910, 263, 4.5e6 / 286),
          new Geometry(909, 263, 4.5e6 / 286),
          new Geometry(1135, 313, 15_625));

  /** Lines this far apart differ plainly if the width is wrong by one. */
  private static final int LAG_LINES = 16;

  private static final int SYNC_LINES = 12;

  private final Tape stored;
  private final Geometry field;
  private long position;
  private boolean lastWasWhole;

  private Tbc(Tape stored) {
    this.stored = stored;
    float[] start = Floats.boxMean(stored.read(0, 200_000).re(), 4);
    field =
        Collections.min(
            GEOMETRIES,
            Comparator.comparingDouble(
                tried ->
                    IntStream.range(0, start.length / 2)
                        .mapToDouble(i -> Math.abs(start[i] - start[i + LAG_LINES * tried.width()]))
                        .sum()));
  }

  public static Recording read(Input input) {
    Tbc file =
        new Tbc(
            new Tape(
                new Pcm(SampleType.U16, ByteOrder.LITTLE_ENDIAN, 1, Pcm.MIN_RATE_HZ)
                    .read(input.stream(), Long.MAX_VALUE)));
    return Recording.of(
        SampleSource.of(SignalFormat.real(file.field.width() * file.field.lineHz()), file::next),
        SampleType.U16);
  }

  /** A field keeps its last line if that puts the next vertical sync half a frame after its own. */
  private Block next() {
    if (!stored.reaches(position + 1)) {
      return Block.END;
    }
    int halfLinesEarlier = syncHalfLine(position) - syncHalfLine(position + field.samples());
    lastWasWhole = Math.abs(halfLinesEarlier) == 1 ? halfLinesEarlier > 0 : !lastWasWhole;
    Block out = stored.readUpTo(position, field.samples() - (lastWasWhole ? 0 : field.width()));
    position += field.samples();
    stored.release(position);
    return out;
  }

  /** The half line of a field in which its broad pulses end. */
  private int syncHalfLine(long start) {
    float[] lines = stored.read(start, SYNC_LINES * field.width()).re();
    int half = field.width() / 2;
    double[] levels =
        IntStream.range(0, 2 * SYNC_LINES)
            .mapToDouble(k -> Floats.mean(lines, k * half + half / 3, k * half + 2 * half / 3))
            .toArray();
    double middle = (Stats.quantile(levels, 0) + Stats.median(levels)) / 2;
    return IntStream.range(0, levels.length).filter(k -> levels[k] < middle).max().orElse(0);
  }
}
