package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;

/** What real recorders do, and what passes for a picture, on signals that others made. */
@Tag("slow")
class RecorderCasesTest {
  @TempDir Path folder;

  private Run decode(String name) {
    return Run.ok(
        "decode --json",
        Outside.shared("cases/" + name + ".flac"),
        "-o",
        folder.resolve("got.png"));
  }

  @ParameterizedTest
  @CsvSource({
    "sstv/lost-often, 720x480, 28.5, dropouts",
    "sstv/lost-little, 720x480, 30.5, dropouts",
    "sstv/lost-early, 720x480, 33.5, dropouts",
    "sstv/stalls, 720x480, 33.5, dropouts",
    "sstv/uneven-lines, 720x480, 33.5, ''",
    "sstv/clipped-2x, 720x480, 30, clipping",
    "sstv/clipped-10x, 720x480, 20.5, clipping",
    "fastfax/clipped, 858x528, 28, clipping",
    "fastfax/fast-agc, 858x528, 39.5, gain"
  })
  void aFaultIsUndoneAndNamed(String name, String size, double leastDb, String code) {
    Run run = decode(name);
    assertThat(run.text()).hasLineCount(1);
    assertThat(
            Pattern.compile("\"code\":\"([^\"]*)\"")
                .matcher(run.text())
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.joining(" ")))
        .isEqualTo(code);
    Picture got = Outside.picture(folder.resolve("got.png"));
    Floor.holds(
        got.psnrDb(
            Fit.STRETCH.apply(
                Outside.picture(Outside.shared("photos/parrots-" + size + ".png")),
                got.width(),
                got.height())),
        leastDb);
  }

  @Test
  void aClockTwoPercentFastIsFollowed() {
    assertThat(decode("sstv/two-percent-fast").err()).isEmpty();
    Floor.holds(
        Outside.picture(folder.resolve("got.png"))
            .psnrDb(
                Fit.CROP.apply(
                    Outside.picture(Outside.shared("photos/parrots-320x256.png")), 320, 240)),
        38);
  }

  @Test
  void aPictureThatBreaksOffIsNotSplicedToTheNext() {
    assertThat(decode("sstv/restart").text().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("\"martin2\"", "\"complete\":false"),
            second -> assertThat(second).contains("\"martin2\"", "\"complete\":true"));
  }

  @Test
  void aPictureThatWasJoinedLateHasOnlyItsOwnRows() {
    assertThat(decode("sstv/joined-late").err()).contains("146 of");
  }

  @Test
  void aRoomIsNotRepairedIntoBands() {
    assertThat(decode("sstv/flat-in-a-room").text())
        .contains("\"repairs\":[]", "\"code\":\"echoes\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wefax", "wefax-8k", "wefax-11k"})
  void weatherFaxIsNeverSstv(String name) {
    assertThat(decode("sstv/" + name).text().lines())
        .singleElement()
        .asString()
        .contains("\"mode\":\"wefax576\"");
  }
}
