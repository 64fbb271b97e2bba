package org.triscan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;

/**
 * Lets the scanners of one recording take turns, and gives their pictures in the order in which
 * they began.
 */
final class Turns {
  private final List<Scanner> scanners;
  private final List<Reception> waiting = new ArrayList<>();

  Turns(List<Scanner> scanners) {
    this.scanners = scanners;
  }

  /** The next picture, or nothing at the recording's end. */
  Optional<Reception> next() {
    for (boolean more = true; more && !isFirstDue(); ) {
      more = step();
    }
    return waiting.isEmpty() ? Optional.empty() : Optional.of(waiting.remove(0));
  }

  private boolean isFirstDue() {
    return !waiting.isEmpty()
        && scanners.stream()
            .allMatch(
                scanner -> scanner.pendingSeconds() >= waiting.get(0).measured().startSeconds());
  }

  /** Steps the scanner that needs least of the recording, and says whether any had more to do. */
  private boolean step() {
    Optional<Scanner> hindmost =
        scanners.stream()
            .min(Comparator.comparingDouble(Scanner::reachSeconds))
            .filter(scanner -> Double.isFinite(scanner.reachSeconds()));
    hindmost.ifPresent(
        scanner -> {
          scanner.step().ifPresent(waiting::add);
          waiting.sort(Comparator.comparingDouble(found -> found.measured().startSeconds()));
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
