package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;

/** Video in and out, with ffmpeg and hacktv as the makers and the judges. */
@Tag("slow")
class VideoCasesTest {
  @TempDir Path folder;

  @BeforeEach
  void needsFfmpeg() {
    Outside.needs("ffmpeg", "ffprobe");
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  private String ffmpeg(String arguments) {
    return Outside.sh(folder, "ffmpeg -v error " + arguments);
  }

  private String probe(String name, String entries) {
    return Outside.sh(
            folder,
            "ffprobe -v error -count_frames -select_streams v -of csv=p=0 -show_entries stream="
                + entries
                + " "
                + name)
        .strip();
  }

  @Test
  void anInterlacedTapeWithCaptionsIsKeptWhole() throws IOException {
    ffmpeg(
        "-f lavfi -i 'color=gray:s=640x480:r=60000/1001,geq=lum=if(between(X-2*N\\,100\\,160)*between(Y\\,300\\,360)\\,230\\,100+Y/8):cb=110:cr=140' -vf interlace -frames:v 36 -c:v ffv1 in.mkv");
    Files.writeString(file("in.srt"), "1\n00:00:00,601 --> 00:00:01,001\nHello, tape\n\n");
    Run.ok("encode -m ntsc", file("in.mkv"), "--captions", file("in.srt"), "-o", file("a.wav"));
    Run.ok(
        "channel --tape --dropout 0.20655,0.00002 --dropout 0.5072,0.0005",
        file("a.wav"),
        "-o",
        file("b.wav"));
    Run run =
        Run.ok(
            "decode --json --codec ffv1 --depth 10",
            file("b.wav"),
            "--captions",
            file("out.srt"),
            "-o",
            file("out.mkv"));
    assertThat(
            probe(
                "out.mkv",
                "codec_name,sample_aspect_ratio,pix_fmt,color_range,color_space,field_order,r_frame_rate,nb_read_frames"))
        .matches("ffv1,1:1,yuv444p10le,tv,smpte170m,t[tb],30000/1001,36");
    assertThat(file("out.srt")).hasSameTextualContentAs(file("in.srt"));
    assertThat(
            Pattern.compile("\"startSeconds\":([\\d.]+),\"seconds\"")
                .matcher(run.text())
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .toArray())
        .containsExactly(new double[] {0.20655, 0.5072}, within(1e-4));
    assertThat(Run.in(folder, "analyze --strict", file("b.wav")).text())
        .contains("outside its specification: dropouts");
  }

  @Test
  void ffmpegReadsOurLine21() throws IOException {
    Files.writeString(file("in.srt"), "1\n00:00:00,400 --> 00:00:00,500\nHI\n\n");
    Run.ok("encode -m ntsc --pattern bars", "--captions", file("in.srt"), "-o", file("a.f32"));
    // The 720 samples that BT.601 keeps of line 21, with black at 16.
    assertThat(
            Outside.sh(
                folder,
                "ffmpeg -f rawvideo -pix_fmt grayf32le -s 858x525 -i a.f32 -vf 'crop=720:4:122:19,format=gray,lut=y=16+val*2.4,readeia608,metadata=print' -f null -"))
        .containsSubsequence("0x9420", "0xC849", "0x942F", "0x942C");
  }

  @Test
  void anotherProgramsLine21IsRead() throws IOException {
    Run.ok(
        "decode",
        Outside.shared("cases/tv/line21_13500k.u8"),
        "--captions",
        file("c.vtt"),
        "-o",
        file("a.png"));
    assertThat(Files.readString(file("c.vtt"))).contains("\nHI");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "640x480|-vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv420p|mp4",
        "1280x720|-c:v png|mov",
        "1280x720|-colorspace smpte170m -pix_fmt yuv420p10le -c:v ffv1|mkv",
        "640x480|-vf scale=out_range=pc -color_range pc -pix_fmt yuv422p -c:v ffv1|mkv"
      })
  void aVideosColoursAreAsItStates(String size, String options, String extension) {
    ffmpeg(
        "-f lavfi -i color=0x00bf00:s="
            + size
            + ",format=rgb24 -frames:v 2 "
            + options
            + " in."
            + extension);
    Run.ok("encode -q -m ntsc", file("in." + extension), "-o", file("a.wav"));
    Run.ok("decode", file("a.wav"), "-o", file("a.png"));
    assertThat(
            Outside.picture(file("a.png")).planes().stream()
                .mapToDouble(plane -> 255 * plane[240][320])
                .toArray())
        .containsExactly(new double[] {0, 191, 0}, within(3.1));
  }

  @ParameterizedTest
  @CsvSource({"rf, 0, 0.2", "fm, 0.08, 0.12"})
  void soundKeepsStepWithThePicture(String signal, double skipSeconds, double startSeconds) {
    ffmpeg(
        "-f lavfi -i color=gray:s=768x576:r=25:d=0.4 -itsoffset 0.2 -f lavfi -i sine=1000:d=0.2 -c:v ffv1 -c:a flac in.mkv");
    Run.ok(
        "encode -m pal --signal " + signal + " -ss " + skipSeconds,
        file("in.mkv"),
        "-o",
        file("a.wav"));
    Run.ok("decode", file("a.wav"), "--audio", file("sound.wav"), "-o", file("a.png"));
    Block sound = Outside.samples(file("sound.wav"));
    assertThat(
            IntStream.range(480, sound.length())
                    .filter(i -> Math.abs(sound.re()[i]) > 0.06)
                    .findFirst()
                    .orElse(0)
                / 48e3)
        .isCloseTo(startSeconds, within(0.003));
    assertThat(Math.sqrt(2 * sound.slice((int) (48e3 * (startSeconds + 0.02)), 4800).meanPower()))
        .isCloseTo(0.125, within(0.01));
    assertThat(Run.ok("encode -m pal", file("in.mkv"), "-o", file("b.wav")).err())
        .contains("its sound is left out");
  }

  @ParameterizedTest
  @CsvSource({
    "a.y4m, '', tt",
    "a.mp4, '', tt",
    "a.mkv, --field-order bottom, b[tb]",
    "a.mkv, --codec ffv1 --field-order progressive, progressive"
  })
  void smallInterlacedMotionIsFlagged(String name, String options, String order) {
    Run.ok("encode -m pal", Outside.shared("cases/tv/interlaced-box.mkv"), "-o", file("a.wav"));
    Run.ok("decode", file("a.wav"), options, "-o", file(name));
    assertThat(probe(name, "color_range,field_order,r_frame_rate"))
        .matches("tv," + order + ",25/1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pal --wss 16:9|s16|widescreen flag: anamorphic 16:9|4:3",
        "pal --wss 4:3|s16|widescreen flag: full 4:3|1:1",
        "pal --teletext .|s16|teletext, which|1:1",
        "i|cs16|NICAM stereo, which|1:1",
        "g|cs16|NICAM stereo, which|1:1",
        "g --a2stereo|cs16|A2 stereo, which|1:1",
        "g --nonicam --vits|cs16||1:1",
        "pal-fm|cs16|sound: FM mono at +6.5 MHz|1:1"
      })
  void whatHacktvSendsBesideThePictureIsNamed(String mode, String type, String extra, String pixel)
      throws IOException {
    Outside.needs("hacktv");
    Files.writeString(file("100.tti"), "PN,10000\r\nOL,1,Hello\r\nOL,2,there\r\nOL,3,again\r\n");
    Outside.sh(
        folder,
        "timeout -s KILL 30 hacktv -m "
            + mode.replace(" .", " 100.tti")
            + " -s 20000000 -t int16 -o file:- test 2>/dev/null | head -c 12800000 > a_20msps."
            + type);
    String report = Run.ok("decode --json", file("a_20msps." + type), "-o", file("a.y4m")).text();
    assertThat(report).contains(extra == null ? "FM mono" : extra).doesNotContain("firstRow");
    assertThat(report.contains("not decoded")).isEqualTo(extra != null && extra.endsWith("which"));
    assertThat(probe("a.y4m", "sample_aspect_ratio")).isEqualTo(pixel);
  }
}
