package org.triscan.tv.sound;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Chooses the sound and the captions that each frame's data carries. */
public final class TimedStreams {
  /** Sound goes a little early, since its codec's delay is not yet taken off. */
  private static final double LEAD_SECONDS = 0.01;

  private final Supplier<Optional<Timed>> sound;
  private final double frameHz;
  private final int captionsPerFrame;
  private final double captionsEndSeconds;
  private final double lastCaptionSeconds;
  private final Deque<Timed> soundAhead = new ArrayDeque<>();
  private final Deque<Timed> coming;
  private final Deque<Timed> showing = new ArrayDeque<>();
  private final int soundPerFrame;
  private double soundEndSeconds;

  public TimedStreams(Supplier<Optional<Timed>> sound, List<Timed> captions, double frameHz) {
    this.sound = sound;
    this.frameHz = frameHz;
    coming =
        new ArrayDeque<>(
            captions.stream().sorted(Comparator.comparingDouble(Timed::seconds)).toList());
    captionsPerFrame = captions.isEmpty() ? 0 : 1;
    captionsEndSeconds =
        captions.stream()
            .mapToDouble(caption -> caption.seconds() + caption.milliseconds() / 1000.0)
            .max()
            .orElse(0);
    lastCaptionSeconds = captions.stream().mapToDouble(Timed::seconds).max().orElse(-1);
    readSoundTo(0);
    soundPerFrame =
        soundAhead.isEmpty()
            ? 0
            : (int)
                Math.ceil(
                    (1 / frameHz + LEAD_SECONDS) * 1000 / soundAhead.element().milliseconds());
  }

  /** The most packets that a frame gets. */
  int mostPerFrame() {
    return soundPerFrame + captionsPerFrame;
  }

  /** Whether anything goes on after this time. */
  public boolean outlasts(double seconds) {
    readSoundTo(seconds + 2 * LEAD_SECONDS);
    return Math.max(captionsEndSeconds, soundEndSeconds - 2 * LEAD_SECONDS) > seconds + 1e-6;
  }

  /** Whether a caption has yet to begin at a time. */
  public boolean hasCaptionAfter(double seconds) {
    return lastCaptionSeconds >= seconds;
  }

  private void readSoundTo(double seconds) {
    while (soundEndSeconds <= seconds) {
      Optional<Timed> next = sound.get();
      if (next.isEmpty()) {
        return;
      }
      soundAhead.add(next.get());
      soundEndSeconds = next.get().seconds() + next.get().milliseconds() / 1000.0;
    }
  }

  /** A caption is sent again and again while it shows, for a receiver that joins late. */
  List<byte[]> packets(long frame) {
    double endSeconds = (frame + 1) / frameHz;
    readSoundTo(endSeconds + LEAD_SECONDS);
    List<Timed> due = new ArrayList<>();
    while (!soundAhead.isEmpty() && soundAhead.element().seconds() < endSeconds + LEAD_SECONDS) {
      due.add(soundAhead.remove());
    }
    showing.removeIf(
        caption -> caption.seconds() + caption.milliseconds() / 1000.0 <= frame / frameHz);
    Timed caption =
        !coming.isEmpty() && coming.element().seconds() < endSeconds
            ? coming.remove()
            : showing.poll();
    if (caption != null) {
      due.add(caption);
      showing.add(caption);
    }
    return due.stream().map(timed -> timed.packet(frame)).toList();
  }
}
