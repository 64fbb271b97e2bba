package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.MediaFiles;
import org.triscan.formats.picture.PictureType;
import org.triscan.measure.Oscillogram;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Trace;
import org.triscan.tv.TvModes;

/** What a reader of the papers asks of {@code analyze}, and a programmer of the library. */
class ReadersTest {
  @TempDir Path folder;

  private Path send(String name, String options) {
    Run.ok("encode", options, "-o", folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void aFolderGetsALineEachOneSummaryAndOneStatus() throws IOException {
    Path one = send("a.wav", "-m bw8 -r 8000 --pattern bars");
    Path other = send("b.wav", "--size 96x24 --pattern bars");
    Run.ok("analyze", one, other, "--plot", folder.resolve("spectra.png"));
    assertThat(Outside.picture(folder.resolve("spectra.png")).width()).isEqualTo(1200);
    assertThat(Run.in(folder, "analyze", one, "--against", other).text())
        .hasLineCount(1)
        .endsWith("; it is bw8, and the reference is fastfax\n");
    Files.writeString(folder.resolve("c.wav"), "RIFF");
    Run run = Run.in(folder, "analyze --json", folder);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.text()).hasLineCount(2);
    assertThat(run.err()).endsWith("3 files: 2 with pictures, 1 unreadable\n");
  }

  @Test
  void aMultiburstGivesTheResolutionAndANotchShowsInIt() {
    Path signal = send("a.wav", "-m pal-fwvga --pattern multiburst");
    com.fasterxml.jackson.databind.JsonNode combed = Run.ok("analyze --json", signal).json();
    assertThat(combed.get("resolutionLines").asDouble()).isGreaterThan(500);
    assertThat(combed.at("/lumaResponse/7/hz").asDouble())
        .isCloseTo(335 * TvModes.ALL.get(0).raster().lineHz(), withinPercentage(1));
    assertThat(
            Run.ok("analyze --json --separator notch", signal)
                .json()
                .at("/lumaResponse/6/db")
                .asDouble())
        .isLessThan(combed.at("/lumaResponse/6/db").asDouble() - 6);
  }

  @Test
  void aLineIsFoundByItsNumberAndAnySpanIsDrawn() {
    Path signal = send("a.wav", "-m pal --pattern bars --frames 1");
    assertThat(Oscillogram.line(MediaFiles.decode(new Decoder(), signal).get(0), 313))
        .containsExactly(new double[] {312 * 64e-6, 313 * 64e-6}, within(3e-6));
    Trace sync =
        Oscillogram.of(
            SampleSource.of(16e6, Outside.samples(signal)),
            100 * 64e-6 + 2e-6,
            100 * 64e-6 + 3e-6,
            MediaFiles.decode(new Decoder(), signal).get(0).measured().line().fullScale());
    assertThat(sync.curves().get(0)[8]).isCloseTo(-300, within(3f));
    Run.ok("analyze", signal, "--line 1,5 --plot", folder.resolve("pulses.png"));
    Run.ok("analyze", signal, "--span 0.001,0.0001 --plot", folder.resolve("span.png"));
    Run.in(folder, "analyze", signal, "--line 700 --plot", folder.resolve("none.png"))
        .failed(2, "no line 700");
  }

  @Test
  void videoIsSummedUpAndJudgedByItsProportions() throws IOException {
    for (int k = 0; k < 3; k++) {
      Files.write(
          folder.resolve(k + ".png"),
          PictureType.PNG.encode(
              List.of(TestPattern.BARS, TestPattern.TESTCARD, TestPattern.HUES)
                  .get(k)
                  .draw(64, 48)));
    }
    Run.ok("encode -m ntsc", folder.resolve("%d.png"), "-o", folder.resolve("a.wav"));
    Block loud = Outside.samples(folder.resolve("a.wav"));
    loud.scale(1.7f);
    MediaFiles.writeWav(
        SampleSource.of(
            Run.ok("analyze --json", folder.resolve("a.wav")).json().get("sampleRate").asDouble(),
            loud),
        folder.resolve("b.wav"));
    assertThat(Run.ok("analyze", folder.resolve("b.wav")).text())
        .contains("picture 1: ntsc", "video: 3 pictures")
        .doesNotContain("picture 2:")
        .containsPattern("sync depth .* ok");
  }

  @Test
  void withoutADelayLineAnErrorOfPhaseGivesHanoverBars() {
    Run.ok(
        "channel --differential-phase 40",
        send("a.wav", "-m pal --pattern bars --frames 1"),
        "-o",
        folder.resolve("b.wav"));
    ToDoubleFunction<String> bars =
        separator -> {
          Run.ok(
              "decode -y --no-denoise --separator",
              separator,
              folder.resolve("b.wav"),
              "-o",
              folder.resolve(separator + ".png"));
          return Outside.picture(folder.resolve(separator + ".png")).planes().stream()
              .mapToDouble(plane -> Math.abs(plane[200][240] - plane[202][240]))
              .sum();
        };
    assertThat(bars.applyAsDouble("simple")).isGreaterThan(0.1);
    assertThat(bars.applyAsDouble("notch")).isLessThan(bars.applyAsDouble("simple") / 2);
  }

  @Test
  void slowScanIsDrawnAsItsTone() {
    Trace leader =
        Oscillogram.tone(
            Oscillogram.of(
                new Encoder("bw8").encode(Picture.black(8, 8)),
                0.25,
                0.35,
                OptionalDouble.empty()));
    float[] hz = leader.curves().get(0);
    assertThat(new float[] {hz[hz.length / 4], hz[hz.length * 55 / 100]})
        .containsExactly(new float[] {1900, 1200}, within(10f));
  }

  @Test
  void oneModeIsDescribed() {
    assertThat(Run.ok("modes PD120").text()).contains("640x496", "VIS       95", "508.48 ms");
    assertThat(Run.ok("modes m1 --json").json().get("name").asText()).isEqualTo("martin1");
  }

  @Test
  void theLibraryTakesImagesAndNamesAndMayOverwrite() {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(0, 0, 2, 1, new int[] {0xFF123456, 0x80FF0000}, 0, 2);
    assertThat(Picture.from(image).toImage().getRGB(0, 0, 2, 1, null, 0, 2))
        .containsExactly(0xFF123456, 0xFF800000);
    Path wav = send("a.wav", "-m robot24 -r 8000 --pattern bars");
    assertThatThrownBy(
            () -> MediaFiles.writeWav(new Encoder("bw8").encode(Picture.from(image)), wav))
        .hasMessageContaining("exists");
    MediaFiles.writeWav(
        new Encoder("bw8").encode(Picture.from(image)), wav, StandardCopyOption.REPLACE_EXISTING);
    assertThat(MediaFiles.decode(new Decoder().mode("bw8"), wav)).hasSize(1);
  }
}
