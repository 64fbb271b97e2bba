package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;

/** Faults that people report, on signals that others made. */
@Tag("slow")
class SstvCasesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "room, 320x256, 36",
    "whistle1750, 320x256, 39.5",
    "whistle800, 640x496, 33",
    "drift2, 640x496, 42",
    "retune200, 640x496, 35.5",
    "mistuned+450, 640x496, 33",
    "mistuned-450, 640x496, 32",
    "clock-44k1-as-48k, 640x496, 33",
    "clock-fast1pc, 640x496, 33",
    "inverted, 640x496, 33",
    "robot36-gap, 640x496, 32",
    "left-dc, 640x496, 36",
    "fadeout, 640x496, 22",
    "mode-sc2-60, 640x496, 37",
    "short-scottie2, 640x496, 46.5"
  })
  void aFaultIsUndone(String name, String size, double leastDb) {
    Run run =
        Run.ok(
            "decode --json",
            Outside.shared("cases/sstv/" + name + ".flac"),
            "-o",
            folder.resolve("got.png"));
    Picture got = Outside.picture(folder.resolve("got.png"));
    assertThat(run.text())
        .hasLineCount(1)
        .contains("\"complete\":true")
        .doesNotContain("demodulated");
    Floor.holds(
        got.psnrDb(
            Fit.STRETCH.apply(
                Outside.picture(Outside.shared("photos/parrots-" + size + ".png")),
                got.width(),
                got.height())),
        leastDb);
  }

  @ParameterizedTest
  @CsvSource({"mode-avt90, AVT 90", "reversed, no picture"})
  void whatIsNoPictureIsNamed(String name, String words) {
    Run.in(folder, "decode --json", Outside.shared("cases/sstv/" + name + ".flac"))
        .failed(4, words);
  }

  @Test
  void smallTextSurvivesALoudspeaker() {
    Floor.holds(
        Outside.decodedDb(
            Outside.shared("cases/sstv/speaker12.flac"),
            Outside.shared("cases/sstv/speaker-source.png"),
            ""),
        32.5);
  }

  @Test
  void otherProgramsHabitsAreKnown() {
    assertThat(Run.ok("decode --json", Outside.shared("cases/sstv/short-scottie2.flac")).text())
        .contains("N0CALL");
    assertThat(Run.ok("decode --json", Outside.shared("cases/sstv/classic8s.flac")).text().lines())
        .hasSize(3)
        .allMatch(line -> line.contains("bw-classic"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "tif", "bmp"})
  void tallPixelsAreStated(String type) {
    Outside.needs("ffprobe");
    Run.ok(
        "encode -m robot24 -r 8k --pattern bars --vox --morse --meta callsign=N0CALL -o",
        folder.resolve("a.wav"));
    Run.ok("decode", folder.resolve("a.wav"), "-o", folder.resolve("a." + type));
    // ffmpeg passes over BMP's densities, and takes JPEG's and PNG's for the shape itself.
    assertThat(
            Outside.sh(
                folder,
                type.equals("bmp")
                    ? "od -An -j38 -N8 -tu4 a.bmp | tr -s ' '"
                    : "ffprobe -v error -show_entries stream=sample_aspect_ratio -of csv a."
                        + type))
        .containsAnyOf("1:2", "2:1", "5760 2880");
  }
}
