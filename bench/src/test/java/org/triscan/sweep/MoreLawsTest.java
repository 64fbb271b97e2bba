package org.triscan.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A longer slice of the laws. {@code bench/sweep} runs thousands of the same cases. */
@Tag("slow")
@net.jqwik.api.Tag("slow") // The properties have tags of its own.
class MoreLawsTest {
  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void fastFaxObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number) throws IOException {
    LawsTest.holds(Suite.LAWS_FASTFAX, number);
  }

  @Property(tries = 10, seed = "1", shrinking = ShrinkingMode.OFF)
  void classicSlowScanObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number)
      throws IOException {
    LawsTest.holds(Suite.LAWS_SSTV, number);
  }

  @Property(tries = 4, seed = "1", shrinking = ShrinkingMode.OFF)
  void weatherFaxObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number) throws IOException {
    LawsTest.holds(Suite.LAWS_WEFAX, number);
  }

  @Property(tries = 4, seed = "1", shrinking = ShrinkingMode.OFF)
  void televisionObeysTheLaws(@ForAll @IntRange(max = 1_000_000) int number) throws IOException {
    LawsTest.holds(Suite.LAWS_TV, number);
  }

  @ParameterizedTest
  @EnumSource(names = {"VERDICT_FASTFAX", "VERDICT_SSTV", "VERDICT_TV"})
  void repairsDoNoHarmAndWarningsAreTrue(Suite suite) throws IOException {
    Sweep sweep = new Sweep();
    sweep.work = Path.of("target", "laws");
    sweep.suites = List.of(suite);
    sweep.cases = 2;
    assertThat(sweep.run())
        .hasSize(2)
        .allSatisfy(
            trial ->
                assertThat(trial.outcome())
                    .as("%s%n  %s", trial.said(), trial.reproduction())
                    .isIn(Trial.Outcome.RIGHT, Trial.Outcome.POOR));
  }

  /**
   * Cases that longer sweeps drew, each of which needs a part of a receiver that the others do not.
   */
  @ParameterizedTest(name = "{3}")
  @CsvSource({
    "LAWS_SSTV, 51, 140, a sideband that has other lines when heard as FM",
    "LAWS_SSTV, 51, 12, the wrong sideband passes for another mode than was asked for",
    "LAWS_SSTV, 51, 89, a VIS biases the frequency control",
    "LAWS_SSTV, 51, 2, a call sign just before another station",
    "LAWS_SSTV, 52, 54, a flat picture that passes for a start tone",
    "LAWS_SSTV, 52, 131, a spur that is heard as FM",
    "LAWS_SSTV, 51, 130, IQ before a signal that passes for stereo",
    "LAWS_SSTV, 52, 119, a picture that is found after the one that follows it",
    "LAWS_FASTFAX, 51, 17, a false VIS with one line after it"
  })
  void rareCasesObeyTheLaws(Suite suite, long seed, int number, String unusedName)
      throws IOException {
    LawsTest.holds(suite, seed, number);
  }
}
