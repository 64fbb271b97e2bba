package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.video.Y4mReader;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

/** Files as other programs write them. */
class ForeignFilesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void makeOriginals() throws IOException {
    Files.write(folder.resolve("a.png"), PictureType.PNG.encode(TestPattern.HUES.draw(160, 120)));
    Run.ok("encode -m bw8 -r 16000", folder.resolve("a.png"), "-o", folder.resolve("a.wav"));
    Run.ok("decode", folder.resolve("a.wav"), "-o", folder.resolve("clean.png"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "b.wav# sox a.wav -b 8 b.wav",
        "b.wav# sox a.wav -b 24 b.wav",
        "b.wav# sox a.wav -b 32 b.wav",
        "b.wav# sox a.wav -e float -b 64 b.wav",
        "b.wav# sox a.wav -B b.wav",
        "b.wav# sox a.wav -e u-law b.wav",
        "b.wav# sox a.wav -e a-law b.wav",
        "b.wav# sox a.wav -e ima-adpcm -r 48k b.wav",
        "b.wav# ffmpeg -y -i a.wav -rf64 always b.wav",
        "b.wav# ffmpeg -i a.wav -f wav - >b.wav",
        "b.wav# ffmpeg -i a.wav -rf64 always -f wav - >b.wav",
        "b.wav# sox a.wav -t raw - | sox -t s16 -r 16k - -t wav - | cat >b.wav",
        "b.wav# sox a.wav b.wav remix 1 1",
        "b.wav# sox a.wav b.wav remix 0 1",
        "b.wav# sox a.wav b.wav remix 1 1i",
        "b.wav# sox a.wav b.wav gain -12 dcshift 0.5",
        "b.flac# sox a.wav b.flac",
        "b.flac# sox a.wav -b 24 -c 2 -r 44100 b.flac",
        "b.flac# ffmpeg -y -i a.wav -sample_fmt s32 b.flac",
        "b.mp3# ffmpeg -y -i a.wav -ar 44100 -b:a 128k b.mp3",
        "b.mp3# sox a.wav -r 8000 -C 48 b.mp3",
        "b.ogg# ffmpeg -y -i a.wav -c:a libvorbis -q:a 8 b.ogg",
        "b.au# sox a.wav b.au",
        "b.au# sox a.wav -e u-law b.au",
        "b.aiff# sox a.wav b.aiff",
        "b.aiff# sox a.wav -b 24 b.aiff",
        "b.aiff# ffmpeg -y -i a.wav -c:a pcm_s16le b.aiff",
        "b.m4a# ffmpeg -y -i a.wav -b:a 96k b.m4a",
        "b.opus# ffmpeg -y -i a.wav -b:a 128k b.opus",
        "b.JPG# sox a.wav -t flac b.JPG"
      })
  @Tag("slow")
  void audioGivesTheSamePicture(String name, String command) {
    Outside.needs("sox", "ffmpeg");
    Outside.sh(folder, command);
    assertThat(Outside.decodedDb(folder.resolve(name), folder.resolve("clean.png"), ""))
        .isGreaterThan(30);
  }

  @ParameterizedTest
  @CsvSource({
    "b.png, -pix_fmt rgb48be, 50",
    "b.png, -pix_fmt rgba -flags +ildct, 99",
    "b.webp, -lossless 1 -pix_fmt bgra, 99",
    "b.webp, -quality 100, 30",
    "b.tif, -pix_fmt rgb24, 99",
    "b.bmp, -pix_fmt bgr24, 99",
    "b.jpg, -q:v 2 -pix_fmt yuvj444p, 38",
    "b.gif, -sws_dither none, 20"
  })
  @Tag("slow")
  void picturesAreRead(String name, String options, double leastDb) {
    Outside.needs("ffmpeg");
    Outside.sh(folder, "ffmpeg -y -i a.png " + options + " " + name);
    assertThat(Outside.psnrDb(folder.resolve(name), folder.resolve("a.png")))
        .isGreaterThan(leastDb);
  }

  @ParameterizedTest
  @ValueSource(strings = {"yuv420p", "yuv422p", "yuv444p", "yuvj420p", "yuv420p10le"})
  @Tag("slow")
  void videoIsRead(String pixels) {
    Outside.needs("ffmpeg");
    Outside.sh(folder, "ffmpeg -y -i a.png -strict -1 -pix_fmt " + pixels + " b.y4m");
    try (Input input = Input.of(folder.resolve("b.y4m"))) {
      assertThat(
              Picture.copyOf(new Y4mReader(input).next().orElseThrow())
                  .psnrDb(Outside.picture(folder.resolve("a.png"))))
          .isGreaterThan(28);
    }
  }

  @Test
  @Tag("slow")
  void aSigmfArchiveAndSwappedIqAreRead() {
    Outside.needs("sox");
    Run.ok("encode --pattern hues --size 96x24 --signal iq -o", folder.resolve("iq.sigmf-meta"));
    Outside.sh(
        folder,
        "tar cf iq.sigmf iq.sigmf-data iq.sigmf-meta; sox -t s16 -r 48k -c 2 iq.sigmf-data swapped.wav remix 2 1");
    assertThat(
            Run.ok("decode --json", folder.resolve("iq.sigmf"), folder.resolve("swapped.wav"))
                .text()
                .lines())
        .hasSize(2)
        .allMatch(line -> line.contains("\"width\":96"));
  }
}
