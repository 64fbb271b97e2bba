package org.triscan.sstv.send;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.picture.Picture;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.signal.Vis;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.ToneSequence;

/** Sends a picture in any classic mode: VIS, lines, and the call sign as an FSK ID. */
public record SstvTransmitter(SstvMode mode, Range range, SstvExtras extras) {
  public static final double DEFAULT_RATE_HZ = 48_000;
  public static final double LEAST_RATE_HZ = 6000;

  private static final double LEVEL = 0.8;

  /** As MMSSTV sends them, a tenth of a second each. */
  private static final List<Integer> VOX_HZ =
      List.of(1900, 1500, 1900, 1500, 2300, 1500, 2300, 1500);

  public SstvTransmitter(SstvMode mode) {
    this(mode, Range.STUDIO);
  }

  public SstvTransmitter(SstvMode mode, Range range) {
    this(mode, range, SstvExtras.NONE);
  }

  /**
   * Takes a picture of the mode's size. An IQ signal is the upper sideband of a carrier at 0 Hz.
   */
  public SampleSource send(Picture picture, String callSign, SignalFormat output) {
    if (output.rateHz() < LEAST_RATE_HZ) {
      throw TriscanException.usage(
          "a sample rate of "
              + Text.hertz(output.rateHz())
              + " is too low for "
              + mode.name()
              + "; use "
              + Text.hertz(LEAST_RATE_HZ)
              + " or more");
    }
    List<Vis.Tone> opening = new ArrayList<>();
    if (extras.vox()) {
      VOX_HZ.forEach(hz -> opening.add(new Vis.Tone(hz, 0.1)));
    }
    opening.addAll(mode.hasVis() ? Vis.tones(mode.visWord()) : List.of());
    opening.add(new Vis.Tone(SstvMode.SYNC_HZ, mode.leadSeconds()));
    TriscanException.require(
        !extras.morse() || !callSign.isBlank(),
        "a Morse ID needs the header's call sign; set that field");
    Iterator<Block> morse =
        (extras.morse() ? List.of(Morse.keyed(callSign, output, LEVEL)) : List.<Block>of())
            .iterator();
    List<Vis.Tone> id = FskId.tones(callSign);
    Iterator<ToneSequence> sequences =
        IntStream.range(
                extras.vox() || mode.hasVis() ? -1 : 0, mode.lines() + (id.isEmpty() ? 0 : 1))
            .mapToObj(
                line ->
                    line < 0
                        ? ToneSequence.of(opening)
                        : line == mode.lines() ? ToneSequence.of(id) : line(picture, line))
            .iterator();
    SampleSource tones = ToneSequence.play(sequences, output, LEVEL);
    return SampleSource.of(
        output,
        () -> sequences.hasNext() ? tones.next() : morse.hasNext() ? morse.next() : Block.END);
  }

  private ToneSequence line(Picture picture, int line) {
    ToneSequence tones =
        ToneSequence.line(
            mode, line % 2 == 1, part -> scan(picture, line, mode.line().get(part).kind()));
    return line == 0 && !mode.hasVis()
        ? tones.startingWith(SstvMode.SYNC_HZ, SstvMode.FRAME_SYNC_SECONDS)
        : tones;
  }

  /** As in MMSSTV, a line of two rows carries the first one's colour. */
  private float[] scan(Picture picture, int line, SstvMode.Kind kind) {
    int y = line * mode.rowsPerLine() + (kind == SstvMode.Kind.NEXT_LUMA ? 1 : 0);
    float[][] yuv = new float[3][mode.width()];
    picture.row(y, mode.matrix(), yuv);
    range.toTones(yuv[0], false);
    range.toTones(yuv[1], true);
    range.toTones(yuv[2], true);
    return switch (kind) {
      case RED -> picture.red()[y];
      case GREEN -> picture.green()[y];
      case BLUE -> picture.blue()[y];
      case CB -> yuv[1];
      case CR -> yuv[2];
      case CR_OR_CB -> yuv[2 - line % 2];
      default -> yuv[0];
    };
  }
}
