package org.triscan.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/**
 * A quick slice of the laws. {@link MoreLawsTest} goes on, and {@code bench/sweep} runs thousands
 * of the same cases.
 */
class LawsTest {
  @Property(tries = 2, seed = "2", shrinking = ShrinkingMode.OFF)
  void fastFaxObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number) throws IOException {
    holds(Suite.LAWS_FASTFAX, number);
  }

  @Property(tries = 2, seed = "2", shrinking = ShrinkingMode.OFF)
  void classicSlowScanObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number)
      throws IOException {
    holds(Suite.LAWS_SSTV, number);
  }

  @Property(tries = 1, seed = "2", shrinking = ShrinkingMode.OFF)
  void televisionObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number) throws IOException {
    holds(Suite.LAWS_TV, number);
  }

  static void holds(Suite suite, int number) throws IOException {
    holds(suite, 1, number);
  }

  static void holds(Suite suite, long seed, int number) throws IOException {
    Sweep sweep = new Sweep();
    sweep.seed = seed;
    sweep.work = Path.of("target", "laws");
    Trial trial = sweep.attempt(suite, number, List.of());
    assertThat(trial.outcome())
        .as("%s%n  %s", trial.said(), trial.reproduction())
        .isEqualTo(Trial.Outcome.RIGHT);
  }
}
