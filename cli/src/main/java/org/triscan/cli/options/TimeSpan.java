package org.triscan.cli.options;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.picture.Clip;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** The part of an input that is wanted. */
public record TimeSpan(double fromSeconds, double toSeconds) {
  public static final TimeSpan ALL = new TimeSpan(0, Double.POSITIVE_INFINITY);

  public SampleSource of(SampleSource signal) {
    if (equals(ALL)) {
      return signal;
    }
    long first = Math.round(fromSeconds * signal.format().rateHz());
    long end = Math.round(toSeconds * signal.format().rateHz());
    long[] position = {0};
    return SampleSource.of(
        signal.format(),
        () -> {
          while (position[0] < end) {
            Block block = signal.next();
            long at = position[0];
            position[0] += block.length();
            if (block.length() == 0) {
              TriscanException.require(
                  at > first,
                  "it ends at "
                      + Text.number(at / signal.format().rateHz(), 3)
                      + " s, before the time of -ss");
              break;
            }
            if (position[0] > first) {
              int from = (int) Math.max(0, first - at);
              return block.slice(from, (int) Math.min(block.length(), end - at) - from);
            }
          }
          return Block.END;
        });
  }

  public Clip of(Clip clip, double usualPerSecond) {
    double perSecond = clip.framesPerSecond().orElse(usualPerSecond);
    long[] next = {0};
    return equals(ALL) || clip.isStill()
        ? clip
        : new Clip(
            () -> {
              for (; next[0] < Math.round(fromSeconds * perSecond); next[0]++) {
                clip.recycle()
                    .accept(
                        clip.pictures()
                            .get()
                            .orElseThrow(
                                () ->
                                    TriscanException.usage(
                                        "the video ends before the time of -ss")));
              }
              return next[0]++ < Math.round(toSeconds * perSecond)
                  ? clip.pictures().get()
                  : Optional.empty();
            },
            clip.recycle(),
            false,
            clip.framesPerSecond(),
            clip.scanning());
  }
}
