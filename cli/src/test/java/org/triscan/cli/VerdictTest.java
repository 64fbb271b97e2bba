package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the user sees of a receiver's decisions, and how to overrule them. */
class VerdictTest {
  @TempDir static Path folder;

  private static Path file(String name) {
    return folder.resolve(name);
  }

  @BeforeAll
  static void send() {
    Run.ok("encode -m robot12 -r 8k --pattern hues -o", file("clean.wav"));
    Run.ok("decode", file("clean.wav"), "-o", file("clean.png"));
    Run.ok("encode -m robot12 -r 8k --pattern testcard -o", file("card.wav"));
    Run.ok("decode", file("card.wav"), "-o", file("card.png"));
    Run.ok("channel", file("card.wav"), "--echo 2.5,0.6 --snr 35 -o", file("echo.wav"));
  }

  @Test
  void aCleanSignalHasNoRepairAndNoWarning() {
    Run run = Run.ok("decode --json", file("clean.wav"));
    assertThat(run.text()).contains("\"repairs\":[],\"warnings\":[]");
    assertThat(run.json().get("qualityDb").asDouble()).isGreaterThan(30);
    assertThat(run.err()).isEmpty();
  }

  @Test
  void withoutRepairsThePathShowsInThePictureAndTheVerdict() {
    Run repaired = Run.ok("decode --json -vv", file("echo.wav"), "-o", file("repaired.png"));
    Run plain = Run.ok("decode --json --repairs none", file("echo.wav"), "-o", file("plain.png"));
    assertThat(repaired.err())
        .containsSubsequence("robot12, after a VIS", "score", "chose robot12, repairing echoes");
    assertThat(repaired.json().at("/repairs/0").asText()).isEqualTo("echoes");
    assertThat(plain.json().at("/warnings/0/code").asText()).isEqualTo("echoes");
    assertThat(plain.err()).contains(plain.json().at("/warnings/0/text").asText());
    assertThat(Outside.psnrDb(file("repaired.png"), file("card.png")))
        .isGreaterThan(Outside.psnrDb(file("plain.png"), file("card.png")) + 5);
    assertThat(repaired.json().get("qualityDb").asDouble())
        .isGreaterThan(plain.json().get("qualityDb").asDouble() + 3);
    Run.in(folder, "decode --json --repairs echos", file("echo.wav"))
        .failed(2, "did you mean 'echoes'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"martin1", "fastfax", "pal"})
  void aWrongModeNamesTheOneThatIsThere(String wrong) {
    Run.in(folder, "decode --json -m", wrong, file("clean.wav")).failed(4, "robot12");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--slant 0", "--slant 0 --shift 0"})
  void aForcedPictureStartsAtTheGivenTime(String options) {
    Run.ok(
        "decode -y -m robot12 --force -ss 0.91",
        options,
        file("clean.wav"),
        "-o",
        file("forced.png"));
    assertThat(Outside.psnrDb(file("forced.png"), file("clean.png"))).isGreaterThan(32);
  }

  @Test
  void aShiftMovesThePictureToTheRight() {
    Run.ok("encode -m bw8 -r 8k --pattern bars -o", file("bars.wav"));
    Run.ok(
        "decode -m bw8 --slant 0 --shift 20 -ss 0.91", file("bars.wav"), "-o", file("shifted.png"));
    Run.ok("decode", file("bars.wav"), "-o", file("bars.png"));
    assertThat(Outside.picture(file("shifted.png")).red()[60][110])
        .isCloseTo(Outside.picture(file("bars.png")).red()[60][90], within(0.02f));
    Run.in(folder, "decode --json --force", file("bars.wav")).failed(2, "-m");
  }

  @Test
  void theChannelsRecorderChangesTheLengthAsAsked() {
    Run.ok(
        "channel",
        file("clean.wav"),
        "--repeat 3,0.25 --insert 5,0.5 --pump 0.02 --fading 1,0.1 --rays 3 -o",
        file("glitched.wav"));
    assertThat(Outside.samples(file("glitched.wav")).length())
        .isEqualTo(Outside.samples(file("clean.wav")).length() + 6000);
  }
}
