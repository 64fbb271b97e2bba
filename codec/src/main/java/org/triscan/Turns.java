package org.triscan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;

/**
 * Lets the scanners of one recording take turns, and gives their pictures in the order in which
 * they began.
 */
final class Turns {
  /** More than a band has stations at one time. */
  private static final int REMEMBERED = 64;

  private final List<Scanner> scanners;
  private final List<Reception> waiting = new ArrayList<>();

  /** The last slow-scan pictures that were given, without their pixels. */
  private final Deque<Reception> given = new ArrayDeque<>();

  Turns(List<Scanner> scanners) {
    this.scanners = scanners;
  }

  /** The next picture, or nothing at the recording's end. */
  Optional<Reception> next() {
    for (boolean more = true; more && !isFirstDue(); ) {
      more = step();
    }
    Optional<Reception> next =
        waiting.isEmpty() ? Optional.empty() : Optional.of(waiting.remove(0));
    next.filter(found -> !found.mode().isVideo())
        .map(Reception::withoutPixels)
        .ifPresent(given::add);
    if (given.size() > REMEMBERED) {
      given.remove();
    }
    return next;
  }

  /** Keeps one picture of each signal. */
  private void admit(Reception found) {
    if (Stream.concat(given.stream(), waiting.stream())
        .noneMatch(other -> Rivals.explains(other, found))) {
      waiting.removeIf(other -> Rivals.explains(found, other));
      waiting.add(found);
      waiting.sort(Comparator.comparingDouble(each -> each.measured().startSeconds()));
    }
  }

  /**
   * A slow-scan picture also waits for any that began just after it, which may be a better reading
   * of the same signal.
   */
  private boolean isFirstDue() {
    if (waiting.isEmpty()) {
      return false;
    }
    Reception first = waiting.get(0);
    double seconds =
        first.measured().startSeconds() + (first.mode().isVideo() ? 0 : Rivals.SLACK_SECONDS);
    return scanners.stream().allMatch(scanner -> scanner.pendingSeconds() >= seconds);
  }

  /** Steps the scanner that needs least of the recording, and says whether any had more to do. */
  private boolean step() {
    Optional<Scanner> hindmost =
        scanners.stream()
            .min(Comparator.comparingDouble(Scanner::reachSeconds))
            .filter(scanner -> Double.isFinite(scanner.reachSeconds()));
    hindmost.ifPresent(
        scanner -> {
          scanner.step().ifPresent(this::admit);
          scanner
              .claim()
              .ifPresent(
                  claim ->
                      scanners.stream()
                          .filter(other -> other != scanner)
                          .forEach(other -> other.passOver(claim)));
        });
    return hindmost.isPresent();
  }
}
