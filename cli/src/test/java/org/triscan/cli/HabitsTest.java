package org.triscan.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.cli.batch.Numbered;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.TestPattern;

/** What users of ffmpeg and sox expect. */
class HabitsTest {
  private static final String SHORT = "-m bw8 -r 8k --pattern bars";

  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve(name);
  }

  @Test
  void aPartOfAnInputKeepsTheFilesOwnTimes() throws IOException {
    byte[] one = Run.ok("encode", SHORT, "-f s16 -o -").out();
    Files.write(file("three_8k.s16"), one);
    Files.write(file("three_8k.s16"), one, StandardOpenOption.APPEND);
    Files.write(file("three_8k.s16"), one, StandardOpenOption.APPEND);
    for (String span : List.of("-ss 0:08.5 -t 9600ms", "-ss 8.5 -to 18.1")) {
      Run run = Run.ok("decode --json", span, "-i", file("three_8k.s16"));
      assertThat(run.text()).hasLineCount(1);
      assertThat(run.json().get("startSeconds").asDouble())
          .isCloseTo(one.length / 16e3, within(0.01));
    }
    Run.in(folder, "decode --json -ss 99 -i", file("three_8k.s16"))
        .failed(2, "before the time of -ss");
  }

  @Test
  void aPipeNeedsNoFormatAndThePngCarriesTheHeader() {
    byte[] wav = Run.ok("encode --pattern bars --size 96x24 --meta title=é<b> -o -").out();
    byte[] png = Run.in(folder, wav, Map.of(), "decode - -o -").succeeded().out();
    assertThat(new String(png, ISO_8859_1)).contains("iTXtSource\0\0\0\0\0fastfax");
    assertThat(Run.in(folder, png, Map.of(), "header - --json").json().get("Title").asText())
        .isEqualTo("é<b>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--sample-format s24 --signal iq", "--sample-format s8"})
  @Tag("slow")
  void ffmpegReadsOurFlacExactly(String options) {
    Outside.needs("ffmpeg");
    Run.ok("encode -m martin4 --pattern testcard", options, "-o", file("a.flac"));
    Run.ok("encode -m martin4 --pattern testcard", options, "-o", file("a.wav"));
    assertThat(
            Outside.sh(
                folder, "ffmpeg -v warning -err_detect crccheck -i a.flac -c:a pcm_f32le b.wav"))
        .isEmpty();
    assertThat(Outside.samples(file("b.wav")).re()).isEqualTo(Outside.samples(file("a.wav")).re());
    assertThat(Outside.samples(file("b.wav")).im()).isEqualTo(Outside.samples(file("a.wav")).im());
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp3", "ogg", "opus", "mkv", "mp4"})
  @Tag("slow")
  void ffmpegWritesSoundUnderAnyName(String extension) {
    Outside.needs("ffmpeg");
    Path odd = file("-y concat:a|b %d." + extension);
    Run.ok("encode -m bw8 --pattern bars -o", odd);
    assertThat(Run.ok("decode --json", odd).json().get("mode").asText()).isEqualTo("bw8");
  }

  @Test
  @Tag("slow")
  void aVideoGoesThroughWithItsSound() {
    Outside.needs("ffmpeg");
    Outside.sh(
        folder, "ffmpeg -v error -f lavfi -i testsrc=d=1:r=24 -f lavfi -i sine=700:d=1 in.mkv");
    Run.ok(
        "encode -m pal-fwvga --signal rf -ss 0.5 -t 0.25 -i", file("in.mkv"), "-o", file("tv.wav"));
    Run.ok("decode", file("tv.wav"), "-o", file("out.mp4"));
    assertThat(
            Outside.sh(
                folder,
                "ffprobe -v error -show_entries stream=codec_type,nb_frames -of csv=p=0 out.mp4"))
        .contains("video,6", "audio");
    assertThat(
            Spectrum.of(Block.real(Outside.samples(file("out.mp4")).re()), 48_000, 4096)
                .peakHz(100, 5000))
        .isCloseTo(700, within(5.0));
  }

  @Test
  void numberedPicturesGoBackInTheirOrder() {
    assertThat(Numbered.inOrder(List.of("a-10.png", "a-2.png", "a.png")))
        .containsExactly("a.png", "a-2.png", "a-10.png");
    assertThat(Numbered.inOrder(List.of("a-3.png", "a-2.png")))
        .containsExactly("a-3.png", "a-2.png");
  }

  @Test
  void aBatchGoesDownSkipsAndCounts() throws IOException {
    Files.createDirectories(file("in/sub"));
    Run.ok("encode", SHORT, "-o", file("in/a.wav"));
    Files.copy(file("in/a.wav"), file("in/sub/a.wav"));
    Files.writeString(file("in/notes.txt"), "a good night\n");
    Files.writeString(file("in/index.tsv"), "a.wav\tbars\n");
    assertThat(Run.ok("decode --recursive", file("in"), "-o", folder + "/out/").err())
        .contains("notes.txt: skipped", "index.tsv: skipped")
        .endsWith("2 done, 0 skipped, 0 failed\n");
    Files.delete(file("out/a.png"));
    assertThat(
            Run.ok("decode --recursive --skip-existing", file("in"), "-o", folder + "/out/").err())
        .contains("1 done, 1 skipped");
    assertThat(List.of(file("out/a.png"), file("out/sub/a.png"))).allMatch(Files::exists);
  }

  @Test
  @Tag("slow")
  void theGallerySortsAndFiltersAndItsTextStaysText() throws IOException {
    Outside.needs("chromium");
    Files.createDirectories(file("in"));
    Run.ok(
        "encode --pattern bars --size 96x24 --meta",
        List.of("callsign=\"><script>document.title='run'</script>"),
        "-o",
        file("in/a.wav"));
    Run.ok("encode", SHORT, "--meta callsign=N0CALL -o", file("in/b.wav"));
    Run.ok("decode", file("in"), "--gallery", file("page.html"));
    Files.writeString(
        file("page.html"),
        """
      <script>
        const type = (field, value) => { field.value = value; field.dispatchEvent(new Event("input", {bubbles: true})); };
        const modes = () => [...document.querySelectorAll("figure:not([hidden])")].map(figure => figure.dataset.mode);
        const seen = [modes()];
        type(sort, "mode"); seen.push(modes());
        type(filter, "n0call"); seen.push(modes());
        document.body.append(seen.join(" then "));
      </script>""",
        StandardOpenOption.APPEND);
    assertThat(
            Outside.sh(
                folder,
                "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir=profile --dump-dom page.html 2>/dev/null"))
        .contains("fastfax,bw8 then bw8,fastfax then bw8", "<title>Received pictures</title>");
  }

  @Test
  void exifFillsEmptyFieldsOnlyWhenAsked() throws IOException {
    byte[] jpeg = PictureType.JPEG.encode(TestPattern.BARS.draw(32, 24));
    ByteBuffer exif =
        ByteBuffer.allocate(200)
            .putShort((short) 0xFFE1)
            .putShort((short) 198)
            .put("Exif\0\0MM\0*".getBytes(ISO_8859_1))
            .putInt(8)
            .putShort((short) 4);
    exif.putInt(0x010E_0002)
        .putInt(4)
        .put("Bay\0".getBytes(ISO_8859_1))
        .putInt(0x0132_0002)
        .putInt(20)
        .putInt(62)
        .putInt(0x8298_0002)
        .putInt(4)
        .put("Ann\0".getBytes(ISO_8859_1))
        .putInt(0x8825_0004)
        .putInt(1)
        .putInt(82)
        .putInt(0);
    exif.put("2024:05:06 07:08:09\0".getBytes(ISO_8859_1))
        .putShort((short) 4)
        .putInt(0x0001_0002)
        .putInt(2)
        .putInt('N' << 24)
        .putInt(0x0002_0005)
        .putInt(3)
        .putInt(136)
        .putInt(0x0003_0002)
        .putInt(2)
        .putInt('W' << 24)
        .putInt(0x0004_0005)
        .putInt(3)
        .putInt(136)
        .putInt(0);
    IntStream.of(10, 1, 30, 1, 0, 1).forEach(exif::putInt);
    Files.write(
        file("a.jpg"),
        ByteBuffer.allocate(jpeg.length + 200)
            .put(jpeg, 0, 2)
            .put(exif.array())
            .put(jpeg, 2, jpeg.length - 2)
            .array());
    Function<String, List<String>> fields =
        options -> {
          Run.ok("encode -y", options, file("a.jpg"), "-o", file("a.ffx"));
          JsonNode header = Run.ok("header --json", file("a.ffx")).json();
          return Stream.of("Description", "Owner", "ImageDate", "ImageLocation")
              .map(key -> header.get(key).asText())
              .toList();
        };
    assertThat(fields.apply("")).containsOnly("");
    assertThat(fields.apply("--meta-from-picture --meta owner=Bob"))
        .containsExactly("Bay", "Bob", "2024-05-06", "");
    assertThat(fields.apply("--meta-gps"))
        .containsExactly("Bay", "Ann", "2024-05-06", "10.5, -10.5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parrots-720x480.png", "bikes-854x480.png", "lighthouse-portrait.png"})
  @Tag("slow")
  void anFfxIsAboutAsSmallAsItsPng(String name) throws IOException {
    Path photo = Outside.shared("photos/" + name);
    Run.ok("encode", photo, "-o", file("a.ffx"));
    assertThat(Files.size(file("a.ffx"))).isLessThan((long) (1.1 * Files.size(photo)));
    assertThat(Outside.psnrDb(file("a.ffx"), photo)).isInfinite();
  }

  @Test
  void helpIsGroupedAndNamesAreForgiving() {
    assertThat(Run.ok("encode --help").text())
        .containsSubsequence(
            "Fast Fax:", "--clock", "Classic SSTV:", "--vox", "Television:", "--frames");
    assertThat(Stream.of("m1", "S2", "r36", "sdx").map(name -> Modes.named(name).name()))
        .containsExactly("martin1", "scottie2", "robot36", "scottiedx");
    assertThat(Run.in(folder, "encode --pattern bars --meta foo=1 -o -").err())
        .doesNotContain("did you mean")
        .contains("CallSign");
    assertThat(
            Run.in(
                    folder,
                    Run.ok("encode", SHORT, "-o -").out(),
                    Map.of(),
                    "decode - --json --separator notch")
                .succeeded()
                .err())
        .contains("--separator does not apply to bw8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fastfax", "robot24", "scottie4", "ntsc"})
  void modesGivesTheLengthOfTheDefaultFile(String name) {
    SampleSource signal = new Encoder(name).encode(TestPattern.BARS.draw(8, 8));
    assertThat(Modes.usualSeconds(Modes.named(name)))
        .isCloseTo(signal.readAll().length() / signal.format().rateHz(), within(1e-3));
  }
}
