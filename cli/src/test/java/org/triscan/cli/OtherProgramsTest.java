package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Captions;
import org.triscan.picture.Picture;

/** The files of SDR programs, caption editors and CI readers, and ours as they need them. */
@Tag("slow")
class OtherProgramsTest {
  @TempDir Path folder;

  private static Path theirs(String name) {
    return Outside.shared("cases/files/" + name);
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "RTL-SDR-20240101_120000-14_23MHz-12_5KSps.complex16s|''|\"frequencyHz\":14230000,.*\"time\":\"2024-01-01T12:00:00Z\"",
        "baseband_14230000Hz_12-00-00_01-01-2024.wav|--tune 14.23M|\"frequencyHz\":14230000,.*\"time\":\"2024-01-01T12:00:00Z\"",
        "retuned.sigmf-meta|''|\"frequencyHz\":14230000,.*\"frequencyHz\":21340000,",
        "sdrangel.sdriq|''|\"frequencyHz\":145809",
        "zipped.sigmf.gz|''|\"complete\":true",
        "piped.aiff|''|\"complete\":true"
      })
  void aCaptureGivesItsPictureAndItsFacts(String name, String options, String facts) {
    assertThat(Run.ok("decode --json", theirs(name), options).text())
        .containsPattern("(?s)\"mode\":\"bw8\".*" + facts);
  }

  @Test
  void aCutRecordingIsNamedAsSuch() {
    assertThat(Run.ok("decode --json", theirs("cut.sigmf-meta")).err()).contains("is cut short");
    Outside.needs("ffmpeg");
    Run.in(folder, "decode --json", theirs("cut.m4a")).failed(3, "moov atom not found");
  }

  @Test
  void ffmpegsReasonForAFullDiskIsGiven() throws IOException {
    Outside.needs("ffmpeg");
    Files.createSymbolicLink(file("full.mp3"), Path.of("/dev/full"));
    Run.in(folder, "encode -q -y -m bw8 --pattern bars -o", file("full.mp3"))
        .failed(3, "No space left");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "amp.vtt|srt|Salt & pepper >> go",
        "amp.srt|vtt|Salt &amp; pepper: 1 &lt; 2 is true"
      })
  void captionsStayText(String name, String extension, String text) throws IOException {
    Run.ok(
        "encode -m pal-fwvga --pattern bars --frames 6 --signal rf --captions",
        theirs(name),
        "-o",
        file("a.wav"));
    Run.ok("decode", file("a.wav"), "--captions", file("out." + extension), "-o", file("a.png"));
    assertThat(Files.readString(file("out." + extension)))
        .contains(text)
        .doesNotContain("<v", "{", "<font");
  }

  @ParameterizedTest
  @ValueSource(strings = {"yt.vtt", "crcrlf.srt", "innerblank.srt", "noblank.srt", "zero.srt"})
  void everyWordThatFfmpegReadsIsRead(String name) {
    Outside.needs("ffmpeg");
    List<String> words =
        Outside.sh(folder, "ffmpeg -v error -i \"$1\" -f srt - | grep -v -- '-->'", theirs(name))
            .lines()
            .flatMap(line -> Arrays.stream(line.split("[^A-Za-z]+", -1)))
            .filter(word -> word.length() > 1)
            .toList();
    try (Input input = Input.of(theirs(name))) {
      assertThat(new String(Captions.write(Captions.read(input), false), StandardCharsets.UTF_8))
          .contains(words);
    }
  }

  @Test
  void aStartTimeMovesTheCaptionsToo() throws IOException {
    Outside.needs("ffmpeg");
    Run.ok(
        "encode -m pal-fwvga",
        theirs("long.mp4"),
        "-ss 2 -t 0.25 --signal rf --captions",
        theirs("two.srt"),
        "-o",
        file("a.wav"));
    Run.ok("decode", file("a.wav"), "--captions", file("out.srt"), "-o", file("a.y4m"));
    assertThat(Files.readString(file("out.srt")))
        .contains("At two seconds")
        .doesNotContain("At the start");
  }

  @Test
  void aPngsTextFillsTheHeader() {
    Run.ok("encode --size 32x24 --meta-from-picture", theirs("text.png"), "-o", file("a.ffx"));
    assertThat(Run.ok("header", file("a.ffx")).text())
        .contains("Harbour", "At dusk", "CC0", "2024-03-05");
  }

  @ParameterizedTest
  @ValueSource(strings = {"martin4", "robot24"})
  void aPhotoFillsAHalfHeightMode(String mode) throws IOException {
    Picture white = Picture.black(400, 300);
    white.planes().forEach(plane -> Arrays.stream(plane).forEach(row -> Arrays.fill(row, 1)));
    Files.write(file("in.png"), PictureType.PNG.encode(white));
    Run.ok("encode -r 11025 -m", mode, file("in.png"), "-o", file("a.wav"));
    Run.ok("decode", file("a.wav"), "-o", file("a.png"));
    assertThat(Outside.picture(file("a.png")).planes().get(1)[60][12]).isGreaterThan(0.9f);
    assertThat(Files.readString(file("a.png"), StandardCharsets.ISO_8859_1)).contains("pHYs");
  }

  @Test
  void ourWavHasThePlainHeaderAndALongCallSignAWarning() throws IOException {
    assertThat(
            Run.ok("encode -m bw8 --pattern bars --meta callsign=VK2/DL1ABC/P -o", file("a.wav"))
                .err())
        .contains("QSSTV reads no FSK ID of over 9");
    assertThat(Files.readString(file("a.wav"), StandardCharsets.ISO_8859_1).substring(8, 40))
        .startsWith("WAVEfmt ")
        .endsWith("data");
  }

  @Test
  void aSigmfArchiveIsWrittenThatTarReads() throws IOException {
    Run.ok("encode -m bw8 --pattern bars -o", file("a.sigmf"));
    assertThat(Outside.sh(folder, "tar tf a.sigmf")).contains("a.sigmf-data", "a.sigmf-meta");
    Outside.sh(folder, "gzip -k a.sigmf");
    assertThat(Run.ok("decode --json", file("a.sigmf.gz")).text()).contains("\"mode\":\"bw8\"");
    byte[] packed = Files.readAllBytes(file("a.sigmf.gz"));
    Run.in(
            folder,
            "decode --json",
            Files.write(file("cut.sigmf.gz"), Arrays.copyOf(packed, packed.length / 2)))
        .failed(3, "cut short");
    packed[packed.length - 6] ^= 1;
    Run.in(folder, "decode --json", Files.write(file("bad.sigmf.gz"), packed))
        .failed(3, "bad.sigmf.gz");
    assertThat(Run.ok("decode", file("a.sigmf"), "-o", file("rx-%Y%m%d.png")).err())
        .contains("%d counts");
    Run.ok("analyze", file("a.sigmf"), "--against", file("a.sigmf.gz"), "--junit", file("a.xml"));
    assertThat(file("a.xml"))
        .content()
        .containsPattern("<testsuite [^>]*time=")
        .containsPattern("<testcase [^>]*time=");
  }

  @Test
  void aRateFromANameIsGivenWhenNothingIsFound() throws IOException {
    Files.write(file("x_16M.cs8"), new byte[4000]);
    Run.in(folder, "decode --json", file("x_16M.cs8")).failed(4, "16 MHz");
  }
}
