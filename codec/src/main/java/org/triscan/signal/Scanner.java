package org.triscan.signal;

import java.util.Optional;

/**
 * Looks for one system's transmissions in a recording that other scanners read too. They take turns
 * in short steps, so that little of the recording need be held between the foremost and the
 * hindmost.
 */
public interface Scanner {
  /** About how far into the recording the next step will read; infinite once there is none. */
  double reachSeconds();

  /** Reads a few seconds more at most, and gives a picture if that has just ended. */
  Optional<Reception> step();

  /**
   * When the earliest transmission began that it is still receiving; infinite if there is none.
   * Pictures that began later wait for it.
   */
  default double pendingSeconds() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * What it is sure of as its own, as of the last step. The claim grows while the transmission
   * lasts.
   */
  default Optional<Claim> claim() {
    return Optional.empty();
  }

  /** Takes another scanner's claim, in which it need not search. */
  void passOver(Claim claim);
}
