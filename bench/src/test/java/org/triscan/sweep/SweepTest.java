package org.triscan.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.formats.picture.PictureType;
import org.triscan.signal.Mode;

@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class SweepTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"FASTFAX_CLEAN, 16, 0", "FASTFAX, 3, 0", "SSTV, 6, 1", "TV, 4, 0"})
  void aSliceGivesItsPictures(Suite suite, int cases, int mostPoor) throws IOException {
    Sweep sweep = new Sweep();
    sweep.suites = List.of(suite);
    sweep.cases = cases;
    sweep.work = folder;
    assertThat(sweep.run())
        .hasSize(cases)
        .allSatisfy(
            trial ->
                assertThat(trial.outcome())
                    .as(trial.reproduction())
                    .isIn(Trial.Outcome.RIGHT, Trial.Outcome.POOR))
        .filteredOn(trial -> trial.outcome() == Trial.Outcome.POOR)
        .hasSizeLessThanOrEqualTo(mostPoor);
  }

  /** Each is a kind of fault that a long sweep once found. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "martin4|0|-r 8000|--tilt 11.139 --seed 847 --dropout 0,0.8 --snr 28.713|RIGHT",
        "scottie2|4|-r 11025|--room 0.215,-0.273 --seed 498 --snr 27.844|RIGHT",
        "martin1|1|-r 8000|--passband 400,2500 --retune 34.483,-185.692 --seed 267 --snr 19.246|RIGHT",
        "robot36|1|-r 8000|--room 0.167,2.35 --whistle 608.442,-5.392 --seed 738 --snr 16.141|RIGHT",
        "robot24|3|-r 11025|--room 0.281,-0.41 --echo 3.478,-0.518 --seed 165 --snr 32.097|RIGHT",
        "robot36|4|-r 8000|--room 0.333,1.474 --seed 668 --snr 22.049|RIGHT",
        "pal-fwvga|6|--signal fm --frames 4 -r 20M|--lose 0.0185,1.266e-3 --seed 613 --snr 33.049 -ss 0.00981|RIGHT",
        "sc2-60|6|-r 11025|--tilt -11.855 --echo 1.791,0.18 --seed 128 --dropout 0,0.8 --snr 17.55|RIGHT",
        "fastfax|1|--size 320x240 --signal iq|--room 0.03,-3 --seed 859 --snr 21.448|RIGHT",
        "fastfax|5|--size 320x240 --signal iq --modem none|--room 0.03,-3 --fading mid-quiet --seed 155 --snr 33.234|POOR"
      })
  void aHardCaseKeepsItsOutcome(
      String name, int scene, String options, String path, Trial.Outcome expected)
      throws IOException {
    Sweep sweep = new Sweep();
    sweep.work = folder;
    Mode mode = Modes.named(name);
    boolean sized = options.contains("--size");
    Case hard =
        new Case(
            name,
            sized ? 320 : mode.width(),
            sized ? 240 : mode.height(),
            options,
            path,
            "a.wav",
            22);
    assertThat(Trial.run(hard, sweep.pictures().get(scene), folder).outcome()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "160, --snr 40, 20, RIGHT",
    "160, --snr 10, 60, POOR",
    "160, --snr -30, 20, NO_PICTURE",
    "320, --snr 40, 20, WRONG"
  })
  void eachOutcomeIsToldApart(int width, String path, double leastDb, Trial.Outcome expected)
      throws IOException {
    Path picture =
        Files.write(folder.resolve("a.png"), PictureType.PNG.encode(Scene.draw(new Random(1))));
    assertThat(
            Trial.run(new Case("bw8", width, 120, "-r 8k", path, "a.wav", leastDb), picture, folder)
                .outcome())
        .isEqualTo(expected);
  }
}
