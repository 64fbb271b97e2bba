package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Fit;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.tv.color.PmDetector;

/** The published television figures, on photographs and on another implementation's signals. */
@Tag("slow")
class TvPhotosTest {
  @TempDir Path folder;

  private Path photo(String name, String modeName) throws IOException {
    Mode mode = Modes.named(modeName);
    if (mode.width() > 800) {
      return Outside.shared("photos/" + name + "-" + mode.width() + "x" + mode.height() + ".png");
    }
    return Files.write(
        folder.resolve("photo.png"),
        PictureType.PNG.encode(
            Fit.STRETCH.apply(
                Outside.picture(Outside.shared("photos/" + name + "-858x528.png")),
                mode.width(),
                mode.height())));
  }

  private Path sent(Path photo, String mode, String options) {
    Run.ok("encode -y -m", mode, photo, options, "-o", folder.resolve("sent.wav"));
    return folder.resolve("sent.wav");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pal-fwvga|''|47.5|39.7",
        "secam-7mhz|''|50|44.9",
        "pal-fwvga|--frames 1|39.5|33",
        "secam-7mhz|--frames 1|41|35",
        "pal-fwvga|--signal rf|47.5|39.7",
        "secam-7mhz|--signal rf|50|45",
        "pal-fwvga|--signal rf -r 8M --carrier dynamic|47.5|40",
        "secam-7mhz|--signal rf -r 10M --carrier reduced|50|45",
        "secam-7mhz|--no-chroma-swap|48.5|43",
        "pal|''|46.5|41",
        "ntsc|''|47|43",
        "secam|''|40|39",
        "pal|--frames 1|40|34",
        "pal|--signal rf --system i|44|38.5"
      })
  void stillsComeBack(String mode, String options, double parrotsDb, double bikesDb)
      throws IOException {
    Floor.holds(
        Outside.decodedDb(sent(photo("parrots", mode), mode, options), photo("parrots", mode), ""),
        parrotsDb);
    Floor.holds(
        Outside.decodedDb(sent(photo("bikes", mode), mode, options), photo("bikes", mode), ""),
        bikesDb);
  }

  @ParameterizedTest
  @CsvSource({"pal-fwvga, 47.5", "secam-7mhz, 50"})
  void resamplingWithAClockErrorCostsLittle(String mode, double leastDb) throws IOException {
    Run.ok(
        "channel --clock-error 50",
        sent(photo("parrots", mode), mode, "-r 16M"),
        "-o",
        folder.resolve("fast.wav"));
    Floor.holds(Outside.decodedDb(folder.resolve("fast.wav"), photo("parrots", mode), ""), leastDb);
  }

  @ParameterizedTest
  @CsvSource({
    "pal-fwvga-bikes, pal-fwvga, composite, 39.7",
    "pal-fwvga-bikes-rf, pal-fwvga, rf, 39.7",
    "secam-7mhz-bikes, secam-7mhz, composite, 44.9"
  })
  void anotherImplementationAgrees(String name, String mode, String signal, double leastDb)
      throws IOException {
    Path theirs = Outside.shared("signals/" + name + ".wav");
    Floor.holds(Outside.decodedDb(theirs, photo("bikes", mode), ""), leastDb);
    Block reference = Outside.samples(theirs);
    double psnrDb =
        Run.in(
                folder,
                "analyze --json",
                sent(photo("bikes", mode), mode, "--signal " + signal),
                "--against",
                theirs)
            .json()
            .at("/against/psnrDb")
            .asDouble();
    Floor.holds(psnrDb + Stats.db(reference.meanPower()) - (reference.complex() ? 3 : 0), 47.5);
  }

  @Test
  void theAdaptiveSeparatorBeatsEveryOther() throws IOException {
    Path photo = photo("parrots", "pal-fwvga");
    Path signal = sent(photo, "pal-fwvga", "--frames 1");
    double adaptive = Outside.decodedDb(signal, photo, "");
    for (String name :
        List.of(
            "notch",
            "one-line",
            "three-line",
            "diagonal",
            "diagonal-5",
            "diagonal-frame",
            "diagonal-frame-5")) {
      assertThat(Outside.decodedDb(signal, photo, "--separator " + name))
          .as(name)
          .isBetween(27.0, adaptive);
    }
  }

  @Test
  void everyDetectorWorksAndTheDefaultIsBest() throws IOException {
    Path photo = photo("parrots", "secam-7mhz");
    Path signal = sent(photo, "secam-7mhz", "--linear-deviation");
    double usual = Outside.decodedDb(signal, photo, "--linear-deviation");
    assertThat(usual).isGreaterThan(49);
    for (PmDetector detector : PmDetector.values()) {
      assertThat(
              Outside.decodedDb(
                  signal, photo, "--linear-deviation --detector " + Text.name(detector)))
          .as(detector.name())
          .isBetween(12.0, usual);
    }
  }

  @Test
  void soundAndDataCostThePictureLittleAndAStillLastsAsLongAsItsSound() throws IOException {
    Path photo = photo("parrots", "pal-fwvga");
    double silent = Outside.decodedDb(sent(photo, "pal-fwvga", "--signal rf"), photo, "");
    Path audio = folder.resolve("audio.wav");
    SignalWriter.writeWav(
        SampleSource.of(
            8000,
            Outside.samples(Outside.shared("recordings/hf-robot72-cut-short.wav"))
                .slice(100_000, 2000)),
        audio);
    Run.in(folder, "encode -m pal-fwvga", photo, "--audio", audio, "-o", folder.resolve("no.wav"))
        .failed(2, "--signal rf");
    Run.in(
            folder,
            "encode -m pal-fwvga --signal rf --frames 1",
            photo,
            "--data",
            audio,
            "-o",
            folder.resolve("no.wav"))
        .failed(2, "needs 2 frames");
    Path signal =
        sent(
            photo,
            "pal-fwvga",
            "--signal rf --meta title=News --audio " + audio + " --data " + audio);
    assertThat(
            Outside.decodedDb(
                signal,
                photo,
                "--audio " + folder.resolve("heard.wav") + " --data " + folder.resolve("file")))
        .isGreaterThan(silent - 1);
    assertThat(Outside.samples(folder.resolve("heard.wav")).length()).isEqualTo(12_000);
    assertThat(folder.resolve("file")).hasSameBinaryContentAs(audio);
    assertThat(Run.ok("header --json", signal).json().get("Title").asText()).isEqualTo("News");
  }

  @Test
  void numberedPicturesAreFramesBothWays() throws IOException {
    for (int n = 1; n <= 3; n++) {
      Files.write(
          folder.resolve("in-" + n + ".png"),
          PictureType.PNG.encode(
              List.of(TestPattern.BARS, TestPattern.HUES, TestPattern.TESTCARD)
                  .get(n - 1)
                  .draw(160, 90)));
    }
    Path signal = sent(folder.resolve("in-%d.png"), "ntsc", "");
    assertThat(Run.ok("decode --json", signal, "-o", folder.resolve("out-%02d.png")).text())
        .hasLineCount(3)
        .contains("out-03.png");
    assertThat(Run.ok("decode -f y4m -o -", signal).text())
        .startsWith("YUV4MPEG2 W640 H480 F30000:1001");
  }
}
