package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.formats.io.Notice;

/** Our readers against ffmpeg's, sample for sample. */
class AudioFormatsTest {
  @TempDir Path folder;

  static Stream<String> encodings() {
    Random random = new Random(17);
    Function<String, String> oneOf =
        choices -> {
          String[] all = choices.split("\\|", -1);
          return all[random.nextInt(all.length)];
        };
    return IntStream.range(0, 30)
        .mapToObj(
            k ->
                switch (k % 5) {
                  case 0 ->
                      "-ar "
                          + oneOf.apply("8000|11025|44100|96000|50123")
                          + " -ac "
                          + oneOf.apply("1|2|2|6")
                          + " -sample_fmt "
                          + oneOf.apply("s16|s32")
                          + " -compression_level "
                          + oneOf.apply("0|5|12")
                          + " a.flac";
                  case 1 ->
                      "-ar "
                          + oneOf.apply("8000|22050|44100|48000|96000")
                          + " -ac "
                          + oneOf.apply("1|2|6")
                          + " -c:a libvorbis -q:a "
                          + oneOf.apply("0|4|10")
                          + " a.ogg";
                  case 2 ->
                      "-ar "
                          + oneOf.apply("8000|16000|48000")
                          + " -ac "
                          + oneOf.apply("1|2|6")
                          + " -c:a libopus -b:a "
                          + oneOf.apply("48k|128k")
                          + " -frame_duration "
                          + oneOf.apply("10|20|60")
                          + " a.opus";
                  case 3 ->
                      "-ar "
                          + oneOf.apply("8000|11025|22050|32000|44100|48000")
                          + " -ac "
                          + oneOf.apply("1|2")
                          + " "
                          + oneOf.apply("-b:a 64k|-q:a 2|-q:a 7")
                          + " a.mp3";
                  default ->
                      "-ar 12000 -ac "
                          + oneOf.apply("1|2|4")
                          + " -c:a "
                          + oneOf.apply(
                              "pcm_u8 a.wav|pcm_s24le a.wav|pcm_f64le a.wav|pcm_alaw a.wav|pcm_s24be a.aiff|pcm_mulaw a.au|adpcm_ms a.wav");
                });
  }

  @ParameterizedTest
  @MethodSource("encodings")
  @Tag("slow")
  void samplesAreFfmpegs(String options) {
    Outside.needs("ffmpeg");
    String file = options.substring(options.lastIndexOf(' ') + 1);
    Outside.sh(
        folder,
        "ffmpeg -v error -f lavfi -i 'aevalsrc=0.4*sin(2*PI*(500+900*t)*t)|0.3*sin(2*PI*(2500-700*t)*t)+0.05*random(0):d=0.9' "
            + options
            + "; ffmpeg -v error "
            + (file.endsWith("opus") ? "-c:a libopus" : "")
            + " -i "
            + file
            + " -c:a pcm_f32le b.wav");
    Block ours = Outside.samples(folder.resolve(file));
    Block theirs = Outside.samples(folder.resolve("b.wav"));
    boolean padded = file.endsWith("mp3");
    assertThat(ours.length())
        .isBetween(
            theirs.length() - (file.endsWith("ogg") ? 2048 : 0),
            theirs.length() + (padded || file.endsWith("ogg") ? 2048 : 0));
    Block error = ours.slice(0, Math.min(theirs.length(), ours.length()));
    Floats.addScaled(error.re(), theirs.re(), -1, error.length());
    Floats.addScaled(error.im(), theirs.im(), -1, error.im().length);
    assertThat(Stats.db(error.meanPower() / theirs.meanPower()))
        .isLessThan(file.endsWith("opus") ? -40 : file.matches(".*(mp3|ogg)") ? -60 : -140);
  }

  @Test
  @Tag("slow")
  void aDamagedFlacFrameKeepsTheTimeOfWhatFollowsAndIsReported() throws IOException {
    Outside.needs("ffmpeg");
    Outside.sh(folder, "ffmpeg -v error -f lavfi -i sine=d=3:r=8000 a.flac");
    byte[] bytes = Files.readAllBytes(folder.resolve("a.flac"));
    bytes[bytes.length - 3000] ^= 1;
    List<Notice> said = new ArrayList<>();
    Block read =
        SignalReader.open(Input.of(new ByteArrayInputStream(bytes), "").onNotice(said::add))
            .samples()
            .readAll();
    assertThat(read.slice(23_000, 1000).re())
        .isEqualTo(Outside.samples(folder.resolve("a.flac")).slice(23_000, 1000).re());
    assertThat(said).singleElement().extracting(Notice::text).asString().contains("damaged frames");
  }

  @ParameterizedTest
  @CsvSource({
    "a.ogg, b.ogg",
    "a.opus, b.opus",
    "a.ogg, b.opus",
    "a.mp3, b.mp3",
    "a.flac, b.flac",
    "a.wav, b.wav"
  })
  @Tag("slow")
  void filesJoinedEndToEndAreReadToTheEnd(String first, String second) {
    Outside.needs("ffmpeg");
    Outside.sh(
        folder,
        "ffmpeg -v error -f lavfi -i sine=d=1:r=48000 $1 -ac 2 -ar 16000 $2; cat $1 $2 >both",
        first,
        second);
    Block both = Outside.samples(folder.resolve("both"));
    assertThat(both.length()).isBetween(96_000, 106_000);
    assertThat(both.slice(60_000, 20_000).meanPower())
        .isGreaterThan(0.3 * both.slice(10_000, 20_000).meanPower());
  }

  /** Found by fuzzing: a stereo frame that lacked its bit reservoir came out as mono. */
  @Test
  @Tag("slow")
  void anMp3ThatStartsInMidStreamStaysStereo() throws IOException {
    Outside.needs("ffmpeg");
    Outside.sh(
        folder,
        "ffmpeg -v error -f lavfi -i anoisesrc=d=1 -ac 2 -q:a 2 a.mp3; ffmpeg -v error -f lavfi -i sine=d=1:r=48000 b.mp3; tail -c 9000 a.mp3 | cat b.mp3 - >both.mp3");
    assertThat(Outside.samples(folder.resolve("both.mp3")).length()).isGreaterThan(55_000);
  }
}
