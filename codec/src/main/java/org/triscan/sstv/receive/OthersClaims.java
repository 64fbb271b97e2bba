package org.triscan.sstv.receive;

import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The stretches of a recording that other searches have claimed, surely or tentatively, in seconds.
 */
final class OthersClaims {
  /** From each start to its end. */
  private final NavigableMap<Double, Double> sure = new TreeMap<>();

  private final NavigableMap<Double, Double> tentative = new TreeMap<>();

  void add(double fromSeconds, double toSeconds, boolean isTentative) {
    (isTentative ? tentative : sure).merge(fromSeconds, toSeconds, Math::max);
  }

  void forgetTentativeBefore(double seconds) {
    tentative.values().removeIf(end -> end < seconds);
  }

  /** Where the first sure claim starts, if that is before a time. */
  OptionalDouble firstBefore(double seconds) {
    return sure.headMap(seconds).keySet().stream().mapToDouble(start -> start).findFirst();
  }

  /** Removes the first sure claim, and gives its end. */
  double takeFirst() {
    return sure.pollFirstEntry().getValue();
  }

  boolean surelyCover(double seconds) {
    return covers(sure, seconds);
  }

  boolean tentativelyCover(double seconds) {
    return covers(tentative, seconds);
  }

  private static boolean covers(NavigableMap<Double, Double> claims, double seconds) {
    return claims.headMap(seconds).values().stream().anyMatch(to -> to > seconds);
  }
}
