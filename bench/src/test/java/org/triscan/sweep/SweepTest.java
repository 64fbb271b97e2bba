package org.triscan.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.formats.picture.PictureType;

class SweepTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"FASTFAX_CLEAN, 16, 0", "FASTFAX, 4, 0", "SSTV, 8, 1", "TV, 4, 0"})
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
