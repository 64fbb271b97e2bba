package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.formats.MediaFiles;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Reception;
import org.triscan.signal.Warning;

/** Fast Fax with a recorder's glitch or a second station, on signals that others made. */
@Tag("slow")
class FastFaxCasesTest {

  private static List<Reception> decode(String name) throws IOException {
    List<Reception> all = new ArrayList<>();
    MediaFiles.decode(new Decoder(), Outside.shared("cases/fastfax/" + name + ".flac"))
        .forEach(all::add);
    return all;
  }

  private static void holds(Reception got, String photo, double leastDb) {
    Picture picture = got.picture();
    Floor.holds(
        picture.psnrDb(
            Fit.STRETCH.apply(
                Outside.picture(Outside.shared("photos/" + photo + ".png")),
                picture.width(),
                picture.height())),
        leastDb);
  }

  @ParameterizedTest
  @CsvSource({"zeros-inserted, parrots-720x480, 48.5", "repeated, parrots-858x528, 40"})
  void aGlitchIsOneDropout(String name, String photo, double leastDb) throws IOException {
    List<Reception> got = decode(name);
    assertThat(got).hasSize(1);
    assertThat(got.get(0).dropouts()).hasSize(1);
    holds(got.get(0), photo, leastDb);
  }

  @Test
  void twoInTurnGiveTwoPartialPictures() throws IOException {
    List<Reception> got = decode("two-in-turn");
    assertThat(got).extracting(Reception::complete).containsExactly(false, false);
    assertThat(got.get(0).measured().endSeconds()).isLessThan(5.2);
    holds(got.get(1), "bikes-858x528", 25);
  }

  @Test
  void aStrongerStationThatStartsLaterIsReceivedToo() throws IOException {
    List<Reception> got = decode("two-overlapping");
    assertThat(got).extracting(Reception::complete).containsExactly(false, true);
    holds(got.get(1), "bikes-858x528", 26);
  }

  @Test
  void aWeakerStationBeneathLeavesTheStrongerWithAWarning() throws IOException {
    List<Reception> got = decode("weaker-beneath");
    assertThat(got).extracting(Reception::complete).containsExactly(true);
    assertThat(got.get(0).codedWarnings())
        .extracting(Warning::code)
        .containsAnyOf(Warning.Code.INTERFERENCE, Warning.Code.DISTORTED);
    holds(got.get(0), "parrots-858x528", 25);
  }
}
