package org.triscan.signal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.triscan.dsp.Internal;

/**
 * The stretches of a recording that its file says are damaged. The file's reader adds each before
 * it gives the samples, and a receiver takes them as it gets there.
 */
@Internal
public final class Marks {
  /** More than a receiver is ever behind, so that marks which nobody takes do not pile up. */
  private static final int MOST = 100_000;

  /** A stretch, in seconds of the signal. */
  public record Mark(double startSeconds, double seconds) {}

  private final Deque<Mark> waiting = new ArrayDeque<>();
  private double skippedSeconds;

  public synchronized void add(double startSeconds, double seconds) {
    waiting.add(new Mark(startSeconds, seconds));
    if (waiting.size() > MOST) {
      waiting.remove();
    }
  }

  /** For a receiver that is given the signal only from a time on. */
  public synchronized void skip(double seconds) {
    skippedSeconds = seconds;
  }

  /** Takes those that start before a time. */
  public synchronized List<Mark> before(double seconds) {
    List<Mark> due = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.element().startSeconds() - skippedSeconds < seconds) {
      Mark mark = waiting.remove();
      due.add(new Mark(mark.startSeconds() - skippedSeconds, mark.seconds()));
    }
    return due;
  }
}
