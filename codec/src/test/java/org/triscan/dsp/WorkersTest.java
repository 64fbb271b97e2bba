package org.triscan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.stream.PerThread;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.Scratch;

class WorkersTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 3", "9, 7"})
  void resultsComeInOrderAndOnlyAFewJobsRunAhead(int threads, int ahead) {
    try (Workers workers = new Workers(threads)) {
      assertThat(workers.map(4, i -> i * i)).containsExactly(0, 1, 4, 9);
      int[] drawn = {0};
      Supplier<Optional<Integer>> results =
          workers.inOrder(
              () -> {
                int job = drawn[0]++;
                return job < 10 ? Optional.of(() -> job) : Optional.empty();
              });
      assertThat(results.get()).hasValue(0);
      assertThat(drawn[0]).isEqualTo(ahead);
      assertThat(Stream.generate(results).takeWhile(Optional::isPresent).map(Optional::orElseThrow))
          .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
      assertThat(drawn[0]).isEqualTo(11);
    }
  }

  @Test
  void aJobsFailureArrivesAsItWasThrown() {
    try (Workers workers = new Workers(2)) {
      RuntimeException failure = new IllegalStateException();
      Error error = new OutOfMemoryError();
      assertThatThrownBy(
              () ->
                  workers.map(
                      1,
                      i -> {
                        throw failure;
                      }))
          .isSameAs(failure);
      assertThatThrownBy(
              () ->
                  workers.map(
                      1,
                      i -> {
                        throw error;
                      }))
          .isSameAs(error);
      assertThat(workers.map(1, i -> Thread.currentThread().isDaemon())).containsExactly(true);
    }
  }

  @Test
  void scratchSpaceIsKeptForEachThread() {
    Scratch scratch = new Scratch();
    float[] own = scratch.floats(80);
    assertThat(scratch.block(90, true).re()).isSameAs(own);
    assertThat(scratch.floats(91)).isNotSameAs(own);
    float[] row = scratch.plane(3, 5)[0];
    assertThat(scratch.plane(3, 5)[0]).isSameAs(row);
    assertThat(scratch.plane(2, 4)).hasDimensions(2, 4);
    try (Workers workers = new Workers(2)) {
      assertThat(workers.map(1, i -> scratch.floats(1)).get(0)).isNotSameAs(scratch.floats(1));
    }
  }

  @Test
  void aRecyclerGivesBackWhatFitsAndForgetsTheOldest() {
    Recycler recycler = new Recycler();
    float[][] oldest = new float[1][1];
    float[][] kept = new float[2][3];
    recycler.give(oldest);
    recycler.give(kept);
    IntStream.range(0, 79).forEach(i -> recycler.give(new float[2][4]));
    assertThat(recycler.plane(1, 1)[0]).isNotSameAs(oldest[0]);
    assertThat(recycler.plane(2, 3)[0]).isSameAs(kept[0]);
    assertThat(recycler.plane(2, 3)[0]).isNotSameAs(kept[0]);
  }

  @Test
  void aLentBlockComesBackWhenTheNextIsRead() {
    Recycler recycler = new Recycler();
    Deque<Block> blocks = new ArrayDeque<>(List.of(recycler.block(5000, true)));
    SampleSource source =
        recycler.lending(SignalFormat.iq(1000), () -> Optional.ofNullable(blocks.poll()));
    float[] lent = source.next().im();
    assertThat(recycler.block(5003, true).im()).hasSize(8192).isNotSameAs(lent);
    assertThat(source.next().length()).isZero();
    assertThat(recycler.block(5003, true).im()).isSameAs(lent);
  }

  @Test
  void anotherThreadsUseLeavesOurValue() {
    PerThread<Object> values = new PerThread<>(Object::new);
    Object own = values.get();
    try (Workers workers = new Workers(2)) {
      assertThat(workers.map(1, i -> values.get())).doesNotContain(own);
    }
    assertThat(values.get()).isSameAs(own);
  }
}
