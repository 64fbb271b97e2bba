package org.triscan.radio;

import java.util.ArrayList;
import java.util.List;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;

/**
 * The stations of a crowded band for which there was no room, so that the user can be told of them.
 */
final class Unsearched {
  /** A shorter transmission holds no picture worth a warning. */
  private static final double SHORTEST_SECONDS = 4;

  /**
   * A frequency, its largest share of the band's power, and the time in which the signal there was
   * not searched.
   */
  record Gap(double hz, double share, double fromSeconds, double toSeconds) {
    Sign sign() {
      return new Sign(
          "a station at "
              + Text.hertz(100 * Math.rint(hz / 100))
              + " from "
              + Text.number(fromSeconds, 0)
              + " s, for which a crowded band left no room; tune to it to receive it",
          true);
    }
  }

  private final double forgetSeconds;
  private final List<Gap> gaps = new ArrayList<>();

  /** Takes the silence after which a signal counts as another. */
  Unsearched(double forgetSeconds) {
    this.forgetSeconds = forgetSeconds;
  }

  /** Notes a signal that is heard now. One within {@code apartHz} of a recent one is the same. */
  void note(double hz, double apartHz, double share, double seconds) {
    Gap known =
        gaps.stream()
            .filter(
                gap ->
                    Math.abs(gap.hz() - hz) < apartHz && seconds - gap.toSeconds() < forgetSeconds)
            .findFirst()
            .orElse(new Gap(hz, share, seconds, seconds));
    gaps.remove(known);
    gaps.add(new Gap(known.hz(), Math.max(share, known.share()), known.fromSeconds(), seconds));
  }

  /** Notes a station whose signal was cut, and with it any picture in progress. */
  void cut(double hz, double share, double seconds) {
    gaps.add(new Gap(hz, share, seconds, seconds + SHORTEST_SECONDS));
  }

  /**
   * Removes the gaps that ended well before a time, and gives those that may have cost a picture.
   */
  List<Gap> take(double seconds) {
    List<Gap> over =
        gaps.stream().filter(gap -> gap.toSeconds() + forgetSeconds < seconds).toList();
    gaps.removeAll(over);
    return over.stream()
        .filter(gap -> gap.toSeconds() - gap.fromSeconds() >= SHORTEST_SECONDS)
        .toList();
  }
}
