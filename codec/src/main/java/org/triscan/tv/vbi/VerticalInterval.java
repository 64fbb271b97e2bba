package org.triscan.tv.vbi;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.sound.Timed;

/**
 * Reads what a station's frames carry outside their pictures: captions, the widescreen flag, and
 * whether there is teletext.
 */
public final class VerticalInterval {
  /** Teletext's clock run-in: half its bit rate, from and to these times. */
  private static final double RUN_IN_HZ = 6.9375e6 / 2;

  private static final double RUN_IN_FROM_MICROSECONDS = 10.3;
  private static final double RUN_IN_TO_MICROSECONDS = 12.5;
  private static final double LEAST_RUN_IN = 0.15;

  /**
   * A line 21 that is gone for up to so many frames amid text was lost. It then counts as two
   * letters of bad parity, which show as blocks.
   */
  private static final int DROPOUT_FRAMES = 3;

  private static final int UNREADABLE = 0x7E7E;

  private final Raster raster;
  private final CaptionDecoder captions;
  private final Subcarrier runIn;
  private Optional<Widescreen.Shape> shape = Optional.empty();
  private int lastPair = Line21.PADDING;
  private int missing;
  private boolean hasCaptions;
  private boolean hasTeletext;

  public VerticalInterval(Raster raster, Consumer<Timed> cues) {
    this.raster = raster;
    captions = new CaptionDecoder(cues);
    runIn = new Subcarrier(raster, RUN_IN_HZ);
  }

  /**
   * Takes a frame's first row, the lines before its fields by their number, and the frame's time.
   */
  public void take(float[] firstRow, Map<Integer, float[]> blankLines, double seconds) {
    if (Line21.isIn(raster)) {
      // Some equipment moves the picture, and the captions with it, by a line.
      OptionalInt pair =
          IntStream.of(0, 1, -1)
              .mapToObj(off -> blankLines.get(Line21.LINE + off))
              .filter(Objects::nonNull)
              .flatMapToInt(line -> Line21.slice(raster, line).stream())
              .findFirst();
      hasCaptions |= pair.isPresent();
      if (pair.isPresent() && missing > 0 && missing <= DROPOUT_FRAMES && Cea608.isText(lastPair)) {
        captions.take(UNREADABLE, seconds);
      }
      missing = pair.isPresent() ? 0 : missing + 1;
      lastPair = pair.orElse(lastPair);
      captions.take(pair.orElse(Line21.PADDING), seconds);
    } else if (raster.lines() == 625) {
      shape = Widescreen.slice(raster, firstRow).or(() -> shape);
      hasTeletext =
          hasTeletext || blankLines.values().stream().filter(this::isTeletext).count() > 1;
    }
  }

  private boolean isTeletext(float[] line) {
    double from = raster.samples(RUN_IN_FROM_MICROSECONDS);
    double to = raster.samples(RUN_IN_TO_MICROSECONDS);
    return runIn.measure(line, from, to).abs() > LEAST_RUN_IN
        && Floats.mean(line, Raster.MARGIN + (int) from, Raster.MARGIN + (int) to) > LEAST_RUN_IN;
  }

  public void finish(double seconds) {
    captions.finish(seconds);
  }

  /**
   * Whether the latest flag says that the picture is to be shown at 16:9. A letterbox has its bars
   * within 4:3.
   */
  public boolean isAnamorphic() {
    return shape.equals(Optional.of(Widescreen.Shape.ANAMORPHIC_16_9));
  }

  /** What has been found so far, in users' words. */
  public List<String> description() {
    List<String> found = new ArrayList<>();
    shape.ifPresent(
        flag ->
            found.add(
                "widescreen flag: "
                    + Text.name(flag).replaceFirst("-(\\d+)-(\\d)", " $1:$2").replace('-', ' ')));
    if (hasCaptions) {
      found.add("line-21 captions");
    }
    if (hasTeletext) {
      found.add("teletext" + Reception.NOT_DECODED);
    }
    return found;
  }
}
