package org.triscan.tv.send;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.picture.Clip;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;

class PlaybackTest {
  @ParameterizedTest
  @CsvSource({"1, false", "0.4, false", "1.5, true", "3, true", "8.3, false", "8.3, true"})
  void aPictureIsRecycledOnlyWhenNoFrameInHandShowsIt(double step, boolean byField) {
    int framesHeld = 3;
    Set<Rows> out = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<List<Rows>> inHand = new ArrayDeque<>();
    Clip clip =
        new Clip(
            () -> {
              Rows picture = Picture.black(1, 1);
              out.add(picture);
              return Optional.of(picture);
            },
            used -> assertThat(out.remove(used)).as("recycled once").isTrue(),
            false,
            OptionalDouble.empty(),
            Clip.Scanning.PROGRESSIVE);
    Playback playback = new Playback(clip, picture -> picture, 3, step, byField, framesHeld);
    for (int frame = 0; frame < 40; frame++) {
      if (inHand.size() == framesHeld) {
        inHand.remove();
      }
      inHand.add(playback.get().orElseThrow());
      assertThat(inHand).allMatch(out::containsAll);
      assertThat(out).hasSizeLessThanOrEqualTo(3 * framesHeld + 1);
    }
  }
}
