package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.video.VideoFormat;
import org.triscan.formats.video.Y4mReader;
import org.triscan.formats.video.Y4mWriter;
import org.triscan.picture.Clip;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

@Tag("slow")
class FfmpegTest {
  @BeforeEach
  void needsFfmpeg() {
    Optional<FfmpegProcess> process = FfmpegProcess.start(List.of("-version"));
    process.ifPresent(FfmpegProcess::close);
    assumeTrue(process.isPresent(), "ffmpeg is not on the PATH");
  }

  private static byte[] finished(FfmpegOutput ffmpeg) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ffmpeg.finish(Output.to(out, ""));
    return out.toByteArray();
  }

  @Test
  void matroskaKeepsSamplesExactly() {
    try (FfmpegOutput ffmpeg = FfmpegOutput.sound("mkv")) {
      ffmpeg
          .input()
          .write(
              Bytes.of(
                  Wav.header(Pcm.littleEndian(SampleType.S16, SignalFormat.real(8000)), 400),
                  Bytes.hex("004000e0".repeat(100))));
      try (Input input = Bytes.pipe(finished(ffmpeg))) {
        assertThat(input.peek(4)).isEqualTo(Bytes.hex("1a45dfa3"));
        assertThat(SignalReader.open(input).samples().readAll().re())
            .hasSize(200)
            .startsWith(0.5f, -0.25f);
        input.requireWhole();
      }
    }
  }

  @Test
  void videoOfAnOddSizeIsPaddedAndGetsItsSound(@TempDir Path folder) {
    try (FfmpegOutput ffmpeg =
        FfmpegOutput.video(
            "mp4",
            FfmpegOutput.Codec.H264,
            new VideoFormat(63, 31, 25, 1, Clip.Scanning.PROGRESSIVE, 8))) {
      ffmpeg
          .input()
          .write(
              Bytes.of(
                  Y4mWriter.header(63, 31, 25, 1, false),
                  Y4mWriter.frame(TestPattern.BARS.draw(63, 31))));
      SignalWriter.writeWav(
          SampleSource.of(48_000, Block.allocate(1920, false)), folder.resolve("sound.wav"));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ffmpeg.finish(Output.to(out, ""), Optional.of(folder.resolve("sound.wav")));
      byte[] file = out.toByteArray();
      assertThat(Bytes.text(file)).contains("mp4a");
      try (Input input = Bytes.pipe(file)) {
        Picture got = Picture.copyOf(new Y4mReader(Ffmpeg.video(input)).next().orElseThrow());
        assertThat(got.red()).hasDimensions(32, 64);
        assertThat(got.red()[10][43]).isCloseTo(1, within(0.1f));
      }
    }
  }

  @Test
  void whatFfmpegCannotUseIsExplained() {
    try (Input input = Bytes.pipe("plain words");
        FfmpegOutput ffmpeg = FfmpegOutput.sound("mkv")) {
      assertThatThrownBy(() -> SignalReader.open(input))
          .hasMessageContaining("neither triscan nor ffmpeg");
      assertThatThrownBy(() -> finished(ffmpeg))
          .hasMessageStartingWith("ffmpeg could not write .mkv: ");
    }
  }
}
