package org.triscan.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.triscan.signal.Repair;

class SelectorTest {
  private final List<String> log = new ArrayList<>();
  private final Selector selector = new Selector(EnumSet.allOf(Repair.class), log::add);

  private static Candidate<String> candidate(
      String mode, double nats, double pictureNats, boolean onlyNoiseLeft) {
    return new Candidate<>(
        mode,
        "",
        () ->
            Optional.of(
                new Fitted<>(
                    mode, new Evidence(nats + 5, 10, 15, () -> pictureNats), onlyNoiseLeft)));
  }

  private static Repairer<String> repair(Repair kind, double nats, double pictureNats) {
    return new Repairer<>(
        kind, model -> List.of(candidate(model + "+" + kind, nats, pictureNats, false)));
  }

  @Test
  void theLikeliestWinsIfItPassesTheThreshold() {
    assertThat(
            selector.select(
                List.of(candidate("a", 40, 0, false), candidate("b", 90, 0, false)), List.of()))
        .map(Choice::model)
        .hasValue("b");
    assertThat(log)
        .containsExactly(
            "a: score 40 (fixed parts 45, prior 10, charge 15)",
            "b: score 90 (fixed parts 95, prior 10, charge 15)",
            "chose b");
    assertThat(selector.select(List.of(candidate("a", 29, 1000, false)), List.of())).isEmpty();
  }

  @Test
  void onlyAnotherModeLowersTheConfidence() {
    assertThat(
            selector
                .select(
                    List.of(candidate("a", 90, 0, false), candidate("b", 90, 0, false)), List.of())
                .orElseThrow()
                .confidence())
        .isEqualTo(0.5);
    assertThat(
            selector
                .select(
                    List.of(candidate("a", 90, 0, false), candidate("a", 90, 0, false)), List.of())
                .orElseThrow()
                .confidence())
        .isGreaterThan(0.999);
  }

  @Test
  void aRepairThatTidiesTheSyncsAndSpoilsThePictureIsLeftOut() {
    Choice<String> choice =
        selector
            .select(
                List.of(candidate("a", 50, -100, false)),
                List.of(repair(Repair.ECHOES, 90, -200), repair(Repair.TONES, 45, -80)))
            .orElseThrow();
    assertThat(choice.model()).isEqualTo("a+TONES");
    assertThat(choice.repairs()).containsExactly(Repair.TONES);
  }

  @Test
  void repairsBuildOnEachOtherAndCanRescueACandidate() {
    assertThat(
            selector.select(
                List.of(candidate("a", 5, 0, false)),
                List.of(repair(Repair.TONES, 20, 0), repair(Repair.ECHOES, 60, 0))))
        .map(Choice::model)
        .hasValue("a+TONES+ECHOES");
  }

  @Test
  void aRepairNeverCostsThePicture() {
    assertThat(
            selector.select(
                List.of(candidate("a", 50, 0, false)), List.of(repair(Repair.GAIN, -20, 900))))
        .map(Choice::model)
        .hasValue("a");
  }

  @Test
  void aCleanSignalEndsTheSearch() {
    assertThat(
            selector.select(
                List.of(candidate("a", 50, 0, true), candidate("b", 90, 0, false)),
                List.of(repair(Repair.ECHOES, 500, 0))))
        .map(Choice::model)
        .hasValue("a");
    assertThat(log).hasSize(2);
  }

  @Test
  void aRepairThatIsNotAllowedIsNotTried() {
    assertThat(
            new Selector(Set.of(Repair.TONES), log::add)
                .select(
                    List.of(candidate("a", 50, 0, false)), List.of(repair(Repair.ECHOES, 500, 0))))
        .map(Choice::model)
        .hasValue("a");
  }

  @Test
  void aCheckerboardCostsItsStepAtEveryPixel() {
    float[][] board = new float[8][9];
    for (int i = 0; i < 72; i++) {
      board[i / 9][i % 9] = i % 2 * 20 / 255f;
    }
    assertThat(CodeLength.natsPerPixel(board)).isCloseTo(Math.log(21), within(1e-5));
    assertThat(CodeLength.natsPerPixel(new float[8][9])).isZero();
  }
}
