package org.triscan.tv.receive;

import java.util.List;
import java.util.Optional;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.sound.DataCollector;
import org.triscan.tv.sound.SoundReceiver;

/**
 * The sound system and the data that one transmission carries. Frames with others belong to another
 * transmission, even in the same standard and on the same carrier.
 */
final class Services {
  /** In more noise than this, in units of white, the data channel may go unseen. */
  private static final double MOST_NOISE = 3e-3;

  private final DataCollector data = new DataCollector();
  private Optional<SoundReceiver.Kind> sound = Optional.empty();
  private Optional<Boolean> hasData = Optional.empty();

  void learn(Frame frame) {
    sound = sound.or(() -> soundOf(frame));
    hasData = hasData.or(() -> hasData(frame));
    packets(frame).forEach(data::add);
  }

  /** Packets have a CRC, so one of another file or header is proof. */
  boolean areContradictedBy(Frame frame) {
    return packets(frame).stream().anyMatch(data::isContradictedBy);
  }

  /** False for a frame that seems to carry something else, which a glitch can cause too. */
  boolean fit(Frame frame) {
    return agree(sound, soundOf(frame)) && agree(hasData, hasData(frame));
  }

  private static <T> boolean agree(Optional<T> known, Optional<T> seen) {
    return known.isEmpty() || seen.isEmpty() || known.equals(seen);
  }

  private static Optional<SoundReceiver.Kind> soundOf(Frame frame) {
    return frame.bands().soundKind().filter(kind -> frame.isWhole());
  }

  private static Optional<Boolean> hasData(Frame frame) {
    return frame.isWhole() && frame.locked().noise() < MOST_NOISE
        ? Optional.of(frame.bands().packets().isPresent())
        : Optional.empty();
  }

  private static List<byte[]> packets(Frame frame) {
    return frame.bands().packets().orElse(List.of());
  }
}
