package org.triscan.tv.receive.read;

import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;
import org.triscan.tv.receive.color.ColorReceiver;
import org.triscan.tv.receive.color.Scan;
import org.triscan.tv.receive.color.Separated;

/**
 * The frame comb for one frame: each row is paired with the same row of a frame whose subcarrier is
 * opposite. Their sum is then luma and their difference chroma, exactly, as far as nothing has
 * moved.
 */
final class FrameComb {
  private static final Scratch LUMA = new Scratch();
  private static final Scratch CHROMA = new Scratch();
  private static final Scratch OPPOSITE = new Scratch();

  /** Two lines of a field, where a frame has three fields. */
  private static final int STAND_IN_ROWS = 6;

  private final Frame frame;
  private final List<Frame> others;
  private final @Nullable Frame[] partners;
  private final @Nullable Frame[] opposites;
  private final @Nullable Frame[] oppositePartners;
  private final boolean[] paired;

  /** Takes the frames around this one, of which the least changed are tried first. */
  FrameComb(Frame frame, List<Frame> around) {
    this.frame = frame;
    IdentityHashMap<Frame, Double> distances = new IdentityHashMap<>();
    around.stream()
        .filter(other -> other.bursts().present())
        .forEach(other -> distances.put(other, MotionDetector.distance(frame, other)));
    others =
        around.stream()
            .filter(distances::containsKey)
            .sorted(Comparator.comparingDouble(other -> distances.getOrDefault(other, 1.0)))
            .toList();
    int height = frame.rows().length;
    partners = new Frame[height];
    opposites = new Frame[height];
    oppositePartners = new Frame[height];
    paired = new boolean[height];
    for (int y = 0; y < height; y++) {
      Frame partner = frame.valid(y) ? match(frame, y, 0.5) : null;
      partners[y] = partner;
      paired[y] = partner != null;
      // A frame with the other channel helps only while it is about as still as the partner.
      double limit = partner == null ? -1 : 2 * distances.getOrDefault(partner, 0.0) + 2e-4;
      for (Frame other : others) {
        if (oppositePartners[y] == null
            && other.valid(y)
            && other.key(y).sign() != frame.key(y).sign()
            && distances.getOrDefault(other, 1.0) <= limit) {
          opposites[y] = other;
          oppositePartners[y] = match(other, y, 0.5);
        }
      }
    }
  }

  private @Nullable Frame match(Frame to, int y, double turnsApart) {
    for (Frame other : others) {
      if (other.valid(y) && to.key(y).matches(other.key(y), turnsApart)) {
        return other;
      }
    }
    return null;
  }

  /** Which rows have a partner. */
  boolean[] paired() {
    return paired;
  }

  private boolean hasOpposite() {
    return IntStream.range(0, paired.length).filter(y -> oppositePartners[y] != null).count()
        > 0.98 * IntStream.range(0, paired.length).filter(y -> paired[y]).count();
  }

  /**
   * 1 where the comb is right and 0 where something moves or a row has no partner. Without a
   * detector nothing moves.
   */
  float[][] stillness(MotionDetector detector, boolean detect) {
    float[][] still = detector.newMask();
    boolean withOpposite = hasOpposite();
    for (int y = 0; y < still.length; y++) {
      Arrays.fill(still[y], paired[y] ? 1 : 0);
      if (detect && paired[y]) {
        for (Frame other :
            new Frame[] {
              partners[y],
              withOpposite ? opposites[y] : null,
              withOpposite ? oppositePartners[y] : null
            }) {
          if (other != null) {
            detector.compareCoarse(frame, other, y, still[y]);
          }
        }
        Frame twin = match(frame, y, 0);
        if (twin != null) {
          detector.compareWhole(frame, twin, y, still[y]);
        }
      }
    }
    return detector.widened(still, paired);
  }

  /** The luma of the result holds until this thread's next call. */
  Separated separate(ColorReceiver receiver) {
    int height = paired.length;
    int held = frame.rows()[0].length;
    float[][] luma = LUMA.plane(height, held);
    Scan chroma = new Scan(CHROMA.plane(height, held), frame.bursts().keys().clone(), 1);
    Optional<Scan> opposite =
        hasOpposite()
            ? Optional.of(new Scan(OPPOSITE.plane(height, held), new Scan.Key[height], 1))
            : Optional.empty();
    for (int y = 0; y < height; y++) {
      Frame partner = Objects.requireNonNullElse(partners[y], frame);
      half(frame, partner, y, 1, luma);
      half(frame, partner, y, -1, chroma.rows());
      if (!paired[y]) {
        // Its neighbours take colour from it, so it must have some.
        System.arraycopy(
            receiver.grid().nearSubcarrier(new float[][] {frame.rows()[y]})[0],
            0,
            chroma.rows()[y],
            0,
            held);
      }
      if (opposite.isPresent()) {
        Frame second = oppositePartners[y];
        Frame first = second == null ? frame : Objects.requireNonNull(opposites[y]);
        half(first, second == null ? partner : second, y, -1, opposite.get().rows());
        if (second == null) {
          System.arraycopy(chroma.rows()[y], 0, opposite.get().rows()[y], 0, held);
        }
        opposite.get().keys()[y] = first.key(y);
      }
    }
    standInForMissing(chroma);
    opposite.ifPresent(this::standInForMissing);
    return receiver.detect(luma, chroma, opposite);
  }

  /**
   * Rows take colour from their neighbours, which in a frame that has one field are silent. So each
   * of those gets the chroma of a near row of its own kind.
   */
  private void standInForMissing(Scan chroma) {
    for (int y = 0; y < paired.length; y++) {
      for (int step = 1; !frame.valid(y) && step <= 2 * STAND_IN_ROWS; step++) {
        int near = y + (step % 2 == 1 ? -(step + 1) / 2 : step / 2);
        if (near >= 0
            && near < paired.length
            && frame.valid(near)
            && frame.key(near).sign() == frame.key(y).sign()) {
          System.arraycopy(chroma.rows()[near], 0, chroma.rows()[y], 0, chroma.rows()[y].length);
          chroma.keys()[y] = chroma.keys()[near];
          break;
        }
      }
    }
  }

  private static void half(Frame a, Frame b, int y, float sign, float[][] out) {
    Floats.mix(a.rows()[y], 0.5f, b.rows()[y], sign / 2, out[y], out[y].length);
  }
}
