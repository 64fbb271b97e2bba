package org.triscan.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.video.Y4mWriter;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Text;
import org.triscan.tv.color.PmDetector;

/** The papers' options, as a user meets them. */
class PapersTest {
  private static final String RF = "-m pal-fwvga --signal rf";

  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name);
  }

  private Path photo(int width, int height) throws IOException {
    return Files.write(
        file("photo.png"),
        PictureType.PNG.encode(
            Fit.STRETCH.apply(
                Outside.picture(Outside.shared("photos/parrots-858x528.png")), width, height)));
  }

  @Test
  @Tag("slow")
  void everyDetectorGivesAGoodPicture() throws IOException {
    Path photo = photo(858, 528);
    Run.ok("encode -m secam-7mhz", photo, "-o", file("a.wav"));
    for (PmDetector detector : PmDetector.values()) {
      Floor.holds(Outside.decodedDb(file("a.wav"), photo, "--detector " + Text.name(detector)), 38);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--linear-deviation, 1, 50, true",
    "--linear-deviation, 0.2, 35, true",
    "--linear-deviation, 1, 25, true",
    "'', 1, 16, false",
    "'', 0.4, 50, false"
  })
  @Tag("slow")
  void linearDeviationIsFoundAndNotImagined(
      String option, double saturation, int snrDb, boolean linear) throws IOException {
    Run.ok("encode", photo(858, 528), "-o", file("a.ffx"));
    Run.ok("decode --color " + saturation, file("a.ffx"), "-o", file("sent.png"));
    Run.ok("encode -m secam-7mhz --frames 2", option, file("sent.png"), "-o", file("clean.wav"));
    Run.ok("channel --snr " + snrDb, file("clean.wav"), "-o", file("a.wav"));
    assertThat(
            Run.ok("decode --json", file("a.wav"), "-o", file("got.bmp"))
                .text()
                .contains("linear deviation"))
        .isEqualTo(linear);
    Floor.holds(Outside.psnrDb(file("got.bmp"), file("sent.png")), 31);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--no-chroma-gamma"})
  @Tag("slow")
  void secamIvIsFoundAndShrugsOffDifferentialPhase(String option) throws IOException {
    Path photo = photo(768, 576);
    Run.ok("encode -m secam-iv", option, photo, "-o", file("a.wav"));
    Run.ok("channel --differential-phase 30", file("a.wav"), "-o", file("b.wav"));
    for (String name : List.of("a.wav", "b.wav")) {
      Floor.holds(Outside.decodedDb(file(name), photo, ""), 41.5);
    }
  }

  @Test
  @Tag("slow")
  void soundAndCaptionsKeepTimeForAReceiverThatJoinsLate() throws IOException {
    Outside.needs("ffmpeg");
    // Each channel has its own pitch, and starts at 0.5 s.
    Outside.sh(
        folder,
        "ffmpeg -v error -f lavfi -i \"aevalsrc='$1':c=5.1:d=0.75\" six.wav",
        IntStream.range(1, 7)
            .mapToObj(k -> "0.3*gte(t,0.5)*sin(2*PI*" + 300 * k + "*t)")
            .collect(Collectors.joining("|")));
    Files.writeString(
        file("in.vtt"),
        "WEBVTT\n\n00:00.100 --> 00:00.400 line:0\nÉarly\n\n00:00.500 --> 00:00.700\n<i>two</i>\nlines\n");
    Run.ok(
        "encode --pattern bars --sound opus",
        RF,
        "--audio",
        file("six.wav"),
        "--captions",
        file("in.vtt"),
        "-o",
        file("a.wav"));
    Run.ok(
        "decode -ss 0.25",
        file("a.wav"),
        "-o",
        file("got.bmp"),
        "--audio",
        file("got.wav"),
        "--captions",
        file("got.srt"));
    assertThat(file("got.srt"))
        .usingCharset(UTF_8)
        .hasContent(
            "1\n00:00:00,000 --> 00:00:00,150\nÉarly\n\n2\n00:00:00,250 --> 00:00:00,450\n<i>two</i>\nlines\n\n");
    for (int channel = 0; channel < 6; channel++) {
      Outside.sh(
          folder, "ffmpeg -y -v error -i got.wav -af 'pan=mono|c0=c" + channel + "' one.wav");
      Block sound = Outside.samples(file("one.wav"));
      assertThat(Spectrum.of(sound, 48_000, 4096).peakHz(50, 5000))
          .isCloseTo(300 * (channel + 1), within(6.0));
      assertThat(
              IntStream.range(0, sound.length())
                      .filter(i -> sound.re()[i] > 0.2)
                      .findFirst()
                      .orElseThrow()
                  / 48e3)
          .isCloseTo(0.25, within(0.002));
    }
  }

  @Test
  @Tag("slow")
  void detailGivesTheLargerPictureAndItsLossThePlainOne() throws IOException {
    Picture tile = Outside.picture(Outside.shared("photos/parrots-854x480.png"));
    Picture large = Picture.black(1280, 720);
    for (int plane = 0; plane < 3; plane++) {
      for (int i = 0; i < 1280 * 720; i++) {
        large.planes().get(plane)[i / 1280][i % 1280] =
            tile.planes().get(plane)[i / 1280 % 480][i % 1280 % 854];
      }
    }
    Run.ok(
        "encode --detail",
        RF,
        Files.write(file("large.png"), PictureType.PNG.encode(large)),
        "-o",
        file("a.wav"));
    Run.ok("decode", file("a.wav"), "-o", file("got.bmp"));
    assertThat(Run.ok("decode -t 0.084", file("a.wav"), "-o", file("plain.bmp")).err())
        .contains("plain picture");
    double upscaledDb =
        Fit.STRETCH.apply(Fit.STRETCH.apply(large, 854, 480), 1280, 720).psnrDb(large);
    assertThat(Outside.picture(file("got.bmp")).psnrDb(large)).isGreaterThan(upscaledDb + 4);
    Floor.holds(
        Outside.picture(file("plain.bmp")).psnrDb(Fit.STRETCH.apply(large, 854, 480)), 41.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 36, 72})
  @Tag("slow")
  void videoComesBackAtItsOwnRate(int perSecond) throws IOException {
    Picture wide = Outside.picture(Outside.shared("photos/parrots-854x480.png"));
    ByteArrayOutputStream video = new ByteArrayOutputStream();
    video.writeBytes(Y4mWriter.header(854, 480, perSecond, 1, false));
    for (int k = 0; k < perSecond / 3; k++) {
      Picture moved = Picture.black(854, 480);
      for (int row = 0; row < 3 * 480; row++) {
        System.arraycopy(
            wide.planes().get(row / 480)[row % 480],
            8 * k,
            moved.planes().get(row / 480)[row % 480],
            0,
            854 - 8 * k);
      }
      video.writeBytes(Y4mWriter.frame(moved));
    }
    Run.in(folder, video.toByteArray(), Map.of(), "encode -m pal-fwvga - -o", file("a.wav"))
        .succeeded();
    Run run = Run.ok("decode -f y4m -o -", file("a.wav"));
    assertThat(new String(run.out(), 0, 40, US_ASCII)).contains(" F" + perSecond + ":1 ");
    assertThat(run.out()).hasSize(video.size());
  }

  @Test
  void pmSquaredSoundStaysCleanBesideData() throws IOException {
    float[] tone = new float[24_000];
    for (int i = 0; i < tone.length; i++) {
      tone[i] = (float) (0.5 * Math.sin(2 * Math.PI * i / 48));
    }
    SignalWriter.writeWav(SampleSource.of(48_000, Block.real(tone)), file("tone.wav"));
    Run.ok(
        "encode --pattern testcard --sound pm2 --carrier full",
        RF,
        "--data",
        file("tone.wav"),
        "--audio",
        file("tone.wav"),
        "-o",
        file("a.wav"));
    Run.ok("decode", file("a.wav"), "-o", file("got.bmp"), "--audio", file("got.wav"));
    Spectrum heard =
        Spectrum.of(
            Block.real(Outside.samples(file("got.wav")).re()).slice(12_000, 8192), 48_000, 8192);
    assertThat(
            Stats.db(
                heard.powerBetween(850, 1150)
                    / (heard.powerBetween(20, 850) + heard.powerBetween(1150, 24_000))))
        .isGreaterThan(70);
  }

  @ParameterizedTest
  @CsvSource({
    "--vsync 120 --hsync 15 --pad 6 --front-porch 30 --chroma-id 8, 120 15 6 30 8+8, 39",
    "--hsync 6 --pad 3 --vsync 48 --sideband vsb, 48 6 3 18 6+6, 39",
    "--front-porch 24, 96 10 4 24 6+6, 39.5",
    "--hsync 30 --vsync 180 --bw, 180 30 4 18 6+6, 15.5",
    "--bandwidth 12k, 96 10 4 18 6+6, 33"
  })
  @Tag("slow")
  void fastFaxFollowsItsHeader(String options, String lengths, double leastDb) throws IOException {
    Path photo = photo(320, 240);
    Run.ok("encode --size 320x240", options, photo, "-o", file("a.wav"));
    Run.ok("channel --snr 30 --offset 40", file("a.wav"), "-o", file("b.wav"));
    assertThat(Run.ok("decode", file("b.wav"), "-o", file("got.ffx")).err()).isEmpty();
    JsonNode header = Run.ok("header --json", file("got.ffx")).json();
    assertThat(
            Stream.of("VSync", "HSync", "Pad", "FrntPrch", "ChromaID")
                .map(key -> header.get(key).asText()))
        .containsExactly(lengths.split(" ", -1));
    Floor.holds(Outside.psnrDb(file("got.ffx"), photo), leastDb);
  }

  @Test
  void aLongerSyncLengthensTheSignalByItsCycles() {
    ToIntFunction<String> samples =
        options ->
            Run.ok("encode --pattern bars --size 96x24 -f s16 -o -", options).out().length / 2;
    // 42 lines of two syncs, each 5 cycles of 5 kHz longer.
    assertThat(samples.applyAsInt("--hsync 15") - samples.applyAsInt("")).isEqualTo(42 * 2 * 48);
    assertThat(
            HeaderParameters.problem(
                HeaderParameters.of(FastFax.DEFAULT).with(Field.INTERLACE, "2")))
        .get()
        .asString()
        .contains("Interlace");
  }
}
