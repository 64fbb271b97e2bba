package org.triscan.fastfax.receive.track;

import java.util.Arrays;
import java.util.Optional;

/**
 * Lines that follow each other with no field pulse or jump between them.
 *
 * @param seconds where each starts, to within a cycle
 * @param strengths those of each line's syncs together, over what counts as none
 */
public record Run(double[] seconds, double[] strengths) {
  public double strength() {
    return Arrays.stream(strengths).sum();
  }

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
    int from = (int) Arrays.stream(seconds).filter(start -> start < fromSeconds).count();
    int to = (int) Arrays.stream(seconds).filter(start -> start < toSeconds).count();
    return to - from < 2
        ? Optional.empty()
        : Optional.of(
            new Run(
                Arrays.copyOfRange(seconds, from, to), Arrays.copyOfRange(strengths, from, to)));
  }
}
