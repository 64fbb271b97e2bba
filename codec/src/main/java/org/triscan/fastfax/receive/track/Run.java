package org.triscan.fastfax.receive.track;

import java.util.Arrays;
import java.util.Optional;

/**
 * Lines that follow each other with no field pulse or jump between them.
 *
 * @param seconds where each starts, to within a cycle
 * @param strength the sum of their syncs' strengths, over what counts as none
 */
public record Run(double[] seconds, double strength) {
  public int count() {
    return seconds.length;
  }

  public double firstSeconds() {
    return seconds[0];
  }

  public double lastSeconds() {
    return seconds[seconds.length - 1];
  }

  /** Its lines that start from one time and before another, if there are two or more. */
  public Optional<Run> between(double fromSeconds, double toSeconds) {
    double[] kept =
        Arrays.stream(seconds).filter(start -> start >= fromSeconds && start < toSeconds).toArray();
    return kept.length < 2
        ? Optional.empty()
        : Optional.of(new Run(kept, strength * kept.length / count()));
  }
}
