package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.cli.run.Environment;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.TestPattern;

/** The rules that hold everywhere, on a file system in memory. */
class CommandLineTest {
  private static final String SMALL = "--size 96x24";

  private final Path home =
      Jimfs.newFileSystem(Configuration.unix().toBuilder().setMaxSize(20 << 20).build())
          .getPath("")
          .toAbsolutePath();

  @BeforeEach
  void writePicture() throws IOException {
    Files.write(home.resolve("a.png"), PictureType.PNG.encode(TestPattern.HUES.draw(96, 24)));
  }

  private Run run(Object... args) {
    return Run.in(home, args);
  }

  private List<String> files(String folder) throws IOException {
    try (Stream<Path> all = Files.list(home.resolve(folder))) {
      return all.map(path -> path.getFileName().toString()).sorted().toList();
    }
  }

  @Test
  void helpVersionAndModesGoToStandardOutput() {
    assertThat(run("--version").succeeded().text()).matches("triscan \\d+\\.\\d+\\.\\d+\\s*");
    assertThat(run("--help").succeeded().text()).contains("encode", "Examples:");
    assertThat(run("decode --help").succeeded().text()).contains("--preview", "pass-%03d.png");
    assertThat(run("modes --json").succeeded().json().at("/0/name").asText()).isEqualTo("fastfax");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|2|command",
        "encdoe|2|did you mean 'encode'",
        "encode a.png|2|--output",
        "encode a.png -m fastfx -o b.wav|2|did you mean 'fastfax'",
        "encode a.png -o b.xyz|2|-f wav",
        "encode a.png -r 8k -o b.wav|2|too low",
        "encode a.png --size 721x480 -o b.wav|2|720x480",
        "encode a.png --size 99999x99996 -o b.wav|2|limits",
        "encode a.png --clock 1k -o b.wav|2|4.8",
        "encode a.png --meta titel=x -o b.wav|2|Title",
        "encode a.png --fit squash -o b.wav|2|stretch",
        "encode a.png --signal audio -o b.cf32|2|real",
        "encode a.png a.png -o b.wav|2|FOLDER/",
        "encode none.png -o b.wav|3|none.png: cannot be read",
        "encode a.png -o no/b.wav|3|folder",
        "decode a.png -o b.png|3|is a picture",
        "header a.png --set title=x -o b.ffx|2|.ffx"
      })
  void aMistakeGetsOneLineAndLeavesNothing(String args, int status, String hint)
      throws IOException {
    run(args == null ? "" : args).failed(status, hint);
    assertThat(files("")).containsExactly("a.png");
  }

  @Test
  void badSignalsAreNamed() throws IOException {
    byte[] wav = run("encode a.png -f wav -o -", SMALL).succeeded().out();
    Files.write(home.resolve("empty.wav"), new byte[0]);
    Files.write(home.resolve("cut.wav"), Arrays.copyOf(wav, 30));
    Files.write(home.resolve("tone.wav"), Arrays.copyOf(wav, 100_000));
    Files.writeString(home.resolve("text.wav"), "no samples here");
    run("decode empty.wav -o b.png").failed(3, "empty.wav", "empty");
    run("decode cut.wav -o b.png").failed(3, "cut short");
    run("decode text.wav -o b.png").failed(3, "not a signal");
    run("decode tone.wav -o b.png").failed(4, "no picture");
  }

  @Test
  void aFileIsReplacedOnlyWithY() throws IOException {
    Files.writeString(home.resolve("b.wav"), "precious");
    run("encode a.png -o b.wav", SMALL).failed(3, "b.wav", "-y");
    run("encode none.png -y -o b.wav").failed(3, "none.png");
    assertThat(home.resolve("b.wav")).hasContent("precious");
    assertThat(run("encode a.png -y -o b.wav", SMALL).succeeded().err()).isEmpty();
    assertThat(Files.size(home.resolve("b.wav"))).isGreaterThan(100_000);
  }

  @Test
  void aFullDiskLeavesNoPartialFile() throws IOException {
    run("encode a.png --clock 4.8k -o b.wav").failed(3, "cannot write b.wav", "space");
    assertThat(files("")).containsExactly("a.png");
  }

  @Test
  void anOutputThatFailsAndIsNoPipeIsAnError() {
    Environment broken =
        new Environment(
            home.getFileSystem(),
            InputStream.nullInputStream(),
            new PipedOutputStream(),
            new ByteArrayOutputStream(),
            Map.of(),
            false);
    assertThat(Main.run("encode a.png -o -".split(" ", -1), broken)).isEqualTo(3);
    assertThat(Main.run(new String[] {"--help"}, broken)).isEqualTo(3);
  }

  @Test
  void aBatchNamesTheBadFileAndGoesOn() throws IOException {
    Files.createDirectory(home.resolve("in"));
    for (String name : List.of("é 1.png", "é 1.jpg", "100%d.png")) {
      Files.copy(home.resolve("a.png"), home.resolve("in").resolve(name));
    }
    Files.writeString(home.resolve("in/bad.png"), "no");
    Run batch = run("encode in -o wav/", SMALL);
    assertThat(batch.status()).isEqualTo(3);
    assertThat(batch.err()).hasLineCount(2).contains("bad.png", "3 done, 0 skipped, 1 failed");
    run("decode wav -o png/ -j 1").succeeded();
    assertThat(files("png")).containsExactly("100%d.png", "é 1.png", "é 1.png.png");
  }

  @Test
  void severalPicturesAreNumbered() throws IOException {
    byte[] one = run("encode a.png -f cs16 -o -", SMALL).succeeded().out();
    Files.write(
        home.resolve("two_48k.cs16"),
        ByteBuffer.allocate(2 * one.length).put(one).put(one).array());
    assertThat(run("decode two_48k.cs16 --json -o b.png").succeeded().text()).hasLineCount(2);
    run("decode two_48k.cs16 --preview live.png -o c-%03d.jpg").succeeded();
    assertThat(files("")).contains("b.png", "b-2.png", "c-001.jpg", "c-002.jpg", "live.png");
  }

  @Test
  void textStaysTextAndTimeIsRecordedOnlyWhenAsked() {
    String title = "\"a\"\\ \u001b[2J\n$(b) 港";
    Run.in(
            home,
            new byte[0],
            Map.of("SOURCE_DATE_EPOCH", "86461"),
            "encode a.png -o b.wav --stamp",
            SMALL,
            List.of("--meta", "TITLE=" + title))
        .succeeded();
    var header = run("header b.wav --json").succeeded().json();
    assertThat(
            Stream.of("Title", "xMitDate", "xMitTime", "CharSet", "Width")
                .map(key -> header.get(key).asText()))
        .containsExactly(title, "1970-01-02", "00:01:01", "UTF-8", "96");
    assertThat(run("header b.wav").text()).doesNotContain("\u001b").contains("\\u001b[2J");
    run("encode a.png -o c.wav", List.of("--meta", "title=" + "x".repeat(4097))).failed(2, "4096");
  }

  @Test
  void anFfxFileIsEditedWithoutTouchingItsPixels() throws IOException {
    run("encode a.png --meta owner=me -o a.ffx").succeeded();
    run("header a.ffx --set title=T").failed(2, "-y");
    run("header a.ffx --set title=T --set owner= -o b.ffx").succeeded();
    assertThat(run("header b.ffx").text()).contains("Title").doesNotContain("Owner");
    run("decode b.ffx -o b.png").succeeded();
    assertThat(Outside.psnrDb(home.resolve("b.png"), home.resolve("a.png"))).isInfinite();
    Files.write(home.resolve("fields.json"), run("header b.ffx --json").out());
    run("encode a.png --meta-file fields.json -o c.ffx").succeeded();
    assertThat(run("header c.ffx --json").json().get("Title").asText()).isEqualTo("T");
  }

  @Test
  void aSeedRepeatsAPathAndTheSnrIsAsStated() {
    byte[] wav = run("encode a.png -f wav -o - --size 720x96").out();
    Function<String, byte[]> path =
        options ->
            Run.in(home, wav, Map.of(), "channel - -f wav -o - --snr 15", options)
                .succeeded()
                .out();
    assertThat(path.apply("--seed 2"))
        .isEqualTo(path.apply("--seed 2 -j 1"))
        .isNotEqualTo(path.apply("--seed 3"));
    var found =
        Run.in(home, path.apply("--offset 300 --clock-error 500"), Map.of(), "decode - --json")
            .succeeded()
            .json();
    assertThat(found.get("snrDb").asDouble()).isCloseTo(15, within(2.0));
    assertThat(found.get("clockErrorPpm").asDouble()).isCloseTo(500, within(5.0));
    assertThat(found.get("carrierHz").asDouble()).isCloseTo(12_306, within(1.0));
  }
}
