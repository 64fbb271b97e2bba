package org.triscan.cli.options;

import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Tape;
import org.triscan.picture.Clip;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.Timed;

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

  /** The cues that show within it, at their times from its start. */
  public List<Timed> of(List<Timed> cues) {
    return cues.stream()
        .filter(cue -> cue.seconds() < toSeconds && end(cue) > fromSeconds)
        .map(
            cue -> {
              double from = Math.max(fromSeconds, cue.seconds());
              return new Timed(
                  cue.kind(),
                  from - fromSeconds,
                  (int) Math.max(1, Math.round(1000 * (Math.min(toSeconds, end(cue)) - from))),
                  cue.channels(),
                  cue.bytes());
            })
        .toList();
  }

  private static double end(Timed cue) {
    return cue.seconds() + cue.milliseconds() / 1000.0;
  }

  /** The part of a soundtrack, which starts so late and may end before the part begins. */
  public SampleSource ofSound(SampleSource sound, double lateSeconds) {
    Tape tape = new Tape(sound);
    long end = Math.round((toSeconds - lateSeconds) * tape.rateHz());
    long[] at = {Math.round((fromSeconds - lateSeconds) * tape.rateHz())};
    return SampleSource.of(
        sound.format(),
        () -> {
          tape.release(at[0]);
          Block block = tape.readUpTo(at[0], (int) (Math.min(end, at[0] + 4096) - at[0]));
          at[0] += block.length();
          return block;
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
